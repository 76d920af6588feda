package output

import (
	"cmp"
	"path/filepath"
	"slices"
	"sync"

	"github.com/heatsweep/heatsweep/output/internal/atomicfile"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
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

	// Formatting rows takes as long as all the runs' table, so it has a goroutine.
	rows    chan []table.Value
	drained func() error // ends that goroutine, and returns its error
}

func createSummary(dir string, axes []table.Column, metrics []sim.Metric) (*summaryWriter, error) {
	columns := summaryColumns(axes, metrics)
	parquet, err := table.Create(filepath.Join(dir, summaryFile), columns)
	if err != nil {
		return nil, err
	}
	csvFile, err := atomicfile.Create(filepath.Join(dir, summaryCSVFile), "")
	if err != nil {
		parquet.Abort()
		return nil, err
	}
	s := &summaryWriter{
		parquet: parquet, csvFile: csvFile, csv: newCSVWriter(csvFile, SpreadsheetText),
		moments: make([]moments, len(metrics)),
	}
	s.start()
	if err := s.csv.header(columns); err != nil {
		s.abort()
		return nil, err
	}
	return s, nil
}

func (s *summaryWriter) start() {
	const rowsAhead = 64
	s.rows = make(chan []table.Value, rowsAhead)
	failure := make(chan error, 1)
	go func() {
		var err error
		for row := range s.rows {
			if err == nil {
				err = cmp.Or(s.parquet.Append(row), s.csv.row(row))
			}
		}
		failure <- err
	}()
	s.drained = sync.OnceValue(func() error {
		close(s.rows)
		return <-failure
	})
}

func (s *summaryWriter) add(point, axes []table.Value, values []float64) {
	if !slices.Equal(point, s.point) || !slices.Equal(axes, s.axes) {
		s.endPoint()
		s.point, s.axes = append(s.point[:0], point...), append(s.axes[:0], axes...)
	}
	s.count++
	for i, value := range values {
		s.moments[i].add(value)
	}
}

func (s *summaryWriter) endPoint() {
	if s.count == 0 {
		return
	}
	row := slices.Grow(slices.Concat(s.point, s.axes, []table.Value{table.Int(s.count)}), 4*len(s.moments))
	for i := range s.moments {
		e := s.moments[i].estimate()
		row = append(row, table.Float(e.Mean), table.Float(e.SD), table.Float(e.Low), table.Float(e.High))
	}
	s.count = 0
	clear(s.moments)
	s.rows <- row
}

func (s *summaryWriter) finish() error {
	s.endPoint()
	for _, step := range []func() error{s.drained, s.csv.flush, s.csvFile.Finish, s.parquet.Finish} {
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
	_ = s.drained() // whatever went wrong, the files go
	s.parquet.Abort()
	s.csvFile.Abort()
}
