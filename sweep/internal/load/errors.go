package load

import "github.com/heatsweep/heatsweep/sweep/internal/spec"

// InputError says that a spec, a file that it names, or an option is wrong.
type InputError = spec.InputError

// BadInput marks an error as an [*InputError]. Nil stays nil.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return &InputError{Err: err}
}
