package report

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output/chart"
)

// cellsUnder returns the texts of a table's column, with semicolons between them.
func cellsUnder(t *testing.T, table *Table, heading string) string {
	t.Helper()
	i := slices.Index(table.Header, heading)
	if i < 0 {
		t.Fatalf("the table has no %q, but %q", heading, table.Header)
	}
	return strings.Join(mapped(table.Rows, func(row []Cell) string { return row[i].Text }), "; ")
}

func TestTheTradeOffsAreFewAndDifferAndHaveTheFreeSaving(t *testing.T) {
	// h1 is the baseline and h12 is h11 again. Of the others, which are all unbeaten, only h2 and h3 are no slower.
	f := measured(folderOf(t, "heuristic="+upTo("h", 12)), 2, func(point, _ int) values {
		step := float64(min(point, 10))
		return values{facilityEnergy: 100 - step, responseTime: either(point == 0, 50, 48+step)}
	})
	found := judged(t, f, Options{}, io.Discard)
	table := found.tradeOffTable(&found.shown[0], false)
	if got := cellsUnder(t, table, "Heuristic"); got != "h11; h9; h7; h5; h3; h2; h1 (baseline)" {
		t.Errorf("got %s", got)
	}
	says(t, table.Caption, "(6 of 11)")
}

func TestARoundingErrorIsNoSaving(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b"), 2, func(point, _ int) values {
		return values{facilityEnergy: 1 - 1e-15*float64(point), responseTime: float64(20 - point)}
	})
	text, _ := told(t, f, Options{})
	says(t, text, "b 0 kWh (0%) 19 s a (baseline) – 20 s")
}

func TestAGoalAboutTheUsersTimeIsWeighedAgainstEnergy(t *testing.T) {
	for goal, want := range map[string]string{
		"makespan_s": facilityEnergy, "mean_bounded_slowdown": facilityEnergy, "pue": responseTime,
	} {
		found := judged(t, folderOf(t, "heuristic=a,b"), Options{Minimize: goal}, io.Discard)
		if found.counterweight != want {
			t.Errorf("%s is weighed against %s, want %s", goal, found.counterweight, want)
		}
	}
}

func TestASavingIsDrawnAtItsCostInTheAxissUnit(t *testing.T) {
	f := planted(t, "heuristic=a,b", []float64{100, 80}, []float64{600, 900})
	plot := figureOf(t, f, Options{}, "saving").Panels[0].(chart.Plot)
	if p := plot.Series[0].Points[0]; plot.X.Unit != "min" || !alike(p.X, 15) || !alike(p.Y, 20) {
		t.Errorf("drew %v%% at %v %s, want 20%% at 15 min", p.Y, p.X, plot.X.Unit)
	}
}

func TestMoneyIsGivenForAWeekAndForAYear(t *testing.T) {
	// A bill below zero has no percentages, so the figure is in money.
	f := replayed(weekly(t, "heuristic=a,b", 1, 4, func(point, _, _ int) values {
		return values{facilityEnergy: 100, cost: float64(-10 - 7*point)}
	}))
	f.Points[0].Runs[0].Metrics[newMeasurements("").runs.column[cost]] = -40 // the sweep has prices
	options := Options{Minimize: cost}
	if got := drawnSeries(figureOf(t, f, options, "saving"))[0].Points[0].Y; got != 7 {
		t.Errorf("the first week saves %v, want 7", got)
	}
	found := judged(t, f, options, io.Discard)
	if got := cellsUnder(t, found.tradeOffTable(&found.shown[0], false), "Cost saved a year"); got != "365; –" {
		t.Errorf("got %s, want 1 a day", got)
	}
}
