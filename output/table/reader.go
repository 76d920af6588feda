package table

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"os"
	"slices"

	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
)

const rowsPerBatch = 1024

// Reader reads one table. Parquet as written here has no checksum: damage to
// the structure is an error, but a changed digit is found only by a hash.
type Reader struct {
	name    string
	decoder *file.Reader
	columns []Column
}

// Open reads the footer of the table at path.
func Open(path string) (*Reader, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r, err := newReader(f, path)
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return r, nil
}

// Decode reads the footer of a table in memory.
func Decode(data []byte) (*Reader, error) {
	return newReader(bytes.NewReader(data), "table")
}

func newReader(source parquet.ReaderAtSeeker, name string) (*Reader, error) {
	r := &Reader{name: name}
	err := guarded(func() (err error) {
		properties := parquet.NewReaderProperties(memory.DefaultAllocator)
		if r.decoder, err = file.NewParquetReader(source, file.WithReadProps(properties)); err != nil {
			return err
		}
		r.columns, err = columnsOf(r.decoder.MetaData().Schema)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", name, err)
	}
	return r, nil
}

// Columns returns the table's columns.
func (r *Reader) Columns() []Column { return slices.Clone(r.columns) }

// Len returns the number of rows that the footer declares.
func (r *Reader) Len() int64 { return r.decoder.NumRows() }

// Close releases the file.
func (r *Reader) Close() error { return r.decoder.Close() }

// Rows yields every row from the first, or ends with an error. The slice is
// reused, but its values may be kept.
func (r *Reader) Rows() iter.Seq2[[]Value, error] {
	return func(yield func([]Value, error) bool) {
		c := cursor{decoder: r.decoder, chunks: chunksOf(r.columns), row: make([]Value, len(r.columns))}
		var more bool
		advance := func() (err error) {
			more, err = c.advance()
			return err
		}
		for {
			// The caller's loop body runs outside the guard, so its own panics stay panics.
			if err := guarded(advance); err != nil {
				yield(nil, fmt.Errorf("reading %s: %w", r.name, err))
				return
			}
			if !more || !yield(c.row, nil) {
				return
			}
		}
	}
}

// cursor walks a table in batches within row groups.
type cursor struct {
	decoder     *file.Reader
	readers     []file.ColumnChunkReader
	chunks      []chunk
	row         []Value
	nextGroup   int
	leftInGroup int64
	batchRows   int
	taken       int // of the batch's rows
	rowsRead    int64
}

// advance moves to the next row, and reports whether there is one.
func (c *cursor) advance() (bool, error) {
	for c.taken == c.batchRows {
		var err error
		switch {
		case c.leftInGroup > 0:
			err = c.readBatch()
		case c.nextGroup < c.decoder.NumRowGroups():
			err = c.openGroup()
		case c.rowsRead != c.decoder.NumRows():
			err = fmt.Errorf("it has %d rows, but its footer says %d", c.rowsRead, c.decoder.NumRows())
		default:
			return false, nil
		}
		if err != nil {
			return false, err
		}
	}
	for i := range c.chunks {
		c.row[i] = c.chunks[i].take(c.taken, c.row[i])
	}
	c.taken++
	c.rowsRead++
	return true, nil
}

func (c *cursor) openGroup() error {
	group := c.decoder.RowGroup(c.nextGroup)
	c.nextGroup++
	c.leftInGroup, c.readers = group.NumRows(), c.readers[:0]
	for i := range c.chunks {
		reader, err := group.Column(i)
		if err != nil {
			return err
		}
		c.readers = append(c.readers, reader)
	}
	return nil
}

func (c *cursor) readBatch() error {
	c.batchRows, c.taken = int(min(c.leftInGroup, rowsPerBatch)), 0
	c.leftInGroup -= int64(c.batchRows)
	for i, reader := range c.readers {
		if err := c.chunks[i].fill(reader, c.batchRows); err != nil {
			return err
		}
	}
	return nil
}
