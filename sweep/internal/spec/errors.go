package spec

// InputError says that a spec, a file that it names, or an option is wrong.
// It joins all the problems that were found, one on each line.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap returns the problems.
func (e *InputError) Unwrap() error { return e.Err }
