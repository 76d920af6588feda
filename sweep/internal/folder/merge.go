package folder

import (
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/advice"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Merge joins the parts into the final tables, or returns an [*IncompleteError].
func (f *Folder) Merge(ctx context.Context) (err error) {
	release, err := output.Hold(f.Dir, f.Plan.ID)
	if err != nil {
		return err
	}
	defer release()
	if err := f.Store.Create(); err != nil {
		return err
	}
	scratch, err := f.Store.NewScratch(f.Plan.Simulations)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, scratch.Close()) }()
	inv, err := f.Survey(ctx, scratch, f.Plan.All())
	if err != nil {
		return err
	}
	// A table that is no longer asked for stays, if it is whole.
	for _, t := range detailTables {
		if inv.details[t.name] == nil {
			if err := f.surveyDetails(ctx, inv, t.name, []plan.Range{f.Plan.All()}); err != nil {
				return err
			}
		}
	}
	if err := f.SetAside(inv.Damaged); err != nil {
		return err
	}
	if inv.Done.Len() < f.Plan.Simulations {
		return &IncompleteError{f.status(inv)}
	}
	if inv.unplanned > 0 {
		f.notify(fmt.Sprintf("%d stored runs are outside this sweep. They stay in the parts, and are not in the tables.", inv.unplanned))
	}
	return f.publish(ctx, scratch, inv)
}

// publish writes the final tables, and last the manifest with their hashes.
func (f *Folder) publish(ctx context.Context, scratch *store.Scratch, inv *Inventory) error {
	var warnings warning.List
	details := map[string]string{}
	write := func(staging string) (err error) {
		if err := f.writePlacements(staging, inv.Placements); err != nil {
			return err
		}
		if warnings, err = f.writeRuns(ctx, staging, scratch, nil); err != nil {
			return err
		}
		return f.publishDetails(inv, details)
	}
	amend := func(m *output.Manifest) {
		maps.DeleteFunc(m.Files, func(name, _ string) bool { return isDetail(name) })
		maps.Copy(details, m.Files)
		m.Files, m.Complete = details, true
		m.SetWarnings(warnings)
		sign(m)
		f.Manifest = *m
	}
	return output.Publish(f.Dir, output.Publication{For: new(f.Manifest), Write: write, Amend: amend, Notify: f.notify})
}

// publishDetails leaves in the result folder the optional tables that are whole, and notes their hashes.
func (f *Folder) publishDetails(inv *Inventory, hashes map[string]string) error {
	for _, t := range detailTables {
		found := inv.details[t.name]
		if !found.complete {
			found.files = nil
		}
		withdrawn, err := found.Publish(found.files)
		if err != nil {
			return err
		}
		for _, file := range found.files {
			hashes[file.Name()] = file.SHA256
		}
		if withdrawn > 0 {
			f.notify(fmt.Sprintf("%d files of %s/ are not part of these tables, and now wait in parts/.", withdrawn, t.name))
		}
	}
	return nil
}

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
	periods := f.newPeriodSource(scratch)
	for point := range f.Plan.Points() {
		run.Load, run.Heuristic, run.Fuzzy, run.Placement = point.Load, point.Heuristic, point.Fuzzy, point.Placement
		run.Axes = axisValues(run.Axes[:0], axes, point)
		for i := range point.RowSeeds.Len() {
			if keep != nil && !keep(point, i) {
				continue
			}
			run.Seed = point.RowSeeds.At(i)
			run.ID = point.RunID(run.Seed)
			if err := errors.Join(ctx.Err(), scratch.Get(point.Simulation(i), run.Metrics)); err != nil {
				return nil, err
			}
			if run.Periods, err = periods.of(point, i); err != nil {
				return nil, err
			}
			watch.See(point, run.Seed, run.Metrics, scratch.HasPeriods(point.Simulation(i)))
			if err := results.Append(run); err != nil {
				return nil, err
			}
		}
	}
	return watch.Warnings(), results.Close()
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
