package calibration

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
)

// The made-up cluster has 20 nodes of 10 processors, which truly draw these watts.
const trueBaseW, trueBusyW = 80, 6

const tenNodesTwice = "[{type: node, count: 20, processors: 10, base_w: 130, busy_w: 4}]"

var monday = time.Date(2025, 3, 3, 0, 0, 0, 0, time.UTC)

// cluster has the busy processors of each hour.
type cluster []int

// wandering returns a load with a daily cycle, which stays high or low for hours.
func wandering(random *rand.Rand, days int) (c cluster) {
	drift := 0.0
	for hour := range hoursPerDay * days {
		drift = 0.9*drift + 14*random.NormFloat64()
		c = append(c, min(max(1, int(100+30*math.Sin(2*math.Pi*float64(hour)/hoursPerDay)+drift)), 200))
	}
	return c
}

// log has a job for each hour, which waited for three more, and one to mark the end.
func (c cluster) log() string {
	text := "JobID|Submit|Start|Elapsed|NCPUS\n"
	for hour, busy := range append(c[:len(c):len(c)], 1, 1, 1, 1) {
		start := monday.Add(time.Duration(hour) * time.Hour)
		submit := start.Add(-time.Duration(min(hour, 3)) * time.Hour)
		text += fmt.Sprintf("%d|%s|%s|01:00:00|%d\n", hour+1, submit.Format("2006-01-02T15:04:05"), start.Format("2006-01-02T15:04:05"), busy)
	}
	return text
}

func (c cluster) wattsIn(hour int) float64 { return float64(20*trueBaseW + trueBusyW*c[hour]) }

// meter writes a row for each hour.
func (c cluster) meter(header string, row func(hour int, at time.Time) string) string {
	var text strings.Builder
	text.WriteString(header + "\n")
	for hour := range c {
		text.WriteString(row(hour, monday.Add(time.Duration(hour)*time.Hour)) + "\n")
	}
	return text.String()
}

// meterWith changes the true watts of each hour.
func (c cluster) meterWith(change func(hour int, watts float64) float64) string {
	return c.meter("start,power_w", func(hour int, at time.Time) string {
		return fmt.Sprint(at.Format(time.RFC3339), ",", change(hour, c.wattsIn(hour)))
	})
}

func exact(_ int, watts float64) float64 { return watts }

func sweepOf(t *testing.T, log string, overrides ...string) *load.Sweep {
	t.Helper()
	p, err := load.From(load.Source{Overrides: append([]string{
		"workload.trace=" + inputtest.Write(t, "log", log), "servers=" + tenNodesTwice, "room.pue=1.2", "grid.heuristic=uniform",
	}, overrides...)})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func calibrate(t *testing.T, p *load.Sweep, meter string, how PowerFile) *Calibration {
	t.Helper()
	if meter != "" {
		how.Path = inputtest.Write(t, "meter.csv", meter)
	}
	c, err := Of(t.Context(), p, how)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func says(sentences []string, words string) bool {
	return strings.Contains(strings.Join(sentences, "\n"), words)
}

// table has the same jobs as log, with no dates and no starts.
func (c cluster) table() string {
	text := "release_s,runtime_s,processors\n"
	for hour, busy := range c {
		text += fmt.Sprintf("%d,3600,%d\n", 3600*hour, busy)
	}
	return text
}
