package output

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/heatsweep/heatsweep/output/table"
)

// Run is one row of runs.parquet. NaN stands for null.
type Run struct {
	ID                   string
	Load, Fuzzy          float64
	Heuristic, Placement string
	Seed                 int64
	Axes                 []table.Value // of the other axes
	Metrics              []float64     // in the order of sim.Metrics
	// Periods has the run's rows of periods.parquet, each in the order of sim.PeriodMetrics.
	Periods [][]float64
}

var errClosed = errors.New("the results are closed")

// ResultsWriter writes runs.parquet, summary.parquet, summary.csv and, if a run has
// periods, periods.parquet, in memory that does not grow with the number of runs.
type ResultsWriter struct {
	dir     string
	build   Build
	runs    *table.Writer
	summary *summaryWriter
	periods *table.Writer // nil until a run has periods

	runMetrics, periodMetrics selection
	row                       []table.Value
	err                       error
}

// selection is the metrics that have a column in a table, which an older build has fewer of.
type selection struct {
	columns []table.Column
	indexes []int // among all metrics
}

func selectMetrics(all []table.Column, tableName string, b Build) (s selection, err error) {
	for _, name := range b.ColumnsOf(tableName) {
		index := columnIndex(all, name)
		if index < 0 {
			const problem = "the %s have a column %q that this heatsweep does not know; use a newer one"
			return s, fmt.Errorf(problem, tableName, name)
		}
		s.columns, s.indexes = append(s.columns, all[index]), append(s.indexes, index)
	}
	return s, nil
}

func (s *selection) appendCells(row []table.Value, values []float64) []table.Value {
	for i, index := range s.indexes {
		if value := values[index]; s.columns[i].Kind == table.Int64 && !math.IsNaN(value) {
			row = append(row, table.Int(int64(value)))
		} else {
			row = append(row, table.Float(value))
		}
	}
	return row
}

// CreateResults starts the tables in dir. Axes are the sweep's axes other than
// load, heuristic, fuzzy, placement and seed.
func CreateResults(dir string, axes []table.Column) (*ResultsWriter, error) {
	names := map[string][]string{}
	for tableName, columns := range map[string][]table.Column{"runs": metricColumns, periodsTable: periodColumns} {
		for _, column := range columns {
			names[tableName] = append(names[tableName], column.Name)
		}
	}
	return Build{Columns: names}.CreateResults(dir, axes)
}

// CreateResults is the function of that name, for tables with only this build's metrics.
func (b Build) CreateResults(dir string, axes []table.Column) (w *ResultsWriter, err error) {
	w = &ResultsWriter{dir: dir, build: b}
	if w.runMetrics, err = selectMetrics(metricColumns, "runs", b); err != nil {
		return nil, err
	}
	columns := slices.Concat(runKeyColumns, axes, w.runMetrics.columns)
	if w.runs, err = table.Create(filepath.Join(dir, runsFile), columns); err != nil {
		return nil, err
	}
	if w.summary, err = createSummary(dir, axes, w.runMetrics.columns); err != nil {
		w.runs.Abort()
		return nil, err
	}
	return w, nil
}

// Append adds a run. The seeds of a grid point must be consecutive. Of runs that share
// an ID, only the first may be given its periods. The caller may reuse the run's slices.
func (w *ResultsWriter) Append(run Run) error {
	if w.err == nil {
		w.err = w.appendRun(&run)
	}
	if w.err == nil && len(run.Periods) > 0 {
		w.err = w.appendPeriods(&run)
	}
	return w.err
}

func (w *ResultsWriter) appendRun(run *Run) error {
	if len(run.Metrics) != len(metrics) {
		return fmt.Errorf("run %s has %d metrics, not %d", run.ID, len(run.Metrics), len(metrics))
	}
	w.row = append(w.row[:0], table.Text(run.ID), table.Float(run.Load), table.Text(run.Heuristic),
		table.Float(run.Fuzzy), table.Text(run.Placement), table.Int(run.Seed))
	w.row = w.runMetrics.appendCells(append(w.row, run.Axes...), run.Metrics)
	if err := w.runs.Append(w.row); err != nil {
		return err
	}
	w.summary.add(w.row[1:1+len(pointFields)], run.Axes, run.Metrics, w.runMetrics.indexes)
	return nil
}

func (w *ResultsWriter) appendPeriods(run *Run) (err error) {
	if w.periods == nil {
		if w.periodMetrics, err = selectMetrics(periodColumns, periodsTable, w.build); err != nil {
			return err
		}
		columns := append(columnsOf(runIDField), w.periodMetrics.columns...)
		if w.periods, err = table.Create(filepath.Join(w.dir, periodsFile), columns); err != nil {
			return err
		}
	}
	for _, values := range run.Periods {
		if len(values) != len(periodColumns) {
			return fmt.Errorf("a period of run %s has %d metrics, not %d", run.ID, len(values), len(periodColumns))
		}
		w.row = w.periodMetrics.appendCells(append(w.row[:0], table.Text(run.ID)), values)
		if err := w.periods.Append(w.row); err != nil {
			return err
		}
	}
	return nil
}

// Close puts the files in place. All are on the disk before the first is
// renamed, and runs.parquet comes last, so that it never stands for a failed write.
func (w *ResultsWriter) Close() error {
	defer w.Abort()
	steps := []func() error{w.finish, w.summary.commit, w.runs.Close}
	if w.periods != nil {
		steps = slices.Insert(steps, 1, w.periods.Close)
	}
	for _, step := range steps {
		if w.err == nil {
			w.err = step()
		}
	}
	return w.err
}

// finish encodes and syncs the runs and their summary at the same time.
func (w *ResultsWriter) finish() error {
	var both errgroup.Group
	both.Go(w.summary.finish)
	both.Go(w.runs.Finish)
	return both.Wait()
}

// Abort discards the files. After a Close it does nothing, so it can be deferred.
func (w *ResultsWriter) Abort() {
	w.err = cmp.Or(w.err, errClosed)
	w.runs.Abort()
	w.summary.abort()
	if w.periods != nil {
		w.periods.Abort()
	}
}
