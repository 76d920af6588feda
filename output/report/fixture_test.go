package report

import (
	"fmt"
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
// Each metric of a run is 100 x its seed + the index of its grid point.
func folderOf(t *testing.T, axes string) *output.Folder {
	t.Helper()
	f := &output.Folder{Dir: t.TempDir(), Layouts: []output.Layout{{Placement: "loc", Slots: []output.Slot{{ServerType: "a", RiseC: 1}}}}}
	keys := []key{{{}, table.Text("a"), {}, table.Text("loc")}}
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
		keys = multiplied(keys, a, strings.Split(values, ","))
	}
	for i, k := range keys {
		p := output.Point{Load: k[0].Float(), Heuristic: k[1].Text(), Fuzzy: k[2].Float(), Placement: k[3].Text(), Axes: k[4:]}
		for seed := int64(1); seed <= 2; seed++ {
			metrics := slices.Repeat([]float64{float64(100*seed) + float64(i)}, len(sim.Metrics()))
			p.Runs = append(p.Runs, output.Run{ID: fmt.Sprintf("%04x%d", i, seed), Seed: seed, Metrics: metrics})
		}
		f.Points = append(f.Points, p)
	}
	return f
}

func multiplied(keys []key, a int, values []string) (product []key) {
	for _, k := range keys {
		if a == fuzzyAxis && !strings.Contains(k[heuristicAxis].Text(), "/") {
			product = append(product, k)
			continue
		}
		for _, value := range values {
			product = append(product, slices.Concat(k[:a], key{parsed(value)}, k[min(a+1, len(k)):]))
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

// draftsOf returns the sections of a report, not drawn.
func draftsOf(t *testing.T, f *output.Folder, options Options) []draft {
	t.Helper()
	g := newGrid(f)
	must(t, g.keep(options.Where))
	differences, err := g.compareWith(options.Baseline)
	must(t, err)
	drafts, err := g.drafts(f, options, differences)
	must(t, err)
	return drafts
}
