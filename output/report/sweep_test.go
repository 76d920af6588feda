package report

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
)

func TestRoles(t *testing.T) {
	const three = "load=1,2,3,4 heuristic=a,b placement=loc,gsp1"
	for _, test := range []struct {
		axes    string
		options Options
		want    string
	}{
		{"", Options{}, "heuristic [] []"},
		{"heuristic=uniform,min-hr placement=loc,gsp1", Options{}, "placement [heuristic] []"},
		{"load=1,2 heuristic=a/b fuzzy=0,0.5,1", Options{}, "fuzzy [load] []"},
		{"load=1,2,3,4 heuristic=a,a/b fuzzy=0,1", Options{}, "load [heuristic fuzzy] []"},
		{"load=1,2,3,4 heuristic=a,a/b fuzzy=" + upTo("", 12), Options{}, "load [heuristic] [fuzzy]"},
		{"hours=1,2 redline=1,2,3 queue=sjf,easy", Options{}, "redline [queue] [hours]"},
		{"load=1,2,3,4 heuristic=a,w params.w=5,6", Options{}, "load [heuristic params.w] []"},
		{three, Options{}, "load [heuristic] [placement]"},
		{three, Options{X: "placement"}, "placement [heuristic] [load]"},
		{three, Options{Facets: []string{"heuristic"}}, "load [placement] [heuristic]"},
		{three, Options{Series: []string{"load"}}, "heuristic [load] [placement]"},
		{three, Options{Where: []string{"placement=gsp1"}}, "load [heuristic] []"},
	} {
		g := gridOf(t, folderOf(t, test.axes))
		must(t, g.keep(test.options.Where))
		r, err := g.chooseRoles(test.options)
		must(t, err)
		if got := fmt.Sprint(g.axes[r.x].name, " ", g.names(r.series), g.names(r.facets)); got != test.want {
			t.Errorf("%q with %+v: got %s, want %s", test.axes, test.options, got, test.want)
		}
	}
}

// Whatever the roles, the first metric's panels show each grid point and nothing else.
func TestEveryGridPointIsDrawn(t *testing.T) {
	f := folderOf(t, "load=2,1 heuristic=a/b,w fuzzy=0,1 params.w=5,6")
	names := []string{"load", "heuristic", "fuzzy", "params.w"}
	rapid.Check(t, func(r *rapid.T) {
		order, split := rapid.Permutation(names).Draw(r, "order"), rapid.IntRange(1, 4).Draw(r, "split")
		options := Options{X: order[0], Series: order[1:split], Facets: order[split:], Metrics: []string{"pue"}}
		drawn := map[float64]bool{}
		for _, panel := range figureOf(t, f, options, "metrics").Panels {
			plot := panel.(chart.Plot)
			for _, rule := range plot.Rules {
				drawn[rule.Y] = true
			}
			for _, series := range plot.Series {
				for _, point := range series.Points {
					drawn[max(point.X, point.Y)] = true // the metric is the greater, on either axis
				}
			}
		}
		for i := range f.Points {
			if !drawn[150+float64(i)] || len(drawn) != len(f.Points) {
				r.Fatalf("of %d grid points, drew %v", len(f.Points), drawn)
			}
		}
	})
}

func TestPairs(t *testing.T) {
	const mixed = "heuristic=a,a/b,c/b fuzzy=0,1" // points 0; 1, 2; 3, 4
	for _, test := range []struct{ axes, baseline, want string }{
		{"load=1,2", "", ""},
		{"load=1,2", "load=2.0", "a, load 1, loc: -1"},
		{"load=1,2 heuristic=a,b", "", "b, load 1, loc: 1; b, load 2, loc: 1"},
		{"heuristic=a,b placement=loc,gsp1", "placement=gsp1", "a, loc: -1; b, loc: -1"},
		{mixed, "a", "a/b, fuzzy 0, loc: 1; a/b, fuzzy 1, loc: 2; c/b, fuzzy 0, loc: 3; c/b, fuzzy 1, loc: 4"},
		{mixed, "a/b", "a, fuzzy 0, loc: -1; a, fuzzy 1, loc: -2; c/b, fuzzy 0, loc: 2; c/b, fuzzy 1, loc: 2"},
		{"heuristic=a,w params.w=5,6", "w", "a, loc, params.w 5: -1; a, loc, params.w 6: -2"},
		{"heuristic=a/b,w fuzzy=0 params.w=5,6", "", "w, fuzzy 0, loc, params.w 5: 1; w, fuzzy 0, loc, params.w 6: 2"},
		{"heuristic=a,b placement=loc,gsp1", "a, placement=loc", "a, gsp1: 1; b, loc: 2; b, gsp1: 3"},
		{mixed, "fuzzy=0", "a/b, fuzzy 1, loc: 1; c/b, fuzzy 1, loc: 1"},
	} {
		g := gridOf(t, folderOf(t, test.axes))
		c, err := g.compareWith(test.baseline)
		must(t, err)
		var pairs []string
		for _, pair := range c.pairs {
			e := g.estimate(pair, "pue")
			pairs = append(pairs, fmt.Sprint(g.label(pair.key, append([]int{heuristicAxis, loadAxis}, g.all()[fuzzyAxis:]...)), ": ", e.Mean))
			if e.SD != 0 {
				t.Errorf("pairing left the seeds' spread: %+v", e)
			}
		}
		if got := strings.Join(pairs, "; "); got != test.want {
			t.Errorf("%q from %q: got %q, want %q", test.axes, test.baseline, got, test.want)
		}
	}
}

func TestOnlyEqualConditionsCompete(t *testing.T) {
	section, _ := draftWith(t, folderOf(t, "load=1,2 heuristic=a,b workload.hours=4,8 room.scale=1,2"), Options{}, "pareto")
	if panels, rows := len(section.figures[0].Panels), len(section.tables[0].Rows); panels != 8 || rows != 8 {
		t.Errorf("got %d panels and %d points on fronts, want 8 of each", panels, rows)
	}
}

func TestLargeSweepSaysWhatItLeavesOut(t *testing.T) {
	f := folderOf(t, "load=1,2,3,4 heuristic="+upTo("h", 25)+" hours="+upTo("", 30))
	section, figure := draftWith(t, f, Options{Metrics: []string{"pue"}}, "metrics")
	list := section.tables[0]
	if len(figure.Panels) != mostPanels || len(drawnSeries(figure)) != mostSeries || len(list.Rows) != mostRows {
		t.Errorf("got %d panels and %d rows", len(figure.Panels), len(list.Rows))
	}
	for _, want := range []string{"12 of the 30 panels", "12 of the 25 series", "100 of the 3000 rows"} {
		if text := figure.Caption + list.Caption; !strings.Contains(text, want) {
			t.Errorf("%q lacks %q", text, want)
		}
	}
}

func TestASampleIsStillAGrid(t *testing.T) {
	g := gridOf(t, folderOf(t, "a="+upTo("", 21)+" b=1,2"))
	groups, _ := g.sample(g.entries, g.varying(), 6, "")
	var labels []string
	for _, group := range groups {
		labels = append(labels, g.label(group.key(), g.varying()))
	}
	if got, want := strings.Join(labels, "; "), "a 1, b 1; a 1, b 2; a 11, b 1; a 11, b 2; a 21, b 1; a 21, b 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWrongOptionsWriteNothing(t *testing.T) {
	for want, options := range map[string]Options{
		`--x: the sweep has no axis "lod"; it has load, heuristic`: {X: "lod"},
		"--facet: the axis load is named twice":                    {Series: []string{"load"}, Facets: []string{"load"}},
		`--metric: the sweep has no metric "joy"`:                  {Metrics: []string{"joy"}},
		`--baseline: the sweep has no heuristic "c"; it has a, b`:  {Baseline: "c"},
		"--baseline: no grid point differs":                        {Baseline: "placement=loc"},
		`--minimize: the sweep has no metric "joy"`:                {Minimize: "joy"},
		`--limit: the sweep has no metric "joy"`:                   {Limits: []string{"joy<=1"}},
		`--limit: "pue=1" is not of the form`:                      {Limits: []string{"pue=1"}},
		`--limit: "pue<=NaN" needs a number`:                       {Limits: []string{"pue<=NaN"}},
		`--limit: "pue<=10%" needs a sign`:                         {Limits: []string{"pue<=10%"}},
		`--limit: "pue<=+1" needs a %`:                             {Limits: []string{"pue<=+1"}},
		`--given: the sweep has no axis "lod"`:                     {Given: []string{"lod"}},
		"--given: the axis load is named by --compare too":         {Given: []string{"load"}, Compare: []string{"load"}},
		`--where: "a" is not of the form`:                          {Where: []string{"a"}},
		`--run: no run_id starts with "f"`:                         {Run: "f"},
		`--run: "0001" starts both 00011 and 00012`:                {Run: "0001"},
		"--set output.jobs=true":                                   {Run: "00011"},
	} {
		f := folderOf(t, "load=1,2 heuristic=a,b")
		_, err := Sweep(f, options)
		if _, ok := errors.AsType[*OptionError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if written, _ := os.ReadDir(f.Dir); len(written) > 0 {
			t.Errorf("%+v wrote %v", options, written)
		}
	}
}

func TestSecondReportRemovesOnlyItsOwnOldFigures(t *testing.T) {
	f := folderOf(t, "heuristic=a,b")
	f.Manifest.FormatVersion = output.FormatVersion
	must(t, output.WriteManifest(f.Dir, f.Manifest))
	options := Options{Metrics: []string{"pue"}}
	_, err := Sweep(f, options)
	must(t, err)
	must(t, os.WriteFile(filepath.Join(f.Dir, "figures", "mine.png"), nil, 0o644))
	options.Where = []string{"heuristic=a"}
	_, err = Sweep(f, options)
	must(t, err)
	got, err := filepath.Glob(filepath.Join(f.Dir, "figures", "*.png"))
	must(t, err)
	for i := range got {
		got[i] = strings.TrimSuffix(filepath.Base(got[i]), ".png")
	}
	if want := []string{"energy", "metrics", "mine", "pareto", "room-power", "room"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOutlineKeepsEndsAndPeaks(t *testing.T) {
	times, values := make([]float64, 100_000), make([]float64, 100_000)
	for i := range times {
		times[i], values[i] = float64(i), float64(i%7)
	}
	values[12_345], values[12_346] = 99, -99
	kept := outline(times, values)
	if len(kept) > 4*(timeSlices+1) || !slices.IsSorted(kept) {
		t.Errorf("kept %d points, sorted: %v", len(kept), slices.IsSorted(kept))
	}
	for _, i := range []int{0, 12_345, 12_346, 99_999} {
		if !slices.Contains(kept, i) {
			t.Errorf("point %d is lost", i)
		}
	}
	if got := outline(times[:3], values[:3]); !slices.Equal(got, []int{0, 1, 2}) {
		t.Errorf("a short series became %v", got)
	}
}

func TestEstimateCells(t *testing.T) {
	for want, e := range map[string]output.Estimate{
		"–": {}, "0.6213": output.Mean([]float64{0.62134}), "12,346": output.Mean([]float64{12345.6}), "0 ± 0": {N: 2},
		"-152.3 ± 4.6": {N: 2, Mean: -152.34, High: -147.78}, "1.50 ± 0.25": {N: 2, Mean: 1.5, High: 1.75},
	} {
		if got := estimateCell(e).Text; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
