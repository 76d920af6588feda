package trace

import (
	"bytes"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// rowFilter applies workload.where to the rows of one file.
type rowFilter struct {
	rows      *sheet.Filter
	positions []int // of the conditions' columns
	leftOut   *int64
}

// startFilter finds the columns of workload.where among a file's. A reader that
// does not call it is taken to have no columns to choose rows by.
func (c *collector) startFilter(names []string) error {
	if c.filter == nil {
		var conditions []sheet.Condition
		for _, each := range c.options.Where {
			conditions = append(conditions, sheet.Condition(each))
		}
		c.filter = &rowFilter{rows: sheet.NewFilter("workload.where", conditions), leftOut: &c.counts[notMatching]}
	}
	if err := c.filter.rows.Locate(names); err != nil {
		return text.Errorf(c.path, 0, "%w", err)
	}
	c.filter.positions = c.filter.rows.Positions
	return nil
}

// keeps reports whether a row meets every condition, and counts it if not.
func (f *rowFilter) keeps(cellAt func(position int) []byte) bool {
	keep := len(f.positions) == 0 || f.rows.Keeps(func(position int) []byte {
		cell := cellAt(position)
		if bytes.HasPrefix(cell, []byte("CANCELLED by ")) || string(cell) == "CANCELLED+" {
			return cell[:len("CANCELLED")]
		}
		return cell
	})
	if !keep {
		*f.leftOut++
	}
	return keep
}

// unmatched describes each value that no row had.
func (f *rowFilter) unmatched() []string {
	if f == nil {
		return nil
	}
	return f.rows.Unmatched()
}
