package folder

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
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
	// Shards is the number of shards into which the sweep was last cut, and MissingShards those that lack runs.
	Shards        int   `json:"shards,omitempty"`
	MissingShards []int `json:"missing_shards,omitempty"`
	// Unplanned counts stored runs that this sweep does not cover.
	Unplanned int64    `json:"unplanned"`
	Damaged   []string `json:"damaged"`
	// Stopped counts the jobs that Slurm has ended since the last submission, by a state such as TIMEOUT.
	Stopped map[string]int `json:"stopped,omitempty"`
	// Command is the command line that runs what is missing; for a finished sweep, that which repeats it.
	Command string `json:"command"`
	// Queue is what Slurm still holds of the sweep, if it was ever submitted.
	Queue *Queue `json:"queue,omitempty"`
}

// Status says what the folder holds, and changes nothing.
func (f *Folder) Status(ctx context.Context) (Status, error) {
	if !f.Store.Exists() && f.IsPublished() {
		return Status{
			Runs: f.Plan.Rows, Done: f.Plan.Rows, Published: true, MissingPoints: []string{}, Damaged: []string{},
			Command: f.Manifest.CommandFor(f.Dir),
		}, nil
	}
	inv, err := f.Survey(ctx, nil, f.Plan.All())
	if err != nil {
		return Status{}, err
	}
	return f.status(inv), nil
}

func (f *Folder) status(inv *Inventory) Status {
	const mostNamed = 10
	s := Status{
		Runs: f.Plan.Rows, Published: f.IsPublished(), MissingPoints: []string{},
		Unplanned: inv.unplanned, Damaged: append([]string{}, inv.Damaged...), Command: f.Manifest.CommandFor(f.Dir),
	}
	if !s.Published {
		s.Command = f.commandToGoOn()
	}
	points := 0
	for point := range f.Plan.Points() {
		missing := point.MissingRows(inv.Done)
		if missing == 0 {
			continue
		}
		s.Missing += missing
		if points++; points <= mostNamed {
			s.MissingPoints = append(s.MissingPoints, f.describe(point)+": "+missingSeeds(point, inv.Done))
		}
	}
	if points > mostNamed {
		s.MissingPoints = append(s.MissingPoints, fmt.Sprintf("and %d more grid points", points-mostNamed))
	}
	s.Done = s.Runs - s.Missing
	for shard, share := range f.Store.Shares(f.Plan) {
		if s.Shards++; inv.Done.Missing(share) > 0 {
			s.MissingShards = append(s.MissingShards, shard)
		}
	}
	return s
}

// commandToGoOn returns the command that finishes this very sweep, whatever has become of its
// spec. If an input is no longer to be had, that is the recorded command. A Go program's sweep has none.
func (f *Folder) commandToGoOn() string {
	_, err := load.FindInputs(f.Dir, &f.Manifest, f.Plan, nil)
	if err != nil || f.Manifest.Command == "" || len(f.Plan.Spec().Functions()) > 0 {
		return f.Manifest.CommandFor(f.Dir)
	}
	return output.ShellCommand("heatsweep", "run", "--resume", "--out", f.Dir)
}

func (f *Folder) describe(point *plan.Point) string {
	var words []string
	if !math.IsNaN(point.Load) {
		words = append(words, fmt.Sprint("load=", point.Load))
	}
	words = append(words, "heuristic="+point.Heuristic)
	if !math.IsNaN(point.Fuzzy) {
		words = append(words, fmt.Sprint("fuzzy=", point.Fuzzy))
	}
	words = append(words, "placement="+point.Placement)
	for i, axis := range f.Plan.Spec().Grid.Others {
		if value := point.Cell(i); value != nil {
			words = append(words, fmt.Sprintf("%s=%v", axis.Name(), value))
		}
	}
	return strings.Join(words, " ")
}

// missingSeeds names the point's own, of which its group may have more.
func missingSeeds(point *plan.Point, done *plan.Set) string {
	const mostNamed = 5
	seeds := point.RowSeeds
	if point.MissingRows(done) == seeds.Len() {
		return "every seed"
	}
	isMissing := func(i int64) bool { return i < seeds.Len() && !done.Has(point.Simulation(i)) }
	var spans []string
	for i := int64(0); i < seeds.Len(); i++ {
		if !isMissing(i) {
			continue
		} else if len(spans) == mostNamed {
			return "seeds " + strings.Join(spans, ", ") + " and more"
		}
		first := i
		for isMissing(i+1) && seeds.At(i+1) == seeds.At(i)+1 {
			i++
		}
		span := fmt.Sprint(seeds.At(first))
		if i > first {
			span += fmt.Sprint(" to ", seeds.At(i))
		}
		spans = append(spans, span)
	}
	return "seeds " + strings.Join(spans, ", ")
}

// IncompleteError says that a sweep cannot be published yet.
type IncompleteError struct{ Status Status }

func (e *IncompleteError) Error() string {
	s := &e.Status
	return fmt.Sprintf("the sweep is incomplete: %d of %d runs are missing\n  %s",
		s.Missing, s.Runs, strings.Join(s.MissingPoints, "\n  "))
}

// Queue is what Slurm holds of a sweep.
type Queue struct {
	// Tasks counts the array tasks by their state, such as RUNNING.
	Tasks map[string]int `json:"tasks"`
	// Reasons says why tasks are pending.
	Reasons []string `json:"reasons"`
	// Merge is the state of the merge job, or empty if there is none.
	Merge string   `json:"merge"`
	Jobs  []string `json:"jobs"` // Slurm's identifiers
	// Cluster names the cluster of the jobs, unless it is this machine's own.
	Cluster string `json:"cluster,omitempty"`
	// Stuck, if not empty, is Slurm's reason for a job that waiting is not known to start.
	Stuck string `json:"stuck,omitempty"`
	// Failure, if not empty, says why Status.Command failed when it was last run.
	Failure string `json:"failure,omitempty"`
	// Error, if not empty, says why Slurm could not be asked.
	Error string `json:"error,omitempty"`
}
