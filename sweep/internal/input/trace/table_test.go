package trace

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
)

func withFields(release, runtime string) Options {
	return Options{Fields: Fields{Release: release, Runtime: runtime, Processors: "n"}}
}

func TestTimesOfATableInEveryForm(t *testing.T) {
	const march13 = 1710288000
	ordered := withFields("at", "took")
	ordered.DateOrder = stamp.MonthFirst
	for _, c := range []struct {
		content string
		options Options
		startS  float64
	}{
		{"at,took,n\n0,3600,2\n90,120,4\n", withFields("at", "took"), 0},
		{"at,took,n\n0,3600000,2\n90000,120000,4\n", withFields("at (ms)", "took [ms]"), 0},
		{"At (min);ElapsedMinutes;N\n0;60;2\n1,5;2;4\n", withFields("at (min)", "ElapsedMinutes"), 0},
		{"at,took,n\n2024-03-13 00:00:00,1:00:00,2\nNaT,5,1\n2024-03-13T01:01:30+01:00,0 days 00:02:00,4\n", withFields("at", "took"), march13},
		{"at,took,n\n13/03/2024 00:00,3600,2\n13/03/2024 00:01:30,120,4\n", withFields("at", "took"), march13},
		{"at,took,n\n3/12/24 24:00,3600,2\n3/13/24 12:01:30 AM,120,4\n", ordered, march13},
		{"at,took,n\n1710288000,3600,2\n0,5,1\n1710288090,120,4\n", withFields("at", "took"), march13},
		{"at,took_s,n\n1710288000000000,3600,2\n1710288090000000,120,4\n", withFields("at", "took_s"), march13},
		{"at,took,n\n45364,3600,2\n45364.0010416667,120,4\n", withFields("at (days)", "took"), march13},
		{"release_s,runtime_s,processors\n2024-03-13,3600,2\n2024-03-13 00:01:30,120,4\n", Options{}, march13},
		{"id,submission_time,duration,cpu_count,cpu_capacity\n1,1710288000000,3600000,2,1\n2,1710288090000,120000,4,1\n", Options{}, march13},
	} {
		got, err := read(c.content, c.options)
		if err != nil {
			t.Errorf("%q: %v", c.content, err)
		} else if want := []workload.Job{job(0, 3600, 0, 2), job(90, 120, 0, 4)}; !slices.Equal(got.Jobs, want) || got.StartS != c.startS {
			t.Errorf("%q: got %v from %v", c.content, got.Jobs, got.StartS)
		}
	}
}

func TestTablesThatAreRefused(t *testing.T) {
	plain := withFields("at", "took")
	for _, c := range []struct {
		content string
		options Options
		want    string
	}{
		{
			"Exported jobs\njob_id,state,Submitted at,duration,cores\n1,done,5,6,7\n", Options{},
			`f:2: the header has no column "release_s"; the columns are "job_id", "state", "Submitted at", "duration", "cores". ` +
				`Say which holds what, as in workload.fields: {release: "Submitted at", runtime: duration, processors: cores, id: job_id}`,
		},
		{"submit_time,start_time,end_time,n\n1,2,3,4\n", Options{}, "workload.fields: {release: submit_time,"},
		{"at,time,n\n1,2,3\n", plain, `f:1: workload.fields.runtime is "took", but the columns are "at", "time", "n"`},
		{"a,b,c\n1,2,3\n", plain, `f:1: workload.fields.release is "at", but the columns are "a", "b", "c"`},
		{"at,took,n\n1710288000000,5000,1\n", plain, `set workload.fields.runtime to "took (ms)" or "took (s)"`},
		{"at,took,n\n45364.25,5,1\n45365.5,5,1\n", plain, `a spreadsheet's dates; set workload.fields.release to "at (days)" or "at (s)"`},
		{"at,took,n\n01/02/2024,5,1\n", plain, `f:2: at: "01/02/2024" may have the day or the month first; set workload.date_order`},
		{"at,took,n\n2024-01-01,5,1\n7,5,1\n", plain, `f:3: at: "7" is not a date`},
		{"at,took,n\n7,5,1\n1710288000,5,1\n", plain, `f:3: at: "1710288000" is far from the first row's time`},
		{"at,took,n\n0,2:49,1\n", plain, `f:2: took: "2:49" may be hours:minutes or minutes:seconds`},
		{"JobID|Submit|Elapsed|NCPUS\n1|2024-01-01T00:00:00|01:00:00|1\n", withFields("Submit", "Elapsed"), "a sacct trace has fields of its own"},
	} {
		_, err := read(c.content, c.options)
		inputtest.WantError(t, err, c.want)
	}
}

func idsOf(trace *Trace) (ids []string) {
	for i := range trace.Jobs {
		ids = append(ids, trace.IDs.Of(i))
	}
	return ids
}

func TestATableKeepsItsIDsAndMatchingRows(t *testing.T) {
	const content = "Job ID,release_s,processors,runtime_s,queue,gpus\nb,9,8,5,gpu,2\nx,2,1,bad,cpu,0\na,3,8,5,gpu,1\n"
	got, err := read(content, Options{Where: whereIs("Queue", "gpu"), ByGPU: true})
	if err != nil {
		t.Fatal(err)
	}
	want := []workload.Job{job(3, 5, 0, 1), job(9, 5, 0, 2)}
	if !slices.Equal(got.Jobs, want) || !slices.Equal(idsOf(got), []string{"a", "b"}) || countsOf(got)["not_matching"] != 1 {
		t.Errorf("got %v, %q, %v", got.Jobs, idsOf(got), got.Notes)
	}
	if len(got.Warnings) > 0 {
		t.Errorf("every column has a use, but got %q", got.Warnings)
	}
}

const batsimSample = `{
  "nb_res": 4,
  "jobs": [
    {"id": "w!2", "subtime": 20.5, "walltime": 30, "res": 2, "profile": "long", "user": "ann"},
    {"id": 1, "subtime": 10, "res": 4, "profile": 7, "user": "ann"},
    {"id": 3, "subtime": 0, "walltime": -1, "res": 1, "profile": "mpi", "user": "bob"}
  ],
  "profiles": {
    "long": {"type": "delay", "delay": 100},
    "7": {"type": "DelayProfile", "delay": 2.5},
    "mpi": {"type": "parallel", "cpu": [1e6], "com": [0]}
  }
}
`

var onlyAnn = Options{Where: whereIs("user", "ann")}

func TestBatsimWorkload(t *testing.T) {
	forms := inputtest.Saved(batsimSample)
	forms["one long line"] = strings.NewReplacer("\n", "", `"jobs"`, strings.Repeat(" ", 5<<20)+`"jobs"`).Replace(batsimSample)
	for name, content := range forms {
		got, err := read(content, onlyAnn)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		want := []workload.Job{job(10, 2.5, 0, 4), job(20.5, 30, 30, 2)}
		if !slices.Equal(got.Jobs, want) || !slices.Equal(idsOf(got), []string{"1", "w!2"}) ||
			countsOf(got)["killed_at_walltime"] != 1 || got.HeaderProcessors != 4 {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestBatsimWorkloadsThatAreRefused(t *testing.T) {
	_, err := read(batsimSample, Options{})
	inputtest.WantError(t, err, `f: job "3": its profile, "mpi", is of type "parallel"`)
	changed := func(old, replacement string) string { return strings.Replace(batsimSample, old, replacement, 1) }
	for want, content := range map[string]string{
		`job "w!2": its profile, "long", is not among`:         changed(`"long": {`, `"other": {`),
		`job "w!2": its profile, "long", has no delay`:         changed(`"delay": 100`, `"time": 100`),
		`f:9: profile "long": delay cannot be a JSON string`:   changed(`100`, `"100"`),
		`f:10: there are two profiles named "long"`:            changed(`"7":`, `"long":`),
		`f:5: job "1": want a number for subtime, got nothing`: changed(`"subtime": 10,`, ``),
		`job "1": a job has 1.5 processors`:                    changed(`"res": 4`, `"res": 1.5`),
		`f:3: jobs must be a list`:                             changed(`"jobs": [`, `"jobs": {`),
		`f:5: the file ends inside a job`:                      strings.Split(batsimSample, `"res": 4`)[0],
		`f:14: there is more after the end`:                    batsimSample + batsimSample,
		`a value is longer than the limit of 16 MiB`:           changed(`"jobs"`, `"note": "`+strings.Repeat("x", 40<<20)+`", "jobs"`),
	} {
		_, err := read(content, onlyAnn)
		inputtest.WantError(t, err, want)
	}
}

func TestRowsThatAreLeftOutCostNoMemory(t *testing.T) {
	const rows = 200_000
	content := "id,at,took,n,queue\n1,0,5,1,gpu\n" + strings.Repeat("123456,1,5,1,cpu\n", rows)
	options := withFields("at", "took")
	options.Where = whereIs("queue", "gpu")
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	got, err := read(content, options)
	runtime.GC()
	runtime.ReadMemStats(&after)
	if err != nil || len(got.Jobs) != 1 {
		t.Fatal(got, err)
	}
	if keptBytes := int64(after.HeapAlloc) - int64(before.HeapAlloc); keptBytes > 4*rows {
		t.Errorf("one job of %d keeps %d bytes", rows, keptBytes)
	}
	runtime.KeepAlive(got)
	runtime.KeepAlive(content)
}

func checkJobs(t *testing.T, content string, options Options) {
	got, err := read(content, options)
	if err != nil {
		return
	}
	for i, job := range got.Jobs {
		inOrder := job.ReleaseS >= 0 && (i == 0 || job.ReleaseS >= got.Jobs[i-1].ReleaseS)
		if !inOrder || job.Processors < 1 || job.Application == workload.NoApplication && !(job.RuntimeS > 0 && job.RuntimeS <= maxSeconds) {
			t.Fatalf("job %d of %v is not sound", i, got.Jobs)
		}
	}
}

func FuzzBatsim(f *testing.F) {
	f.Add(batsimSample)
	f.Fuzz(func(t *testing.T, content string) { checkJobs(t, content, onlyAnn) })
}

func FuzzFields(f *testing.F) {
	for _, release := range []string{"0", "2024-03-13 00:00:00", "13/3/2024 1:00 PM", "1710288000000", "45364.5"} {
		f.Add(fmt.Sprintf("at,took_s,n\n%s,1-01:00:00,2\n%[1]s,5,1\n", release), "at")
	}
	f.Fuzz(func(t *testing.T, content, release string) { checkJobs(t, content, withFields(release, "took_s")) })
}
