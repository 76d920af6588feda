package sweep

import (
	"fmt"
	"strings"
)

// InputError says that a spec, a file that it names, or an option is wrong.
// It joins all the problems that were found, one on each line.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap returns the problems.
func (e *InputError) Unwrap() error { return e.Err }

func badInput(err error) error {
	if err == nil {
		return nil
	}
	return &InputError{err}
}

// IncompleteError says that a sweep cannot be published yet.
type IncompleteError struct{ Status Status }

func (e *IncompleteError) Error() string {
	s := &e.Status
	return fmt.Sprintf("the sweep is incomplete: %d of %d runs are missing\n  %s", s.Missing, s.Runs, strings.Join(s.MissingPoints, "\n  "))
}
