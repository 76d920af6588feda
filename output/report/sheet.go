package report

import (
	"encoding/csv"
	"io"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
)

// sheet writes a CSV file whose rows begin with a place in the grid.
type sheet struct {
	grid    *grid
	out     *csv.Writer
	partial bool // adds a last column that says so
	record  []string
}

func (g *grid) newSheet(w io.Writer, partial bool, columns ...string) *sheet {
	s := &sheet{grid: g, out: csv.NewWriter(w), partial: partial}
	header := append(g.names(g.all()), columns...)
	if partial {
		header = append(header, "partial")
	}
	_ = s.out.Write(header) // a failed write sticks, and flush reports it
	return s
}

func (s *sheet) start(k key) {
	s.record = s.record[:0]
	for a := range s.grid.axes {
		if value := s.grid.value(k, a); value.Text() != "" {
			s.texts(value.Text())
		} else {
			s.record = append(s.record, value.String())
		}
	}
}

func (s *sheet) texts(texts ...string) {
	for _, text := range texts {
		s.record = append(s.record, output.SpreadsheetText(text))
	}
}

func (s *sheet) numbers(numbers ...float64) {
	for _, number := range numbers {
		s.record = append(s.record, table.Float(number).String())
	}
}

func (s *sheet) end() {
	if s.partial {
		s.record = append(s.record, "true")
	}
	_ = s.out.Write(s.record)
}

func (s *sheet) flush() error {
	s.out.Flush()
	return s.out.Error()
}
