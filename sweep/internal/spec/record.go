package spec

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/suggest"
)

// record is a mapping with a fixed set of fields. It collects what is wrong with them.
type record struct {
	fields map[string]any
	errs   []error
}

func newRecord(raw any, known ...string) *record {
	fields, ok := raw.(map[string]any)
	r := &record{fields: fields}
	if !ok {
		r.fail("want a mapping of %s, got %s", strings.Join(known, ", "), describe(raw))
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if !slices.Contains(known, name) {
			r.errs = append(r.errs, suggest.Unknown("key", name, known))
		}
	}
	return r
}

func (r *record) has(name string) bool { return r.fields[name] != nil }

func (r *record) require(names ...string) {
	for _, name := range names {
		if r.fields != nil && !r.has(name) {
			r.fail("%s is missing", name)
		}
	}
}

func (r *record) fail(format string, args ...any) {
	r.errs = append(r.errs, fmt.Errorf(format, args...))
}

func (r *record) err() error { return errors.Join(r.errs...) }

// field stores a field of the record in target, if it is there and right.
func field[T any](r *record, name string, parse func(any) (T, error), target *T) {
	if !r.has(name) {
		return
	}
	if value, err := parse(withSeconds(name, r.fields[name])); err != nil {
		r.fail("%s: %w", name, err)
	} else {
		*target = value
	}
}

// entry is one element of a list, or one row of a table.
type entry struct {
	*record
	place string
	list  string // the place of the whole list
}

func (e entry) typeName() string {
	name, _ := e.fields["type"].(string)
	return name
}

// entries returns the list that a key holds, or the rows of the file that it names.
func (s *Spec) entries(l *layers, name string, at origin, raw any, columns []sheet.Column) []entry {
	var known []string
	for _, column := range columns {
		known = append(known, column.Name)
	}
	var entries []entry
	list := at.place
	fail := func(err error) { l.failOnce(prefixed(at.place, err)) }
	switch raw := raw.(type) {
	case nil:
		return nil
	case []any:
		for i, element := range raw {
			entries = append(entries, entry{newRecord(element, known...), fmt.Sprintf("%s, entry %d", list, i+1), list})
		}
	case string:
		file := File{Key: name, Name: raw}
		fail(s.locate(file, at))
		rows, warnings, err := sheet.Read(s.Path(file), columns)
		fail(err)
		if err != nil {
			return nil
		}
		s.tables, s.Warnings = append(s.tables, file), append(s.Warnings, warnings...)
		for _, row := range rows {
			fields := map[string]any{}
			for column, cell := range row.Cells {
				fields[column] = cell
			}
			s.preferUsualWatts(file, fields)
			place := fmt.Sprintf("%s:%d", s.Path(file), row.Line)
			entries = append(entries, entry{newRecord(fields, known...), place, list})
		}
	default:
		fail(errors.New("want a list or the name of a CSV file, got a mapping"))
		return nil
	}
	if len(entries) == 0 {
		fail(errors.New("the list is empty; leave the key out for the paper's"))
	}
	return entries
}

// preferUsualWatts serves a table that has both of a pair, such as one that works busy_w out from full_w.
func (s *Spec) preferUsualWatts(file File, fields map[string]any) {
	for _, name := range otherWatts {
		if fields[name] != nil && fields[inPlaceOf[name]] != nil {
			delete(fields, name)
			note := fmt.Sprintf("%s: ignored %s where %s is given too", s.Path(file), name, inPlaceOf[name])
			if !slices.Contains(s.Warnings, note) {
				s.Warnings = append(s.Warnings, note)
			}
		}
	}
}
