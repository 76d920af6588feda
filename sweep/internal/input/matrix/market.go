package matrix

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// findBanner returns the index of a Matrix Market file's first line, or -1.
func findBanner(head [][]byte) int {
	return slices.IndexFunc(head, func(line []byte) bool {
		rest, isComment := bytes.CutPrefix(sheet.Trim(line), []byte("%"))
		return isComment && bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(rest, "% ")), []byte("matrixmarket"))
	})
}

type marketReader struct {
	lines      *text.Lines
	fields     [][]byte
	coordinate bool
	mirror     float64 // the factor from an entry to its mirror image; 0 if both are listed
}

func readMarket(lines *text.Lines, bannerLine, sizeLimit int) (*Dense, error) {
	for range bannerLine {
		lines.Next()
	}
	r := marketReader{lines: lines}
	if err := r.readBanner(); err != nil {
		return nil, err
	}
	var shape [3]float64
	want := shape[:2]
	if r.coordinate {
		want = shape[:]
	}
	if err := r.next(want); err != nil {
		return nil, err
	}
	if !areWhole(want, 0, math.MaxInt32) {
		return nil, lines.Errorf("the sizes must be whole numbers from 0 to %d", math.MaxInt32)
	}
	if err := checkShape(int(shape[0]), int(shape[1]), sizeLimit); err != nil {
		return nil, lines.Errorf("%w", err)
	}
	d, read := newDense(int(shape[0])), r.readArray
	if r.coordinate {
		read = func(d *Dense) error { return r.readEntries(d, int(shape[2])) }
	}
	if err := read(d); err != nil {
		return nil, err
	}
	if r.advance() {
		return nil, lines.Errorf("there are more entries than the line of sizes declares")
	}
	return d, lines.Err()
}

func areWhole(values []float64, least, most float64) bool {
	return !slices.ContainsFunc(values, isFraction) && slices.Min(values) >= least && slices.Max(values) <= most
}

func (r *marketReader) readBanner() error {
	words := strings.Fields(strings.ToLower(strings.TrimLeft(string(r.lines.Bytes()), "% \t")))
	if len(words) == 5 {
		mirror, known := map[string]float64{"general": 0, "symmetric": 1, "skew-symmetric": -1}[words[4]]
		r.coordinate, r.mirror = words[2] == "coordinate", mirror
		isReal := slices.Contains([]string{"real", "double", "float", "integer"}, words[3])
		if known && isReal && (r.coordinate || words[2] == "array") {
			return nil
		}
	}
	return r.lines.Errorf("want a Matrix Market banner with \"matrix\", coordinate or array, real or integer, "+
		"and general or symmetric; got %s", text.Quote(r.lines.Bytes()))
}

func (r *marketReader) advance() bool {
	for r.lines.Next() {
		if r.fields = splitRow(r.fields, r.lines.Bytes(), sheet.Spaces); len(r.fields) > 0 {
			return true
		}
	}
	return false
}

// next fills values from the next line of data.
func (r *marketReader) next(values []float64) error {
	if !r.advance() {
		return cmp.Or(r.lines.Err(), r.lines.Errorf("the file ends before its last entry"))
	}
	if len(r.fields) != len(values) {
		return r.lines.Errorf("the line has %d fields; want %d", len(r.fields), len(values))
	}
	for i, field := range r.fields {
		var ok bool
		if values[i], ok = sheet.ParseNumber(field); !ok {
			return r.lines.Errorf("%s is not a finite number", text.Quote(field))
		}
	}
	return nil
}

func (r *marketReader) set(d *Dense, row, column int, value float64) {
	if r.mirror != 0 {
		d.row(column)[row] = r.mirror * value
	}
	d.row(row)[column] = value
}

// readArray reads column by column; of a symmetric matrix, only the lower triangle.
func (r *marketReader) readArray(d *Dense) error {
	var value [1]float64
	for column := range d.Size {
		first := map[float64]int{0: 0, 1: column, -1: column + 1}[r.mirror]
		for row := first; row < d.Size; row++ {
			if err := r.next(value[:]); err != nil {
				return err
			}
			r.set(d, row, column, value[0])
		}
	}
	return nil
}

func (r *marketReader) readEntries(d *Dense, count int) error {
	var entry [3]float64
	for range count {
		if err := r.next(entry[:]); err != nil {
			return err
		}
		if !areWhole(entry[:2], 1, float64(d.Size)) {
			return r.lines.Errorf("row %g, column %g is outside the matrix; both count from 1 to %d",
				entry[0], entry[1], d.Size)
		}
		row, column := int(entry[0])-1, int(entry[1])-1
		// Some programs add repeated entries up, and others keep the last.
		if d.At(row, column) != 0 {
			return r.lines.Errorf("row %d, column %d is given twice", row+1, column+1)
		}
		r.set(d, row, column, entry[2])
	}
	return nil
}
