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
	"github.com/heatsweep/heatsweep/sim"
)

const (
	secondsPerHour = 3600
	detailsHint    = "run the sweep with --set output.jobs=true --set output.timeline=true"
)

var timeAxis = chart.Axis{Label: "Time", Unit: "h", Zero: true, Shared: true}

// findRun returns the one run of some entries whose ID starts with prefix, or the first of all.
func (g *grid) findRun(f *output.Folder, entries []entry, prefix string) (e entry, run output.Run, err error) {
	next, number := 0, -1
	for other, err := range f.Runs() {
		if err != nil {
			return e, run, err
		}
		if number++; number == g.runs.starts[entries[next].point+1] {
			if next++; next == len(entries) {
				break
			}
		}
		switch {
		case number < g.runs.starts[entries[next].point] || !strings.HasPrefix(other.ID, prefix):
		case run.ID == "":
			e, run = entries[next], other
			if run.Axes, run.Metrics = slices.Clone(other.Axes), nil; prefix == "" {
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
	sleeps := func(e entry) bool { return f.mean(e.point, asleepShare).Mean > 0 }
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
		d.paragraphs = []string{fmt.Sprintf("Run %s: %s, seed %d. --run chooses another.", run.ID, g.label(e.key, g.all()), run.Seed)}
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

// readStates returns the times when servers were not awake, with the slot as the lane.
func readStates(f *output.Folder, runID string) (spans []chart.Span, err error) {
	if !hasDetails(f, "states", runID) {
		return nil, nil
	}
	columns := output.StateColumns()
	slot, state, start, end := indexOf(columns, "slot"), indexOf(columns, "state"), indexOf(columns, "start_s"), indexOf(columns, "end_s")
	for row, err := range f.Details("states", runID) {
		if err != nil {
			return nil, err
		}
		span := chart.Span{
			Lane: int(row[slot].Int()), State: chart.Switching,
			Start: row[start].Float() / secondsPerHour, End: row[end].Float() / secondsPerHour,
		}
		if row[state].Text() == sim.Asleep.String() {
			span.State = chart.Asleep
		}
		spans = append(spans, span)
	}
	return spans, nil
}

func occupancyFigure(s *schedule.Schedule, states []chart.Span) chart.Figure {
	panel := chart.Occupancy{
		X: timeAxis, Y: chart.Axis{Label: "Slot"}, Colour: chart.Axis{Label: "Busy processors", Zero: true},
		Lanes: len(s.Servers), Spans: slices.Clone(states),
	}
	for _, p := range s.Pieces {
		panel.Spans = append(panel.Spans, chart.Span{
			Lane: p.Slot, Amount: float64(p.Processors), Start: p.StartS / secondsPerHour, End: p.EndS / secondsPerHour,
		})
	}
	figure := chart.Figure{ID: "run-occupancy", Title: "Occupancy.", Caption: "Busy processors of each server.", Wide: true}
	if figure.Panels = []chart.Panel{panel}; len(states) > 0 {
		figure.Caption = "Busy processors of each server, and when it was not awake."
	}
	return figure
}
