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
		c := &ownColumns{chunks: chunksOf(r.columns), row: make([]Value, len(r.columns))}
		if err := walk(r.decoder, c, rowsPerBatch, func() bool { return yield(c.row, nil) }); err != nil {
			yield(nil, fmt.Errorf("reading %s: %w", r.name, err))
		}
	}
}

// columnSet reads all the columns of a table side by side.
type columnSet interface {
	openGroup(*file.RowGroupReader) error
	readBatch(rows int) error
	takeRow(inBatch int)
}

// walk reads a table in batches within row groups, and calls next after it has taken each row, until that
// returns false. Next runs outside the guard, so its own panics stay panics.
func walk(decoder *file.Reader, columns columnSet, batchRows int64, next func() bool) error {
	var rowsRead int64
	for index := range decoder.NumRowGroups() {
		var left int64
		err := guarded(func() error {
			group := decoder.RowGroup(index)
			left = group.NumRows()
			return columns.openGroup(group)
		})
		for ; err == nil && left > 0; left -= batchRows {
			rows := int(min(left, batchRows))
			err = guarded(func() error { return columns.readBatch(rows) })
			for row := 0; err == nil && row < rows; row++ {
				err = guarded(func() error { columns.takeRow(row); return nil })
				if err == nil && !next() {
					return nil
				}
			}
			rowsRead += int64(rows)
		}
		if err != nil {
			return err
		}
	}
	return checkRowCount(decoder, rowsRead)
}

func checkRowCount(decoder *file.Reader, rows int64) error {
	if rows != decoder.NumRows() {
		return fmt.Errorf("it has %d rows, but its footer says %d", rows, decoder.NumRows())
	}
	return nil
}

// ownColumns reads a table that a [Writer] made.
type ownColumns struct {
	readers []file.ColumnChunkReader
	chunks  []chunk
	row     []Value
}

func (c *ownColumns) openGroup(group *file.RowGroupReader) (err error) {
	c.readers = make([]file.ColumnChunkReader, len(c.chunks))
	for i := 0; err == nil && i < len(c.readers); i++ {
		c.readers[i], err = group.Column(i)
	}
	return err
}

func (c *ownColumns) readBatch(rows int) (err error) {
	for i := 0; err == nil && i < len(c.readers); i++ {
		err = c.chunks[i].fill(c.readers[i], rows)
	}
	return err
}

func (c *ownColumns) takeRow(inBatch int) {
	for i := range c.chunks {
		c.row[i] = c.chunks[i].take(inBatch, c.row[i])
	}
}
