package output

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
)

const periodsTable = "periods"

var periodMetrics = sim.PeriodMetrics()

func periodFields() []field {
	fields := []field{runIDField}
	for _, metric := range periodMetrics {
		fields = append(fields, nullable(metric.Name, metricKind(metric.Count), metric.Unit, metric.Meaning))
	}
	return fields
}

// periodsWriter writes periods.parquet, which it starts only when a run has periods.
type periodsWriter struct {
	dir     string
	names   []string // of the columns after run_id
	writer  *table.Writer
	written []int // the metrics that have a column
	row     []table.Value
}

func (w *periodsWriter) start() (err error) {
	fields := periodFields()
	columns := columnsOf(runIDField)
	for _, name := range w.names {
		index := slices.IndexFunc(periodMetrics, func(m sim.PeriodMetric) bool { return m.Name == name })
		if index < 0 {
			return fmt.Errorf("the periods have a column %q that this heatsweep does not know; use a newer one", name)
		}
		w.written, columns = append(w.written, index), append(columns, fields[1+index].Column)
	}
	w.writer, err = table.Create(filepath.Join(w.dir, periodsFile), columns)
	return err
}

func (w *periodsWriter) add(run *Run) error {
	if w.writer == nil && len(run.Periods) > 0 {
		if err := w.start(); err != nil {
			return err
		}
	}
	for _, values := range run.Periods {
		if len(values) != len(periodMetrics) {
			return fmt.Errorf("a period of run %s has %d metrics, not %d", run.ID, len(values), len(periodMetrics))
		}
		w.row = append(w.row[:0], table.Text(run.ID))
		for _, i := range w.written {
			w.row = append(w.row, metricCell(values[i], periodMetrics[i].Count))
		}
		if err := w.writer.Append(w.row); err != nil {
			return err
		}
	}
	return nil
}

// withPeriods gives each run its rows of periods.parquet, which are in the order of the runs.
func (f *Folder) withPeriods(runs iter.Seq2[Run, error]) iter.Seq2[Run, error] {
	return func(yield func(Run, error) bool) {
		next, stop := iter.Pull2(f.periodsByRun)
		defer stop()
		var repeated map[string][][]float64
		stored, storedErr, _ := next()
		for run, err := range runs {
			isNext := run.ID == stored.ID
			if err = errors.Join(err, storedErr); err == nil && !isNext && repeated == nil {
				repeated, err = f.repeatedPeriods(runs)
			}
			if run.Periods = repeated[run.ID]; isNext {
				run.Periods = stored.Periods
			}
			if !yield(run, err) || err != nil {
				return
			}
			if isNext {
				stored, storedErr, _ = next()
			}
		}
	}
}

// repeatedPeriods returns the periods of equal runs, which share a run_id and stand in the table once.
func (f *Folder) repeatedPeriods(runs iter.Seq2[Run, error]) (map[string][][]float64, error) {
	var ids []string
	for run, err := range runs {
		if err != nil {
			return nil, err
		}
		ids = append(ids, run.ID)
	}
	slices.Sort(ids)
	repeated := map[string][][]float64{}
	for run, err := range f.periodsByRun {
		if err != nil {
			return nil, err
		}
		if i, _ := slices.BinarySearch(ids, run.ID); i+1 < len(ids) && ids[i+1] == run.ID {
			repeated[run.ID] = run.Periods
		}
	}
	return repeated, nil
}

// periodsByRun yields runs with only their ID and their periods, which the caller may keep.
// A metric that is newer than the folder is null.
func (f *Folder) periodsByRun(yield func(Run, error) bool) {
	err := f.load(periodsFile, func(r *table.Reader) error {
		columns := r.Columns()
		if columnIndex(columns, runIDField.Name) != 0 {
			return errors.New("its columns are not those of periods")
		}
		from := make([]int, len(periodMetrics))
		for i, metric := range periodMetrics {
			from[i] = columnIndex(columns, metric.Name)
		}
		var run Run
		for row, err := range r.Rows() {
			if err != nil {
				return err
			}
			if id := row[0].Text(); id != run.ID {
				if run.ID != "" && !yield(run, nil) {
					return nil
				}
				run = Run{ID: id}
			}
			run.Periods = append(run.Periods, pickMetrics(make([]float64, len(from)), row, from))
		}
		yield(run, nil)
		return nil
	})
	if err != nil {
		yield(Run{}, err)
	}
}

// pickMetrics fills values from the given columns of a row, with NaN for a column of -1.
func pickMetrics(values []float64, row []table.Value, columns []int) []float64 {
	for i, column := range columns {
		if values[i] = math.NaN(); column >= 0 {
			values[i] = row[column].Float()
		}
	}
	return values
}

// periodsRemedy says how to get periods in a folder that has none.
func periodsRemedy(m *Manifest) string {
	const which = "a run has periods if its trace spans a day or more, or if meter.from_s, meter.to_s or meter.period_s is set"
	if m.Build.ColumnsOf(periodsTable) == nil && m.Command != "" {
		return fmt.Sprintf("an earlier release wrote this folder, so repeat `%s`; %s", m.Command, which)
	}
	return which
}
