package folder

import (
	"context"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Inventory is what a folder holds of its plan.
type Inventory struct {
	Done       *plan.Set // simulations with all that the tables need of them
	Placements *store.Placements
	Damaged    []string

	unplanned int64 // stored runs that the plan does not cover
	details   map[string]*detailFiles
	// outdated says why stored details cannot stand for missing ones.
	outdated []string
}

// detailFiles is the intact files of an optional table.
type detailFiles struct {
	*store.Details
	files    []store.Detail
	complete bool
}

// Survey finds what is done within some ranges, which ascend. If scratch is not nil, it receives the planned runs.
func (f *Folder) Survey(ctx context.Context, scratch *store.Scratch, within ...plan.Range) (*Inventory, error) {
	inv := &Inventory{Done: f.Plan.NewSet(), details: map[string]*detailFiles{}}
	note := func(key plan.Key, values []float64, periods store.PackedPeriods) error {
		simulation, planned := f.Plan.Locate(key)
		switch {
		case !planned:
			inv.unplanned++
		case !inv.Done.Has(simulation):
			inv.Done.Add(simulation)
			if scratch != nil {
				return scratch.Put(simulation, values, periods)
			}
		}
		return ctx.Err()
	}
	damaged, err := f.Store.EachRun(f.Plan.ID, span(within), note)
	if err != nil {
		return nil, err
	}
	inv.addDamaged(damaged)
	if inv.Placements, damaged, err = f.Store.Placements(); err != nil {
		return nil, err
	}
	inv.addDamaged(damaged)
	f.surveyPlacements(inv, within)
	for _, name := range f.DetailTables() {
		if err := f.surveyDetails(ctx, inv, name, within); err != nil {
			return nil, err
		}
	}
	return inv, nil
}

func span(ranges []plan.Range) plan.Range {
	return plan.Range{From: ranges[0].From, To: ranges[len(ranges)-1].To}
}

// surveyPlacements makes sure that each placement that is not stored has a
// missing simulation: whoever does that one stores the placement too.
func (f *Folder) surveyPlacements(inv *Inventory, within []plan.Range) {
	seen := map[string]bool{}
	for g := range f.Plan.Groups(within...) {
		if key := g.PlacementName(); !inv.Placements.Has(key) && !seen[key] {
			seen[key] = true
			inv.Done.Remove(g.From)
		}
	}
}

// surveyDetails checks the files of an optional table. If the spec asks for it, a simulation that lacks one is not done.
func (f *Folder) surveyDetails(ctx context.Context, inv *Inventory, name string, within []plan.Range) error {
	details, damaged, err := f.Store.Details(name)
	if err != nil {
		return err
	}
	found, wanted := &detailFiles{Details: details, complete: true}, slices.Contains(f.DetailTables(), name)
	inv.details[name] = found
	inv.addDamaged(damaged)
	for g := range f.Plan.Groups(within...) {
		for simulation := g.From; simulation < g.To && ctx.Err() == nil; simulation++ {
			for _, runID := range g.RunIDs(simulation) {
				file, damaged := details.Find(runID)
				if file.SHA256 == "" && !wanted {
					found.complete = false
					return nil
				}
				inv.Damaged = append(inv.Damaged, damaged...)
				if file.SHA256 != "" {
					found.files = append(found.files, file)
					continue
				}
				if details.WhyUnfit != "" && inv.Done.Has(simulation) && found.complete {
					inv.outdated = append(inv.outdated, details.WhyUnfit)
				}
				found.complete = false
				inv.Done.Remove(simulation)
			}
		}
	}
	return ctx.Err()
}

// addDamaged adds parts, which several tables may share.
func (inv *Inventory) addDamaged(parts []string) {
	for _, path := range parts {
		if !slices.Contains(inv.Damaged, path) {
			inv.Damaged = append(inv.Damaged, path)
		}
	}
}

// ExplainOutdated says why runs that the folder holds are about to be simulated again.
func (f *Folder) ExplainOutdated(inv *Inventory, within []plan.Range) error {
	reasons, err := f.Store.Outdated(f.Plan.ID, span(within), func(key plan.Key) bool {
		simulation, planned := f.Plan.Locate(key)
		return planned && !inv.Done.Has(simulation)
	})
	for _, reason := range slices.Compact(slices.Sorted(slices.Values(append(reasons, inv.outdated...)))) {
		f.notify(fmt.Sprintf("Stored runs are simulated again, because %s.", reason))
	}
	return err
}
