package report

import (
	"slices"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/table"
)

// designOf returns a sweep of numbered points, each with its own values of two keys.
func designOf(t *testing.T, points int, keys ...string) *output.Folder {
	t.Helper()
	f := folderOf(t, "point="+upTo("", points))
	f.Manifest.Scenarios = map[string][]string{"point": keys}
	f.Axes = append(f.Axes, table.Column{Name: keys[0], Kind: table.Double}, table.Column{Name: keys[1], Kind: table.Double})
	for i := range f.Points {
		f.Points[i].Axes = slices.Concat(f.Points[i].Axes, []table.Value{table.Float(float64(i*7%points) / 3), table.Float(float64(i))})
	}
	return f
}

func TestALargeDesignIsDrawnAsDotsAgainstAKey(t *testing.T) {
	f := designOf(t, 30, "params.v", "power.sleep_after_s")
	for x, want := range map[string]string{"": "params.v", "power.sleep_after_s": "power.sleep_after_s"} {
		figure := figureOf(t, f, Options{X: x}, "metrics")
		series := drawnSeries(figure)
		if got := figure.Panels[0].(chart.Plot).X.Label; got != want || len(series) != 1 || series[0].Kind != chart.Markers || len(series[0].Points) != 30 {
			t.Errorf("with --x %q, got %d series against %s", x, len(series), got)
		}
	}
	r := judgedReport(t, f, Options{})
	if got, want := r.findings.name(1), "“point 2” (params.v 2.33, power.sleep_after_s 1)"; got != want || r.findings.caseCount != 1 {
		t.Errorf("got %s in one of %d cases, want %s", got, r.findings.caseCount, want)
	}
}

func TestPointsThatAssumeOtherThingsDoNotCompete(t *testing.T) {
	r := judgedReport(t, designOf(t, 30, "power.alpha", "power.sleep_after_s"), Options{})
	if got := r.names(r.conditions()); r.findings.caseCount != 30 || !slices.Equal(got, []string{"point"}) {
		t.Errorf("got %d cases, by %v", r.findings.caseCount, got)
	}
}

func TestAFormulaIsWorkedOutForEachReplicate(t *testing.T) {
	r := newReplicates([]string{"a", "b"})
	defer r.spill.close()
	p := r.startPoint()
	r.add(1, []float64{2, 3})
	r.add(2, []float64{4, 5})
	product := func(values []float64) float64 { return values[0] * values[2] }
	r.define("lacking", derived{product, []string{"b", "c", "a"}, []string{"a", "c"}})
	r.define("goal", derived{product, []string{"b", "c", "a"}, []string{"b", "a"}})
	if got := r.values(p, "goal"); !slices.Equal(got, []float64{6, 20}) || r.has("lacking") {
		t.Errorf("got %v", got)
	}
}

func TestAPointWithOtherSeedsIsNotComparable(t *testing.T) {
	f := folderOf(t, "heuristic=a,b")
	f.Points[1].Runs[0].Seed, f.Points[1].Runs[1].Seed = 3, 4
	if w := judgedReport(t, f, Options{}).findings.shown[0]; w.outcome != notComparable {
		t.Errorf("got %+v", w.ranking)
	}
}
