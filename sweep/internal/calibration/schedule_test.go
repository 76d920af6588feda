package calibration

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

// Over 10,000 s, n1 is idle from 2,000 to 6,000, n2 but from 1,000 to 2,000, and n3 throughout.
func TestASmallScheduleByHand(t *testing.T) {
	const log = "JobID|Submit|Start|ElapsedRaw|NCPUS|NodeList\n" +
		"1|1000000000|1000000000|1500|2|n1\n2|1000000100|1000001000|1000|4|n[1-2]\n" +
		"3|1000005900|1000006000|8000|1|n1\n4|1000010000|1000010040|5|1|n2\n"
	c := calibrate(t, sweepOf(t, log, "servers=[{type: n, count: 3, processors: 4, busy_w: 1}]", "grid.load=0.9"), "", PowerFile{})
	want := &Schedule{MeanWaitS: 260, MedianWaitS: 70, Utilization: (3000 + 4000 + 4000) / 120000.0}
	for _, s := range timeoutsS {
		want.Idle = append(want.Idle, IdleShare{s, ((4000 - s) + max(0, 1000-s) + (8000 - s) + (10000 - s)) / 30000})
	}
	if diff := cmp.Diff(want, c.Recorded, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
	if s := c.Simulated; s.MeanWaitS != 0 || math.Abs(s.Utilization-11100/120000.0) > 1e-12 {
		t.Errorf("the log was not played as it is: %+v", s)
	}
}

func TestALogWithNoStartsHasNoRecordedSchedule(t *testing.T) {
	c := calibrate(t, sweepOf(t, "release_s,runtime_s,processors\n0,60,1\n"), "", PowerFile{})
	if c.Recorded != nil || c.Simulated == nil || !strings.Contains(c.Findings[0], "workload.fields.start") {
		t.Errorf("got %+v", c)
	}
}

// The recorded figures and the simulated waits come from independent scripts.
func TestBothClustersOfARealLog(t *testing.T) {
	content, err := os.ReadFile(inputtest.Shared(t, "swf/wagap-2013.swf"))
	if err != nil {
		t.Fatal(err)
	}
	logs := map[bool]*strings.Builder{true: {}, false: {}}
	for line := range strings.Lines(string(content)) {
		above, nodes := 0, strings.Split(strings.Trim(strings.Fields(line)[18], "{}"), ",")
		for _, node := range nodes {
			if node > "1250" {
				above++
			}
		}
		if above == 0 || above == len(nodes) {
			logs[above > 0].WriteString(line)
		}
	}
	for isAbove, cluster := range map[bool]struct{ servers, want string }{
		true:  {"count: 26, processors: 12", "45941 s against 17533 s; 16.0% idle"},
		false: {"count: 18, processors: 80", "56389 s against 24760 s; 8.4% idle"},
	} {
		p := sweepOf(t, logs[isAbove].String(), "servers=[{type: n, busy_w: 5, "+cluster.servers+"}]", "scheduler.queue=easy", "grid.heuristic=consolidate")
		c := calibrate(t, p, "", PowerFile{})
		got := fmt.Sprintf("%.0f s against %.0f s; %s idle", c.Recorded.MeanWaitS, c.Simulated.MeanWaitS, percent(c.Recorded.Idle[reportedTimeout].Share))
		findings := strings.Join(c.Findings, "\n")
		if t.Log(findings); got != cluster.want || len(c.Warnings) > 0 {
			t.Errorf("got %s %q\nwant %s", got, c.Warnings, cluster.want)
		}
		if !strings.Contains(findings, "overstate what sleep saves") || !strings.Contains(findings, "memory") {
			t.Error("the gap is not told")
		}
	}
}

// The spec has one server, which stands for n2: that is idle from 7,000 s on.
func TestASpecSmallerThanTheLogIsPointedOut(t *testing.T) {
	const log = "JobID|Submit|Start|ElapsedRaw|NCPUS|NodeList\n" +
		"1|1000000000|1000000000|1000|2|n1\n2|1000000000|1000000000|7000|2|n2\n" +
		"3|1000000000|1000000000|5000|2|n3\n4|1000010000|1000010000|5|1|n1\n"
	c := calibrate(t, sweepOf(t, log, "servers=[{type: n, count: 1, processors: 4, busy_w: 1}]"), "", PowerFile{})
	if got := c.Recorded.Idle[reportedTimeout].Share; got != 0.27 || !says(c.Warnings, "ran on 3 nodes") {
		t.Errorf("%v is idle, with the warnings %q", got, c.Warnings)
	}
	c = calibrate(t, sweepOf(t, log, "servers=[{type: n, count: 1, processors: 2, busy_w: 1}]"), "", PowerFile{})
	if !says(c.Warnings, "keeps 3 processors busy on average, and the servers have 2") || !says(c.Findings, "understate") {
		t.Errorf("with two processors: %q %q", c.Warnings, c.Findings)
	}
}

func TestHalfALogDoesNotStandForTheWhole(t *testing.T) {
	const someNodes = "JobID|Submit|Start|ElapsedRaw|NCPUS|NodeList\n" +
		"1|1000000000|1000000000|1000|2|n1\n2|1000005000|1000005000|1000|2|\n"
	if c := calibrate(t, sweepOf(t, someNodes), "", PowerFile{}); len(c.Recorded.Idle) > 0 {
		t.Errorf("from half of the nodes: %+v", c.Recorded)
	}
	const someStarts = "1 0 10 1000 2 -1 -1 2 -1 -1 1 1 1 1 1 1 -1 -1\n2 5000 -1 1000 2 -1 -1 2 -1 -1 1 1 1 1 1 1 -1 -1\n"
	if c := calibrate(t, sweepOf(t, someStarts), "", PowerFile{}); c.Recorded != nil {
		t.Errorf("from half of the starts: %+v", c.Recorded)
	}
}

func TestAGapMustBeLargeBothInItselfAndAsARatio(t *testing.T) {
	for _, gap := range []struct {
		recorded, simulated float64
		want                string
	}{{10, 50, "close"}, {1000, 1090, "close"}, {1000, 1110, "1.11 times"}, {0, 70, "far"}} {
		var c Calibration
		differs := c.findGap("wait", gap.recorded, gap.simulated, 60, number, "")
		if !says(c.Findings, gap.want) || differs == (gap.want == "close") {
			t.Errorf("%+v: got %v, %q", gap, differs, c.Findings)
		}
	}
}
