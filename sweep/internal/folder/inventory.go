package folder

import (
	"context"

	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// Inventory is what a folder holds of its plan.
type Inventory struct {
	Done       *plan.Set // simulations with all that the tables need of them
	Placements *store.Placements
	unplanned  int64 // stored runs that the plan does not cover
	Damaged    []string
}

// Survey finds what is done within some ranges, which ascend. If scratch is not nil, it receives the planned runs.
func (f *Folder) Survey(ctx context.Context, scratch *store.Scratch, within ...plan.Range) (*Inventory, error) {
	inv := &Inventory{Done: f.Plan.NewSet()}
	var err error
	inv.Damaged, err = f.Store.EachRun(f.Plan.ID, plan.Range{From: within[0].From, To: within[len(within)-1].To}, func(key plan.Key, values []float64) error {
		simulation, planned := f.Plan.Locate(key)
		switch {
		case !planned:
			inv.unplanned++
		case !inv.Done.Has(simulation):
			if inv.Done.Add(simulation); scratch != nil {
				return scratch.Put(simulation, values)
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	var damaged []string
	if inv.Placements, damaged, err = f.Store.Placements(); err != nil {
		return nil, err
	}
	inv.Damaged = append(inv.Damaged, damaged...)
	f.surveyPlacements(inv, within)
	return inv, f.surveyDetails(inv, within)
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

func (f *Folder) surveyDetails(inv *Inventory, within []plan.Range) error {
	for _, name := range f.DetailTables() {
		paths, err := f.Store.Details(name).Paths()
		if err != nil {
			return err
		}
		for g := range f.Plan.Groups(within...) {
			for simulation := g.From; simulation < g.To; simulation++ {
				if !inv.Done.Has(simulation) {
					continue
				}
				for _, runID := range g.RunIDs(simulation) {
					if path := paths[runID]; path == "" {
						inv.Done.Remove(simulation)
					} else if !store.Sound(path) {
						inv.Done.Remove(simulation)
						inv.Damaged = append(inv.Damaged, path)
					}
				}
			}
		}
	}
	return nil
}
