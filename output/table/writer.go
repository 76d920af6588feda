package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"

	"github.com/heatsweep/heatsweep/output/internal/atomicfile"
)

// rowsPerGroup bounds a writer's memory. It is part of the bytes written.
const rowsPerGroup = 8192

// Arrow's statistics are wrong and its dictionary fallback writes metadata in
// map order, so both are off. Snappy takes out the repeats instead.
var properties = parquet.NewWriterProperties(
	parquet.WithCompression(compress.Codecs.Snappy),
	parquet.WithDictionaryDefault(false),
	parquet.WithStats(false),
	parquet.WithRootRepetition(parquet.Repetitions.Required),
	parquet.WithBatchSize(rowsPerGroup),
)

var errFinished = errors.New("the table is closed")

// Writer writes one table. Its first error sticks: every later call returns
// it, and no file is left. It is not safe for concurrent use.
type Writer struct {
	columns  []Column
	chunks   []chunk
	sink     *sink
	encoder  *file.Writer
	file     *atomicfile.File // nil unless made by Create
	path     string
	rows     int64
	finished bool
	err      error
}

// NewWriter starts a table in w. [Writer.Close] ends the table but does not close w.
func NewWriter(w io.Writer, columns []Column) (*Writer, error) {
	root, err := schemaOf(columns)
	if err != nil {
		return nil, err
	}
	t := &Writer{columns: slices.Clone(columns), chunks: chunksOf(columns), sink: &sink{to: w}}
	if err := t.encode(func() error {
		t.encoder = file.NewParquetWriter(t.sink, root, file.WithWriterProps(properties))
		return nil
	}); err != nil {
		return nil, err
	}
	return t, nil
}

// Create starts a table that [Writer.Close] will name path, as [WriteFile] would.
func Create(path string, columns []Column, options ...Option) (*Writer, error) {
	f, err := createFile(path, options)
	if err != nil {
		return nil, err
	}
	w, err := NewWriter(f, columns)
	if err != nil {
		f.Abort()
		return nil, fmt.Errorf("writing %s: %w", path, err)
	}
	w.file, w.path = f, path
	return w, nil
}

// Append adds a row, with a value for each column. The caller may reuse row.
func (w *Writer) Append(row []Value) error {
	if w.err != nil || w.finished {
		return cmp.Or(w.err, errFinished)
	}
	if len(row) != len(w.chunks) {
		return w.fail(fmt.Errorf("a row has %d values for %d columns", len(row), len(w.chunks)))
	}
	for i, value := range row {
		c := &w.chunks[i]
		if !c.holds(value) {
			return w.fail(c.refuse(value))
		}
		c.add(value)
	}
	if w.rows++; w.rows%rowsPerGroup == 0 {
		return w.encode(w.writeGroup)
	}
	return nil
}

// Finish does all of [Writer.Close] but the rename, so that several tables can
// be safe on the disk before any of them replaces an older one.
func (w *Writer) Finish() error {
	if w.err != nil || w.finished {
		return w.err
	}
	w.finished = true
	err := w.encode(func() error {
		if w.rows%rowsPerGroup != 0 {
			if err := w.writeGroup(); err != nil {
				return err
			}
		}
		return w.encoder.FlushWithFooter() // its Close would drop the footer's error
	})
	if err != nil || w.file == nil {
		return err
	}
	if w.err = w.file.Finish(); w.err != nil {
		w.Abort()
		return w.err
	}
	return w.fail(w.verify())
}

// Close ends the table. A file is synced, its footer is read back, and only
// then is it renamed into place.
func (w *Writer) Close() error {
	if err := w.Finish(); err == nil && w.file != nil {
		w.err = w.file.Commit()
	}
	return w.err
}

// Abort discards the table. After a Close it does nothing, so it can be deferred.
func (w *Writer) Abort() {
	if !w.finished {
		w.err = cmp.Or(w.err, errFinished)
	}
	if w.file != nil {
		w.file.Abort()
	}
}

func (w *Writer) writeGroup() error {
	group := w.encoder.AppendRowGroup()
	for i := range w.chunks {
		if err := w.chunks[i].drain(group); err != nil {
			return err
		}
	}
	return group.Close()
}

func (w *Writer) verify() error {
	r, err := Open(w.file.TempName())
	if err != nil {
		return err
	}
	if r.Len() != w.rows || !slices.Equal(r.columns, w.columns) {
		err = errors.New("the footer read back is not the one written")
	}
	return errors.Join(err, r.Close())
}

func (w *Writer) encode(call func() error) error {
	err := guarded(call)
	if w.sink.err != nil {
		w.err = w.sink.err
		w.Abort()
	}
	return w.fail(err)
}

// fail records err, if it is the first, and returns the first.
func (w *Writer) fail(err error) error {
	if w.err == nil && err != nil {
		if w.err = err; w.file != nil {
			w.err = fmt.Errorf("writing %s: %w", w.path, err)
		}
		w.Abort()
	}
	return w.err
}
