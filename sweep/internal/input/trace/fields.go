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

// columns lets the header be found by the names that are given.
func (f Fields) columns() (columns []sheet.Column) {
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
			if i := slices.IndexFunc(names, func(name string) bool { return strings.Contains(sheet.Key(name), hint) }); i >= 0 {
				guesses[f.column] = names[i]
			}
		}
	}
	if guesses[csvRuntime] != "" || guesses[csvStart] == "" || guesses[csvEnd] == "" {
		guesses[csvRuntime], guesses[csvStart], guesses[csvEnd] = cmp.Or(guesses[csvRuntime], "COLUMN"), "", ""
	}
	guesses[csvRelease], guesses[csvProcessors] = cmp.Or(guesses[csvRelease], "COLUMN"), cmp.Or(guesses[csvProcessors], "COLUMN")
	var entries []string
	for _, f := range fields {
		guess := guesses[f.column]
		if strings.ContainsFunc(guess, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }) {
			guess = text.Quote(guess)
		}
		if guess != "" {
			entries = append(entries, f.key+": "+guess)
		}
	}
	return fmt.Sprintf("the columns are %s. Say which holds what, as in workload.fields: {%s}",
		sheet.List(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })), strings.Join(entries, ", "))
}
