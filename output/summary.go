package output

import (
	"cmp"
	"path/filepath"
	"slices"
	"sync"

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

	// Formatting rows takes as long as all the runs' table, so it has a goroutine.
	rows  chan []table.Value
	drain func() // ends that goroutine once it has written all rows
}

func createSummary(dir string, axes, metrics []table.Column) (*summaryWriter, error) {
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
	s.csv.header(columns)
	s.start()
	return s, nil
}

func (s *summaryWriter) start() {
	const rowsAhead = 64
	s.rows = make(chan []table.Value, rowsAhead)
	var writing sync.WaitGroup
	writing.Go(func() {
		for row := range s.rows {
			_ = s.parquet.Append(row) // the first error of each writer sticks, and finish returns it
			s.csv.row(row)
		}
	})
	s.drain = sync.OnceFunc(func() {
		close(s.rows)
		writing.Wait()
	})
}

// add takes a run, of whose values those at the indexes have columns.
func (s *summaryWriter) add(point, axes []table.Value, values []float64, indexes []int) {
	if !slices.Equal(point, s.point) || !slices.Equal(axes, s.axes) {
		s.endPoint()
		s.point, s.axes = append(s.point[:0], point...), append(s.axes[:0], axes...)
	}
	s.count++
	for i, index := range indexes {
		s.moments[i].add(values[index])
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
	s.drain()
	return cmp.Or(s.csv.flush(), s.csvFile.Finish(), s.parquet.Finish())
}

func (s *summaryWriter) commit() error {
	if err := s.csvFile.Commit(); err != nil {
		return err
	}
	return s.parquet.Close()
}

func (s *summaryWriter) abort() {
	s.drain()
	s.parquet.Abort()
	s.csvFile.Abort()
}
