package text

import (
	"fmt"
	"strconv"
	"strings"
)

// Error is a fault in a user's file. It prints as "path:line: message".
type Error struct {
	Path string
	Line int // from 1; 0 if the fault is in the file as a whole
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.Path, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.Path, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an [*Error].
func Errorf(path string, line int, format string, args ...any) error {
	return &Error{Path: path, Line: line, Err: fmt.Errorf(format, args...)}
}

// Quote returns the start of a user's text, safe to show on a terminal.
func Quote[T string | []byte](s T) string {
	const longest = 60
	if len(s) > longest {
		return strconv.Quote(strings.ToValidUTF8(string(s[:longest]), "") + "...")
	}
	return strconv.Quote(string(s))
}

func sizeText(bytes int64) string {
	for _, unit := range []string{"bytes", "KiB", "MiB"} {
		if bytes == 0 || bytes%1024 != 0 {
			return fmt.Sprintf("%d %s", bytes, unit)
		}
		bytes /= 1024
	}
	return fmt.Sprintf("%d GiB", bytes)
}
