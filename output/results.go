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
	"github.com/heatsweep/heatsweep/sim"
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
	runs    *table.Writer
	summary *summaryWriter
	periods periodsWriter
	written []int // the metrics that have a column
	values  []float64
	row     []table.Value
	err     error
}

// CreateResults starts the tables in dir. Axes are the sweep's axes other than
// load, heuristic, fuzzy, placement and seed.
func CreateResults(dir string, axes []table.Column) (*ResultsWriter, error) {
	columns := map[string][]string{}
	for _, metric := range metrics {
		columns["runs"] = append(columns["runs"], metric.Name)
	}
	for _, metric := range periodMetrics {
		columns[periodsTable] = append(columns[periodsTable], metric.Name)
	}
	return Build{Columns: columns}.CreateResults(dir, axes)
}

// CreateResults is the function of that name, for tables with only this build's metrics.
func (b Build) CreateResults(dir string, axes []table.Column) (*ResultsWriter, error) {
	var written []int
	var chosen []sim.Metric
	for _, name := range b.ColumnsOf("runs") {
		index := slices.IndexFunc(metrics, func(m sim.Metric) bool { return m.Name == name })
		if index < 0 {
			return nil, fmt.Errorf("the runs have a column %q that this heatsweep does not know; use a newer one", name)
		}
		written, chosen = append(written, index), append(chosen, metrics[index])
	}
	runs, err := table.Create(filepath.Join(dir, runsFile), runColumns(axes, chosen))
	if err != nil {
		return nil, err
	}
	summary, err := createSummary(dir, axes, chosen)
	if err != nil {
		runs.Abort()
		return nil, err
	}
	periods := periodsWriter{dir: dir, names: b.ColumnsOf(periodsTable)}
	return &ResultsWriter{runs: runs, summary: summary, periods: periods, written: written}, nil
}

// Append adds a run. The seeds of a grid point must be consecutive. Of runs that share
// an ID, only the first may be given its periods. The caller may reuse the run's slices.
func (w *ResultsWriter) Append(run Run) error {
	if w.err == nil {
		w.err = w.append(&run)
	}
	return w.err
}

func (w *ResultsWriter) append(run *Run) error {
	if len(run.Metrics) != len(metrics) {
		return fmt.Errorf("run %s has %d metrics, not %d", run.ID, len(run.Metrics), len(metrics))
	}
	w.row = append(w.row[:0], table.Text(run.ID), table.Float(run.Load), table.Text(run.Heuristic),
		table.Float(run.Fuzzy), table.Text(run.Placement), table.Int(run.Seed))
	w.row = append(w.row, run.Axes...)
	w.values = w.values[:0]
	for _, i := range w.written {
		w.values, w.row = append(w.values, run.Metrics[i]), append(w.row, metricCell(run.Metrics[i], metrics[i].Count))
	}
	if err := w.runs.Append(w.row); err != nil {
		return err
	}
	w.summary.add(w.row[1:1+len(pointFields)], run.Axes, w.values)
	return w.periods.add(run)
}

func metricCell(value float64, isCount bool) table.Value {
	if isCount && !math.IsNaN(value) {
		return table.Int(int64(value))
	}
	return table.Float(value)
}

// Close puts the files in place. All are on the disk before the first is
// renamed, and runs.parquet comes last, so that it never stands for a failed write.
func (w *ResultsWriter) Close() error {
	defer w.Abort()
	steps := []func() error{w.finish, w.summary.commit, w.runs.Close}
	if w.periods.writer != nil {
		steps = slices.Insert(steps, 1, w.periods.writer.Close)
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
	if w.periods.writer != nil {
		w.periods.writer.Abort()
	}
}
