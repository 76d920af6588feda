//go:build integration

package integration_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/experiments/internal/shareddata"
)

// printed reports on a spec, and returns the page's height on a desktop, the text of its first A4 page, and its folder.
func printed(t *testing.T, name, spec string) (pixels float64, firstPage, dir string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "out")
	mustExecute(t, binary, "run", tempFile(t, name, spec), "--out", dir)
	mustExecute(t, binary, "report", dir)
	height, text, _ := strings.Cut(mustExecute(t, python, "print_report.py", filepath.Join(dir, "report.html")), "\n")
	return parsed(t, height), text, dir
}

func TestTheFirstPrintedPageIsEnoughToChooseATimeout(t *testing.T) {
	_, page, dir := printed(t, "atlas-timeouts.yaml", fmt.Sprintf(`
servers: [{type: node, count: 1152, processors: 8, base_w: 250, busy_w: 20}]
room: {pue: 1.4}
workload: {trace: %q}
scheduler: {queue: easy}
electricity: {price: %q, price_unit: EUR/MWh}
grid: {heuristic: consolidate, power.sleep_after_s: [never, 3600, 1800, 900, 300, 60], seeds: 1}`,
		shareddata.Path(t, "swf/LLNL-Atlas.swf.gz"), shareddata.Path(t, "electricity/price-DE-LU-2022.csv")))
	ranking, err := os.ReadFile(filepath.Join(dir, "ranking.csv"))
	must(t, err)
	leader := firstRow(t, string(ranking))
	of := func(column string) float64 { return parsed(t, leader(column)) }
	waitS := of("mean_wait_s_mean")
	for pattern, wanted := range map[string][]float64{
		`^Report on atlas-timeouts .* window of (\S+) weeks`:          {of("periods")},
		`“power.sleep_after_s (\d+)” saves most in facility energy`:   {of("power.sleep_after_s")},
		`for a year, it saves .* and (\S+) EUR in electricity cost`:   {-of("electricity_cost_change") / of("periods") * 365.25 / 7},
		`the likely range of its saving is (\S+) to (\S+)%`:           {of("next_pct_low"), of("next_pct_high")},
		`the mean wait goes from (\S+) s to (\S+) min`:                {waitS - of("mean_wait_s_change"), waitS / 60},
		`servers boot (\S+) times`:                                    {of("boots_mean")},
		`Of the greatest .* 3600 .* never \(baseline\)`:               nil,
		`The saving, week by week.* (\S+) W idle .* PUE of (\d\.\d+)`: {250, 1.4},
	} {
		found := regexp.MustCompile(pattern).FindStringSubmatch(page)
		if found == nil {
			t.Fatalf("the first page lacks %q:\n%s", pattern, page)
		}
		for i, want := range wanted {
			const twoDigits = 0.05 // of a small percentage; anything else has three
			if got := parsed(t, strings.ReplaceAll(found[1+i], ",", "")); math.Abs(got-want) > max(0.005*math.Abs(want), twoDigits) {
				t.Errorf("%q gives %v, and ranking.csv %v", pattern, got, want)
			}
		}
	}
}

func TestACrowdedReportOpensShort(t *testing.T) {
	pixels, page, _ := printed(t, "crowded.yaml", `
workload: {hours: 1, horizon_s: 30000}
grid:
  load: [0.2, 0.5, 0.8]
  heuristic: [uniform, min-hr, perf-aware, energy-aware, thermal-aware, consolidate]
  placement: [loc, gsp1]
  power.sleep_after_s: [never, 600, 60]
  power.frequency: [1, 0.7943282347242815]
  seeds: 5`)
	t.Logf("216 grid points open at %v pixels", pixels)
	if pixels >= 4000 || !regexp.MustCompile(`The leader .* The saving, and what it costs.* Assumed: `).MatchString(page) {
		t.Errorf("the page is %v pixels tall, and its first sheet has:\n%s", pixels, page)
	}
}
