package folder

import (
	"context"
	"fmt"
	"maps"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Merge joins the parts into the final tables, or returns an [*IncompleteError].
func (f *Folder) Merge(ctx context.Context) error {
	release, err := disk.Hold(f.Dir, f.Plan.ID)
	if err != nil {
		return err
	}
	defer release()
	if err := f.Store.Create(); err != nil {
		return err
	}
	scratch := f.Store.NewScratch(f.Plan.Simulations)
	defer scratch.Close()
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
		f.notify(fmt.Sprintf("%d stored runs are outside this sweep. They stay in the parts, and are not in the tables.",
			inv.unplanned))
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
		setWarnings(m, warnings)
		sign(m)
		f.Manifest = *m
	}
	return disk.Publish(f.Dir, output.Publication{For: new(f.Manifest), Write: write, Amend: amend, Notify: f.notify})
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
			f.notify(fmt.Sprintf("%d files of %s/ are not part of these tables, and now wait in parts/.",
				withdrawn, t.name))
		}
	}
	return nil
}
