// Package matrix reads and writes square matrices as text, Matrix Market and
// NumPy files, and derives a heat matrix from a cross-interference matrix.
package matrix

import (
	"fmt"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// The limits of a matrix.
const (
	maxSize  = 10_000
	maxBytes = 8 << 30
)

// Dense is a square matrix of finite values.
type Dense struct {
	Size   int
	Values []float64 // row by row
}

func newDense(size int) *Dense { return &Dense{Size: size, Values: make([]float64, size*size)} }

// At returns one element.
func (d *Dense) At(row, column int) float64 { return d.Values[row*d.Size+column] }

func (d *Dense) row(i int) []float64 { return d.Values[i*d.Size : (i+1)*d.Size] }

// Read reads a matrix, which may be gzipped. It tells the format from the content.
func Read(path string) (*Dense, error) {
	file, err := text.Open(path, maxBytes)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return parse(file, maxSize)
}

func parse(file *text.File, sizeLimit int) (*Dense, error) {
	if file.StartsWith(numpyMagic) {
		d, err := readNumPy(file, sizeLimit)
		if err != nil {
			return nil, &text.Error{Path: file.Path, Err: err}
		}
		return d, nil
	}
	lines := file.LinesOfSheet(func(head [][]byte) int {
		_, first := findBody(head)
		return min(first+1, 1)
	})
	if banner := findBanner(lines.Head()); banner >= 0 {
		return readMarket(lines, banner+1, sizeLimit)
	}
	return readGrid(lines, sizeLimit)
}

func checkShape(rows, columns, sizeLimit int) error {
	switch {
	case max(rows, columns) > sizeLimit:
		return fmt.Errorf("the matrix is over the limit of %d slots", sizeLimit)
	case rows != columns || rows < 1:
		return fmt.Errorf("the matrix has %d rows and %d columns; "+
			"it must be square, with a row and a column for each slot", rows, columns)
	}
	return nil
}
