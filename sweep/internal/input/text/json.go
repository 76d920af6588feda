package text

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// maxValueBytes bounds a value that is decoded whole.
const maxValueBytes = 16 << 20

// JSON walks a document value by value, so that its length costs no memory. Its errors name the line.
type JSON struct {
	path    string
	decoder *json.Decoder
	source  io.Reader
	read    int64
	lines   int // that have ended in what was read
}

// JSON starts reading the file as JSON, which unlike [File.Lines] may be one line of any length.
func (f *File) JSON() (*JSON, error) {
	content, err := f.narrow()
	if err != nil {
		return nil, &Error{Path: f.Path, Err: err}
	}
	source := bufio.NewReader(&newlines{from: content})
	if mark, _ := source.Peek(len("\ufeff")); string(mark) == "\ufeff" { // an error comes again at the next read
		_, _ = source.Discard(len(mark))
	}
	j := &JSON{path: f.Path, source: source}
	j.decoder = json.NewDecoder(readerFunc(j.fill))
	return j, nil
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func (j *JSON) fill(p []byte) (int, error) {
	if j.read-j.decoder.InputOffset() > maxValueBytes {
		return 0, fmt.Errorf("a value is longer than the limit of %s", sizeText(maxValueBytes))
	}
	// The decoder scans blank space again after each read, so reads must be as long as it asks.
	n, err := io.ReadFull(j.source, p)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil // the next read finds the end
	}
	j.read, j.lines = j.read+int64(n), j.lines+bytes.Count(p[:n], []byte("\n"))
	return n, err
}

// Errorf returns an error at the line that has been reached.
func (j *JSON) Errorf(format string, args ...any) error {
	return j.errorBefore(j.unread(), format, args...)
}

func (j *JSON) unread() []byte {
	unread, _ := io.ReadAll(j.decoder.Buffered()) // it is in memory
	return unread
}

func (j *JSON) errorBefore(unread []byte, format string, args ...any) error {
	return Errorf(j.path, 1+j.lines-bytes.Count(unread, []byte("\n")), format, args...)
}

func (j *JSON) explain(what string, err error) error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field != "" {
			what += ": " + mismatch.Field
		}
		return j.Errorf("%s cannot be a JSON %s", what, mismatch.Value)
	}
	if err == nil {
		return nil
	}
	value := bytes.TrimLeft(j.unread(), ",: \t\n") // the decoder has stopped before it
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return j.errorBefore(value, "the file ends inside %s; it may have been cut short", what)
	}
	return j.errorBefore(value, "in %s: %w", what, err)
}

// Value decodes the next value. Errors call it what.
func (j *JSON) Value(what string, into any) error { return j.explain(what, j.decoder.Decode(into)) }

// Array calls element for each element of the next value. That must read the element.
func (j *JSON) Array(what string, element func() error) error {
	return j.walk(what, '[', "a list, in [brackets]", element)
}

// Object calls member with each key of the next value. That must read the key's value.
func (j *JSON) Object(what string, member func(key string) error) error {
	return j.walk(what, '{', "an object, in {braces}", func() error {
		token, err := j.decoder.Token()
		if err != nil {
			return j.explain(what, err)
		}
		key, _ := token.(string) // the decoder allows nothing else here
		return member(key)
	})
}

func (j *JSON) walk(what string, opening json.Delim, form string, next func() error) error {
	if token, err := j.decoder.Token(); err != nil {
		return j.explain(what, err)
	} else if token != opening {
		return j.Errorf("%s must be %s", what, form)
	}
	for j.decoder.More() {
		if err := next(); err != nil {
			return err
		}
	}
	_, err := j.decoder.Token()
	return j.explain(what, err)
}

// End refuses anything after the document, such as a second one that was joined to it.
func (j *JSON) End() error {
	_, err := j.decoder.Token()
	// DOS programs end a file with Ctrl-Z.
	if errors.Is(err, io.EOF) || err != nil && string(bytes.TrimSpace(j.unread())) == "\x1a" {
		return nil
	}
	if _, isSyntax := errors.AsType[*json.SyntaxError](err); err != nil && !isSyntax {
		return j.Errorf("%w", err)
	}
	return j.Errorf("there is more after the end of the JSON document")
}
