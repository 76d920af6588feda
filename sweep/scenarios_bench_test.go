package sweep_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/heatsweep/heatsweep/sweep"
)

// designs gives three keys each, as a range and as the expression of a share from 0 to 1.
var designs = []struct {
	name string
	keys [3]string
	lows [3]float64 // each key goes from this to twice as much
}{
	{"settings", [3]string{"room.redline_c", "power.sleep_after_s", "power.frequency"}, [3]float64{15, 300, 0.5}},
	{"policies", [3]string{"load", "fuzzy", "params.w"}, [3]float64{0.3, 0.3, 50}},
	{"servers", [3]string{"server.idle_w", "server.boot_s", "load"}, [3]float64{80, 60, 0.3}},
}

// BenchmarkTableAgainstGrid runs as many points from a table as from a grid, with one seed. No two rows of
// the table share a value. It reports the ratio of their times, and what the table's plan holds for each row.
func BenchmarkTableAgainstGrid(b *testing.B) {
	const common = "objectives.mine: duration_s * (power_w + w)\nparams.w: 1\npower.sleep_after_s: 600\n" +
		"grid.heuristic: mine/perf-aware\ngrid.seeds: 1\n"
	for _, design := range designs {
		for _, points := range []int{10_000, 40_000} {
			b.Run(fmt.Sprintf("%s/%d", design.name, points), func(b *testing.B) {
				grid, table := common, []string{strings.Join(design.keys[:], ",")}
				for i, count := range []int{points / 400, 20, 20} {
					grid += fmt.Sprintf("grid.%s: {from: %v, to: %v, count: %d}\n", design.keys[i], design.lows[i], 2*design.lows[i], count)
				}
				for row := range points {
					value := func(i, stride int) float64 { return design.lows[i] * (1 + float64(row*stride%points)/float64(points)) }
					table = append(table, fmt.Sprintf("%v,%v,%v", value(0, 1), value(1, 3001), value(2, 7919)))
				}
				path := filepath.Join(b.TempDir(), "design.csv")
				if err := os.WriteFile(path, []byte(strings.Join(table, "\n")+"\n"), 0o666); err != nil {
					b.Fatal(err)
				}
				var ofGrid, ofTable time.Duration
				var heldBytes float64
				for b.Loop() {
					took, _ := loadAndRun(b, grid)
					ofGrid += took
					took, heldBytes = loadAndRun(b, common+"scenarios.point: "+path)
					ofTable += took
				}
				b.ReportMetric(ofTable.Seconds()/ofGrid.Seconds(), "table/grid")
				b.ReportMetric(ofTable.Seconds()/float64(b.N), "table-s")
				b.ReportMetric(heldBytes/float64(points), "plan-B/row")
			})
		}
	}
}

func loadAndRun(b *testing.B, text string) (took time.Duration, planBytes float64) {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before, start := heap(), time.Now()
	plan, err := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: "a.yaml", Text: []byte(text)}}})
	if err != nil {
		b.Fatal(err)
	}
	took = time.Since(start)
	planBytes, start = heap()-before, time.Now()
	if _, err := plan.Run(b.Context(), b.TempDir(), sweep.Options{Workers: 1}); err != nil {
		b.Fatal(err)
	}
	return took + time.Since(start), planBytes
}
