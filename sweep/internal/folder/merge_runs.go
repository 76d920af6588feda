package folder

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/advice"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// writeRuns writes every run, or else those that keep accepts, given the index of the seed.
func (f *Folder) writeRuns(
	ctx context.Context, dir string, scratch *store.Scratch, keep func(*plan.Point, int64) bool,
) (warnings warning.List, err error) {
	axes := f.Plan.Spec().Grid.Others
	results, err := f.Manifest.Build.CreateResults(dir, axisColumns(axes))
	if err != nil {
		return nil, err
	}
	defer results.Abort()
	watch := advice.Watcher{Known: f.Manifest.WarningList(), IsPaper: f.Manifest.Experiment != ""}
	run := output.Run{Metrics: make([]float64, len(sim.Metrics()))}
	repeats := repeatFinder{seedsOf: map[string][]*spec.Seeds{}}
	for point := range f.Plan.Points() {
		run.Load, run.Heuristic, run.Fuzzy, run.Placement = point.Load, point.Heuristic, point.Fuzzy, point.Placement
		run.Axes = axisValues(run.Axes[:0], axes, point)
		for i := range point.RowSeeds.Len() {
			if keep != nil && !keep(point, i) {
				continue
			}
			run.Seed = point.RowSeeds.At(i)
			run.ID = point.RunID(run.Seed)
			run.Periods = nil
			periods, err := scratch.Get(point.Simulation(i), run.Metrics)
			if err == nil && periods != "" {
				if isFirst := repeats.note(point, run.Seed); isFirst {
					run.Periods, err = periods.Unpack(f.Manifest.Build.ColumnsOf(store.Periods))
				}
			}
			if err := cmp.Or(ctx.Err(), err); err != nil {
				return nil, err
			}
			watch.See(point, run.Seed, run.Metrics, periods != "")
			if err := results.Append(run); err != nil {
				return nil, err
			}
		}
	}
	return watch.Warnings(), results.Close()
}

// repeatFinder finds the rows of a merge that have the run_id of an earlier one: equal grid points share that of
// each seed that both have. Only the first gets its periods, so that a join on run_id doubles nothing.
type repeatFinder struct {
	point   *plan.Point
	earlier []*spec.Seeds            // those of the points before it that it equals
	seedsOf map[string][]*spec.Seeds // the same for all points so far, by a run_id
}

// note reports whether a row is the first with its run_id. The rows of a point must come together.
func (r *repeatFinder) note(point *plan.Point, seed int64) (isFirst bool) {
	if point != r.point {
		id := point.RunID(0)
		r.point, r.earlier = point, r.seedsOf[id]
		if !slices.Contains(r.earlier, point.RowSeeds) {
			r.seedsOf[id] = append(r.earlier, point.RowSeeds)
		}
	}
	return !slices.ContainsFunc(r.earlier, func(seeds *spec.Seeds) bool {
		_, has := seeds.Index(seed)
		return has
	})
}

func axisColumns(axes []spec.Axis) []table.Column {
	columns := make([]table.Column, len(axes))
	for i, axis := range axes {
		sample, nullable := axis.Column()
		_, kind := cell(sample)
		columns[i] = table.Column{Name: axis.Name(), Kind: kind, Nullable: nullable}
	}
	return columns
}

func axisValues(values []table.Value, axes []spec.Axis, point *plan.Point) []table.Value {
	for i := range axes {
		value, _ := cell(point.Cell(i))
		values = append(values, value)
	}
	return values
}

func cell(setting any) (table.Value, table.Kind) {
	switch value := setting.(type) {
	case nil:
		return table.Value{}, table.String
	case float64:
		return table.Float(value), table.Double
	case int:
		return count(value), table.Int64
	case bool:
		return table.Flag(value), table.Bool
	default:
		return table.Text(fmt.Sprint(value)), table.String
	}
}
