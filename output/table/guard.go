package table

import (
	"fmt"
	"io"
)

// guarded runs a call into Arrow, which panics on many failures.
func guarded(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("parquet: %v", cause)
		}
	}()
	return call()
}

// sink remembers the first write error and hides it from Arrow, which would
// drop it or panic. Nothing is passed on after a failure, so a broken table
// never gets a footer.
type sink struct {
	to  io.Writer
	err error
}

func (s *sink) Write(p []byte) (int, error) {
	if s.err == nil {
		var n int
		if n, s.err = s.to.Write(p); s.err == nil && n < len(p) {
			s.err = io.ErrShortWrite
		}
	}
	return len(p), nil
}
