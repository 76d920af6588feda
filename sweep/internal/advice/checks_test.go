package advice

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
)

// wantWarning checks that some settings give just one warning, which matches a pattern, or with no pattern none.
func wantWarning(t *testing.T, pattern string, overrides ...string) {
	t.Helper()
	p, err := load.From(load.Source{Overrides: overrides})
	if err != nil {
		t.Fatal(err)
	}
	got := Warnings(p).Texts()
	if len(got) != min(len(pattern), 1) || !regexp.MustCompile(pattern).MatchString(strings.Join(got, "")) {
		t.Errorf("%q: got %q, want %q", overrides, got, pattern)
	}
}

func TestChecksOfSettings(t *testing.T) {
	const node = "servers=[{type: n, count: 50, processors: 64, "
	for setting, pattern := range map[string]string{
		"grid.load=3":                     "",
		"grid.load=0.5,80":                "write 0.8",
		"room.redline_c=45":               "",
		"grid.room.redline_c=25,77":       "Fahrenheit, write 25",
		"room.redline_c=298.15":           "kelvin, write 25",
		"room.scale=10":                   "below the CoP curve's lowest point",
		"room.scale=0":                    "",
		"workload.max_jobs=5":             "has no effect",
		node + "busy_w: 4}]":              "",
		node + "busy_w: 0.004}]":          "busy_w of 0.004.*4 for 0.004 kW",
		node + "busy_w: 4, base_w: 1.2}]": "1200 for 1.2 kW",
		node + "busy_w: 4, speed: 2400}]": "not MHz",
		"room.matrix=" + inputtest.Write(t, "d.txt", strings.Repeat(strings.Repeat("1e-9 ", 50)+"\n", 50)): "should be in kelvin per watt",
	} {
		wantWarning(t, pattern, setting, "workload.mean_work_h=3")
	}
	wantWarning(t, "count as two applications", "applications=[{application: a, runtime_s: 5}, {application: a., runtime_s: 5}]")
	wantWarning(t, "busy_w is for one processor", node+"busy_w: 300}]", "room.scale=0.01", "workload.mean_work_h=3")
	// The five applications take 2320 s on average at speed 1, on 4.5 processors.
	wantWarning(t, "load of 0.5 will keep about 0.32 .*workload.mean_work_h: 2.9 ", node+"busy_w: 4}]")
	wantWarning(t, "", node+"busy_w: 4}]", "workload.mean_work_h=2.9")
}

func TestAnAxisRepeatsAWarningOnlyAFewTimes(t *testing.T) {
	p, err := load.From(load.Source{Overrides: []string{"grid.room.redline_c={from: 60, to: 90}"}})
	if err != nil {
		t.Fatal(err)
	}
	if got := Warnings(p).Texts(); len(got) != 3 {
		t.Errorf("got %q", got)
	}
}

// traceOf writes 100 jobs of 8 processors, and returns the setting that names them.
func traceOf(t *testing.T, job func(i int) (releaseS, runtimeS float64)) string {
	content := "release_s,runtime_s,processors\n"
	for i := range 100 {
		releaseS, runtimeS := job(i)
		content += fmt.Sprintf("%f,%f,8\n", releaseS, runtimeS)
	}
	return "workload.trace=" + inputtest.Write(t, "jobs.csv", content)
}

func TestChecksOfATrace(t *testing.T) {
	const servers = "servers=[{type: n, count: 2, busy_w: 4}]"
	only := func(i int, which int, value float64) float64 {
		if i == which {
			return value
		}
		return 0
	}
	steady := traceOf(t, func(i int) (float64, float64) { return float64(900 * i), 1800 })
	lateEnd := traceOf(t, func(i int) (float64, float64) { return float64(900*i) + only(i, 99, 1e6), 1800 })
	wantWarning(t, "", servers, steady, "grid.load=0.1,0.9")
	wantWarning(t, "thin end.* only 1 of its 100 jobs.*workload.to_s: 88201 ", servers, lateEnd)
	wantWarning(t, "", servers, lateEnd, "workload.to_s=88201")
	wantWarning(t, "98.24% of the work of its 100 jobs is in the job released at 4500 s", "servers=[{type: n, count: 50, busy_w: 4}]",
		traceOf(t, func(i int) (float64, float64) { return float64(900 * i), 180 + only(i, 5, 1e6) }))
	wantWarning(t, "spreadsheet's dates", servers, traceOf(t, func(i int) (float64, float64) { return 45720 + float64(i)/96, 1800 }))
	wantWarning(t, "times are in milliseconds", servers, traceOf(t, func(i int) (float64, float64) { return 9e5 * float64(i), 1.8e6 }))
	wantWarning(t, "releases are in milliseconds", servers, traceOf(t, func(i int) (float64, float64) { return 9e5 * float64(i), 1800 }))
	wantWarning(t, "load of 0.5 will keep about 0.25 .*set grid.load: 1;", "servers=[{type: n, busy_w: 4, speed: 2}]", steady, "grid.load=0.5")
	wantWarning(t, "utilization stays under about 0.1", "servers=[{type: n, count: 400, busy_w: 4}]", steady, "grid.load=1")
	wantWarning(t, "offers 2.02 times the work", "servers=[{type: n, processors: 8, busy_w: 4}]", steady)
}

func TestAThinStartInsideAWindowIsCountedFromTheFilesZero(t *testing.T) {
	content := ""
	for i, submitS := range []int{500, 1500, 1e6} {
		for j := range 1 + i/2*40 {
			content += fmt.Sprintf("%d %d 0 600 4 -1 -1 4 600 -1 1 1 1 1 1 1 -1 -1\n", 10*i+j, submitS+600*j)
		}
	}
	trace := "workload.trace=" + inputtest.Write(t, "jobs.swf", content)
	wantWarning(t, "workload.from_s: 999500 ", trace, "workload.from_s=1")
	wantWarning(t, "", trace, "workload.from_s=999500")
}

func TestARoomIsInspectedBesideAProgramsObjective(t *testing.T) {
	mine := policy.Objective{Name: "mine", Version: "1", Cost: func(policy.Candidate) float64 { return 0 }}
	room, err := InspectRoom(load.Source{Overrides: []string{"grid.heuristic=mine"}, Objectives: []policy.Objective{mine}})
	if err != nil || room.Slots != 50 {
		t.Errorf("got %+v, %v", room, err)
	}
}

func TestTheMemoryOfATimelineCountsItsRows(t *testing.T) {
	workerBytes := func(overrides ...string) float64 {
		p, err := load.From(load.Source{Overrides: append(overrides, "workload.hours=1000")})
		if err != nil {
			t.Fatal(err)
		}
		return Describe(p).WorkerMemoryBytes
	}
	const timeline, jobs, minutes = "output.timeline=true", 100_000, 60_000
	carbon := "electricity.carbon=" + inputtest.Write(t, "carbon.csv", "time_s,carbon\n0,100\n60,200\n")
	leastRowBytes := 2 * float64(reflect.TypeFor[sim.Sample]().Size()) // the heap grows to twice what is live
	plain := workerBytes(timeline)
	for name, c := range map[string]struct{ bytes, rows float64 }{
		"jobs":     {plain - workerBytes(), 2 * jobs},
		"sleep":    {workerBytes(timeline, "power.sleep_after_s=60") - plain, jobs},
		"a signal": {workerBytes(timeline, carbon, "electricity.repeat=true") - plain, minutes},
	} {
		if each := c.bytes / c.rows; each < leastRowBytes || each > 1.5*leastRowBytes {
			t.Errorf("the rows of %s are reckoned at %.0f bytes each, and take %.0f", name, each, leastRowBytes)
		}
	}
}

func TestChecksOfACap(t *testing.T) {
	capOf := func(rows string) string {
		return "power.cap_w=" + inputtest.Write(t, "cap.csv", "time_s,cap_w\n"+rows)
	}
	wantWarning(t, "as low as 6000 W, and the servers count as 6500 W", "power.cap_w=6000")
	wantWarning(t, "count as 10000 W", "power.cap_w=9000", "power.sleep_after_s=60", "server.boot_w=200")
	wantWarning(t, "", capOf("0,9000\n3600,8000\n7200,9000\n"), "electricity.repeat=true")
	wantWarning(t, "repeats every", capOf("0,9000\n3600,8000\n7200,9000\n9000,8000\n"), "electricity.repeat=true")
	wantWarning(t, "", capOf("0,9000\n60,8000\n")) // its last row holds for the rest of the run
}

func TestACapThatRepeatsKeepsTheTracesClock(t *testing.T) {
	p, err := load.From(load.Source{Overrides: []string{
		"workload.trace=" + inputtest.Write(t, "jobs.csv", "submit,runtime_s,processors\n2023-03-01T06:00:00Z,60,1\n"),
		"power.cap_w=" + inputtest.Write(t, "cap.csv", "time,cap_w\n2024-01-01T00:00Z,9000\n2024-01-01T12:00Z,8000\n"),
		"workload.fields.release=submit", "electricity.repeat=true",
	}})
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(startNotes(p), ""); !strings.Contains(got, "Time 0 is 2023-03-01") {
		t.Errorf("got %q", got)
	}
}
