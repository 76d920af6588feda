package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sim"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// folderOf plans a grid written as "load=1,2 heuristic=a,a/b", with two seeds.
// Each metric of a run is 100 x its seed + the index of its grid point, but all have the same jobs and span.
func folderOf(t *testing.T, axes string) *output.Folder {
	t.Helper()
	f := &output.Folder{Dir: t.TempDir(), Layouts: []output.Layout{{Placement: "loc", Slots: []output.Slot{{ServerType: "a", RiseC: 1}}}}}
	keys := [][]table.Value{{{}, table.Text("a"), {}, table.Text("loc")}}
	for _, assignment := range strings.Fields(axes) {
		name, values, _ := strings.Cut(assignment, "=")
		a := slices.Index([]string{"load", "heuristic", "fuzzy", "placement"}, name)
		if a < 0 {
			a = len(keys[0])
			f.Axes = append(f.Axes, table.Column{Name: name, Kind: table.String})
			if !math.IsNaN(parsed(values[:1]).Float()) {
				f.Axes[len(f.Axes)-1].Kind = table.Double
			}
		}
		keys = multiplied(keys, a, name, strings.Split(values, ","))
	}
	column := newMeasurements("").runs.column
	for i, k := range keys {
		p := output.Point{Load: k[0].Float(), Heuristic: k[1].Text(), Fuzzy: k[2].Float(), Placement: k[3].Text(), Axes: k[4:]}
		for seed := int64(1); seed <= 2; seed++ {
			metrics := slices.Repeat([]float64{float64(100*seed) + float64(i)}, len(sim.Metrics()))
			for _, name := range []string{meteredSpan, jobCount, rejectedJobs} {
				metrics[column[name]] = 1000
			}
			p.Runs = append(p.Runs, output.Run{ID: fmt.Sprintf("%04x%d", i, seed), Seed: seed, Metrics: metrics})
		}
		f.Points = append(f.Points, p)
	}
	return f
}

func multiplied(keys [][]table.Value, a int, name string, values []string) (product [][]table.Value) {
	for _, k := range keys {
		// Only a chain has a use for the fuzzy factor, and only the heuristic "w" for params.w.
		heuristic, own := k[heuristicAxis].Text(), values
		if a == fuzzyAxis && !strings.Contains(heuristic, "/") || name == "params.w" && heuristic != "w" {
			own = []string{"NaN"}
		}
		for _, text := range own {
			value := parsed(text)
			if values[0] == "never" {
				value = table.Text(text)
			}
			product = append(product, slices.Concat(k[:a], []table.Value{value}, k[min(a+1, len(k)):]))
		}
	}
	return product
}

func parsed(text string) table.Value {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return table.Float(number)
	}
	return table.Text(text)
}

// upTo returns "1,2,...,n", with a prefix to each number.
func upTo(prefix string, n int) string {
	values := make([]string, n)
	for i := range values {
		values[i] = fmt.Sprint(prefix, i+1)
	}
	return strings.Join(values, ",")
}

// drawnSeries returns the series of a figure's first panel that have points.
func drawnSeries(figure chart.Figure) []chart.Series {
	return slices.DeleteFunc(figure.Panels[0].(chart.Plot).Series, func(s chart.Series) bool { return len(s.Points) == 0 })
}

func gridOf(t *testing.T, f *output.Folder) *grid {
	t.Helper()
	g, err := readGrid(f)
	must(t, err)
	t.Cleanup(g.close)
	return g
}

func reportOf(t *testing.T, f *output.Folder, options Options) *sweepReport {
	t.Helper()
	r, err := newSweepReport(gridOf(t, f), f, options)
	must(t, err)
	return r
}

func judgedReport(t *testing.T, f *output.Folder, options Options) *sweepReport {
	t.Helper()
	r := reportOf(t, f, options)
	var err error
	r.findings, err = r.judge(io.Discard, false, r.aim, r.differences.settings)
	must(t, err)
	return r
}

// draftWith returns the section that has a figure whose ID starts with id, and that figure, not drawn.
func draftWith(t *testing.T, f *output.Folder, options Options, id string) (draft, chart.Figure) {
	t.Helper()
	for _, d := range judgedReport(t, f, options).drafts() {
		for _, figure := range d.figures {
			if strings.HasPrefix(figure.ID, id) {
				return d, figure
			}
		}
	}
	t.Fatalf("there is no figure %s", id)
	return draft{}, chart.Figure{}
}

func figureOf(t *testing.T, f *output.Folder, options Options, id string) chart.Figure {
	t.Helper()
	_, figure := draftWith(t, f, options, id)
	return figure
}
