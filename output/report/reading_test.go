package report

import (
	"os"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

func pageOf(t *testing.T, f *output.Folder, options Options) string {
	t.Helper()
	f.Manifest.FormatVersion = output.FormatVersion
	must(t, output.WriteManifest(f.Dir, f.Manifest))
	path, err := Sweep(f, options)
	must(t, err)
	page, err := os.ReadFile(path)
	must(t, err)
	return string(page)
}

func TestLabelsAreShortAndTablesExact(t *testing.T) {
	const long = "3.9810717055349722"
	f := folderOf(t, "heuristic=w params.w="+long+",15.848931924611133,15.8412345,1209600")
	options := Options{Baseline: "params.w=3.981", Metrics: []string{"pue"}}
	_, rows := told(t, f, options)
	page := pageOf(t, f, options)
	says(t, page, "“params.w 3.981”", "params.w 15.85", "params.w 15.84", "params.w 1209600")
	if strings.Contains(page, "3.98107") || rows[0]["params.w"] != long {
		t.Errorf("the page has every digit, or ranking.csv has %s", rows[0]["params.w"])
	}
}

func TestTheTitleIsTheSpecsName(t *testing.T) {
	for command, want := range map[string]string{
		"heatsweep run specs/idle.yaml --out x.json":                 "Report on idle",
		"heatsweep submit --set a=b.json 'my dir/two sites.toml'":    "Report on two sites",
		"heatsweep run - --out results < results/spec.json":          "Sweep report",
		"env HEATSWEEP_GRID__SEEDS=2 heatsweep run v1.2.yml --out o": "Report on v1.2",
	} {
		if got := titleOf(&output.Manifest{Command: command}); got != want {
			t.Errorf("%s: got %q, want %q", command, got, want)
		}
	}
}

func TestTheTradeOff(t *testing.T) {
	// c is beaten by b in everything, and e is the only one that is no slower than a.
	energies, responses, wakes := []float64{100, 60, 70, 70, 90}, []float64{50, 90, 95, 60, 50}, []float64{0, 1000, 1000, 220, 10}
	f := measured(folderOf(t, "heuristic=a,b,c,d,e"), 5, func(point, _ int) values {
		return values{facilityEnergy: energies[point], responseTime: responses[point], boots: wakes[point]}
	})
	text, _ := told(t, f, Options{})
	says(t, text, "“b” saves most in facility energy: 40 kWh (40%) against the baseline, “a”, while the mean response time "+
		"goes from 50 s to 90 s (+80%) and servers boot 1,000 times.",
		"“e” saves most without being slower than the baseline: 10 kWh (10%).",
		"Boots b 40 kWh (40%) 100% 90 s 1,000 d 30 kWh (30%) 75% 60 s 220 e 10 kWh (10%) 25% 50 s 10 a (baseline) – – 50 s 0")
}

func TestACostThatMayBeChanceIsCalledSo(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b"), 4, func(point, seed int) values {
		return values{facilityEnergy: float64(9 - point), responseTime: 100 + float64(point)*[]float64{9, -5, 7, -3}[seed-1]}
	})
	text, _ := told(t, f, Options{})
	says(t, text, "while the mean response time of 100 s rises by 2 s (2%, not significant).")
}

func TestAMetricThatDoesNotVaryIsNotDrawn(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b"), 2, func(point, seed int) values {
		return values{facilityEnergy: float64(9 - point), "pue": 1.4, "utilization": float64(seed), responseTime: float64(point)}
	})
	if panels := figureOf(t, f, Options{}, "metrics").Panels; len(panels) != 2 {
		t.Errorf("got %d panels, want those of energy and response time", len(panels))
	}
}

func TestTheRunShownIsOneThatSleeps(t *testing.T) {
	for want, energies := range map[point][]float64{2: {9, 8, 7}, 1: {7, 8, 9}} {
		f := measured(folderOf(t, "power.sleep_after_s=never,600,60"), 2, func(point, _ int) values {
			return values{facilityEnergy: energies[point], asleepShare: float64(point) / 10}
		})
		if got := judgedReport(t, f, Options{}).findings.pointToShow().point; got != want {
			t.Errorf("with the energies %v: got the point %d, want %d", energies, got, want)
		}
	}
}

func TestThePageStatesItsAssumptionsAndLinksItsFiles(t *testing.T) {
	f := measured(folderOf(t, "heuristic=a,b"), 2, func(point, _ int) values {
		return values{facilityEnergy: float64(9 - point), cost: float64(9000 - 1234*point), "pue": 1.4, boots: float64(point), asleepShare: 0.1}
	})
	f.Manifest.Currency, f.Manifest.Room = "<EUR>", "The built-in room, a calibrated model and not the authors' matrix."
	f.Manifest.Spec = map[string]any{"room": map[string]any{"pue": 1.4}, "servers": []any{
		map[string]any{"base_w": 100.0, "busy_w": 5.0, "processors": 8.0, "sleep_w": 10.0, "boot_s": 150.0},
		map[string]any{"base_w": 120.0, "busy_w": 10.0, "processors": 8.0, "sleep_w": 10.0, "boot_s": 150.0},
	}}
	page := pageOf(t, f, Options{Metrics: []string{"pue"}})
	says(t, page, "1,230 &lt;EUR&gt; (13.7%) in electricity cost", `<a href="ranking.csv">`, `<a href="figures/saving.pdf">`,
		"Assumed: a server draws 100 to 120 W idle and 140 to 200 W at full load; "+
			"asleep, it draws 10 W; a boot takes 2.5 min; a constant PUE of 1.4.")
	if strings.Contains(page, "authors") {
		t.Error("a user's report speaks of the paper's authors")
	}
}
