package table

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
)

// chunk holds a stretch of one column as Parquet does: the values that are not
// null, in the slice for the column's kind, and a level for each row.
type chunk struct {
	Column
	levels  []int16 // 0 for null, 1 for a value; written only if Nullable
	int32s  []int32
	int64s  []int64
	doubles []float64
	bools   []bool
	strings []parquet.ByteArray
	next    int // in reading, the index of the next value
}

func chunksOf(columns []Column) []chunk {
	chunks := make([]chunk, len(columns))
	for i, column := range columns {
		chunks[i].Column = column
	}
	return chunks
}

// push doubles a full slice, where append would grow it by a quarter and copy
// a row group five times over.
func push[T any](values []T, value T) []T {
	if len(values) == cap(values) {
		values = slices.Grow(values, max(len(values), 64))
	}
	return append(values, value)
}

func (c *chunk) add(v Value) {
	if v.IsNull() {
		c.levels = push(c.levels, 0)
		return
	}
	if c.Nullable {
		c.levels = push(c.levels, 1)
	}
	switch c.Kind {
	case Int32:
		c.int32s = push(c.int32s, int32(v.Int()))
	case Int64:
		c.int64s = push(c.int64s, v.Int())
	case Double:
		c.doubles = push(c.doubles, v.Float())
	case Bool:
		c.bools = push(c.bools, v.Flag())
	case String:
		// Arrow only reads these bytes, so they need no copy.
		c.strings = push(c.strings, unsafe.Slice(unsafe.StringData(v.text), len(v.text)))
	}
}

// drain writes the chunk as the next column of a row group, and empties it.
func (c *chunk) drain(group file.SerialRowGroupWriter) error {
	writer, err := group.NextColumn()
	if err != nil {
		return err
	}
	switch w := writer.(type) {
	case *file.Int32ColumnChunkWriter:
		_, err = w.WriteBatch(c.int32s, c.levels, nil)
	case *file.Int64ColumnChunkWriter:
		_, err = w.WriteBatch(c.int64s, c.levels, nil)
	case *file.Float64ColumnChunkWriter:
		_, err = w.WriteBatch(c.doubles, c.levels, nil)
	case *file.BooleanColumnChunkWriter:
		_, err = w.WriteBatch(c.bools, c.levels, nil)
	case *file.ByteArrayColumnChunkWriter:
		_, err = w.WriteBatch(c.strings, c.levels, nil)
	}
	c.levels, c.int32s, c.int64s = c.levels[:0], c.int32s[:0], c.int64s[:0]
	c.doubles, c.bools, c.strings = c.doubles[:0], c.bools[:0], c.strings[:0]
	return errors.Join(err, writer.Close())
}

// fill reads the column's next rows.
func (c *chunk) fill(reader file.ColumnChunkReader, rows int) (err error) {
	c.levels, c.next = slices.Grow(c.levels[:0], rows)[:rows], 0
	switch r := reader.(type) {
	case *file.Int32ColumnChunkReader:
		c.int32s, err = readBatch(r, c.int32s, c.levels)
	case *file.Int64ColumnChunkReader:
		c.int64s, err = readBatch(r, c.int64s, c.levels)
	case *file.Float64ColumnChunkReader:
		c.doubles, err = readBatch(r, c.doubles, c.levels)
	case *file.BooleanColumnChunkReader:
		c.bools, err = readBatch(r, c.bools, c.levels)
	case *file.ByteArrayColumnChunkReader:
		c.strings, err = readBatch(r, c.strings, c.levels)
	}
	if err != nil {
		return fmt.Errorf("column %s: %w", c.Name, err)
	}
	return nil
}

type batchReader[T any] interface {
	ReadBatch(rows int64, values []T, definitions, repetitions []int16) (int64, int, error)
	Err() error
}

func readBatch[T any](reader batchReader[T], values []T, levels []int16) ([]T, error) {
	rows := len(levels)
	values = slices.Grow(values[:0], rows)[:rows]
	rowsRead, valuesRead, err := reader.ReadBatch(int64(rows), values, levels, nil)
	if err = errors.Join(err, reader.Err()); err == nil && rowsRead != int64(rows) {
		err = errors.New("it has fewer rows than the footer says")
	}
	return values[:valuesRead], err
}

// take returns the value of a row. Rows must be taken in order; previous is
// the last one's value, whose string is shared if it repeats.
func (c *chunk) take(row int, previous Value) Value {
	if c.Nullable && c.levels[row] == 0 {
		return Value{}
	}
	i := c.next
	c.next++
	switch c.Kind {
	case Int32:
		return Int(int64(c.int32s[i]))
	case Int64:
		return Int(c.int64s[i])
	case Double:
		return Float(c.doubles[i])
	case Bool:
		return Flag(c.bools[i])
	default:
		if string(c.strings[i]) == previous.text {
			return Text(previous.text)
		}
		return Text(string(c.strings[i]))
	}
}
