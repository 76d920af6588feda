package trace

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// maxSeenValues bounds the values of a column that a message lists.
const maxSeenValues = 12

// rowFilter applies workload.where to the rows of one file.
type rowFilter struct {
	// positions has, for each condition, the index of its column among the file's.
	positions  []int
	conditions []condition
	leftOut    *int64
}

type condition struct {
	Condition
	matched []bool   // for each value
	seen    []string // some of the cells that did not match
}

// startFilter finds the columns of workload.where among a file's. A reader that
// does not call it is taken to have no columns to choose rows by.
func (c *collector) startFilter(names []string) error {
	if c.filter == nil {
		c.filter = &rowFilter{leftOut: &c.counts[notMatching]}
		for _, each := range c.options.Where {
			c.filter.conditions = append(c.filter.conditions, condition{Condition: each, matched: make([]bool, len(each.Values))})
		}
	}
	c.filter.positions = nil
	for _, each := range c.options.Where {
		position := slices.IndexFunc(names, func(name string) bool { return sheet.Key(name) == sheet.Key(each.Column) })
		if position < 0 {
			return text.Errorf(c.path, 0, "workload.where names the column %s, but the columns are %s",
				text.Quote(each.Column), quoteAll(names))
		}
		c.filter.positions = append(c.filter.positions, position)
	}
	return nil
}

// keeps reports whether a row meets every condition, and counts it if not.
func (f *rowFilter) keeps(cellAt func(position int) []byte) bool {
	keep := true
	for i := range f.conditions {
		if !f.conditions[i].isMetBy(cellAt(f.positions[i])) {
			keep = false
		}
	}
	if !keep {
		*f.leftOut++
	}
	return keep
}

func (c *condition) isMetBy(cell []byte) (met bool) {
	if bytes.HasPrefix(cell, []byte("CANCELLED by ")) || string(cell) == "CANCELLED+" {
		cell = cell[:len("CANCELLED")]
	}
	for i, value := range c.Values {
		if matches(value, cell) {
			c.matched[i], met = true, true
		}
	}
	if !met && len(c.seen) <= maxSeenValues && !slices.Contains(c.seen, string(cell)) {
		c.seen = append(c.seen, string(cell))
	}
	return met
}

func matches(pattern string, cell []byte) bool {
	if !strings.Contains(pattern, "*") {
		return strings.EqualFold(pattern, string(cell))
	}
	pieces := strings.Split(strings.ToLower(pattern), "*")
	rest, ok := strings.CutPrefix(strings.ToLower(string(cell)), pieces[0])
	for _, piece := range pieces[1 : len(pieces)-1] {
		if ok {
			_, rest, ok = strings.Cut(rest, piece)
		}
	}
	return ok && strings.HasSuffix(rest, pieces[len(pieces)-1])
}

// unmatched describes each value that no row had, which is likely a slip.
func (f *rowFilter) unmatched() (messages []string) {
	if f == nil {
		return nil
	}
	for _, c := range f.conditions {
		for i, value := range c.Values {
			if c.matched[i] {
				continue
			}
			message := fmt.Sprintf("workload.where: no row has %s as its %s", text.Quote(value), text.Quote(c.Column))
			if len(c.seen) > maxSeenValues {
				message += " (there are " + quoteAll(c.seen[:maxSeenValues]) + " and more)"
			} else if len(c.seen) > 0 {
				message += " (there are " + quoteAll(c.seen) + ")"
			}
			messages = append(messages, message)
		}
	}
	return messages
}

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = text.Quote(name)
	}
	return strings.Join(quoted, ", ")
}
