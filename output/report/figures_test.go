package report

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/internal/schedule"
)

func TestSpilledRowsComeBackFromTheirFile(t *testing.T) {
	const runs, metrics = 3*blockRows + 5, cachedPages / 2 // so that pages push one another out
	t.Setenv("TMPDIR", t.TempDir())
	s := newSpill(metrics)
	defer s.close()
	values := make([]float64, metrics)
	for run := range runs {
		for i := range values {
			values[i] = float64(run*metrics + i)
		}
		s.add(int64(run)<<40, values)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		run, metric := random.IntN(runs), random.IntN(metrics)
		if s.number(run) != int64(run)<<40 || s.value(run, metric) != float64(run*metrics+metric) {
			t.Fatalf("run %d, metric %d: got %v (error: %v)", run, metric, s.value(run, metric), s.err)
		}
	}
}

func TestBarsAddUpToTheFacilityEnergy(t *testing.T) {
	f := measured(folderOf(t, "heuristic="+upTo("h", 20)), 2, func(point, _ int) map[string]float64 {
		return map[string]float64{
			"computing_energy_kwh": 10, "static_computing_energy_kwh": 20, "cooling_energy_kwh": -1,
			"static_cooling_energy_kwh": 6, facilityEnergy: float64(60 - point),
		}
	})
	bars := figureOf(t, f, Options{}, "energy").Panels[0].(chart.Bars).Bars
	if got, want := fmt.Sprint(len(bars), bars[0], bars[len(bars)-1]), "12 {h20 [10 20 5 6]} {h1 (baseline) [10 20 5 25]}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestHeatMapPutsEachPointInItsCell(t *testing.T) {
	f := folderOf(t, "load=1,2,3,4 heuristic=a,a/b fuzzy=1,0 power.sleep_after_s=never,60,600")
	figure := figureOf(t, f, Options{Metrics: []string{"pue"}}, "heatmap-pue")
	m := figure.Panels[0].(chart.HeatMap)
	var got []string
	for _, cell := range m.Cells {
		got = append(got, fmt.Sprint(m.X.Ticks[cell.Column].Label, "/", m.Y.Ticks[cell.Row].Label, "=", cell.Value))
	}
	want := []string{"never/1=153", "60/1=154", "600/1=155", "never/0=156", "60/0=157", "600/0=158"}
	if len(figure.Panels) != 4 || !slices.Equal(got, want) || m.Y.Ticks[0].Label != "1" {
		t.Errorf("got %d panels, the first with %v", len(figure.Panels), got)
	}
}

func TestParetoKeepsTheSeriesOfTheCurvesAndHasIntervals(t *testing.T) {
	f := folderOf(t, "load=1,2,3,4 heuristic=a,b placement=loc,gsp1")
	var names []string
	for _, series := range drawnSeries(figureOf(t, f, Options{}, "pareto")) {
		names = append(names, series.Name)
		if p := series.Points[0]; series.Kind == chart.Markers && !(p.XInterval.Low < p.X && p.Y < p.YInterval.High) {
			t.Errorf("%+v has no intervals", p)
		}
	}
	if want := []string{"a", "b", "Pareto front"}; !slices.Equal(names, want) {
		t.Errorf("got %v, want %v", names, want)
	}
}

func TestALongRunGetsACloseUp(t *testing.T) {
	s := &schedule.Schedule{Servers: []schedule.Server{{Type: "b", Processors: 1}, {}, {Type: "a", Processors: 1}, {Type: "b", Processors: 1}}}
	for job := range 100_000 {
		s.Pieces = append(s.Pieces, schedule.Piece{
			Job: job, Slot: 3, StartS: float64(job) * secondsPerHour, EndS: float64(job+1) * secondsPerHour, Ranges: []schedule.Range{{Count: 1}},
		})
	}
	part := ganttFigure(s, []chart.Span{{Lane: 2, State: chart.Asleep}}).Panels[1].(chart.Gantt)
	got := fmt.Sprint(part.Servers, part.Window, part.Tasks[0].Server, part.Spans[0].Lane)
	if want := "[{b #0 b 1} {b #3 b 1} {a #2 a 1}] {49850 50150} 1 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
