package table

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"
)

// TextRows reads a Parquet file that any program wrote, and calls row with the
// names of its columns and then with each row, until that returns false. Cells
// are text, and valid only during the call:
//
//   - a null or NaN is empty, and a nested value is "(nested)";
//   - a number has the fewest digits that read back the same;
//   - a date or timestamp is in ISO 8601, with a Z if the file says that it is UTC;
//   - a time of day or a duration is hours:minutes:seconds, and bytes that are no text are 0x and hexadecimal digits;
//   - a value of a type that has no text is "(unreadable: CAUSE)".
//
// A file whose pages unpack to more than limitBytes, or that has more cells than that, is refused.
func TextRows(source *io.SectionReader, limitBytes int64, row func(cells [][]byte) bool) error {
	t := &foreignTable{failsOnDamage: true}
	return t.rows(source, limitBytes, func(cells [][]byte, _ []bool) bool { return row(cells) })
}

// TypedTextRows is [TextRows], and also says which columns are stored as text. So that a column that
// nobody uses does not block a file, the cells of a damaged one are "(unreadable: CAUSE)", and no error.
func TypedTextRows(source *io.SectionReader, limitBytes int64, row func(cells [][]byte, isText []bool) bool) error {
	return new(foreignTable).rows(source, limitBytes, row)
}

func (t *foreignTable) rows(source *io.SectionReader, limitBytes int64, row func([][]byte, []bool) bool) error {
	t.sizeBytes, t.budget = source.Size(), pageBudget{limitBytes: limitBytes}
	next := func() bool { return row(t.cells, t.isText) }
	if err := guarded(func() error { return t.open(withKnownTypes(source)) }); err != nil || !next() {
		return err
	}
	// Wide tables get short batches, so that their memory stays bounded.
	const mostCells = 1 << 18
	return walk(t.decoder, t, min(rowsPerBatch, int64(1+mostCells/len(t.columns))), next)
}

type foreignTable struct {
	failsOnDamage bool

	decoder   *file.Reader
	sizeBytes int64
	budget    pageBudget
	buffers   sync.Pool
	columns   []foreignColumn
	cells     [][]byte
	isText    []bool
}

type foreignColumn struct {
	name  string
	leaf  int // among the file's; -1 if the column is nested
	form  cellForm
	batch textBatch
	// fixed, if not nil, is every cell's text in this row group.
	fixed []byte
	// firstLeaf is that of a nested column.
	firstLeaf int
}

func (t *foreignTable) open(source *io.SectionReader) (err error) {
	properties := parquet.NewReaderProperties(pageAllocator{memory.DefaultAllocator})
	if t.decoder, err = file.NewParquetReader(source, file.WithReadProps(properties)); err != nil {
		return err
	}
	t.buffers.New = func() any { return memory.NewResizableBuffer(properties.Allocator()) }
	footer := t.decoder.MetaData()
	root, durations := footer.Schema.Root(), durationUnits(footer.KeyValueMetadata().FindValue("ARROW:schema"))
	periods, firstLeaves := periodColumns(footer.KeyValueMetadata().FindValue("pandas")), map[schema.Node]int{}
	for leaf := footer.Schema.NumColumns() - 1; leaf >= 0; leaf-- {
		firstLeaves[footer.Schema.ColumnRoot(leaf)] = leaf
	}
	for i := range root.NumFields() {
		field := root.Field(i)
		c := foreignColumn{name: field.Name(), leaf: -1, firstLeaf: firstLeaves[field]}
		if field.Type() == schema.Primitive && field.RepetitionType() != parquet.Repetitions.Repeated {
			c.leaf = footer.Schema.ColumnIndexByNode(field)
			c.form = cellForm{logical: field.LogicalType(), ticksPerSecond: durations[c.name], isPeriod: periods[c.name]}
		}
		t.isText = append(t.isText, c.form.isText())
		t.columns, t.cells = append(t.columns, c), append(t.cells, []byte(c.name))
	}
	if len(t.columns) == 0 {
		return errors.New("it has no columns")
	}
	return t.checkRows()
}

func (t *foreignTable) checkRows() error {
	rows, mostRows := int64(0), t.budget.limitBytes/int64(2*len(t.columns)) // a cell takes a digit and a comma
	for _, group := range t.decoder.MetaData().RowGroups {
		if rows += group.NumRows; group.NumRows < 0 || group.NumRows > mostRows || rows > mostRows {
			return t.budget.exceeded()
		}
	}
	return checkRowCount(t.decoder, rows)
}

func (t *foreignTable) takeRow(inBatch int) {
	for i := range t.columns {
		if c := &t.columns[i]; c.fixed != nil {
			t.cells[i] = append(t.cells[i][:0], c.fixed...)
		} else {
			t.cells[i] = c.batch.appendRow(t.cells[i][:0], inBatch)
		}
	}
}

func (t *foreignTable) openGroup(group *file.RowGroupReader) error {
	if group.NumRows() == 0 {
		return nil
	}
	leftBytes := t.sizeBytes // Arrow would allocate whatever the footer declares
	for i := range t.columns {
		c := &t.columns[i]
		if c.fixed = nil; c.leaf < 0 {
			c.fixed = nestedText(group, c.firstLeaf)
			continue
		}
		chunk, err := group.MetaData().ColumnChunk(c.leaf)
		if err != nil {
			return err
		}
		if leftBytes -= chunk.TotalCompressedSize(); leftBytes < 0 || chunk.TotalCompressedSize() < 0 {
			return errors.New("its columns are larger than the file")
		}
		if err := t.tolerate(c, func() error { return t.openColumn(group, c) }); err != nil {
			return err
		}
	}
	return nil
}

// nestedText is empty if the footer shows that no row of a group has a value.
func nestedText(group *file.RowGroupReader, leaf int) []byte {
	isEmpty := false
	_ = guarded(func() error { // statistics are optional
		chunk, err := group.MetaData().ColumnChunk(leaf)
		if err != nil {
			return err
		}
		stats, err := chunk.Statistics()
		isEmpty = err == nil && stats != nil && stats.HasNullCount() && stats.NullCount() == chunk.NumValues()
		return err
	})
	if isEmpty {
		return []byte{}
	}
	return []byte("(nested)")
}

func (t *foreignTable) openColumn(group *file.RowGroupReader, c *foreignColumn) error {
	pages, err := group.GetColumnPageReader(c.leaf)
	if err != nil {
		return err
	}
	column := t.decoder.MetaData().Schema.Column(c.leaf)
	pages = joinedPages{&countedPages{PageReader: pages, budget: &t.budget}, column}
	c.batch = c.form.batchFor(file.NewColumnReader(column, pages, pageAllocator{memory.DefaultAllocator}, &t.buffers))
	return nil
}

// tolerate makes a column unreadable if a call fails. The limit on size still fails the file.
func (t *foreignTable) tolerate(c *foreignColumn, call func() error) error {
	err := guarded(call)
	if t.budget.usedBytes > t.budget.limitBytes {
		return fmt.Errorf("column %q: %w", c.name, t.budget.exceeded())
	}
	if err != nil && t.failsOnDamage {
		return fmt.Errorf("column %q: %w", c.name, err)
	}
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), "\n") // Arrow repeats it
		c.fixed = appendUnreadable(nil, cause)
	}
	return nil
}

func appendUnreadable(text []byte, cause string) []byte {
	return fmt.Appendf(text, "(unreadable: %.100s)", strings.ToValidUTF8(cause, "?"))
}

func (t *foreignTable) readBatch(rows int) error {
	for i := range t.columns {
		if c := &t.columns[i]; c.fixed == nil {
			if err := t.tolerate(c, func() error { return c.batch.fill(rows) }); err != nil {
				return err
			}
		}
	}
	return nil
}
