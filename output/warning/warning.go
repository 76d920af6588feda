// Package warning holds what a sweep tells its user about inputs and results.
// Code chooses among warnings by their [Kind]; the text is for people, and may change.
package warning

import (
	"slices"
	"strings"
)

// Kind says what a warning is about. A later release may add kinds.
type Kind string

// The kinds, as manifest.json spells them.
const (
	Assumed      Kind = "assumed"       // what a file leaves unsaid, such as its unit; no sign of a fault
	Input        Kind = "input"         // a file or a setting looks wrong, or part of it was passed over
	NoEffect     Kind = "no_effect"     // a key changes nothing with the other settings
	ColdSupply   Kind = "cold_supply"   // the supply air is below the CoP curve's lowest point
	RejectedJobs Kind = "rejected_jobs" // some jobs never ran
	UnequalSpans Kind = "unequal_spans" // runs with the same jobs are metered over different spans
	BeyondModel  Kind = "beyond_model"  // a result lies outside the range for which the model holds
	Unknown      Kind = "unknown"       // from a release that recorded no kinds
)

// Warning is one thing that a user should know.
type Warning struct {
	Kind Kind   `json:"kind"`
	Text string `json:"text"`
}

// List holds warnings in the order in which they were found, each text once.
type List []Warning

// Add appends a warning for each text that is new and not empty.
func (l *List) Add(kind Kind, texts ...string) {
	for _, text := range texts {
		if text != "" && !slices.ContainsFunc(*l, func(w Warning) bool { return w.Text == text }) {
			*l = append(*l, Warning{kind, text})
		}
	}
}

// Assume adds one line with all that was assumed of a file, if anything was.
func (l *List) Assume(path string, assumptions ...string) {
	if len(assumptions) > 0 {
		l.Add(Assumed, path+": assumed that "+strings.Join(assumptions, "; "))
	}
}

// Of returns the texts of one kind.
func (l List) Of(kind Kind) []string { return l.texts(func(k Kind) bool { return k == kind }) }

// Texts returns those that are shown as warnings: all but [Assumed], which are notes, and the kinds given.
func (l List) Texts(except ...Kind) []string {
	return l.texts(func(k Kind) bool { return k != Assumed && !slices.Contains(except, k) })
}

func (l List) texts(wanted func(Kind) bool) (texts []string) {
	for _, w := range l {
		if wanted(w.Kind) {
			texts = append(texts, w.Text)
		}
	}
	return texts
}
