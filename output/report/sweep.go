package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
)

const figuresDir = "figures"

// The metrics that are drawn, if they vary and the options name no others: those
// of the bill, and then these. The first few go into tables and differences too.
var mainMetrics = []string{
	responseTime, dynamicEnergy, "cooling_energy_kwh", "mean_supply_temp_c",
	"computing_energy_kwh", "pue", "p95_response_s", "makespan_s", "utilization",
}

const mainListedMetrics = 4

// Sweep reports on any finished sweep, or on a snapshot of an unfinished one.
// It goes over [output.Folder.Runs], and keeps no run in memory. In the sweep's
// folder it writes figures/, ranking.csv, differences.csv and the page, whose
// path it returns: report.html, or sweep.html where a built-in experiment has a
// report of its own. Options that do not fit the sweep give an [*OptionError]
// before anything is written.
func Sweep(f *output.Folder, options Options) (string, error) {
	g, err := readGrid(f)
	if err != nil {
		return "", err
	}
	defer g.close()
	r, err := newSweepReport(g, f, options)
	if err = cmp.Or(g.err(), err); err != nil {
		return "", err
	}
	publication := output.Publication{Write: r.write, Outdated: isSweepFigure, Notify: options.Notify}
	if f.Manifest.Plan != "" { // and not a folder that a program has put together
		publication.For = &f.Manifest
	}
	//nolint:staticcheck // deprecated for other programs; it needs Manifest, so output/internal cannot have all of it
	if err := output.Publish(homeOf(f), publication); err != nil {
		return "", err
	}
	if options.Findings != nil {
		err = r.findings.print(options.Findings, r.opening)
	}
	return filepath.Join(homeOf(f), r.pageName()), err
}

// homeOf returns the sweep's own folder, of which f may be a snapshot.
func homeOf(f *output.Folder) string { return cmp.Or(f.Manifest.PartOf, f.Dir) }

// sweepReport is a report whose options have been found to fit.
type sweepReport struct {
	*grid
	folder        *output.Folder
	options       Options
	roles         roles
	aim           goal
	differences   comparison
	drawn, listed []string // the metrics of figures, and of tables
	oneRun        draft

	findings *findings
	opening  *opening
}

func newSweepReport(g *grid, f *output.Folder, options Options) (r *sweepReport, err error) {
	if len(g.entries) == 0 {
		remedy := "repeat `" + f.Manifest.Command + "`"
		return nil, &output.FolderError{Path: homeOf(f), Problem: "holds no runs", Remedy: remedy}
	}
	if err := g.keep(options.Where); err != nil {
		return nil, err
	}
	r = &sweepReport{grid: g, folder: f, options: options}
	g.separateHardware()
	if err := g.moveAxes(options); err != nil {
		return nil, err
	}
	options.X = g.foldScenarios(options)
	if r.differences, err = g.compareWith(options.Baseline); err != nil {
		return nil, err
	}
	if r.roles, err = g.chooseRoles(options); err != nil {
		return nil, err
	}
	if r.aim, err = g.chooseGoal(options); err != nil {
		return nil, err
	}
	g.chooseWindow(r.aim)
	if err := r.chooseMetrics(); err != nil {
		return nil, err
	}
	if options.Run != "" {
		r.oneRun, err = g.runSection(f, g.entries, options.Run)
	}
	return r, err
}

func (r *sweepReport) chooseMetrics() error {
	if names := r.options.Metrics; len(names) > 0 {
		if i := slices.IndexFunc(names, func(name string) bool { return !r.runs.has(name) }); i >= 0 {
			return r.requireMetric("metric", names[i])
		}
		r.drawn, r.listed = distinct(names), distinct(names)
		return nil
	}
	first := append([]string{r.aim.metric}, billMetrics...)
	r.listed = filtered(distinct(slices.Concat(first, mainMetrics[:mainListedMetrics])), r.has)
	r.drawn = filtered(distinct(slices.Concat(first, mainMetrics)), r.metricVaries)
	return nil
}

// metricVaries reports whether the grid points' means differ within the four digits that tables show.
func (g *grid) metricVaries(metric string) bool {
	const least = 1e-4
	var means extent
	return g.has(metric) && slices.ContainsFunc(g.entries, func(e entry) bool {
		means.add(g.mean(e.point, metric))
		return means.high-means.low > least*math.Abs(means.high)
	})
}

func (r *sweepReport) pageName() string {
	return either(r.folder.Manifest.Experiment != "", "sweep.html", pageFile)
}

// write makes every file of the report in dir.
func (r *sweepReport) write(dir string) error {
	partial := r.folder.Manifest.PartOf != ""
	err := table.WriteFile(filepath.Join(dir, rankingFile), func(w io.Writer) (err error) {
		r.findings, err = r.judge(w, partial, r.aim, r.differences.settings)
		return err
	})
	if err != nil {
		return err
	}
	err = table.WriteFile(filepath.Join(dir, differencesFile), func(w io.Writer) error {
		return r.differences.writeCSV(w, r.grid, partial)
	})
	if err != nil {
		return err
	}
	if r.options.Run == "" {
		if r.oneRun, err = r.runSection(r.folder, []entry{r.findings.pointToShow()}, ""); err != nil {
			return err
		}
	}
	page := Page{Title: titleOf(&r.folder.Manifest), Intro: r.describe(), Manifest: r.folder.Manifest}
	// Earlier releases said this to everyone, although it means something only beside the paper.
	page.Manifest.Room = strings.ReplaceAll(page.Manifest.Room, " and not the authors' matrix", "")
	r.opening = r.findings.opening(r.folder, r.options)
	note := ""
	if partial {
		note = fmt.Sprintf("Unfinished sweep: %d of its %d runs.", r.runs.spill.rows, r.folder.Manifest.Runs)
		r.opening.Partial = note + " Grid points and seeds are missing, so the findings may change."
	}
	sections, err := draw(filepath.Join(dir, figuresDir), r.drafts(), note)
	if err != nil {
		return err
	}
	r.opening.Figures, page.Sections = sections[0].Figures, sections[1:]
	return cmp.Or(r.err(), page.saveAs(filepath.Join(dir, r.pageName()), r.opening))
}

// drafts returns the page's sections. The first holds the figure of the findings.
func (r *sweepReport) drafts() []draft {
	curves := newCurves(r.grid, r.roles, r.entries)
	caption := either(r.hasIntervals(), "Means ± half their 95% intervals.", "Means.")
	onMaps := slices.Clone(r.drawn[:min(len(r.drawn), 1)])
	if r.metricVaries(responseTime) {
		onMaps = append(onMaps, responseTime)
	}
	metrics := draft{
		title:   "Metrics",
		figures: append(r.heatMaps(distinct(onMaps)), curves.figures("metrics", r.drawn, "")...),
		tables:  []Table{r.table(caption+r.windowNote(r.listed...), r.entries, r.listed)},
	}
	if r.folder.Manifest.PartOf == "" {
		metrics.paragraphs = []string{"summary.csv has every metric, over whole runs."}
	}
	differences := r.differences.section(r.grid, r.roles, r.listed, r.drawn)
	if slices.ContainsFunc(r.findings.incomparable[:], func(e example) bool { return e.count > 0 }) {
		const caution = "Some grid points are not comparable with their baseline: see the findings."
		metrics.paragraphs = append(metrics.paragraphs, caution)
		differences.paragraphs = append(differences.paragraphs, caution)
	}
	first, energy := r.findings.savingFigure(), r.findings.breakdown()
	if len(first.Panels) == 0 && len(energy.figures[0].Panels) == 1 {
		first, energy = energy.figures[0], draft{}
	}
	lead := draft{title: "Findings", figures: either(len(first.Panels) > 0, []chart.Figure{first}, nil)}
	front := newPareto(r.findings, curves.series).section()
	room := r.roomSection(r.folder.Layouts)
	return []draft{lead, r.findings.eachCase(), energy, front, metrics, differences, room, r.oneRun}
}

// describe says in a sentence or two what is reported.
func (r *sweepReport) describe() string {
	runs := 0
	for _, e := range r.entries {
		runs += r.seeds(e.point)
	}
	text := counted(runs, "run") + " at " + counted(len(r.entries), "grid point")
	if len(r.options.Where) > 0 {
		text += ", chosen by " + strings.Join(r.options.Where, ", ")
	}
	var varied, fixed []string
	for a, axis := range r.axes {
		if r.varies(a) {
			varied = append(varied, fmt.Sprintf("%s (%d values)", axis.name, len(axis.values)))
		} else if len(axis.values) == 1 && axis.values[0] != null {
			fixed = append(fixed, axis.name+" "+axis.text(axis.values[0]))
		}
	}
	if len(varied) > 0 {
		text += ". Varied: " + strings.Join(varied, ", ")
	}
	if len(fixed) > 0 {
		text += ". Fixed: " + strings.Join(fixed, ", ")
	}
	return sentences(text+".", either(r.has(facilityEnergy), "Facility energy is all that the room draws.", ""),
		"Dynamic energy, of computing and of cooling, is what the jobs add to an idle room.")
}

// specWord matches a word of a command that names a spec file, quoted or not.
var specWord = regexp.MustCompile(`[^<] (?:'([^'=]+)\.(?:ya?ml|toml|json)'|([^\s'=]+)\.(?:ya?ml|toml|json))(?: |$)`)

// titleOf names a report after the spec file in its sweep's command.
func titleOf(m *output.Manifest) string {
	name := m.Experiment
	if found := specWord.FindStringSubmatch(m.Command); found != nil && name == "" {
		name = filepath.Base(found[1] + found[2])
	}
	if name == "" {
		return either(m.PartOf == "", "Sweep report", "Partial sweep report")
	}
	return either(m.PartOf == "", "Report on ", "Partial report on ") + name
}
