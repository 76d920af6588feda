package sweep

import (
	"context"

	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/store"
)

// inventory is what a folder holds of its plan.
type inventory struct {
	done       *plan.Set // simulations with all that the tables need of them
	placements *store.Placements
	unplanned  int64 // stored runs that the plan does not cover
	damaged    []string
}

// survey finds what is done within some ranges, which ascend. If scratch is not nil, it receives the planned runs.
func (f *folder) survey(ctx context.Context, scratch *store.Scratch, within ...plan.Range) (*inventory, error) {
	inv := &inventory{done: f.plan.NewSet()}
	var err error
	inv.damaged, err = f.store.EachRun(f.plan.ID, plan.Range{From: within[0].From, To: within[len(within)-1].To}, func(key plan.Key, values []float64) error {
		simulation, planned := f.plan.Locate(key)
		switch {
		case !planned:
			inv.unplanned++
		case !inv.done.Has(simulation):
			if inv.done.Add(simulation); scratch != nil {
				return scratch.Put(simulation, values)
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	var damaged []string
	if inv.placements, damaged, err = f.store.Placements(); err != nil {
		return nil, err
	}
	inv.damaged = append(inv.damaged, damaged...)
	f.surveyPlacements(inv, within)
	return inv, f.surveyDetails(inv, within)
}

// surveyPlacements makes sure that each placement that is not stored has a
// missing simulation: whoever does that one stores the placement too.
func (f *folder) surveyPlacements(inv *inventory, within []plan.Range) {
	seen := map[string]bool{}
	for g := range f.plan.Groups(within...) {
		if key := g.PlacementName(); !inv.placements.Has(key) && !seen[key] {
			seen[key] = true
			inv.done.Remove(g.From)
		}
	}
}

func (f *folder) surveyDetails(inv *inventory, within []plan.Range) error {
	for _, name := range f.detailTables() {
		paths, err := f.store.Details(name).Paths()
		if err != nil {
			return err
		}
		for g := range f.plan.Groups(within...) {
			for simulation := g.From; simulation < g.To; simulation++ {
				if !inv.done.Has(simulation) {
					continue
				}
				for _, runID := range g.RunIDs(simulation) {
					if path := paths[runID]; path == "" {
						inv.done.Remove(simulation)
					} else if !store.Sound(path) {
						inv.done.Remove(simulation)
						inv.damaged = append(inv.damaged, path)
					}
				}
			}
		}
	}
	return nil
}
