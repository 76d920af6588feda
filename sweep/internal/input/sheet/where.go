package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// maxSeenValues bounds the values of a column that a message lists.
const maxSeenValues = 12

// Condition is met by a row whose cell in Column is one of Values. Letter case
// does not matter, and * in a value stands for any text.
type Condition struct {
	Column string
	Values []string
}

// Filter keeps the rows that meet every condition.
type Filter struct {
	// Positions has, for each condition, the index of its column among the file's.
	Positions []int

	key        string // of the spec, for messages
	conditions []watchedCondition
}

type watchedCondition struct {
	Condition
	matched []bool   // for each value
	seen    []string // some of the cells that did not match
}

// NewFilter returns the filter of a key's conditions. Call [Filter.Locate] next.
func NewFilter(key string, conditions []Condition) *Filter {
	f := &Filter{key: key}
	for _, each := range conditions {
		f.conditions = append(f.conditions, watchedCondition{Condition: each, matched: make([]bool, len(each.Values))})
	}
	return f
}

// Locate finds the conditions' columns among a file's.
func (f *Filter) Locate(names []string) error {
	f.Positions = nil
	for _, each := range f.conditions {
		position := slices.IndexFunc(names, func(name string) bool { return Key(name) == Key(each.Column) })
		if position < 0 {
			return fmt.Errorf("%s names the column %s, but the columns are %s",
				f.key, text.Quote(each.Column), List(names))
		}
		f.Positions = append(f.Positions, position)
	}
	return nil
}

// Keeps reports whether a row meets every condition.
func (f *Filter) Keeps(cellAt func(position int) []byte) bool {
	keep := true
	for i := range f.conditions {
		if !f.conditions[i].isMetBy(cellAt(f.Positions[i])) {
			keep = false
		}
	}
	return keep
}

func (c *watchedCondition) isMetBy(cell []byte) (met bool) {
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

// Unmatched describes each value that no row had, which is likely a typo.
func (f *Filter) Unmatched() (messages []string) {
	for _, c := range f.conditions {
		for i, value := range c.Values {
			if c.matched[i] {
				continue
			}
			message := fmt.Sprintf("%s: no row has %s as its %s", f.key, text.Quote(value), text.Quote(c.Column))
			if len(c.seen) > maxSeenValues {
				message += " (there are " + List(c.seen[:maxSeenValues]) + " and more)"
			} else if len(c.seen) > 0 {
				message += " (there are " + List(c.seen) + ")"
			}
			messages = append(messages, message)
		}
	}
	return messages
}
