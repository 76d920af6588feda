package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// Uses marks further positions in the header as read, so that no message calls them ignored.
func (r *Reader) Uses(positions []int) {
	r.ignored = slices.DeleteFunc(r.ignored, func(position int) bool { return slices.Contains(positions, position) })
}

// checkColumns refuses a table that lacks a required column, or seems to have misspelled another.
func (r *Reader) checkColumns() error {
	if err := r.CheckSpelling(); err != nil {
		return err
	}
	for i, column := range r.columns {
		if column.Required && !r.Has(i) {
			return r.Errorf("the header has no column %q; the known columns are %s", column.Name, names(r.columns))
		}
	}
	return nil
}

// lacks reports whether the table has neither a named column nor one in its place.
func (r *Reader) lacks(column int) bool {
	own := r.columns[column]
	standIn := slices.IndexFunc(r.columns, func(c Column) bool { return c.InPlaceOf == own.Name })
	return own.Name != "" && own.InPlaceOf == "" && !r.Has(column) && (standIn < 0 || !r.Has(standIn))
}

// CheckSpelling refuses a table in which an ignored column seems to be meant for an absent one.
func (r *Reader) CheckSpelling() error {
	if typos := r.typos(false); typos != "" {
		return r.Errorf("%s If not, remove it or give it another name", typos)
	}
	return nil
}

func (r *Reader) typos(ofLaterColumns bool) string {
	var found []string
	ignored := r.ignoredNames()
	for i, column := range r.columns {
		if !r.lacks(i) || column.IsLater != ofLaterColumns {
			continue
		}
		if near := slices.IndexFunc(ignored, column.isNear); near >= 0 {
			name := text.Quote(ignored[near])
			found = append(found, fmt.Sprintf("unknown column %s; did you mean %q?", name, column.Name))
		}
	}
	return strings.Join(found, " And ")
}

// Warnings names the columns that were ignored, if one of them could have been meant for an absent one.
func (r *Reader) Warnings() []string {
	if typos := r.typos(true); typos != "" {
		return []string{fmt.Sprintf("%s: %s Ignored: %s", r.lines.Path(), typos, List(r.ignoredNames()))}
	}
	var absent []string
	for i, column := range r.columns {
		couldBeIt := func(position int) bool { return r.hasNumbers[position] == column.Numeric }
		if r.lacks(i) && slices.ContainsFunc(r.ignored, couldBeIt) {
			absent = append(absent, column.Name)
		}
	}
	if absent == nil {
		return nil
	}
	return []string{fmt.Sprintf("%s: ignored %s, and took the default for %s; rename any column that gives one of those",
		r.lines.Path(), List(r.ignoredNames()), strings.Join(absent, ", "))}
}

func (r *Reader) ignoredNames() (names []string) {
	for _, position := range r.ignored {
		names = append(names, r.header.Names[position])
	}
	return names
}

// otherUnit matches what follows a column's stem when it is the same quantity, perhaps in another unit.
var otherUnit = regexp.MustCompile(`^(time|power|name)?(in)?` +
	`(s|ms|sec|secs|seconds|m|min|mins|minutes|h|hr|hrs|hours|d|days|w|kw|watts?|ghz|mhz)?$`)

// isNear reports whether a name is a typo away from the column's, or a synonym, or differs only in its unit.
func (c Column) isNear(name string) bool {
	key, own := Key(name), Key(c.Name)
	for _, stem := range append([]string{strings.TrimSuffix(own, c.unit())}, c.Synonyms...) {
		if rest, ok := strings.CutPrefix(key, Key(stem)); ok && otherUnit.MatchString(rest) {
			return true
		}
	}
	return withinEdits(key, own, 1+len(own)/8)
}

// withinEdits reports whether so many letters added, dropped, changed or swapped turn a into b.
func withinEdits(a, b string, edits int) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if a == "" || b == "" || edits == 0 {
		return len(a)+len(b) <= edits
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return withinEdits(a[1:], b, edits-1) || withinEdits(a, b[1:], edits-1) || withinEdits(a[1:], b[1:], edits-1) ||
		swapped && withinEdits(a[2:], b[2:], edits-1)
}

func names(columns []Column) string {
	var all []string
	for _, column := range columns {
		all = append(all, column.Name)
	}
	return strings.Join(all, ", ")
}

// List quotes the names of a table's columns for a message.
func List(names []string) string {
	const shown = 60
	var quoted []string
	for _, name := range names[:min(len(names), shown)] {
		quoted = append(quoted, text.Quote(name))
	}
	if len(names) > shown {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-shown))
	}
	return strings.Join(quoted, ", ")
}
