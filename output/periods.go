package output

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/heatsweep/heatsweep/output/table"
)

const periodsTable = "periods"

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
	var located []int
	start := func(columns []table.Column) error {
		if columnIndex(columns, runIDField.Name) != 0 {
			return errors.New("its columns are not those of periods")
		}
		located = locate(periodColumns, columns)
		return nil
	}
	run, wanted := Run{}, true
	err := f.read(periodsFile, start, func(row []table.Value) bool {
		if id := row[0].Text(); id != run.ID {
			if run.ID != "" {
				wanted = yield(run, nil)
			}
			run = Run{ID: id}
		}
		run.Periods = append(run.Periods, pickMetrics(make([]float64, len(located)), row, located))
		return wanted
	})
	if err != nil {
		yield(Run{}, err)
	} else if wanted {
		yield(run, nil)
	}
}

// periodsRemedy says how to get periods in a folder that has none.
func periodsRemedy(m *Manifest) string {
	const which = "a run has periods if its trace spans a day or more, " +
		"or if meter.from_s, meter.to_s or meter.period_s is set"
	if m.Build.ColumnsOf(periodsTable) == nil && m.Command != "" {
		return fmt.Sprintf("an earlier release wrote this folder, so repeat `%s`; %s", m.Command, which)
	}
	return which
}
