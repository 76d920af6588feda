package report

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/internal/schedule"
	"github.com/heatsweep/heatsweep/output/table"
)

const detailsHint = "run the sweep with --set output.jobs=true --set output.timeline=true"

var timeAxis = chart.Axis{Label: "Time", Unit: "h", Zero: true, Shared: true}

// findRun returns the one run of some entries whose ID starts with prefix, or the first of all.
func (g *grid) findRun(f *output.Folder, entries []entry, prefix string) (e entry, run output.Run, err error) {
	row := -1
	for other, err := range f.Runs() {
		if err != nil {
			return e, run, err
		}
		row++
		if row == g.runs.starts[entries[0].point+1] {
			entries = entries[1:]
		}
		if len(entries) == 0 {
			break
		}
		switch {
		case row < g.runs.starts[entries[0].point] || !strings.HasPrefix(other.ID, prefix):
		case run.ID == "":
			e, run = entries[0], other
			run.Axes, run.Metrics = slices.Clone(other.Axes), nil // the next run overwrites them
			if prefix == "" {
				return e, run, nil
			}
		case other.ID != run.ID:
			return e, run, &OptionError{"run", fmt.Sprintf("%q starts both %s and %s", prefix, run.ID, other.ID)}
		}
	}
	if run.ID == "" {
		lister := output.ShellCommand("heatsweep", "export", homeOf(f), "--table", "runs")
		err = &OptionError{"run", fmt.Sprintf("no run_id starts with %q; `%s` lists them", prefix, lister)}
	}
	return e, run, err
}

// hasDetails reports whether the folder has, or ought to have, an optional table.
func hasDetails(f *output.Folder, name, runID string) bool {
	asked, _ := f.Manifest.Spec["output"].(map[string]any)
	for _, err := range f.Details(name, runID) {
		_, folderErr := os.Stat(filepath.Join(f.Dir, name))
		return asked[name] == true && !errors.Is(folderErr, fs.ErrNotExist) || !errors.Is(err, fs.ErrNotExist)
	}
	return true // with no rows
}

// pointToShow returns the grid point to show over time: the first leader, but one whose servers sleep if any do.
func (f *findings) pointToShow() entry {
	sleeps := func(e entry) bool { return f.mean(e.point, asleepShare) > 0 }
	for _, candidates := range [][]entry{f.leaders, f.entries} {
		if i := slices.IndexFunc(candidates, sleeps); i >= 0 {
			return candidates[i]
		}
	}
	return either(len(f.leaders) > 0, f.leaders, f.entries)[0]
}

// runSection shows one run over time, as far as the folder has its details.
func (g *grid) runSection(f *output.Folder, among []entry, prefix string) (draft, error) {
	e, run, err := g.findRun(f, among, prefix)
	if err != nil {
		return draft{}, err
	}
	d := draft{title: "One run over time"}
	if hasDetails(f, "jobs", run.ID) {
		s, err := schedule.Read(f, &run)
		if err != nil {
			return draft{}, err
		}
		states, err := readStates(f, run.ID)
		if err != nil {
			return draft{}, err
		}
		d.figures = append(d.figures, ganttFigure(s, states), occupancyFigure(s, states))
	}
	if hasDetails(f, "timeline", run.ID) {
		figure, err := timelineFigure(f, run.ID)
		if err != nil {
			return draft{}, err
		}
		d.figures = append(d.figures, figure)
	}
	switch {
	case len(d.figures) > 0:
		d.paragraphs = []string{fmt.Sprintf("Run %s: %s, seed %d. --run chooses another.",
			run.ID, g.label(e.key, g.all()), run.Seed)}
	case prefix != "":
		return draft{}, &OptionError{"run", homeOf(f) + " has neither jobs/ nor timeline/ for it: " + detailsHint}
	default:
		d.paragraphs = []string{"To see a run's jobs, power and temperatures, " + detailsHint + "."}
	}
	return d, nil
}

func indexOf(columns []table.Column, name string) int {
	return slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == name })
}
