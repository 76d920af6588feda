package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/heatsweep/heatsweep/sweep/internal/input/workbook"
)

// MaxLineBytes bounds a line. A row of the largest matrix takes about 250 KB.
const MaxLineBytes = 4 << 20

const (
	headLines = 2000
	headBytes = 1 << 20
)

// Lines reads a file line by line, as UTF-8 without line ends.
type Lines struct {
	path   string
	format Format
	source *bufio.Reader
	err    error // why source has no more; io.EOF at its end
	taken  int   // lines taken from source
	long   []byte

	head   [][]byte // lines read ahead
	line   []byte
	number int

	page     *codePage // nil while all is UTF-8
	pageLine int

	sheet *workbook.Sheet // nil but for a workbook
}

func (f *File) textLines() *Lines {
	content, err := f.narrow()
	if err != nil {
		return failedLines(f.Path, err)
	}
	return newLines(f.Path, Plain, &newlines{from: content})
}

func failedLines(path string, err error) *Lines {
	return &Lines{path: path, err: &Error{Path: path, Err: err}}
}

func newLines(path string, format Format, content io.Reader) *Lines {
	l := &Lines{path: path, format: format, source: bufio.NewReaderSize(content, bufferBytes)}
	for size := 0; len(l.head) < headLines && size < headBytes; {
		line, ok := l.take()
		if !ok {
			break
		}
		l.head, size = append(l.head, bytes.Clone(line)), size+len(line)
	}
	return l
}

// Head returns the first lines of the file, enough to tell its layout. It is
// valid until the first call of Next, and must not be changed.
func (l *Lines) Head() [][]byte { return l.head }

// Next moves to the next line. It returns false at the end, or on an error.
func (l *Lines) Next() (ok bool) {
	if len(l.head) > 0 {
		l.line, l.head, ok = l.head[0], l.head[1:], true
	} else {
		l.line, ok = l.take()
	}
	if ok {
		l.number++
	}
	return ok
}

// Bytes returns the current line. It is valid until the next call of Next.
func (l *Lines) Bytes() []byte { return l.line }

// Number returns the number of the current line, from 1.
func (l *Lines) Number() int { return l.number }

// Path returns the name of the file.
func (l *Lines) Path() string { return l.path }

// Format returns how the file stores its lines.
func (l *Lines) Format() Format { return l.format }

// Numbers describes how a workbook shows the numbers at a position in its rows. Other files give the zero value.
func (l *Lines) Numbers(position int) workbook.Numbers {
	if l.sheet == nil {
		return workbook.Numbers{}
	}
	return l.sheet.Numbers(position)
}

// Err returns the error, if any, that has stopped the reading.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

// Errorf returns an error at the current line.
func (l *Lines) Errorf(format string, args ...any) error { return l.ErrorAt(l.number, format, args...) }

// ErrorAt returns an error at a line, or for 0 one of the file as a whole.
func (l *Lines) ErrorAt(line int, format string, args ...any) error {
	return Errorf(l.path, line, format, args...)
}

// Warnings says what had to be guessed about the lines read so far.
func (l *Lines) Warnings() []string {
	if l.page == nil {
		return nil
	}
	const warning = "%s:%d: this is not UTF-8, so it was read as %s; if a name looks wrong, save the file as UTF-8"
	return []string{fmt.Sprintf(warning, l.path, l.pageLine, l.page.name)}
}

func (l *Lines) take() ([]byte, bool) {
	if l.err != nil {
		return nil, false
	}
	line, err := l.source.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		line, err = l.takeLong(line)
	}
	l.taken++
	switch {
	case err == nil:
		line = line[:len(line)-1]
	case errors.Is(err, io.EOF):
		// DOS programs end a file with Ctrl-Z.
		line, l.err = bytes.TrimSuffix(line, []byte{0x1a}), io.EOF
		if len(line) == 0 {
			return nil, false
		}
	case l.format != Plain && l.taken == 1:
		l.err = &Error{Path: l.path, Err: err}
		return nil, false
	default:
		l.err = &Error{Path: l.path, Line: l.taken, Err: err}
		return nil, false
	}
	// Files that were joined have a byte-order mark at the start of each part.
	return l.decode(bytes.TrimPrefix(line, []byte("\ufeff"))), true
}

func (l *Lines) takeLong(start []byte) ([]byte, error) {
	l.long = append(l.long[:0], start...)
	for {
		more, err := l.source.ReadSlice('\n')
		if l.long = append(l.long, more...); len(l.long) > MaxLineBytes {
			return nil, fmt.Errorf("the line is longer than the limit of %s", sizeText(MaxLineBytes))
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return l.long, err
		}
	}
}

func (l *Lines) decode(line []byte) []byte {
	// Text in the other code pages can be valid UTF-8 by chance.
	if (l.page == nil || l.page == western) && utf8.Valid(line) {
		return line
	}
	if l.page == nil {
		line = bytes.Clone(line) // Peek moves the buffer
		following, _ := l.source.Peek(bufferBytes)
		l.page, l.pageLine = guessCodePage(slices.Concat(line, []byte("\n"), following)), l.taken
	}
	return l.page.decode(line)
}
