package trace

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
)

func TestMain(m *testing.M) { inputtest.RunWithFixedSeed(m) }

// listing writes rows as sacct does. "@8:00" stands for that time on one day.
func listing(rows ...string) string {
	return shortTime.ReplaceAllStringFunc(strings.Join(rows, "\n")+"\n", func(short string) string {
		return fmt.Sprintf("2025-05-06T%05s:00", short[1:])
	})
}

var shortTime = regexp.MustCompile(`@\d+:\d\d`)

// jobsOf gives each job as "ID@release:width×run time".
func jobsOf(trace *Trace) string {
	var jobs []string
	for i, job := range trace.Jobs {
		jobs = append(jobs, fmt.Sprintf("%s@%.0f:%d×%.0f", trace.IDs.Of(i), job.ReleaseS, job.Processors, job.RuntimeS))
	}
	return strings.Join(jobs, " ")
}

type logCase struct {
	content string
	options Options
	jobs    string
	counts  counts // but for those about requested times
	warning string
}

func checkLogs(t *testing.T, cases map[string]logCase) {
	for name, want := range cases {
		got, err := read(want.content, want.options)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		found := countsOf(got)
		maps.DeleteFunc(found, func(key string, _ int64) bool { return strings.HasSuffix(key, "requested_time") })
		warnings := strings.Join(got.Warnings, "\n")
		if jobsOf(got) != want.jobs || !maps.Equal(found, want.counts) ||
			!strings.Contains(warnings, want.warning) || want.warning == "" && warnings != "" {
			t.Errorf("%s:\ngot  %s %v %q\nwant %s %v %q", name, jobsOf(got), found, warnings, want.jobs, want.counts, want.warning)
		}
	}
}

const timesHeader = "JobID|Submit|Start|End|Elapsed|NCPUS|State"

func TestRecordsOfOneJobAreJoined(t *testing.T) {
	checkLogs(t, map[string]logCase{
		"components, apart and ending apart": {
			content: listing(timesHeader, "2+0|@8:00|@8:00|@9:00|01:00:00|3|X", "1|@8:00|@8:00|@9:00|01:00:00|1|X",
				"2+1|2025-05-06T08:00:01|@8:00|@8:20|00:20:00|1|X"),
			jobs: "2@0:4×3000 1@0:1×3600", counts: counts{"joined_parts": 1},
		},
		"components, requeued and listed again": {
			content: listing(timesHeader, "2+0|@8:00|@8:00|@8:01|00:01:00|1|REQUEUED", "2+0|@8:01|@8:05|@9:05|01:00:00|1|X",
				"2+1|@8:00|@8:00|@8:01|00:01:00|2|REQUEUED", "2+1|@8:01|@8:05|@9:05|01:00:00|2|X", "2+1|@8:01|@8:05|@9:05|01:00:00|2|X"),
			jobs: "2@0:3×60 2@60:3×3600", counts: counts{"joined_parts": 2, "further_runs": 2, "duplicates": 1, "unsorted": 1},
		},
		"truncated periods in any order, one of them overlapping": {
			content: listing(timesHeader, "1|@8:00|@12:00|@13:00|01:00:00|2|X", "1|@8:00|@8:00|@10:00|02:00:00|2|RUNNING",
				"1|@8:00|@9:00|@12:00|03:00:00|2|X"),
			jobs: "1@0:2×18000", counts: counts{"joined_parts": 2},
		},
		"a truncated period and the whole": {
			content: listing(timesHeader, "1|@8:00|@9:00|@10:00|01:00:00|2|X", "1|@8:00|@8:00|@11:00|03:00:00|2|X"),
			jobs:    "1@0:2×10800", counts: counts{"duplicates": 1},
		},
		"caught while running, and then with other columns": {
			content: listing(timesHeader, "1|@8:00|@8:00|Unknown|00:10:00|2|RUNNING", "NCPUS|JobID|Elapsed|Start|Submit", "2|1|01:00:00|@8:00|@8:00"),
			jobs:    "1@0:2×3600", counts: counts{"duplicates": 1},
		},
		"runs of a requeued job, listed twice": {
			content: strings.Repeat(listing(timesHeader, "1|@8:00|@8:00|@8:30|00:30:00|2|REQUEUED", "1|@8:30|@9:00|@10:00|01:00:00|2|X"), 2),
			jobs:    "1@0:2×1800 1@1800:2×3600", counts: counts{"further_runs": 1, "duplicates": 2},
		},
		"one ID on two clusters": {
			content: listing("Cluster|"+timesHeader, "a|1|@8:00|@8:00|@9:00|01:00:00|2|X", "b|1|@8:00|@8:00|@9:00|01:00:00|4|X"),
			jobs:    "1@0:2×3600 1@0:4×3600",
		},
		"one ID twice at once": {
			content: listing(timesHeader, "1|@8:00|@8:00|@11:00|03:00:00|2|X", "1|@9:00|@9:00|@12:00|03:00:00|2|X"),
			jobs:    "1@0:2×10800 1@3600:2×10800", counts: counts{"further_runs": 1}, warning: "add Cluster",
		},
	})
}

func TestOddRowsAreMendedOrCounted(t *testing.T) {
	const header, sound = "JobID|JobName|Submit|Elapsed|NCPUS|WorkDir", "9|ok|@9:00|00:01:00|1|/w"
	checkLogs(t, map[string]logCase{
		"two readings": {
			content: listing("JobID|Submit|Elapsed|JobName|NCPUS|Comment", "1|@8:00|00:01:00|a|7|4|", "9|@9:00|00:01:00|b|1|"),
			jobs:    "9@0:1×60", counts: counts{"unreadable": 1}, warning: "f:2: a cell holds the delimiter \"|\", and NCPUS can be read in more",
		},
		"two readings of one job": {
			content: listing("JobID|JobName|Comment|Submit|Elapsed|NCPUS", "1|a|b|c|@8:00|00:01:00|2"),
			jobs:    "1@0:2×60", counts: counts{"broken_text": 1},
		},
		"two readings of the column that where asks for": {
			content: listing("JobID|JobName|Partition|Comment|Submit|Elapsed|NCPUS", "1|a|gpu|b|c|@8:00|00:01:00|2", "2|a|gpu|c|@8:00|00:01:00|2"),
			options: Options{Where: whereIs("partition", "gpu")},
			jobs:    "2@0:2×60", counts: counts{"unreadable": 1}, warning: "Partition can be read in more than one way",
		},
		"quotes in two cells": {
			content: listing(header, `1|"a|@8:00|00:01:00|2|/w"`),
			jobs:    "1@0:2×60",
		},
		"a row cut short does not swallow the next": {
			content: listing(header, "1|a", "2|b", "c|@8:00|00:01:00|2|/w", sound),
			jobs:    "2@0:2×60 9@3600:1×60", counts: counts{"unreadable": 1, "broken_text": 1}, warning: "f:2: the row has 2 cells",
		},
		"a bad time": {
			content: listing(header, "1|a|yesterday|00:01:00|2|/w", sound),
			jobs:    "9@0:1×60", counts: counts{"unreadable": 1}, warning: "unreadable: 1 of 2",
		},
		"a script in the middle": {
			content: listing("Account|JobID|Submit|SubmitLine|Elapsed|NCPUS", "x|1|@8:00|sbatch --wrap", "", "a | b", "# c|00:01:00|2"),
			jobs:    "1@0:2×60", counts: counts{"broken_text": 1},
		},
		"line breaks in two cells, after text": {
			content: listing("Account|Comment|JobID|JobName|Submit|SubmitLine|Elapsed|NCPUS", "x||1|a", "b|@8:00|-J a", "b|00:01:00|2"),
			jobs:    "1@0:2×60", counts: counts{"broken_text": 1},
		},
		"a line break in the first cell": {
			content: listing("JobName|JobID|Submit|Elapsed|NCPUS", "a", "b|1|@8:00|00:01:00|2"),
			jobs:    "1@0:2×60", counts: counts{"broken_text": 1},
		},
		"a row that was made a comment": {content: listing(header, "# 1|a|@8:00|00:01:00|2|/w", sound), jobs: "9@0:1×60"},
		"unquoted lists between commas": {
			content: listing("JobID,AllocTRES,NodeList,Submit,Elapsed", "1,billing=4,cpu=2,mem=1G,n[1,3],@8:00,00:01:00", "2,cpu=2,n1,@8:00,00:01:00"),
			jobs:    "2@0:2×60", counts: counts{"unreadable": 1}, warning: "AllocTRES can be read",
		},
		"a list between commas": {
			content: listing("JobID,AllocTRES,Submit,Elapsed", "1,billing=4,cpu=2,mem=1G,@8:00,00:01:00"),
			jobs:    "1@0:2×60", counts: counts{"broken_text": 1},
		},
		"as a spreadsheet saves it": {
			content: listing("JobID;JobName;Submit;ElapsedRaw;NCPUS;;", `1;"a;`, `b";@8:00;3.600;2,0;;`),
			jobs:    "1@0:2×3600", counts: counts{"broken_text": 1},
		},
		"the table for the screen": {
			content: listing("JobID                     Submit    Elapsed      NCPUS    JobName ",
				"------------ ------------------- ---------- ---------- ---------- ",
				"1            @8:00 10-00:00:00          2 a long na+ ", "1234567.bat+ @8:00   00:01:00          2            "),
			jobs: "1@0:2×864000", counts: counts{"job_steps": 1},
		},
	})
}

func TestAnyDelimiter(t *testing.T) {
	for _, delimiter := range []string{"^|^", "||", "@@", "!", "\x1f", "§", "<SEP>", "xx", ";;", "\t", ";", " | "} {
		for _, end := range []string{"", "|"} {
			rows := listing("JobID|JobName|Submit|Elapsed|NCPUS"+end, "1|a|@8:00|00:01:00|2"+end, "2|b|c|@9:00|00:01:00|4"+end)
			rows = strings.ReplaceAll(rows, "|", delimiter)
			_, bare, _ := strings.Cut(rows, "\n")
			want := logCase{content: rows, jobs: "1@0:2×60 2@3600:4×60", counts: counts{"broken_text": 1}}
			headless := want
			headless.content, headless.options = bare, optionsOf("JobID,JobName,Submit,Elapsed,NCPUS")
			checkLogs(t, map[string]logCase{delimiter + end: want, delimiter + end + " with no header": headless})
		}
	}
}

// Whatever users type, and in whatever order the columns stand, the jobs are right or a warning says otherwise.
func TestFreeTextNeverMisleadsInSilence(t *testing.T) {
	names := []string{"JobID", "Submit", "Elapsed", "AllocCPUS", "State", "JobName", "Constraints", "WorkDir"}
	rapid.Check(t, func(t *rapid.T) {
		// With both a number and a line break, text can spell a whole row.
		either := rapid.SampledFrom([]string{"7", "\n"}).Draw(t, "either")
		piece := rapid.SampledFrom([]string{"|", "|", either, "a", `"`, "# ", " ", "cpu=x"})
		order := rapid.Permutation(names).Draw(t, "columns")
		lines, want := []string{strings.Join(order, "|")}, []string{}
		for i := range 3 {
			cells := map[string]string{
				"JobID": fmt.Sprint(100 + i), "Submit": "@8:00", "Elapsed": "00:01:00", "AllocCPUS": fmt.Sprint(20 + i), "State": "FAILED",
			}
			var row []string
			for _, name := range order {
				if cells[name] == "" && i > 0 {
					cells[name] = strings.Join(rapid.SliceOfN(piece, 0, 4).Draw(t, name), "")
				}
				row = append(row, cells[name])
			}
			lines, want = append(lines, strings.Join(row, "|")), append(want, fmt.Sprintf("%d@0:%d×60", 100+i, 20+i))
		}
		got, err := read(listing(lines...), Options{})
		if err != nil {
			if !strings.Contains(err.Error(), "unreadable rows") {
				t.Fatal(err)
			}
			return
		}
		if jobsOf(got) != strings.Join(want, " ") && !strings.Contains(strings.Join(got.Warnings, ""), "unreadable") {
			t.Fatalf("got %s from\n%s", jobsOf(got), listing(lines...))
		}
	})
}

func TestTimesOfAJob(t *testing.T) {
	const held = "JobID|Submit|Eligible|Start|Elapsed|NCPUS"
	checkLogs(t, map[string]logCase{
		"Elapsed has left out suspension already": {
			content: listing("JobID|Submit|Start|End|Elapsed|Suspended|NCPUS", "1|@8:00|@8:00|@10:00|01:00:00|01:00:00|1"),
			jobs:    "1@0:1×3600",
		},
		"an hour's suspension is no clock change": {
			content: listing(timesHeader, "1|@8:00|@8:00|@10:00|01:00:00|1|X"), jobs: "1@0:1×3600",
		},
		"Elapsed shows a clock change": {
			content: listing(timesHeader, "1|2025-03-09T01:00:00|2025-03-09T01:00:00|2025-03-09T04:00:00|02:00:00|1|X"),
			jobs:    "1@0:1×7200", warning: "A clock change falls inside",
		},
		"UTC over the same night": {
			content: listing(timesHeader, "1|2025-03-09T01:00:00|2025-03-09T01:00:00|2025-03-09T04:00:00|03:00:00|1|X"), jobs: "1@0:1×10800",
		},
		"nothing can show it": {
			content: listing("JobID|Submit|Start|End|NCPUS", "1|2025-03-30T01:40:00|2025-03-30T01:40:00|2025-03-30T03:10:00|1"),
			jobs:    "1@0:1×5400", warning: "If that clock change applies",
		},
		"times with offsets": {
			content: listing("JobID|Submit|Start|End|NCPUS", "1|2025-03-30T01:40:00+0100|2025-03-30T01:40:00+0100|2025-03-30T03:10:00+0200|1"),
			jobs:    "1@0:1×1800",
		},
		"eligible, unknown, and after the start": {
			content: listing(held, "1|@8:00|@10:00|@10:00|00:01:00|1", "2|@8:00|Unknown|@9:00|00:01:00|1", "3|@8:00|@12:00|@11:00|00:01:00|1"),
			options: Options{FromEligible: true}, jobs: "2@0:1×60 1@7200:1×60 3@10800:1×60", counts: counts{"unsorted": 1},
		},
		"the hold after a requeue is no dependency": {content: listing(held, "1|@8:00|@8:02|@8:02|00:01:00|1"), jobs: "1@0:1×60"},
	})
}

func TestChoosingJobs(t *testing.T) {
	log := listing("JobID|Partition|State|Submit|Elapsed|NCPUS|AllocTRES",
		"1|cpu|COMPLETED|@7:00|00:01:00|8|cpu=8",
		"2_0|gpu-a|CANCELLED by 5|@8:00|00:01:00|8|cpu=8,gres/gpu:a100=2,gres/gpu=2,gres/gpumem=80G",
		"2_1|GPU-b|COMPLETED|@9:00|00:01:00|8|cpu=8,gres/gpu:a100=1,gres/gpu:v100=2")
	where := func(column string, values ...string) Options { return Options{Where: whereIs(column, values...)} }
	checkLogs(t, map[string]logCase{
		"a pattern": {log, where("partition", "gpu-*"), "2_0@0:8×60 2_1@3600:8×60", counts{"not_matching": 1}, ""},
		"a state":   {log, where("State", "cancelled"), "2_0@0:8×60", counts{"not_matching": 2}, ""},
		"a slip":    {log, where("Partition", "cpu", "gup"), "1@0:8×60", counts{"not_matching": 2}, `no row has "gup"`},
		"GPUs":      {log, Options{ByGPU: true}, "2_0@0:2×60 2_1@3600:3×60", counts{"no_gpu": 1}, ""},
		"an array":  {log, Options{SkipJobs: []string{"2", "5"}}, "1@0:8×60", counts{"skipped": 2}, `no job has the ID "5"`},
		"a task":    {log, Options{SkipJobs: []string{"2_0"}}, "1@0:8×60 2_1@7200:8×60", counts{"skipped": 1}, ""},
		"a window":  {log, Options{FromS: 1}, "2_0@0:8×60 2_1@3600:8×60", counts{"before_window": 1}, ""},
	})
	for want, options := range map[string]Options{
		`names the column "QOS", but the columns are "JobID", "Partition"`: where("QOS", "a"),
		`(there are "cpu", "gpu-a", "GPU-b")`:                              where("Partition", "big"),
		"no Eligible, which workload.release: eligible needs":              {FromEligible: true},
	} {
		_, err := read(log, options)
		inputtest.WantError(t, err, want)
	}
	_, err := read(sacctHeader+sacctRows, Options{ByGPU: true})
	inputtest.WantError(t, err, "no AllocTRES, which workload.resource: gpu needs")
	_, err = read(swfSample, Options{ByGPU: true})
	inputtest.WantError(t, err, "does not give the jobs' GPUs")
}

func TestLogsThatAreRefusedSayWhatToDo(t *testing.T) {
	gridEngine := "all.q:n1:staff:ann:run:17:sge:0:1700000000:1700000010:1700000070" + strings.Repeat(":0", 34) + "\n"
	for content, want := range map[string][2]string{
		"{\n \"meta\": {\n  \"Slurm\": {}\n },\n \"jobs\": [{\"job_id\": 1}]\n}\n": {"sacct --json", sacctRemedy},
		`{"jobs":[{"time":{"elapsed":4,"submission":1700000000}}]}`:                {"sacct --json", sacctRemedy},
		"JobID|JobIDRaw|MaxVMSize|AllocCPUS|Elapsed|State\n1|1||2|00:01:00|X\n":    {"sacct -l", sacctRemedy},
		"JobId=5 UserId=ann(7) Name=a JobState=COMPLETED\n":                        {"job completion log", sacctRemedy},
		"05/06/2025 08:00:00;E;17.head;user=ann queue=batch qtime=1746518400\n":    {"PBS", "qtime"},
		`"JOB_FINISH" "10.1" 1700000070 17 1000 33554434 4 1700000000 0 0` + "\n":  {"LSF", "submitTime"},
		"# Version: 8.1.9\n" + gridEngine:                                          {"Grid Engine", "ru_wallclock"},
		"======\nqname        all.q\nhostname     n1\njobnumber    17\n":           {"qacct", "qsub_time"},
		listing("JobID,Submit,Elapsed,NCPUS", "1,@8:00,00:01:00,1", "2,@8:00,11:09,1"): {
			"f:3: Elapsed: \"11:09\" may be hours and minutes (40140 s)", "minutes and seconds (669 s)",
		},
		listing(timesHeader, "1|@8:00|||00:01:00|1|X") + strings.Repeat("2|5/6/25|||00:01:00|1|X\n", 4): {
			"f:3: Submit: \"5/6/25\" is not a time", "unreadable rows: 4 of 5",
		},
	} {
		for _, saved := range inputtest.Saved(content) {
			_, err := read(saved, Options{})
			inputtest.WantError(t, err, want[0])
			inputtest.WantError(t, err, want[1])
		}
	}
}

func TestBlankLinesInAListingWithAnySeparator(t *testing.T) {
	const listing = "JobID|Submit|Elapsed|NCPUS\n\n1|2024-01-01T00:00:00|01:00:00|4\n \n2|2024-01-01T00:10:00|00:30:00|2\n\n"
	want := []workload.Job{job(0, 3600, 0, 4), job(600, 1800, 0, 2)}
	for _, separator := range sheet.Separators {
		got, err := read(strings.ReplaceAll(listing, "|", string(separator)), Options{})
		if err != nil || !slices.Equal(got.Jobs, want) || got.Notes[0].LeftOut {
			t.Errorf("%q: got %+v, %v", separator, got, err)
		}
	}
}
