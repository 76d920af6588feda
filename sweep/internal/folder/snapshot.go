package folder

import (
	"context"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Snapshot writes the runs that are done into an empty folder, as final tables,
// and returns their number. It changes nothing in f, where others may be at work.
func (f *Folder) Snapshot(ctx context.Context, into string) (runs int64, err error) {
	scratch := store.NewScratchIn(into, f.Plan.Simulations)
	defer scratch.Close()
	inv, err := f.Survey(ctx, scratch, f.Plan.All())
	if err != nil {
		return 0, err
	}
	isDone := func(point *plan.Point, seed int64) bool {
		done := inv.Done.Has(point.Simulation(seed)) && inv.Placements.Has(point.PlacementName())
		if done {
			runs++
		}
		return done
	}
	warnings, err := f.writeRuns(ctx, into, scratch, isDone)
	if err != nil {
		return 0, err
	}
	m := f.Manifest
	setWarnings(&m, warnings)
	if runs == 0 {
		remedy := "wait, or see `" + output.ShellCommand("heatsweep", "status", f.Dir) + "`"
		return 0, &output.FolderError{Path: f.Dir, Problem: "holds no finished run yet", Remedy: remedy}
	}
	if err := f.writePlacements(into, inv.Placements); err != nil {
		return 0, err
	}
	for _, found := range inv.details {
		if err := found.Mirror(found.files, into); err != nil {
			return 0, err
		}
	}
	m.Complete, m.PartOf, m.Files = true, f.Dir, nil
	if m.Tables, err = output.HashTables(into); err != nil {
		return 0, err
	}
	return runs, output.WriteManifest(into, m)
}
