package sweep_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

// combinedFiles has a trace of 48 jobs of half an hour, one an hour, and signals of one day and of ten.
var combinedFiles = func() map[string]string {
	jobs := "id,release_s,runtime_s,processors,queue\n"
	for i := range 48 {
		jobs += fmt.Sprintf("%d,%d,1800,450,%c\n", i, 3600*i, "ab"[i%2])
	}
	return map[string]string{
		"jobs.csv":   jobs,
		"ages.csv":   "release_s,runtime_s,processors\n0,60,1\n9e11,60,1\n",
		"day.csv":    "time_s,carbon\n0,100\n43200,200\n",
		"days.csv":   "time_s,carbon\n0,100\n432000,200\n",
		"design.csv": "power.sleep_after_s\n2w\n90\n",
	}
}()

func loadBesideFiles(t *testing.T, spec string) (*sweep.Plan, error) {
	t.Helper()
	dir := t.TempDir()
	for name, content := range combinedFiles {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: filepath.Join(dir, "a.yaml"), Text: []byte(spec)}}})
}

func mustLoad(t *testing.T, spec string) *sweep.Plan {
	t.Helper()
	plan, err := loadBesideFiles(t, spec)
	if err != nil {
		t.Fatalf("%s\n%v", spec, err)
	}
	return plan
}

func mustRun(t *testing.T, spec string) (dir, warnings string) {
	t.Helper()
	dir = t.TempDir()
	outcome, err := mustLoad(t, spec).Run(t.Context(), dir, sweep.Options{Workers: 1})
	if err != nil {
		t.Fatalf("%s\n%v", spec, err)
	}
	return dir, strings.Join(outcome.Warnings, "\n")
}

const withJobs = "workload.trace: jobs.csv\n"

func TestSettingsAreCheckedAtTheirOwnLoadsAndByThemselves(t *testing.T) {
	for spec, refusal := range map[string]string{
		"workload.trace: ages.csv":               "",
		withJobs + "meter.from_s: 5d":            "set meter.from_s before meter.to_s",
		withJobs + "electricity.carbon: day.csv": "jobs are released until",

		withJobs + "scenarios.s: [{load: 0.1, meter.from_s: 3d}, {load: 0.9}]":              "",
		withJobs + "scenarios.s: [{load: 0.9, electricity.carbon: day.csv}, {load: 0.1}]":   "",
		withJobs + "scenarios.s: [{load: 0.9}, {load: 0.01, electricity.carbon: days.csv}]": "jobs are released until",

		"scenarios.site: {a: {room.pue: 1.2}, b: {room.cop.c: 0.6}}":            "",
		"room.cop.c: 0.6\nscenarios.site: {a: {room.pue: 1.2}, b: {load: 0.4}}": "in the scenario site a",
	} {
		_, err := loadBesideFiles(t, spec)
		if (err == nil) != (refusal == "") || err != nil && !strings.Contains(err.Error(), refusal) {
			t.Errorf("%s\ngives %v, want %q", spec, err, refusal)
		}
	}
}

func TestScenariosThatDifferOnlyInSeedsAllHavePeriods(t *testing.T) {
	dir, _ := mustRun(t, withJobs+"scenarios.part: {a: {seeds: [1, 2]}, b: {seeds: [2, 3]}}")
	folder, err := output.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range folder.Points {
		for _, run := range point.Runs {
			if len(run.Periods) != 1 {
				t.Errorf("seed %d has %d periods, want 1", run.Seed, len(run.Periods))
			}
		}
	}
}

func TestAFolderWithAnEmptyOrHiddenValueOpensAgain(t *testing.T) {
	for _, axis := range []string{
		"grid.workload.where: [{}, {queue: a}]",
		"room.rows: 2\ngrid.room.rows: [1, 2]",
		"grid.workload.skip_jobs: [[], [3, 4]]",
		"workload.where: {queue: a}\nscenarios.kept: {some: {}, all: {workload.where: {}}}",
	} {
		dir, _ := mustRun(t, withJobs+"grid.seeds: 1\n"+axis)
		if status, err := sweep.Inspect(t.Context(), dir); err != nil || status.Done != 2 {
			t.Errorf("%s\ngives %d runs and %v, want 2", axis, status.Done, err)
		}
	}
}

func TestStatusNamesOnlyTheSeedsOfEachScenario(t *testing.T) {
	plan, dir := mustLoad(t, "workload.hours: 0.05\nscenarios.part: {a: {seeds: 4}, b: {seeds: [2, 3, 9, 8]}}"), t.TempDir()
	if _, err := plan.Run(t.Context(), dir, sweep.Options{Shard: 0, Shards: 3}); err != nil {
		t.Fatal(err)
	}
	status, err := sweep.Inspect(t.Context(), dir)
	got := strings.Join(status.MissingPoints, "\n")
	if err != nil || !strings.Contains(got, "part=a: seeds 3 to 4\n") || !strings.HasSuffix(got, "part=b: seeds 3, 9, 8") {
		t.Errorf("got %s and %v", got, err)
	}
}

func TestATableOfScenariosTakesWeeks(t *testing.T) {
	if axes := fmt.Sprint(mustLoad(t, "scenarios.point: design.csv").Outline().Axes); !strings.Contains(axes, "1.2096e+06, 90") {
		t.Errorf("the axes are %s, want two weeks in seconds", axes)
	}
}

func TestUnequalSpansAreToldOnlyOfWholeRunsWithTheSameJobs(t *testing.T) {
	const slowed = "workload.hours: 1\ngrid: {seeds: 1, power.frequency: [1, 0.5]}\n"
	for spec, want := range map[string]bool{
		slowed:                         true,
		slowed + "meter.period_s: 10m": false,
		"workload.hours: 0.05\nscenarios.part: {a: {seeds: [1, 2, 3]}, b: {seeds: [4, 5, 6]}}": false,
	} {
		if _, warnings := mustRun(t, spec); strings.Contains(warnings, "spans that differ") != want {
			t.Errorf("%s\nwarns %q", spec, warnings)
		}
	}
}

func TestEveryFormulaThatNeedsTemperaturesIsWarnedOf(t *testing.T) {
	plan := mustLoad(t, "room.pue: 1.3\ngrid.power.frequency: [0.8, 0.5 + supply_c / 100]")
	if warnings := strings.Join(plan.Warnings(), "\n"); !strings.Contains(warnings, "power.frequency needs temperatures") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestAnOrderThatSeesThePresentIsExpectedToTakeLonger(t *testing.T) {
	seconds := func(order string) float64 {
		return mustLoad(t, "workload.hours: 100\ngrid.load: 1.5\nscheduler.order: "+order).Outline().CoreSeconds
	}
	if fixed, present := seconds("release_s"), seconds("release_s - now_s"); present < 10*fixed {
		t.Errorf("it is expected to take %v s, and a fixed order %v s", present, fixed)
	}
}
