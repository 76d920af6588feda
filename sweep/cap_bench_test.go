//go:build unix

package sweep

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

// cpuS returns the CPU time that a sweep's bare simulations take.
func cpuS(b *testing.B, p *Plan) float64 {
	usedS := func() float64 {
		var usage syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
			b.Fatal(err)
		}
		return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
	}
	runtime.GC()
	beforeS := usedS()
	timeBareSimulations(b, p, 1)
	return usedS() - beforeS
}

// eveningCuts writes a cap that is a quarter lower from 17:00 to 20:00. Unless it is level, each row differs a little.
func eveningCuts(b *testing.B, fullW float64, days, stepS int, isLevel bool) string {
	var text strings.Builder
	text.WriteString("time_s,cap_w\n")
	for timeS := 0; timeS < days*86400; timeS += stepS {
		capW := fullW
		if hour := timeS / 3600 % 24; hour >= 17 && hour < 20 {
			capW *= 0.75
		}
		if !isLevel {
			capW += float64(timeS / stepS * 7919 % 1000)
		}
		fmt.Fprintf(&text, "%d,%v\n", timeS, capW)
	}
	path := filepath.Join(b.TempDir(), "cap.csv")
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		b.Fatal(err)
	}
	return "power.cap_w=" + path
}

// BenchmarkCap plays Atlas with and without a cap by turns, and gives the median ratio of their CPU times. The
// rows of a year do not repeat, so a job that is too long for the hours between two cuts waits for the last row.
func BenchmarkCap(b *testing.B) {
	const fullW = 1152 * (100 + 8*10)
	atlas := []string{
		"workload.trace=" + inputtest.Shared(b, "swf/LLNL-Atlas.swf.gz"), "grid.seeds=1",
		"servers=[{type: a, count: 1152, processors: 8, base_w: 100, busy_w: 10}]",
	}
	daily := []string{eveningCuts(b, fullW, 1, 3600, true), "electricity.repeat=true"}
	caps := []struct {
		name     string
		settings []string
	}{
		{"daily", daily},
		{"daily-slowing", append(daily, "power.cap_frequency=0.6")},
		{"year-of-hours", []string{eveningCuts(b, fullW, 365, 3600, false)}},
		{"year-of-5-minutes", []string{eveningCuts(b, fullW, 365, 300, false)}},
	}
	for _, queue := range []string{"sjf", "fcfs", "easy"} {
		for _, room := range []string{"grid.heuristic=energy-aware", "grid.heuristic=uniform", "room.pue=1.4"} {
			for _, c := range caps {
				b.Run(queue+"/"+room+"/"+c.name, func(b *testing.B) {
					load := func(more ...string) *Plan {
						p, err := Load(Source{Overrides: slices.Concat(atlas, more, []string{"scheduler.queue=" + queue, room})})
						if err != nil {
							b.Fatal(err)
						}
						return p
					}
					plain, capped := load(), load(c.settings...)
					var ratios, plainS []float64
					cpuS(b, plain) // which builds the room
					cpuS(b, capped)
					for b.Loop() {
						plainS = append(plainS, cpuS(b, plain))
						ratios = append(ratios, cpuS(b, capped)/plainS[len(plainS)-1])
					}
					slices.Sort(ratios)
					b.ReportMetric(ratios[len(ratios)/2], "capped/plain")
					b.ReportMetric(slices.Min(plainS), "plain-s")
					b.ReportMetric(0, "ns/op")
				})
			}
		}
	}
}
