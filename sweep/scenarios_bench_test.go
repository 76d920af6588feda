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

// design is three keys, each of which goes from a value to twice as much.
type design struct {
	name string
	keys [3]string
	lows [3]float64
}

var designs = []design{
	{"settings", [3]string{"room.redline_c", "power.sleep_after_s", "power.frequency"}, [3]float64{15, 300, 0.5}},
	{"policies", [3]string{"load", "fuzzy", "params.w"}, [3]float64{0.3, 0.3, 50}},
	{"servers", [3]string{"server.idle_w", "server.boot_s", "load"}, [3]float64{80, 60, 0.3}},
}

const besideADesign = `
objectives.mine: duration_s * (power_w + w)
params.w: 1
power.sleep_after_s: 600
grid.heuristic: mine/perf-aware
grid.seeds: 1
`

func (d design) value(key, step, steps int) string {
	return fmt.Sprint(d.lows[key] * (1 + float64(step%steps)/float64(steps)))
}

func (d design) grid(counts [3]int) string {
	text := besideADesign
	for key, count := range counts {
		var values []string
		for step := range count {
			values = append(values, d.value(key, step, count))
		}
		text += fmt.Sprintf("grid.%s: [%s]\n", d.keys[key], strings.Join(values, ", "))
	}
	return text
}

func (d design) table(b *testing.B, rows int, cell func(key, row int) string) string {
	lines := []string{strings.Join(d.keys[:], ",")}
	for row := range rows {
		lines = append(lines, cell(0, row)+","+cell(1, row)+","+cell(2, row))
	}
	path := filepath.Join(b.TempDir(), "design.csv")
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
		b.Fatal(err)
	}
	return besideADesign + "scenarios.point: " + path
}

// sample returns a table in which no two rows share a value.
func (d design) sample(b *testing.B, rows int) string {
	return d.table(b, rows, func(key, row int) string { return d.value(key, row*[]int{1, 3001, 7919}[key], rows) })
}

func mustPlan(b *testing.B, text string) *sweep.Plan {
	plan, err := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: "a.yaml", Text: []byte(text)}}})
	if err != nil {
		b.Fatal(err)
	}
	return plan
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for wrong arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkTableAgainstGrid runs a grid of 10,000 points, a table of the same, and a sample of as many.
func BenchmarkTableAgainstGrid(b *testing.B) {
	const points = 10_000
	counts, strides := [3]int{25, 20, 20}, [3]int{400, 20, 1}
	for _, d := range designs {
		b.Run(d.name, func(b *testing.B) {
			table := d.table(b, points, func(key, row int) string { return d.value(key, row/strides[key], counts[key]) })
			specs := [3]string{d.grid(counts), table, d.sample(b, points)}
			var seconds [3]float64
			for b.Loop() {
				for i, text := range specs {
					runtime.GC()
					start := cpuTime()
					if _, err := mustPlan(b, text).Run(b.Context(), b.TempDir(), sweep.Options{Workers: 1}); err != nil {
						b.Fatal(err)
					}
					seconds[i] += (cpuTime() - start).Seconds()
				}
			}
			b.ReportMetric(seconds[0]/float64(b.N), "grid-cpu-s")
			b.ReportMetric(seconds[1]/seconds[0], "table/grid")
			b.ReportMetric(seconds[2]/seconds[0], "sample/grid")
		})
	}
}

// BenchmarkTableMemory reports what the plan of a sample holds for each row, up to the limit.
func BenchmarkTableMemory(b *testing.B) {
	heapBytes := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for _, d := range designs {
		for _, rows := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", d.name, rows), func(b *testing.B) {
				text := d.sample(b, rows)
				for b.Loop() {
					before := heapBytes()
					plan := mustPlan(b, text)
					b.ReportMetric((heapBytes()-before)/float64(rows), "B/row")
					runtime.KeepAlive(plan)
				}
			})
		}
	}
}
