package trace

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

func read(content string, options Options) (*Trace, error) {
	file, err := text.NewFile("f", strings.NewReader(content), 1<<30)
	if err != nil {
		return nil, err
	}
	options.Applications = []string{"fft", "Café"}
	return parse(file, options, limit{jobLimit: maxJobs})
}

func job(releaseS, runtimeS, requestedS float64, processors int32) workload.Job {
	return workload.Job{ReleaseS: releaseS, RuntimeS: runtimeS, RequestedS: requestedS, Processors: processors, Application: workload.NoApplication}
}

func whereIs(column string, values ...string) []sheet.Condition {
	return []sheet.Condition{{Column: column, Values: values}}
}

type counts = map[string]int64

func countsOf(trace *Trace) counts {
	all := counts{}
	for _, note := range trace.Notes {
		all[note.Key] = note.Jobs
	}
	return all
}

const swfRest = " 1 1 -1 -1 -1 -1 -1\n"

const (
	swfSample = "; Installation: Café\n; MaxProcs: 64\n" +
		"1  50 0    0  4 -1 -1  4 100 -1 0" + swfRest +
		"2 100 0   30  4 -1 -1  8 100 -1 1" + swfRest +
		"3 160 0 20.5 -1 -1 -1  2  10 -1 1" + swfRest +
		"4 130 0   10  1 -1 -1 -1  -1 -1 1" + swfRest +
		"4 130 0    6  1 -1 -1 -1  -1 -1 2" + swfRest +
		"5 170 0   10  0 -1 -1 -1  -1 -1 5" + swfRest +
		"6  -1 0   10  1 -1 -1 -1  -1 -1 1" + swfRest
	sacctHeader = "JobID|JobName|Submit|Elapsed|Timelimit|AllocCPUS|ReqCPUS|State\n"
	sacctRows   = "7|\"café|2024-03-31T01:59:00|1-01:00:05|2-00:00:00|8|4|COMPLETED\n" +
		"7.batch|batch|2024-03-31T01:59:00|1-01:00:05||8|8|COMPLETED\n" +
		"8_[1-9]|b|2024-03-31T01:00:00|00:00:00|UNLIMITED|0|2|PENDING\n" +
		"9_1|c|2024-03-31T03:00:00|01:30|Partition_Limit|0|2|RUNNING\n"
	csvSample = "release_s,application,processors,runtime_s,requested_s\n5.5,CAFÉ,2,,60\n7,other,1,30,60\n9,fft,1,0,60\n"
)

var (
	sacctJobs   = []workload.Job{job(0, 90005, 172800, 8), job(3660, 90, 0, 2)}
	sacctCounts = counts{"job_steps": 1, "no_run_time": 1, "width_from_request": 1, "still_running": 1, "no_requested_time": 1}
	csvJobs     = []workload.Job{{ReleaseS: 5.5, RequestedS: 60, Processors: 2, Application: 1}, job(7, 30, 60, 1)}
	oneJob      = []workload.Job{job(0, 60, 120, 2)}
)

var samples = []struct {
	name, content, columns, format string
	jobs                           []workload.Job
	counts                         counts
}{
	{"SWF", swfSample, "", SWF, []workload.Job{job(0, 30, 100, 4), job(30, 10, 0, 1), job(60, 20.5, 10, 2)}, counts{
		"no_run_time": 1, "no_width": 1, "no_submit_time": 1, "partial_records": 1, "unsorted": 1,
		"width_from_request": 1, "no_requested_time": 1, "short_requested_time": 1,
	}},
	{"SWF under a title", "Jobs of 2024\n; Submit, Start, End\n1\t9\t0\t60\t2\t-1\t-1\t2\t120\t-1\t1" + swfRest, "", SWF, oneJob, nil},
	{"parsable2", sacctHeader + sacctRows, "", Sacct, sacctJobs, sacctCounts},
	{"parsable", strings.ReplaceAll(sacctHeader+sacctRows, "\n", "|\n"), "", Sacct, sacctJobs, sacctCounts},
	{"no header", sacctRows, strings.ReplaceAll(strings.TrimSpace(sacctHeader), "|", ","), Sacct, sacctJobs, sacctCounts},
	{"a header goes first", "$ sacct -P\n" + sacctHeader + sacctRows, "Submit,Elapsed,NCPUS", Sacct, sacctJobs, sacctCounts},
	{"raw fields", "JobIDRaw,Submit,ElapsedRaw,TimelimitRaw,NCPUS\n1,1700000000,60,2,2\n", "", Sacct, oneJob, nil},
	{"start and end", "JobID|Submit|Start|End|Timelimit|AllocTRES\n1|2024-01-01 00:00:00|2024-01-01T02:00:00+01:00|2024-01-01T01:01:00Z|02:00|billing=9,cpu=2\n",
		"", Sacct, oneJob, nil},
	{"shortened count", "JobID|Submit|Elapsed|Timelimit|NCPUS\n1|5|01:00|02:00|1.50K\n", "", Sacct, []workload.Job{job(0, 60, 120, 1536)}, nil},
	{"joined listings", sacctHeader + "1|a|5|00:20|02:00|2|2|X\n" + sacctHeader + "1|a|5|01:00|02:00|2|2|X\n", "", Sacct, oneJob, counts{"duplicates": 1}},
	{"separator in a name", sacctHeader + "1|a|b|5|01:00|02:00|2|2|X\n", "", Sacct, oneJob, counts{"broken_text": 1}},
	{"line break in a name", sacctHeader + "1|a\nb\nc|5|01:00|02:00|2|2|X\n", "", Sacct, oneJob, counts{"broken_text": 1}},
	{"script in the last column", "JobID|JobName|Submit|Elapsed|Timelimit|NCPUS|SubmitLine\n1|a|5|01:00|02:00|2|sbatch --wrap a | b\nc | d\n",
		"", Sacct, oneJob, counts{"broken_text": 1}},
	{"CSV", csvSample, "", CSV, csvJobs, counts{"no_run_time": 1}},
	{"CSV from a spreadsheet", "Jobs\n\nProcessors;State;Release (s);Requested_S;Runtime s;Application\n2;x;5,5;60;;café\n;;;;;\n1;y;7;60;30;\n", "", CSV, csvJobs, nil},
	{"CSV with no header", "0;2;60;120\n", "release_s,processors,runtime_s,requested_s", CSV, oneJob, nil},
}

func optionsOf(columns string) Options {
	return Options{Columns: strings.FieldsFunc(columns, func(r rune) bool { return r == ',' })}
}

func TestFormatsInEverySavedForm(t *testing.T) {
	for _, sample := range samples {
		for form, content := range inputtest.Saved(sample.content) {
			got, err := read(content, optionsOf(sample.columns))
			if err != nil {
				t.Errorf("%s, %s: %v", sample.name, form, err)
			} else if got.Format != sample.format || !slices.Equal(got.Jobs, sample.jobs) || !maps.Equal(countsOf(got), sample.counts) {
				t.Errorf("%s, %s: got %s %v %v\nwant %s %v %v", sample.name, form, got.Format, got.Jobs, countsOf(got), sample.format, sample.jobs, sample.counts)
			}
		}
	}
}

func TestWindowAndJobLimit(t *testing.T) {
	swf, csv := "", "release_s,processors,runtime_s,requested_s\n"
	for _, i := range []int{5, 0, 1, 2, 3, 4} {
		swf += fmt.Sprintf("%d %d 0 %d 1 -1 -1 1 9 -1 1%s", i, 1000+10*i, i+1, swfRest)
		csv += fmt.Sprintf("%d,1,%d,9\n", 10*i, i+1)
	}
	for content, want := range map[string][]workload.Job{swf: {job(0, 2, 9, 1), job(10, 3, 9, 1)}, csv: {job(10, 2, 9, 1), job(20, 3, 9, 1)}} {
		got, err := read(content, Options{FromS: 10, ToS: 40, MaxJobs: 2})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(got.Jobs, want) || !maps.Equal(countsOf(got), counts{"before_window": 1, "after_window": 2, "past_max_jobs": 1, "unsorted": 5}) {
			t.Errorf("got %v, %v", got.Jobs, got.Notes)
		}
		_, err = read(content, Options{FromS: 51})
		inputtest.WantError(t, err, "no job lies between workload.from_s and workload.to_s (the last is released at 50 s)")
	}
}

var refusals = map[string]string{
	"":                 "f: the file is empty",
	sacctRows:          "set workload.columns",
	"0.5 0.1\n0.1 0.5": "a line of SWF has 18 numbers",
	swfSample + "7 200 0 10 1 -1 -1 1 1 -1 1 1":      "f:10: the line has 12 fields",
	swfSample + "7 x 0 1 1 1 1 1 1 1 1" + swfRest:    `f:10: field 2: "x" is not a number`,
	"x 0 0 1 1 1 1 1 1 1 1" + swfRest + swfSample:    `f:1: field 1: "x" is not a number`,
	"1 0 0 0 1 1 1 1 1 1 1" + swfRest:                "f: the trace has no jobs; 1 left out: no positive run time",
	"JobID|State|Start|End\n":                        "no submit time (Submit) and no CPU count",
	"JobID|Submit|NCPUS\n":                           "no run time",
	"JobID   JobName State\n------- ------- -----\n": "sacct --allusers",
	sacctHeader + "1|a|01/02/2024 10:00|01:00|||2|X": `f:2: Submit: "01/02/2024 10:00" may have the day or the month first`,
	sacctHeader + "1|a|2023-02-29T00:00:00||||2|X":   "is not a time",
	sacctHeader + "1|a|5|90|||2|X":                   `f:2: Elapsed: "90" is not a duration`,
	sacctHeader + "1|a|5|01:00":                      "f:2: the row has 4 cells",
	csvSample + "9,ffts,1":                           `f:5: application: "ffts" is unknown; did you mean "fft"?`,
	csvSample + "-1,fft,1":                           "f:5: release_s: \"-1\" is not a time of 0 s or more",
	csvSample + ",fft,1":                             "f:5: release_s",
	csvSample + "#N/A,fft,1":                         "f:5: ",
	csvSample + "9,fft,1.5":                          "f:5: a job has 1.5 processors",
	csvSample + "9,fft,1e10":                         "f:5: a job has 1e+10 processors",
	csvSample + "1.7e15,fft,1":                       "f:5: a time of 1.7e+15 s is over the limit",
	"release_s,processors\n0,1":                      `f:1: the header has no column "application" or "runtime_s"`,
	"release_s,processors,runtime_h\n0,1,1":          `did you mean "runtime_s"?`,
	"release,processors,runtime_s\n0,1,1":            `did you mean "release_s"?`,
}

func TestRefusalsNameTheLineAndTheCause(t *testing.T) {
	for content, want := range refusals {
		_, err := read(content, Options{})
		inputtest.WantError(t, err, want)
	}
	_, err := read(sacctRows, optionsOf("JobID,Submit,Elapsed,NCPUS"))
	inputtest.WantError(t, err, "f:1: the row has 8 cells, but 4 columns were named")
	_, err = read(sacctRows, optionsOf("a,b"))
	inputtest.WantError(t, err, "workload.columns must name")

	file, _ := text.NewFile("f", strings.NewReader(swfSample), 1<<20)
	_, err = parse(file, Options{}, limit{jobLimit: 2})
	inputtest.WantError(t, err, "f:6: the trace is over the limit of 2 jobs")
}

func TestWarnings(t *testing.T) {
	for content, want := range map[string]string{
		"release_s,processors,runtime_s\n1700000000,1,5\n":       "the first job is released at 1700000000 s",
		"release_s,processors,runtime_s,walltime\n0,1,5,9\n":     `ignored "walltime"`,
		"Submit|Elapsed|NCPUS\n2024-01-01T00:00:00|00:00:05|1\n": "job steps look like jobs",
	} {
		if got, err := read(content, Options{}); err != nil || len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], want) {
			t.Errorf("%q: got %+v, %v", content, got, err)
		}
	}
}

func TestTimesIgnoreTheLocalZone(t *testing.T) {
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	time.Local = time.FixedZone("east", 5*3600)
	for _, stamp := range []string{"2001-09-09T01:46:40", "2001-09-09 01:46:40", "2001-09-09T03:46:40+0200", "9.9.2001 01:46:40", "1000000000"} {
		if got, err := read("JobID|Submit|Elapsed|NCPUS\n1|"+stamp+"|01:00|1\n", Options{}); err != nil || got.StartS != 1e9 {
			t.Errorf("%s: got %+v, %v", stamp, got, err)
		}
	}
}

func byRelease(a, b workload.Job) int { return cmp.Compare(a.ReleaseS, b.ReleaseS) }

func TestSortAgreesWithTheStableSortOfTheLibrary(t *testing.T) {
	release := rapid.OneOf(rapid.Float64Range(0, maxSeconds), rapid.SampledFrom([]float64{0, 1, 1.5}))
	rapid.Check(t, func(t *rapid.T) {
		var jobs []workload.Job
		for i, releaseS := range rapid.SliceOfN(release, 1, 200).Draw(t, "releases") {
			jobs = append(jobs, job(releaseS, float64(i), 0, 1))
		}
		want := slices.SortedStableFunc(slices.Values(jobs), byRelease)
		if got, _ := sortByRelease(jobs, make([]int32, len(jobs))); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// The sums come from awk, over the same files.
func TestRealFiles(t *testing.T) {
	const columns = "JobID,JobIDRaw,Cluster,Partition,QOS,Account,Group,GID,User,UID,Submit,Eligible,Start,End,Elapsed," +
		"ExitCode,State,NNodes,NCPUS,ReqCPUS,ReqMem,ReqTRES,AllocTRES,Timelimit,NodeList,JobName"
	for _, want := range []struct {
		name, columns                      string
		jobs, noRunTime, steps, processors int
		spanS, processorS                  float64
	}{
		{"swf/KTH-SP2.swf", "", 28481, 8, 0, 100, 29363618, 2024618666},
		{"swf/NASA-iPSC.swf.gz", "", 18066, 173, 0, 128, 7948936, 474238015},
		{"swf/hpc2n-excerpt.swf", "", 3145, 25, 0, 240, 4950011, 503655194},
		{"swf/wagap-2013.swf", "", 17898, 2, 0, 0, 7686036, 9647254226},
		{"sacct/26-columns-no-header.txt", columns, 4024, 261, 0, 0, 923989, 42364758},
		{"sacct/51-columns-with-steps.txt", "", 2, 0, 3, 0, 7573, 25627},
	} {
		got, err := Read(inputtest.Shared(t, want.name), optionsOf(want.columns))
		if err != nil {
			t.Fatal(err)
		}
		found, all := want, countsOf(got)
		found.jobs, found.noRunTime, found.steps, found.processors = len(got.Jobs), int(all["no_run_time"]), int(all["job_steps"]), got.HeaderProcessors
		found.spanS, found.processorS = got.Jobs[len(got.Jobs)-1].ReleaseS, 0
		for _, job := range got.Jobs {
			found.processorS += job.RuntimeS * float64(job.Processors)
		}
		if found != want {
			t.Errorf("got  %+v\nwant %+v", found, want)
		}
	}
	_, err := Read(inputtest.Shared(t, "sacct/4-columns.txt"), Options{})
	inputtest.WantError(t, err, sacctRemedy)
}

func fuzzFormat(f *testing.F, format string) {
	for _, sample := range samples {
		if sample.format == format {
			f.Add(sample.content, sample.columns)
		}
	}
	for content := range refusals {
		f.Add(content, "")
	}
	f.Fuzz(func(t *testing.T, content, columns string) {
		got, err := read(content, optionsOf(columns))
		if err != nil {
			if _, located := errors.AsType[*text.Error](err); !located {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		if !slices.IsSortedFunc(got.Jobs, byRelease) || got.Format != CSV && got.Jobs[0].ReleaseS != 0 {
			t.Errorf("not in order from time zero: %v", got.Jobs)
		}
		isTime := func(seconds float64) bool { return seconds >= 0 && seconds <= maxSeconds }
		for _, job := range got.Jobs {
			lasts := job.RuntimeS > 0 != (job.Application != workload.NoApplication)
			if !lasts || job.Processors < 1 || !isTime(job.ReleaseS) || !isTime(job.RuntimeS) || !isTime(job.RequestedS) {
				t.Errorf("cannot be played: %+v", job)
			}
		}
	})
}

func FuzzSWF(f *testing.F)   { fuzzFormat(f, SWF) }
func FuzzSacct(f *testing.F) { fuzzFormat(f, Sacct) }
func FuzzCSV(f *testing.F)   { fuzzFormat(f, CSV) }

func BenchmarkParse(b *testing.B) {
	const jobs = 1_000_000
	for _, format := range []struct {
		name, header string
		row          func(i int) string
	}{
		{SWF, "", func(i int) string {
			return fmt.Sprintf("%d %d 12 %d 8 -1 -1 8 7200 -1 1%s", i, 30*i, 1+i%5000, swfRest)
		}},
		{Sacct, sacctHeader, func(i int) string {
			return fmt.Sprintf("%d|name|%s|01:%02d:07|02:00:00|8|8|COMPLETED\n", i, time.Unix(1.7e9+30*int64(i), 0).UTC().Format("2006-01-02T15:04:05"), i%60)
		}},
		{CSV, "release_s,application,processors\n", func(i int) string { return fmt.Sprintf("%d.25,fft,8\n", 30*i) }},
		{"shuffled-csv", "release_s,application,processors\n", func(i int) string { return fmt.Sprintf("%d.25,fft,8\n", i*7919%jobs) }},
	} {
		b.Run(format.name, func(b *testing.B) {
			content := []byte(format.header)
			for i := range jobs {
				content = append(content, format.row(i)...)
			}
			file := string(content)
			b.SetBytes(int64(len(file)))
			b.ReportAllocs()
			for b.Loop() {
				if got, err := read(file, Options{}); err != nil || len(got.Jobs) != jobs {
					b.Fatal(err)
				}
			}
		})
	}
}
