package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const sniffBytes = 4096

// notText lists the files that are most often given in place of a text file.
var notText = []struct {
	offset       int
	magic        string
	what, remedy string
}{
	{0, "PK\x03\x04", "a zip archive or a workbook", "only a table may be one"},
	{0, "\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password", "save the table as .xlsx or CSV"},
	{0, "\x28\xb5\x2f\xfd", "packed with zstd", "unpack it, or use gzip"},
	{0, "\xfd7zXZ", "packed with xz", "unpack it, or use gzip"},
	{4, "1AY&SY", "packed with bzip2", "unpack it, or use gzip"},
	{0, "\x1f\x8b", "gzipped twice", "gunzip it once"},
	{257, "ustar", "a tar archive", "unpack it"},
	{0, "PAR1", "a Parquet file", "only a table may be one"},
	{0, "MATLAB 5.0 MAT", "a MATLAB file", "save it with writematrix"},
	{0, "\x93NUMPY", "a NumPy array", "only a matrix may be one"},
}

// narrow returns the content with UTF-16 and UTF-32 turned into UTF-8.
func (f *File) narrow() (io.Reader, error) {
	start, _ := f.Peek(sniffBytes) // an error comes again at the next read
	for _, kind := range notText {
		if len(start) > kind.offset && bytes.HasPrefix(start[kind.offset:], []byte(kind.magic)) {
			return nil, fmt.Errorf("this is not text but %s; %s", kind.what, kind.remedy)
		}
	}
	if wide := wideEncoding(start); wide != nil {
		return wide.NewDecoder().Reader(f), nil
	}
	controls := 0
	for _, b := range start {
		if b < 0x1c && (b < '\t' || b > '\r') { // from 0x1c on they are separators
			controls++
		}
	}
	if controls > 8+len(start)/20 {
		return nil, errors.New("this is not a text file")
	}
	return f, nil
}

func wideEncoding(start []byte) encoding.Encoding {
	marked := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	// Without a mark, UTF-16 shows by the zero half of each ASCII character.
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	zeroHalf := func(half int) bool { return zeros[half] > len(start)/8+4*zeros[1-half] }
	switch {
	case marked("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe"), zeroHalf(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case marked("\xfe\xff"), zeroHalf(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// newlines turns CRLF and CR into LF.
type newlines struct {
	from    io.Reader
	afterCR bool
}

func (r *newlines) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	if !r.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
		return n, err
	}
	kept := p[:0]
	for _, b := range p[:n] {
		if b == '\r' {
			kept = append(kept, '\n')
		} else if b != '\n' || !r.afterCR {
			kept = append(kept, b)
		}
		r.afterCR = b == '\r'
	}
	return len(kept), err
}
