package main

import (
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// reported runs a spec into out/ and reports on it.
func reported(t *testing.T, spec string, flags ...string) *workspace {
	t.Helper()
	w := newWorkspace(t)
	w.write("spec.yaml", spec)
	w.run("run", "spec.yaml", "--out", "out")
	w.run(append([]string{"report", "out"}, flags...)...)
	return w
}

// checkFigures checks that the page shows just these figures, and that each has its four files.
func (w *workspace) checkFigures(page string, names ...string) {
	w.Helper()
	html := w.read("out", page)
	if got := strings.Count(html, "<figure "); got != len(names) {
		w.Errorf("%s has %d figures, want %v", page, got, names)
	}
	for _, name := range names {
		if files := w.glob("out/figures/" + name + ".*"); len(files) != 4 || !strings.Contains(html, `<figure id="`+name+`">`) {
			w.Errorf("the figure %s is not on the page, or has only the files %v", name, files)
		}
	}
}

func TestReportDrawsTheNumbersOfTheTables(t *testing.T) {
	t.Parallel()
	w := reported(t, `{workload: {hours: 1}, output: {jobs: true, timeline: true},
grid: {load: [0.2, 0.8], heuristic: [uniform, min-hr], seeds: 3}}`, "--metric", "pue", "--baseline", "min-hr")
	w.checkFigures("report.html", "saving", "energy", "metrics", "pareto", "differences", "room", "room-power", "run-gantt", "run-occupancy", "run-timeline")

	plotted, means := w.parseCSV(w.read("out/figures/metrics.csv")), map[string]float64{}
	for _, point := range w.export("out", "summary") {
		means[point["heuristic"]+point["load"]] = w.number(point["pue_mean"])
		if !slices.ContainsFunc(plotted, func(r row) bool {
			return r["series"] == point["heuristic"] && r["x"] == point["load"] && r["y"] == point["pue_mean"] && r["y_low"] == point["pue_ci95_low"]
		}) {
			t.Errorf("%s at load %s is not among %v", point["heuristic"], point["load"], plotted)
		}
	}
	differences := slices.DeleteFunc(w.parseCSV(w.read("out/differences.csv")), func(r row) bool { return r["metric"] != "pue" })
	if len(differences) != 2 {
		t.Fatalf("got the differences %v", differences)
	}
	for _, d := range differences {
		if want := means["uniform"+d["load"]] - means["min-hr"+d["load"]]; math.Abs(w.number(d["mean"])-want) > 1e-12 || d["pairs"] != "3" {
			t.Errorf("got %v, want the mean %v of 3 pairs", d, want)
		}
	}

	last := w.export("out", "runs")[11]
	w.run("report", "out", "--metric", "pue", "--run", last["run_id"][:8])
	if spans := len(w.parseCSV(w.read("out/figures/run-occupancy.csv"))); strconv.Itoa(spans) != last["jobs"] {
		t.Errorf("the occupancy has %d spans for %s jobs", spans, last["jobs"])
	}
}

func TestReportOnSweepsWithLittleToDraw(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		spec, says string
		figures    []string
	}{
		"one run": {"grid: {seeds: 1}", "no intervals", []string{"energy", "metrics", "pareto", "room", "room-power"}},
		"no jobs": {
			"{grid: {load: 1e-9, heuristic: [uniform, min-hr], seeds: 2}, output: {jobs: true, timeline: true}}", "no Pareto front",
			[]string{"energy", "metrics", "differences", "room", "room-power", "run-gantt", "run-occupancy", "run-timeline"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := reported(t, test.spec, "--metric", "mean_response_s")
			w.checkFigures("report.html", test.figures...)
			if html := w.read("out/report.html"); !strings.Contains(html, test.says) || strings.Contains(html, ">NaN") {
				t.Errorf("the page lacks %q, or shows NaN", test.says)
			}
		})
	}
}

func TestReportKeepsUsersTextAsText(t *testing.T) {
	t.Parallel()
	const name = `=1+1<img src=x>&'.csv`
	w := newWorkspace(t)
	for i, trace := range []string{name, "plain.csv"} {
		w.write(trace, "release_s,runtime_s,processors\n0,60,1\n9,60,"+strconv.Itoa(i+1)+"\n")
	}
	w.write("spec.yaml", `{servers: [{type: "</td><script>", count: 2, processors: 4, base_w: 9, speed: 1, busy_w: 1}],
grid: {workload.trace: ["`+name+`", plain.csv], heuristic: [uniform, min-hr], seeds: 1}}`)
	w.run("run", "spec.yaml", "--out", "out")
	w.run("report", "out", "--metric", "pue", "--x", "workload.trace")

	html := w.read("out/report.html")
	if strings.Contains(html, "<img src=x") || strings.Count(html, "<script") != 1 || !strings.Contains(html, "=1&#43;1&lt;img src=x&gt;") {
		t.Error("the page does not hold the names as text")
	}
	if text := w.svgText("out/figures/pareto.svg"); !strings.Contains(text, name) {
		t.Errorf("the figure's text is %q", text)
	}
	for _, path := range []string{"summary.csv", "ranking.csv", "differences.csv", "figures/metrics.csv", "figures/differences.csv"} {
		records, err := csv.NewReader(strings.NewReader(w.read("out", path))).ReadAll()
		w.check(err)
		if fields := slices.Concat(records...); slices.Contains(fields, name) || !slices.Contains(fields, "'"+name) {
			t.Errorf("%s does not defuse the name: %q", path, fields)
		}
	}
	if got := w.export("out", "runs")[0]["workload.trace"]; got != name {
		t.Errorf("export gives %q", got)
	}
}

// svgText returns the text of an SVG file, which must be well formed.
func (w *workspace) svgText(path string) string {
	w.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(w.read(path))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		}
		w.check(err)
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
}

func TestReportRedrawsThePaperAndKeepsItsPage(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.run("paper", "--out", "out", "--figure", "8", "--set", "grid.seeds=2")
	figure := w.read("out/figures/fig08.svg")
	w.check(os.RemoveAll(w.path("out/figures")))
	w.run("report", "out")
	if w.read("out/figures/fig08.svg") != figure {
		t.Error("the figure was redrawn differently")
	}
	page := w.read("out/report.html")
	w.run("report", "out", "--metric", "pue")
	w.checkFigures("sweep.html", "saving", "energy", "metrics", "pareto", "differences", "room", "room-power")
	if w.read("out/report.html") != page || !w.exists("out/figures/fig08.svg") {
		t.Error("the general report replaced the paper's")
	}
}

func TestReportRefusesWhatItCannotDraw(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("spec.yaml", "{workload: {hours: 1}, grid: {load: [0.1, 0.2], seeds: 2}}")
	w.expect(w.try("report", "out"), exitBadInput, filepath.Join("out", "manifest.json"), "heatsweep run")
	w.run("run", "spec.yaml", "--out", "out", "--shard", "0/2")
	w.expect(w.try("report", "out"), exitBadInput, "unfinished", "heatsweep status out")
	w.run("run", "spec.yaml", "--out", "out")
	w.expect(w.try("report", "out", "--x", "lod"), exitBadInput, `--x: the sweep has no axis "lod"`)
	w.write("out/runs.parquet", w.read("out/runs.parquet")[1:])
	w.expect(w.try("report", "out"), exitBadInput, "runs.parquet is damaged", "heatsweep merge out")
	if w.exists("out/figures") {
		t.Error("a refused report wrote figures")
	}
	w.run("merge", "out") // as the message says
	w.run("export", "out")
}
