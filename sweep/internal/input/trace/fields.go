package trace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// field is a key of workload.fields.
type field struct {
	key    string
	column int      // among csvColumns, or after them
	hints  []string // parts of the names that its column may have, the likeliest first
}

var fields = []field{
	{"release", csvRelease, []string{"submi", "arriv", "release", "queued", "creat", "subtime"}},
	{"runtime", csvRuntime, []string{"runtime", "duration", "elapsed", "exectime", "execution"}},
	{"processors", csvProcessors, []string{"proc", "cpus", "cores", "cpu", "core", "slots", "resources"}},
	{"requested", csvRequested, []string{"timelimit", "walltime", "wallclock", "requestedtime"}},
	{"id", csvID, []string{"jobid", "taskid"}},
	{"start", csvStart, []string{"start", "begin", "scheduled"}},
	{"end", csvEnd, []string{"endtime", "finish", "stop", "complet", "deletion", "end"}},
	{"nodes", csvNodes, nil},
}

// names lists the columns in the order of fields.
func (f Fields) names() []string {
	return []string{f.Release, f.Runtime, f.Processors, f.Requested, f.ID, f.Start, f.End, f.Nodes}
}

// columns returns those by which a table's header is found: our own, and those that are named.
func (f Fields) columns() []sheet.Column {
	columns := slices.Clone(csvColumns)
	for _, name := range f.ofJobs().names() {
		if bare, _ := cutUnit(name); name != "" {
			columns = append(columns, sheet.Column{Name: name, Aliases: []string{bare}})
		}
	}
	return columns
}

// findColumn returns the position of the column that a field names, perhaps with a unit, or -1.
func findColumn(names []string, wanted string) int {
	bare, _ := cutUnit(wanted)
	for _, matches := range []func(string) bool{
		func(name string) bool { return name == wanted },
		func(name string) bool { return name == bare },
		func(name string) bool { return sheet.Key(name) == sheet.Key(wanted) },
		func(name string) bool { return sheet.Key(name) == sheet.Key(bare) },
		func(name string) bool {
			name, _ = cutBrackets(name)
			return bare != wanted && sheet.Key(name) == sheet.Key(bare)
		},
	} {
		if position := slices.IndexFunc(names, matches); position >= 0 {
			return position
		}
	}
	return -1
}

// fieldsRemedy lists a table's columns, and shows workload.fields with a guess at them.
func fieldsRemedy(names []string) string {
	var guesses [csvColumnCount]string
	for _, f := range fields {
		for _, hint := range slices.Backward(f.hints) {
			hasHint := func(name string) bool { return strings.Contains(sheet.Key(name), hint) }
			if i := slices.IndexFunc(names, hasHint); i >= 0 {
				guesses[f.column] = names[i]
			}
		}
	}
	needed := []int{csvRelease, csvProcessors}
	if guesses[csvRuntime] != "" || guesses[csvStart] == "" || guesses[csvEnd] == "" {
		needed, guesses[csvStart], guesses[csvEnd] = append(needed, csvRuntime), "", ""
	}
	needsQuotes := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }
	var entries []string
	for _, f := range fields {
		switch guess := guesses[f.column]; {
		case strings.ContainsFunc(guess, needsQuotes):
			entries = append(entries, f.key+": "+text.Quote(guess))
		case guess != "" || slices.Contains(needed, f.column):
			entries = append(entries, f.key+": "+cmp.Or(guess, "COLUMN"))
		}
	}
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })
	return fmt.Sprintf("the columns are %s. Say which holds what, as in workload.fields: {%s}",
		sheet.List(names), strings.Join(entries, ", "))
}
