package sweep

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Status is how far a result folder has come.
type Status struct {
	Runs    int64 `json:"runs"`
	Done    int64 `json:"done"`
	Missing int64 `json:"missing"`
	// Published says whether the final tables are there, whole and for this sweep.
	Published bool `json:"published"`
	// MissingPoints names the first grid points that lack runs, with their seeds.
	MissingPoints []string `json:"missing_points"`
	// Unplanned counts stored runs that this sweep does not cover.
	Unplanned int64    `json:"unplanned"`
	Damaged   []string `json:"damaged"`
	// Command is the command line that runs what is missing.
	Command string `json:"command"`
	// Queue is what Slurm still holds of the sweep, if it was ever submitted.
	Queue *Queue `json:"queue,omitempty"`
}

// Inspect says what dir holds. It changes nothing, and needs no spec or input file.
func Inspect(ctx context.Context, dir string) (Status, error) {
	f, err := openFolder(dir, nil)
	if err != nil {
		return Status{}, err
	}
	// The queue comes first: a job that has left it has saved all that it will.
	queue := f.queue(ctx)
	if !f.store.Exists() && f.isPublished() {
		return Status{Runs: f.plan.Rows, Done: f.plan.Rows, Published: true, MissingPoints: []string{}, Damaged: []string{}, Command: f.manifest.Command}, nil
	}
	inv, err := f.survey(ctx, nil, f.plan.All())
	if err != nil {
		return Status{}, err
	}
	status := f.status(inv)
	status.Queue = queue
	return status, nil
}

func (f *folder) status(inv *inventory) Status {
	const mostNamed = 10
	s := Status{
		Runs: f.plan.Rows, Published: f.isPublished(), MissingPoints: []string{},
		Unplanned: inv.unplanned, Damaged: append([]string{}, inv.damaged...), Command: f.manifest.Command,
	}
	points := 0
	for point := range f.plan.Points() {
		missing := inv.done.Missing(point.Range)
		if missing == 0 {
			continue
		}
		s.Missing += missing * f.plan.Seeds().Len() / point.Len()
		if points++; points <= mostNamed {
			s.MissingPoints = append(s.MissingPoints, f.describe(point)+": "+f.missingSeeds(point, inv.done))
		}
	}
	if points > mostNamed {
		s.MissingPoints = append(s.MissingPoints, fmt.Sprintf("and %d more grid points", points-mostNamed))
	}
	s.Done = s.Runs - s.Missing
	return s
}

func (f *folder) describe(point *plan.Point) string {
	var words []string
	if !math.IsNaN(point.Load) {
		words = append(words, fmt.Sprint("load=", point.Load))
	}
	words = append(words, "heuristic="+point.Heuristic)
	if !math.IsNaN(point.Fuzzy) {
		words = append(words, fmt.Sprint("fuzzy=", point.Fuzzy))
	}
	words = append(words, "placement="+point.Placement)
	for i, axis := range f.plan.Spec().Grid.Others {
		words = append(words, fmt.Sprintf("%s=%v", axis.Name(), spec.Plain(axis.Values[point.Scenario.Choices[i]])))
	}
	return strings.Join(words, " ")
}

func (f *folder) missingSeeds(point *plan.Point, done *plan.Set) string {
	const mostNamed = 5
	var spans []string
	for gap := range done.Gaps(point.Range) {
		switch {
		case gap == point.Range:
			return "every seed"
		case len(spans) == mostNamed:
			return "seeds " + strings.Join(spans, ", ") + " and more"
		case gap.Len() == 1:
			spans = append(spans, fmt.Sprint(point.Seed(gap.From)))
		default:
			spans = append(spans, fmt.Sprint(point.Seed(gap.From), " to ", point.Seed(gap.To-1)))
		}
	}
	return "seeds " + strings.Join(spans, ", ")
}
