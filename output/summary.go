package output

import (
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output/internal/atomicfile"
	"github.com/heatsweep/heatsweep/output/table"
)

// summaryWriter turns consecutive runs of a grid point into a row of
// summary.parquet and of summary.csv.
type summaryWriter struct {
	parquet *table.Writer
	csvFile *atomicfile.File
	csv     *csvWriter

	point, axes []table.Value
	count       int64
	moments     []moments
	row         []table.Value
}

func createSummary(dir string, axes []table.Column) (*summaryWriter, error) {
	columns := summaryColumns(axes)
	parquet, err := table.Create(filepath.Join(dir, summaryFile), columns)
	if err != nil {
		return nil, err
	}
	csvFile, err := atomicfile.Create(filepath.Join(dir, summaryCSVFile), "")
	if err != nil {
		parquet.Abort()
		return nil, err
	}
	s := &summaryWriter{parquet: parquet, csvFile: csvFile, csv: newCSVWriter(csvFile, SpreadsheetText), moments: make([]moments, len(metrics))}
	if err := s.csv.header(columns); err != nil {
		s.abort()
		return nil, err
	}
	return s, nil
}

func (s *summaryWriter) add(point, axes []table.Value, values []float64) error {
	if !slices.Equal(point, s.point) || !slices.Equal(axes, s.axes) {
		if err := s.endPoint(); err != nil {
			return err
		}
		s.point, s.axes = append(s.point[:0], point...), append(s.axes[:0], axes...)
	}
	s.count++
	for i, value := range values {
		s.moments[i].add(value)
	}
	return nil
}

func (s *summaryWriter) endPoint() error {
	if s.count == 0 {
		return nil
	}
	s.row = append(append(s.row[:0], s.point...), s.axes...)
	s.row = append(s.row, table.Int(s.count))
	for i := range s.moments {
		e := s.moments[i].estimate()
		s.row = append(s.row, table.Float(e.Mean), table.Float(e.SD), table.Float(e.Low), table.Float(e.High))
	}
	s.count = 0
	clear(s.moments)
	if err := s.parquet.Append(s.row); err != nil {
		return err
	}
	return s.csv.row(s.row)
}

func (s *summaryWriter) finish() error {
	for _, step := range []func() error{s.endPoint, s.csv.flush, s.csvFile.Finish, s.parquet.Finish} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (s *summaryWriter) commit() error {
	if err := s.csvFile.Commit(); err != nil {
		return err
	}
	return s.parquet.Close()
}

func (s *summaryWriter) abort() {
	s.parquet.Abort()
	s.csvFile.Abort()
}
