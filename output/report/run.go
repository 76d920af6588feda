package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
)

const (
	secondsPerHour = 3600
	detailsHint    = "run the sweep with --set output.jobs=true --set output.timeline=true"
)

var timeAxis = chart.Axis{Label: "Time", Unit: "h", Zero: true, Shared: true}

// findRun returns the one run whose ID starts with prefix, or the first run of all.
func (g *grid) findRun(prefix string) (e entry, run output.Run, err error) {
	if prefix == "" {
		return g.entries[0], g.entries[0].point.Runs[0], nil
	}
	for _, candidate := range g.entries {
		for _, other := range candidate.point.Runs {
			switch {
			case !strings.HasPrefix(other.ID, prefix):
			case run.ID == "":
				e, run = candidate, other
			case other.ID != run.ID:
				return e, run, &OptionError{"run", fmt.Sprintf("%q starts both %s and %s", prefix, run.ID, other.ID)}
			}
		}
	}
	if run.ID == "" {
		err = &OptionError{"run", fmt.Sprintf("no run_id starts with %q; `heatsweep export DIR --table runs` lists them", prefix)}
	}
	return e, run, err
}

// runSection shows one run over time, as far as the folder has its details.
func (g *grid) runSection(f *output.Folder, prefix string) (draft, error) {
	e, run, err := g.findRun(prefix)
	if err != nil {
		return draft{}, err
	}
	d := draft{title: "One run over time"}
	for _, detail := range []struct {
		name string
		draw func(*output.Folder, string) (chart.Figure, error)
	}{{"jobs", occupancyFigure}, {"timeline", timelineFigure}} {
		if _, err := os.Stat(filepath.Join(f.Dir, detail.name)); err != nil {
			continue
		}
		figure, err := detail.draw(f, run.ID)
		if err != nil {
			return draft{}, err
		}
		d.figures = append(d.figures, figure)
	}
	switch {
	case len(d.figures) > 0:
		d.paragraphs = []string{fmt.Sprintf("Run %s: %s, seed %d. --run chooses another.", run.ID, g.label(e.key, g.all()), run.Seed)}
	case prefix != "":
		return draft{}, &OptionError{"run", f.Dir + " has neither jobs/ nor timeline/: " + detailsHint}
	default:
		d.paragraphs = []string{"To see a run's occupancy, power and temperatures, " + detailsHint + "."}
	}
	return d, nil
}

func indexOf(columns []table.Column, name string) int {
	return slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == name })
}

func occupancyFigure(f *output.Folder, runID string) (chart.Figure, error) {
	panel := chart.Occupancy{X: timeAxis, Y: chart.Axis{Label: "Slot"}, Colour: chart.Axis{Label: "Busy processors", Zero: true}}
	columns := output.JobColumns()
	slot, processors := indexOf(columns, "slot"), indexOf(columns, "processors")
	start, end := indexOf(columns, "start_s"), indexOf(columns, "end_s")
	for row, err := range f.Details("jobs", runID) {
		if err != nil {
			return chart.Figure{}, err
		}
		panel.Spans = append(panel.Spans, chart.Span{
			Lane: int(row[slot].Int()), Amount: row[processors].Float(),
			Start: row[start].Float() / secondsPerHour, End: row[end].Float() / secondsPerHour,
		})
	}
	// Idle servers have lanes too. Rooms of several sizes all hold the smallest.
	for i, layout := range f.Layouts {
		if i == 0 || len(layout.Slots) < panel.Lanes {
			panel.Lanes = len(layout.Slots)
		}
	}
	return chart.Figure{ID: "run-occupancy", Title: "Occupancy.", Caption: "Busy processors of each server.", Wide: true, Panels: []chart.Panel{panel}}, nil
}
