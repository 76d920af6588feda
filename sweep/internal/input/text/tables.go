package text

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep/internal/input/workbook"
)

// Format is how a file stores its lines.
type Format string

// The formats. The lines of the last two are their rows, written as CSV, so that one reader serves all.
// There a number that is stored as text is in quotes if it has a point or a comma, and one that is stored as
// a number never is.
const (
	Plain    Format = ""
	Parquet  Format = "parquet"
	Workbook Format = "xlsx"
)

// maxHeldBytes bounds a Parquet file or workbook that is gzipped or comes through a pipe, and so has to be held in memory.
const maxHeldBytes = 256 << 20

// Lines starts reading the file as text, or as a table if it is Parquet or a workbook of one sheet.
func (f *File) Lines() *Lines { return f.LinesOfSheet(func([][]byte) int { return 1 }) }

// LinesOfSheet is [File.Lines] for a caller that can tell, by its first lines, how well a sheet fits: 0 for not at all.
// The best is read, and a tie is an error.
func (f *File) LinesOfSheet(fit func(head [][]byte) int) *Lines {
	if f.isFolder {
		return f.partLines()
	}
	isParquet := f.isParquet()
	if !isParquet && !f.StartsWith("PK\x03\x04") {
		return f.textLines()
	}
	source, err := f.whole()
	if err != nil {
		return failedLines(f.Path, err)
	}
	limitBytes := f.limitFor(source.Size())
	if isParquet {
		return f.rowLines(f.Path, Parquet, limitBytes, parquetRows(source, limitBytes))
	}
	sheets, err := workbook.Open(source)
	if err != nil {
		return failedLines(f.Path, err)
	}
	return f.chooseSheet(sheets, limitBytes, fit)
}

func (f *File) isParquet() bool { return f.StartsWith("PAR1") || f.StartsWith("PARE") }

// limitFor bounds the text of a table of some size. A file that packs better was made to waste time.
func (f *File) limitFor(sizeBytes int64) int64 {
	return min(f.limitBytes, max(ratioFreeBytes, maxPackingRatio*sizeBytes))
}

// whole gives random access to the content.
func (f *File) whole() (*io.SectionReader, error) {
	if f.file != nil && !f.gzipped {
		if info, err := f.file.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(f.file, 0, info.Size()), nil
		}
	}
	content, err := io.ReadAll(io.LimitReader(f, maxHeldBytes+1))
	if err == nil && len(content) > maxHeldBytes {
		err = fmt.Errorf("%w; unpack it to a file first", tooLarge(maxHeldBytes))
	}
	return io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), err
}

// rowFunc takes a row, and which of its cells are stored as text. It reports whether it wants another.
type rowFunc = func(cells [][]byte, isText []bool) bool

// rowSource calls a function with each row.
type rowSource func(row rowFunc) error

func parquetRows(source *io.SectionReader, limitBytes int64) rowSource {
	return func(row rowFunc) error {
		isHeader := true
		err := table.TypedTextRows(source, limitBytes, func(cells [][]byte, isText []bool) bool {
			for i := 0; isHeader && i < len(cells); i++ {
				if bytes.HasPrefix(cells[i], []byte("__index_level_")) { // pandas' name for an index that has none
					cells[i] = nil
				}
			}
			isHeader = false
			return row(cells, isText)
		})
		if err != nil {
			return fmt.Errorf("cannot read this Parquet file: %w; write it again, or save the table as CSV", err)
		}
		return nil
	}
}

func (f *File) chooseSheet(sheets []*workbook.Sheet, limitBytes int64, fit func([][]byte) int) *Lines {
	var chosen *Lines
	bestFit := -1
	var fitting []string
	for _, sheet := range sheets {
		path := f.Path
		if len(sheets) > 1 {
			path += "[" + sheet.Name + "]"
		}
		lines := f.rowLines(path, Workbook, limitBytes, sheet.Rows)
		lines.sheet = sheet
		if lines.Err() != nil {
			return lines
		}
		if len(lines.head) == 0 {
			continue
		}
		if own := fit(lines.head); own > bestFit {
			chosen, bestFit, fitting = lines, own, []string{Quote(sheet.Name)}
		} else if own == bestFit {
			fitting = append(fitting, Quote(sheet.Name))
		}
	}
	switch {
	case len(fitting) > 1 && bestFit > 0:
		return failedLines(f.Path, fmt.Errorf("the sheets %s could each be meant; "+
			"hide all but one, or save it as a file of its own", strings.Join(fitting, ", ")))
	case chosen != nil:
		return chosen // if it does not fit, its reader will say what it lacks
	}
	return failedLines(f.Path, errors.New("the workbook has no sheet with values that is not hidden"))
}

// rowLines turns rows into lines of CSV, a chunk at a time, as they are asked for.
func (f *File) rowLines(path string, format Format, limitBytes int64, rows rowSource) *Lines {
	const chunkBytes = 32 << 10
	r := &chunkReader{limitBytes: limitBytes}
	var stop func()
	r.next, stop = iter.Pull(func(yield func([]byte) bool) {
		var chunk []byte
		wanted := true
		r.sourceErr = rows(func(cells [][]byte, isText []bool) bool {
			if chunk = appendRow(chunk, cells, isText, format); len(chunk) >= chunkBytes {
				wanted, chunk = yield(chunk), chunk[:0]
			}
			return wanted
		})
		if wanted {
			yield(chunk)
		}
	})
	f.stops = append(f.stops, stop)
	return newLines(path, format, r)
}

type chunkReader struct {
	next              func() ([]byte, bool)
	sourceErr         error // why there are no more chunks, if not at the end
	rest              []byte
	bytes, limitBytes int64
}

func (r *chunkReader) Read(p []byte) (int, error) {
	for len(r.rest) == 0 {
		chunk, more := r.next()
		r.bytes += int64(len(chunk))
		switch {
		case r.bytes > r.limitBytes:
			return 0, fmt.Errorf("as text it is over %d MiB, which is the limit for a file of its size", r.limitBytes>>20)
		case !more:
			return 0, cmp.Or(r.sourceErr, io.EOF)
		}
		r.rest = chunk
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

// appendRow writes a row as one line, so that the number of a line is that of its row.
func appendRow(line []byte, cells [][]byte, isText []bool, format Format) []byte {
	for i, cell := range cells {
		if i > 0 {
			line = append(line, ',')
		}
		if i == 0 && format == Workbook && bytes.HasPrefix(cell, []byte("# ")) {
			return append(line, "#\n"...) // a comment, as in a text file
		}
		mayBeGrouped := i < len(isText) && isText[i] && bytes.IndexByte(cell, '.') >= 0
		if !mayBeGrouped && !slices.ContainsFunc(cell, needsQuotes) {
			line = append(line, cell...)
			continue
		}
		line = append(line, '"')
		for _, b := range cell {
			if b == '"' {
				line = append(line, b)
			}
			line = append(line, max(b, ' '))
		}
		line = append(line, '"')
	}
	return append(line, '\n')
}

func needsQuotes(b byte) bool { return b == ',' || b == '"' || b == '#' || b < ' ' }
