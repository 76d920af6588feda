package sweep

import (
	"context"
	"errors"
	"fmt"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Merge joins the parts in dir into the final tables. It needs no spec and no
// input file. It sets damaged parts aside, and returns an [*IncompleteError]
// if any run is missing. Of the options it uses Notify.
func Merge(ctx context.Context, dir string, options Options) (Outcome, error) {
	f, err := openFolder(dir, options.Notify)
	if err != nil {
		return Outcome{}, err
	}
	if f.store.Exists() || !f.isPublished() {
		if err := f.merge(ctx); err != nil {
			return Outcome{}, err
		}
	}
	return Outcome{Reused: f.plan.Simulations, Published: true, Warnings: f.manifest.Warnings}, nil
}

func (f *folder) merge(ctx context.Context) (err error) {
	if err := f.store.Create(); err != nil {
		return err
	}
	f.store.RemoveLitter()
	scratch, err := f.store.NewScratch(f.plan.Simulations)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, scratch.Close()) }()
	inv, err := f.survey(ctx, scratch, f.plan.All())
	if err != nil {
		return err
	}
	if err := f.setAside(inv.damaged); err != nil {
		return err
	}
	if inv.done.Len() < f.plan.Simulations {
		return &IncompleteError{f.status(inv)}
	}
	if inv.unplanned > 0 {
		f.notify(fmt.Sprintf("%d stored runs are outside this sweep. They stay in the parts, and are not in the tables.", inv.unplanned))
	}
	return f.publish(ctx, scratch, inv.placements)
}

// publish writes the final tables, and last the manifest that vouches for them.
func (f *folder) publish(ctx context.Context, scratch *store.Scratch, placements *store.Placements) (err error) {
	if err := f.writePlacements(placements); err != nil {
		return err
	}
	for _, name := range []string{jobsTable, timelineTable} {
		if err := f.store.Details(name).Publish(f.runIDs); err != nil {
			return err
		}
	}
	if f.manifest.Warnings, err = f.writeRuns(ctx, scratch); err != nil {
		return err
	}
	if f.manifest.Tables, err = output.HashTables(f.dir); err != nil {
		return err
	}
	f.manifest.Complete = true
	return writeManifest(f.dir, f.manifest)
}

func (f *folder) runIDs(yield func(string) bool) {
	seeds := f.plan.Seeds()
	for point := range f.plan.Points() {
		for i := range seeds.Len() {
			if !yield(point.RunID(seeds.At(i))) {
				return
			}
		}
	}
}

func (f *folder) writeRuns(ctx context.Context, scratch *store.Scratch) (warnings []string, err error) {
	axes, seeds := f.plan.Spec().Grid.Others, f.plan.Seeds()
	results, err := output.CreateResults(f.dir, axisColumns(axes))
	if err != nil {
		return nil, err
	}
	defer results.Abort()
	var watch watcher
	run := output.Run{Metrics: make([]float64, len(sim.Metrics()))}
	for point := range f.plan.Points() {
		run.Load, run.Heuristic, run.Fuzzy, run.Placement = point.Load, point.Heuristic, point.Fuzzy, point.Placement
		run.Axes = axisValues(run.Axes[:0], axes, point.Scenario)
		for i := range seeds.Len() {
			run.Seed = seeds.At(i)
			run.ID = point.RunID(run.Seed)
			if err := errors.Join(ctx.Err(), scratch.Get(point.Simulation(i), run.Metrics)); err != nil {
				return nil, err
			}
			watch.see(point, run.Metrics)
			if err := results.Append(run); err != nil {
				return nil, err
			}
		}
	}
	return watch.warnings(), results.Close()
}

func axisColumns(axes []spec.Axis) []table.Column {
	columns := make([]table.Column, len(axes))
	for i, axis := range axes {
		_, kind := cell(axis.Values[0])
		columns[i] = table.Column{Name: axis.Name(), Kind: kind}
	}
	return columns
}

func axisValues(values []table.Value, axes []spec.Axis, s *plan.Scenario) []table.Value {
	for i, axis := range axes {
		value, _ := cell(axis.Values[s.Choices[i]])
		values = append(values, value)
	}
	return values
}

func cell(setting any) (table.Value, table.Kind) {
	switch value := spec.Plain(setting).(type) {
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
