// Package text is the one place that opens users' files. It unpacks gzip,
// decodes text to UTF-8, splits it into lines, and bounds the size of each.
// It gives the rows of Parquet files and workbooks as lines too.
package text

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

const (
	bufferBytes = 64 << 10

	// Real traces pack up to 30 to 1, and a file made to waste time 1000 to 1.
	maxPackingRatio = 200
	ratioFreeBytes  = 128 << 20
)

var gzipMagic = []byte{0x1f, 0x8b}

// File is the unpacked content of a file.
type File struct {
	*bufio.Reader
	Path string

	file       *os.File
	limitBytes int64
	gzipped    bool
	isFolder   bool
	stops      []func() // of the tables that are being turned into lines
}

// Open opens a file, which may be gzipped, a pipe, or a folder of [Parts]. Reading fails once it
// has given more than limitBytes.
func Open(path string, limitBytes int64) (*File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		unreadable := bufio.NewReader(&bounded{err: errFolder})
		return &File{Reader: unreadable, Path: path, limitBytes: limitBytes, isFolder: true}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, &Error{Path: path, Err: withoutPath(err)}
	}
	f, err := NewFile(path, file, limitBytes)
	if info, statErr := file.Stat(); err == nil && statErr == nil && info.Size() > limitBytes {
		err = &Error{Path: path, Err: tooLarge(limitBytes)}
	}
	if err != nil {
		_ = file.Close() // it was only read
		return nil, err
	}
	f.file = file
	return f, nil
}

// NewFile is like [Open] for content that is open already. Errors name path.
func NewFile(path string, content io.Reader, limitBytes int64) (*File, error) {
	packed := &counter{from: content}
	raw := bufio.NewReaderSize(packed, bufferBytes)
	magic, err := raw.Peek(len(gzipMagic))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, &Error{Path: path, Err: withoutPath(err)}
	}
	unpacked := &bounded{from: raw, packed: packed, limitBytes: limitBytes}
	gzipped := bytes.Equal(magic, gzipMagic)
	if gzipped {
		if unpacked.from, err = gzip.NewReader(raw); err != nil {
			return nil, &Error{Path: path, Err: damaged(err)}
		}
	}
	buffered := bufio.NewReaderSize(unpacked, bufferBytes)
	return &File{Reader: buffered, Path: path, limitBytes: limitBytes, gzipped: gzipped}, nil
}

// Close releases the file. Nothing was written, so nothing can be lost.
func (f *File) Close() {
	for _, stop := range f.stops {
		stop()
	}
	if f.file != nil {
		_ = f.file.Close()
	}
}

// StartsWith reports whether the unread content starts with a prefix.
func (f *File) StartsWith(prefix string) bool {
	start, _ := f.Peek(len(prefix)) // an error comes again at the next read
	return string(start) == prefix
}

// ReadAll returns a whole text file as UTF-8, with "\n" after every line, and
// a warning if its encoding had to be guessed.
func ReadAll(path string, limitBytes int64) (content []byte, warnings []string, err error) {
	f, err := Open(path, limitBytes)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	content = []byte{}
	lines := f.textLines()
	for lines.Next() {
		content = append(append(content, lines.Bytes()...), '\n')
	}
	return content, lines.Warnings(), lines.Err()
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func tooLarge(limitBytes int64) error {
	return fmt.Errorf("the content is over the limit of %s", sizeText(limitBytes))
}

// damaged does not wrap its cause, which could then pass for the end of the file.
func damaged(cause error) error {
	return fmt.Errorf("the gzip data is damaged or cut short (%s); copy or pack the file again", cause.Error())
}

type counter struct {
	from  io.Reader
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.from.Read(p)
	c.bytes += int64(n)
	return n, err
}

// bounded enforces the limits on size. Its first error is final.
type bounded struct {
	from       io.Reader
	packed     *counter
	limitBytes int64
	bytes      int64
	err        error
}

func (b *bounded) Read(p []byte) (n int, err error) {
	if b.err != nil {
		return 0, b.err
	}
	n, err = b.from.Read(p)
	b.bytes += int64(n)
	_, isGzip := b.from.(*gzip.Reader)
	switch {
	case b.bytes > b.limitBytes:
		b.err = tooLarge(b.limitBytes)
	case b.bytes > ratioFreeBytes && b.bytes > maxPackingRatio*b.packed.bytes:
		b.err = fmt.Errorf("it unpacks to over %d times its size, which is the limit; if it is sound, gunzip it first",
			maxPackingRatio)
	case err != nil && isGzip && !errors.Is(err, io.EOF):
		b.err = damaged(err)
	default:
		b.err = withoutPath(err)
	}
	return n, b.err
}
