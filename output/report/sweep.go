package report

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
)

// The metrics that are drawn unless the options name others. The first two are
// the axes of the Pareto front, and the first four go into tables and differences.
var mainMetrics = []string{
	"mean_response_s", "total_energy_kwh", "cooling_energy_kwh", "mean_supply_temp_c",
	"computing_energy_kwh", "pue", "p95_response_s", "makespan_s", "utilization",
}

// draft is a section whose figures are not yet drawn.
type draft struct {
	title      string
	paragraphs []string
	figures    []chart.Figure
	tables     []Table
}

// Sweep reports on any finished sweep. In its folder it writes figures/,
// differences.csv and the page, whose path it returns: report.html, or
// sweep.html where a built-in experiment has a report of its own. Options that
// do not fit the sweep give an [*OptionError] before anything is written.
func Sweep(f *output.Folder, options Options) (string, error) {
	if len(f.Points) == 0 {
		return "", &output.FolderError{Path: f.Dir, Problem: "holds no runs", Remedy: "repeat `" + f.Manifest.Command + "`"}
	}
	g := newGrid(f)
	if err := g.keep(options.Where); err != nil {
		return "", err
	}
	differences, err := g.compareWith(options.Baseline)
	if err != nil {
		return "", err
	}
	drafts, err := g.drafts(f, options, differences)
	if err != nil {
		return "", err
	}
	page := Page{Title: "Sweep report", Intro: g.describe(options.Where), Manifest: f.Manifest}
	if page.Sections, err = draw(filepath.Join(f.Dir, "figures"), drafts); err != nil {
		return "", err
	}
	err = table.WriteFile(filepath.Join(f.Dir, differencesFile), func(w io.Writer) error { return differences.writeCSV(w, g) })
	if err != nil {
		return "", err
	}
	path := filepath.Join(f.Dir, pageFile)
	if f.Manifest.Experiment != "" {
		path = filepath.Join(f.Dir, "sweep.html")
	}
	return path, page.saveAs(path)
}

func (g *grid) drafts(f *output.Folder, options Options, differences comparison) ([]draft, error) {
	r, err := g.chooseRoles(options)
	if err != nil {
		return nil, err
	}
	usual, err := findMetrics(mainMetrics...)
	if err != nil {
		return nil, err
	}
	drawn, listed := usual, usual[:4]
	if len(options.Metrics) > 0 {
		if drawn, err = findMetrics(options.Metrics...); err != nil {
			return nil, err
		}
		listed = drawn
	}
	run, err := g.runSection(f, options.Run)
	if err != nil {
		return nil, err
	}
	metrics := draft{
		title:   "Metrics",
		figures: newCurves(g, r, g.entries).figures("metrics", drawn, ""),
		tables:  []Table{g.table("Means ± half their 95% intervals; summary.csv has every metric.", g.entries, listed)},
	}
	return []draft{metrics, newPareto(g, usual[1], usual[0]).section(), differences.section(g, r, listed), g.roomSection(f.Layouts), run}, nil
}

// describe says in a sentence or two what is reported.
func (g *grid) describe(conditions []string) string {
	runs := 0
	for _, e := range g.entries {
		runs += len(e.point.Runs)
	}
	text := counted(runs, "run") + " at " + counted(len(g.entries), "grid point")
	if len(conditions) > 0 {
		text += ", chosen by " + strings.Join(conditions, ", ")
	}
	var varied, fixed []string
	for a, axis := range g.axes {
		if g.varies(a) {
			varied = append(varied, fmt.Sprintf("%s (%d values)", axis.name, len(axis.values)))
		} else if len(axis.values) == 1 && !axis.values[0].IsNull() {
			fixed = append(fixed, axis.name+" "+axis.values[0].String())
		}
	}
	if len(varied) > 0 {
		text += ". Varied: " + strings.Join(varied, ", ")
	}
	if len(fixed) > 0 {
		text += ". Fixed: " + strings.Join(fixed, ", ")
	}
	return text + ". Energies are the dynamic parts, above what the idle room uses."
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
