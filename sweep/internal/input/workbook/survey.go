package workbook

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// uncomputed stands for a formula that a script wrote and no spreadsheet has worked out.
// Left blank, it would take a default.
const uncomputed = "=a formula with no value: open and save the workbook"

// marks holds what excelize's stream of rows does not tell: which cells are
// text or times, which formulas have no value, and which cells are merged down a column.
type marks struct {
	rows     int // up to the last that has a value
	columns  int // likewise
	cells    []mark
	merges   []merge // by their first row
	open     []merge
	from1904 bool
}

type mark struct {
	row, column int32 // from 1
	kind        cellKind
}

type merge struct {
	column, firstRow, lastRow int
	value                     string
	isText                    bool
}

// surveyor follows the XML of one sheet.
type surveyor struct {
	marks
	kinds     []cellKind // by style
	numbers   map[int]Numbers
	recompute bool // the writer asks for that, so its formulas' zeros are no values

	row, column int
	cell        struct {
		style              int
		valueType, value   string
		isFormula, inValue bool
	}
}

// survey also finds XML that is cut short, which excelize takes for the end of the sheet.
func (s *Sheet) survey() (*marks, error) {
	book := s.book.WorkBook
	s.numbers = map[int]Numbers{}
	v := surveyor{kinds: s.kindsOfStyles(), numbers: s.numbers}
	v.recompute = book.CalcPr != nil && book.CalcPr.FullCalcOnLoad != nil && *book.CalcPr.FullCalcOnLoad
	v.from1904 = book.WorkbookPr != nil && book.WorkbookPr.Date1904
	decoder := xml.NewDecoder(bytes.NewReader(s.xml))
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = v.start(token)
		case xml.CharData:
			if v.cell.inValue {
				v.cell.value = string(token)
			}
		case xml.EndElement:
			v.cell.inValue = false
			if token.Name.Local == "c" {
				v.endCell()
			}
		}
		if errors.Is(err, io.EOF) {
			slices.SortStableFunc(v.merges, func(a, b merge) int { return cmp.Compare(a.firstRow, b.firstRow) })
			return &v.marks, nil
		} else if err != nil {
			return nil, err
		}
	}
}

func (v *surveyor) start(element xml.StartElement) (err error) {
	attribute := func(name string) string {
		if i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return element.Attr[i].Value
		}
		return ""
	}
	switch element.Name.Local {
	case "row":
		number, _ := strconv.Atoi(attribute("r")) // it may be left out
		if number = cmp.Or(number, v.row+1); number <= v.row || number > excelize.TotalRows {
			return fmt.Errorf("row %d follows row %d", number, v.row)
		}
		v.row, v.column = number, 0
	case "c":
		column := v.column + 1
		if name := attribute("r"); name != "" {
			column, _, err = excelize.CellNameToCoordinates(name)
		}
		if err == nil && (column <= v.column || column > excelize.MaxColumns) {
			err = fmt.Errorf("the cells of row %d are out of order", v.row)
		}
		v.column, v.cell.valueType, v.cell.value, v.cell.isFormula = column, attribute("t"), "", false
		v.cell.style, _ = strconv.Atoi(attribute("s")) // 0 is left out
	case "f":
		v.cell.isFormula = true
	case "v", "t":
		v.cell.inValue = true
	case "mergeCell":
		first, last, _ := strings.Cut(attribute("ref"), ":")
		column, firstRow, errFirst := excelize.CellNameToCoordinates(first)
		_, lastRow, errLast := excelize.CellNameToCoordinates(last)
		if errFirst == nil && errLast == nil && lastRow > firstRow {
			v.merges = append(v.merges, merge{column: column, firstRow: firstRow, lastRow: lastRow})
		}
	}
	return err
}

func (v *surveyor) endCell() {
	c, kind := &v.cell, plain
	isNumber := c.valueType == "" || c.valueType == "n"
	switch {
	case c.isFormula && isNumber && (c.value == "" || c.value == "0" && v.recompute):
		kind = noValue
	case c.value == "":
		return
	case c.valueType == "b":
		kind = boolean
	case isNumber && c.style >= 0 && c.style < len(v.kinds):
		kind = v.kinds[c.style]
	case c.valueType == "s" || c.valueType == "str" || c.valueType == "inlineStr":
		kind = storedText
	}
	v.rows, v.columns = v.row, max(v.columns, v.column)
	if kind != plain && kind != wholeNumber {
		v.cells = append(v.cells, mark{int32(v.row), int32(v.column), kind})
	} else if number, err := strconv.ParseFloat(c.value, 64); err == nil {
		n, seen := v.numbers[v.column]
		v.numbers[v.column] = Numbers{
			Greatest: max(n.Greatest, number), HasFraction: n.HasFraction || number != math.Trunc(number),
			ShownWhole: kind == wholeNumber && (n.ShownWhole || !seen),
		}
	}
}

// Numbers sums up the numbers of a column that are no dates or times.
type Numbers struct {
	Greatest    float64
	HasFraction bool
	ShownWhole  bool // all have the format "0"
}

// Numbers describes a column, from 0, once [Sheet.Rows] has begun.
func (s *Sheet) Numbers(column int) Numbers { return s.numbers[column+1] }

// apply returns a row's values as the sheet shows them, for all its columns. Rows must come in order.
func (m *marks) apply(row int, values []string) (_ []string, isText []bool) {
	values = append(values, make([]string, max(0, m.columns-len(values)))...)
	isText = make([]bool, len(values))
	for ; len(m.cells) > 0 && int(m.cells[0].row) <= row; m.cells = m.cells[1:] {
		i, kind := m.cells[0].column-1, m.cells[0].kind
		values[i], isText[i] = kind.format(values[i], m.from1904), kind == storedText
	}
	for ; len(m.merges) > 0 && m.merges[0].firstRow <= row; m.merges = m.merges[1:] {
		next := m.merges[0]
		// Merges cannot overlap, so a column has one at a time.
		isTaken := slices.ContainsFunc(m.open, func(open merge) bool { return open.column == next.column })
		if next.column <= m.columns && !isTaken {
			next.value, next.isText = values[next.column-1], isText[next.column-1]
			m.open = append(m.open, next)
		}
	}
	for _, open := range m.open {
		values[open.column-1], isText[open.column-1] = open.value, open.isText
	}
	m.open = slices.DeleteFunc(m.open, func(open merge) bool { return open.lastRow <= row })
	return values, isText
}
