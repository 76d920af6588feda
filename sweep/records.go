package sweep

import (
	"fmt"
	"strconv"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
)

// Record is one row that [ReadRecords] found.
type Record struct {
	Line    int
	Label   string
	Numbers []float64
}

// ReadRecords reads a table with one column of text and some of numbers, in
// any form in which a table of servers may be saved. Its error is an [*InputError].
func ReadRecords(path, label string, numbers ...string) ([]Record, error) {
	columns := []sheet.Column{{Name: label, Required: true}}
	for _, name := range numbers {
		columns = append(columns, sheet.Column{Name: name, Required: true, Numeric: true})
	}
	rows, err := sheet.ReadAll(path, columns)
	if err != nil {
		return nil, load.BadInput(err)
	}
	records := make([]Record, len(rows))
	for i, row := range rows {
		records[i] = Record{Line: row.Line, Label: row.Cells[label]}
		for _, name := range numbers {
			number, err := strconv.ParseFloat(row.Cells[name], 64)
			if err != nil {
				return nil, load.BadInput(fmt.Errorf("%s:%d: %s needs a number", path, row.Line, name))
			}
			records[i].Numbers = append(records[i].Numbers, number)
		}
	}
	return records, nil
}
