package matrix

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
)

// Write replaces a file with a matrix, in a form that reads back to the same
// bits. The extension chooses it: .npy, .mtx, .csv, .tsv, or else text with
// spaces; a further .gz packs it.
func Write(path string, d *Dense) error {
	name, packed := strings.CutSuffix(strings.ToLower(path), ".gz")
	return table.WriteFile(path, func(w io.Writer) error {
		if !packed {
			return encode(w, d, filepath.Ext(name))
		}
		packer := gzip.NewWriter(w)
		return errors.Join(encode(packer, d, filepath.Ext(name)), packer.Close())
	})
}

func encode(to io.Writer, d *Dense, extension string) error {
	w := bufio.NewWriter(to) // keeps its first error for Flush
	var line []byte
	switch extension {
	case ".npy":
		line = numpyHeader(d.Size)
	case ".mtx":
		line = fmt.Appendf(nil, "%%%%MatrixMarket matrix array real general\n%d %d\n", d.Size, d.Size)
	}
	separator := cmp.Or(map[string]string{".csv": ",", ".tsv": "\t"}[extension], " ")
	for i := range d.Size {
		for j, value := range d.row(i) {
			switch {
			case extension == ".npy":
				line = binary.LittleEndian.AppendUint64(line, math.Float64bits(value))
			case extension == ".mtx": // column by column
				line = append(strconv.AppendFloat(line, d.At(j, i), 'g', -1, 64), '\n')
			case j == d.Size-1:
				line = append(strconv.AppendFloat(line, value, 'g', -1, 64), '\n')
			default:
				line = append(strconv.AppendFloat(line, value, 'g', -1, 64), separator...)
			}
		}
		_, _ = w.Write(line)
		line = line[:0]
	}
	return w.Flush()
}

func numpyHeader(size int) []byte {
	const length = 118 // so that the data starts at byte 128
	dictionary := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %d), }", size, size)
	return fmt.Appendf([]byte(numpyMagic+"\x01\x00"), "%c\x00%-*s\n", length, length-1, dictionary)
}
