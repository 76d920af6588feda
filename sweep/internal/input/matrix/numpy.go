package matrix

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

const numpyMagic = "\x93NUMPY"

// The header of a .npy file is a Python dictionary with these three keys.
var (
	numpyType    = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=])(f[48]|[iu][1248])['"]`)
	numpyFortran = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*True`)
	numpyShape   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(\s*(\d+)L?\s*,\s*(\d+)L?\s*,?\s*\)`)
)

func readNumPy(r io.Reader, sizeLimit int) (*Dense, error) {
	header, err := readNumPyHeader(r)
	if err != nil {
		return nil, err
	}
	element, shape := numpyType.FindStringSubmatch(header), numpyShape.FindStringSubmatch(header)
	if element == nil || shape == nil {
		return nil, fmt.Errorf("want a NumPy array of two dimensions that holds float64, float32 or integers; "+
			"its header is %s", text.Quote(header))
	}
	rows, _ := strconv.Atoi(shape[1]) // too many digits give the greatest int
	columns, _ := strconv.Atoi(shape[2])
	if err := checkShape(rows, columns, sizeLimit); err != nil {
		return nil, err
	}
	kind, width, bigEndian := element[2][0], int(element[2][1]-'0'), element[1] == ">"
	d, raw, byColumn := newDense(rows), make([]byte, rows*width), numpyFortran.MatchString(header)
	for i := range rows {
		if err := readFull(r, raw); err != nil {
			return nil, err
		}
		for j := range rows {
			row, column := i, j
			if byColumn {
				row, column = j, i
			}
			value := decodeElement(raw[j*width:(j+1)*width], kind, bigEndian)
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return nil, fmt.Errorf("element [%d, %d] is %v; want a finite number", row, column, value)
			}
			d.row(row)[column] = value
		}
	}
	// Reading to the end also checks a gzip file's checksum.
	if _, err := io.ReadFull(r, raw[:1]); err == nil {
		return nil, errors.New("more data follows the array; save one array to a file")
	} else if !errors.Is(err, io.EOF) {
		return nil, err
	}
	return d, nil
}

func readNumPyHeader(r io.Reader) (string, error) {
	const maxHeaderBytes = 1 << 16
	start := make([]byte, len(numpyMagic)+2)
	if err := readFull(r, start); err != nil {
		return "", err
	}
	var length [4]byte
	lengthBytes := len(length)
	if version := start[len(numpyMagic)]; version == 1 {
		lengthBytes = 2
	}
	if err := readFull(r, length[:lengthBytes]); err != nil {
		return "", err
	}
	size := binary.LittleEndian.Uint32(length[:])
	if size > maxHeaderBytes {
		return "", fmt.Errorf("the NumPy header has %d bytes, and the limit is %d", size, maxHeaderBytes)
	}
	header := make([]byte, size)
	err := readFull(r, header)
	return string(header), err
}

func readFull(r io.Reader, p []byte) error {
	_, err := io.ReadFull(r, p)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the NumPy file is cut short")
	}
	return err
}

func decodeElement(raw []byte, kind byte, bigEndian bool) float64 {
	var bits uint64
	for i := range raw {
		if !bigEndian {
			i = len(raw) - 1 - i
		}
		bits = bits<<8 | uint64(raw[i])
	}
	switch unused := 64 - 8*len(raw); {
	case kind == 'u':
		return float64(bits)
	case kind == 'i':
		return float64(int64(bits<<unused) >> unused)
	case len(raw) == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}
