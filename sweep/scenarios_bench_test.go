//go:build unix

package sweep_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/heatsweep/heatsweep/sweep"
)

var designs = []struct {
	name string
	keys [3]string
	lows [3]float64 // each key goes from this to twice as much
}{
	{"settings", [3]string{"room.redline_c", "power.sleep_after_s", "power.frequency"}, [3]float64{15, 300, 0.5}},
	{"policies", [3]string{"load", "fuzzy", "params.w"}, [3]float64{0.3, 0.3, 50}},
	{"servers", [3]string{"server.idle_w", "server.boot_s", "load"}, [3]float64{80, 60, 0.3}},
}

// BenchmarkTableAgainstGrid runs a grid, a table of its points, and a sample of as many in which no two
// rows share a value. It reports the ratios of their CPU times, and what the sample's plan holds for each row.
func BenchmarkTableAgainstGrid(b *testing.B) {
	const common = "objectives.mine: duration_s * (power_w + w)\nparams.w: 1\npower.sleep_after_s: 600\n" +
		"grid.heuristic: mine/perf-aware\ngrid.seeds: 1\n"
	for _, design := range designs {
		for _, points := range []int{10_000, 40_000} {
			b.Run(fmt.Sprintf("%s/%d", design.name, points), func(b *testing.B) {
				counts := [3]int{points / 400, 20, 20}
				value := func(key, step, steps int) string {
					return fmt.Sprint(design.lows[key] * (1 + float64(step%steps)/float64(steps)))
				}
				grid := common
				for key, count := range counts {
					var values []string
					for step := range count {
						values = append(values, value(key, step, count))
					}
					grid += fmt.Sprintf("grid.%s: [%s]\n", design.keys[key], strings.Join(values, ", "))
				}
				tableOf := func(cell func(key, row int) string) string {
					lines := []string{strings.Join(design.keys[:], ",")}
					for row := range points {
						lines = append(lines, cell(0, row)+","+cell(1, row)+","+cell(2, row))
					}
					path := filepath.Join(b.TempDir(), "design.csv")
					if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
						b.Fatal(err)
					}
					return common + "scenarios.point: " + path
				}
				table := tableOf(func(key, row int) string { return value(key, row/[]int{400, 20, 1}[key], counts[key]) })
				sample := tableOf(func(key, row int) string { return value(key, row*[]int{1, 3001, 7919}[key], points) })
				var seconds [3]float64
				var planBytes float64
				for b.Loop() {
					for i, text := range []string{grid, table, sample} {
						var took time.Duration
						took, planBytes = loadAndRun(b, text)
						seconds[i] += took.Seconds()
					}
				}
				b.ReportMetric(seconds[0]/float64(b.N), "grid-s")
				b.ReportMetric(seconds[1]/seconds[0], "table/grid")
				b.ReportMetric(seconds[2]/seconds[0], "sample/grid")
				b.ReportMetric(planBytes/float64(points), "plan-B/row")
			})
		}
	}
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for wrong arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func loadAndRun(b *testing.B, text string) (took time.Duration, planBytes float64) {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before, start := heap(), cpuTime()
	plan, err := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: "a.yaml", Text: []byte(text)}}})
	if err != nil {
		b.Fatal(err)
	}
	took = cpuTime() - start
	planBytes, start = heap()-before, cpuTime()
	if _, err := plan.Run(b.Context(), b.TempDir(), sweep.Options{Workers: 1}); err != nil {
		b.Fatal(err)
	}
	return took + cpuTime() - start, planBytes
}
