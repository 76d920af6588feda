package sweep_test

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// trial is two values of a key that give different results, and what else must be set for that.
type trial struct {
	a, b string
	with string // overrides, separated by semicolons
}

const smallRoom = `
servers:
  - {type: e5-2697v2, count: 3, processors: 8}
  - {<<: {type: own, count: 3, processors: 8, busy_w: 9}, %s}
workload: {hours: 2}
grid: {load: 4, seeds: 1}`

// axisTrials has the axes that are no setting, and what a list of servers cannot say.
var axisTrials = map[string]trial{
	"grid.load": {"1", "3", ""}, "grid.heuristic": {"uniform", "min-hr", ""}, "grid.seeds": {"[1]", "[2]", ""},
	"grid.fuzzy":     {"0", "1", "grid.heuristic=energy-aware/perf-aware"},
	"grid.placement": {"gsp1", "slots.csv", ""}, "grid.servers": {"many.csv", "few.csv", "workload.hours=0.1"},
	"params.f":         {"0.5", "0.8", "power.frequency=f"},
	"server.own.count": {"1", "2", ""}, "server.idle_w": {"90", "99", ""}, "server.full_w": {"300", "400", ""},
}

// rowsByID holds the metrics of every run that a trial has made.
var rowsByID sync.Map

// runRows runs a sweep, and returns the run_id and the metrics of each row.
func runRows(t *testing.T, inputs, out, ownServers string, overrides ...string) (ids, rows []string) {
	t.Helper()
	source := sweep.Source{
		Specs: []sweep.SpecFile{{Path: "spec.yaml", Text: fmt.Appendf(nil, smallRoom, ownServers)}},
		Files: map[string]string{}, Overrides: slices.DeleteFunc(overrides, func(o string) bool { return o == "" }),
	}
	for name := range trialFiles {
		source.Files[name] = filepath.Join(inputs, name)
	}
	plan, err := sweep.Load(source)
	if err == nil {
		_, err = plan.Run(t.Context(), out, sweep.Options{Workers: 1})
	}
	if err != nil {
		t.Fatal(err)
	}
	folder, err := output.Open(out)
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range folder.Points {
		for _, run := range point.Runs {
			row := fmt.Sprint(run.Metrics, run.Periods)
			if known, _ := rowsByID.LoadOrStore(run.ID, row); known != row {
				t.Errorf("run %s is both\n%s and\n%s", run.ID, known, row)
			}
			ids, rows = append(ids, run.ID), append(rows, row)
		}
	}
	return ids, rows
}

// Every setting must reach the identity of runs and every cache. So two values
// give the same rows apart, one after the other in one folder, as an axis, and as scenarios.
func TestEveryKeyKeepsItsRunsApart(t *testing.T) {
	inputs := writeTrialFiles(t)
	plainIDs, _ := runRows(t, inputs, t.TempDir(), "")
	keys := spec.ResultKeys()
	for _, name := range spec.ServerFields() {
		keys["servers."+name] = true
	}
	for name := range axisTrials {
		keys[name] = true
	}
	for _, name := range slices.Sorted(maps.Keys(keys)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			try := cmp.Or(trials[name], axisTrials[name])
			if try == (trial{}) {
				t.Fatalf("add two values of %s to trials_test.go", name)
			}
			try.check(t, inputs, plainIDs[0], name, keys[name])
		})
	}
}

func (try trial) check(t *testing.T, inputs, plainID, name string, canBeAxis bool) {
	run := func(out, value string) (ids, rows []string) {
		if field, isField := strings.CutPrefix(name, "servers."); isField {
			ownServers := field + ": " + value
			return runRows(t, inputs, out, ownServers, strings.Split(try.with, ";")...)
		}
		return runRows(t, inputs, out, "", append(strings.Split(try.with, ";"), name+"="+value)...)
	}
	used := t.TempDir()
	idsA, rowsA := run(used, try.a)
	idsB, rowsB := run(t.TempDir(), try.b)
	if slices.Equal(idsA, idsB) || (slices.Equal(rowsA, rowsB) && !decidesOnlyFailure[name]) {
		t.Fatalf("%s and %s give the same run_id or the same row:\n%v %v\n%v %v", try.a, try.b, idsA, rowsA, idsB, rowsB)
	}
	if _, after := run(used, try.b); !slices.Equal(after, rowsB) {
		t.Errorf("after %s in its folder, %s gives\n%v, and alone\n%v", try.a, try.b, after, rowsB)
	}
	if !canBeAxis {
		return
	}
	name = strings.TrimPrefix(strings.Replace(name, "servers.", "server.own.", 1), "grid.")
	wantIDs, wantRows := slices.Concat(idsA, idsB), slices.Concat(rowsA, rowsB)
	with := strings.FieldsFunc(try.with, func(r rune) bool { return r == ';' })
	axis := fmt.Sprintf("grid.%s=[%q, %q]", name, strings.Trim(try.a, "[]"), strings.Trim(try.b, "[]"))
	ids, rows := runRows(t, inputs, t.TempDir(), "", append(slices.Clone(with), axis)...)
	if !slices.Equal(ids, wantIDs) || !slices.Equal(rows, wantRows) {
		t.Errorf("as an axis the rows are\n%v %v, and apart\n%v %v", ids, rows, wantIDs, wantRows)
	}

	// The scenarios set all that the key needs, and a first one leaves all that alone.
	scenarios, out := []string{"scenarios.case={plain: {}, a: {}, b: {}}"}, t.TempDir()
	for _, setting := range with {
		scenarios = append(scenarios, "scenarios.case.a."+setting, "scenarios.case.b."+setting)
	}
	ids, rows = runRows(t, inputs, out, "", append(scenarios, "scenarios.case.a."+name+"="+try.a, "scenarios.case.b."+name+"="+try.b)...)
	if ids[0] != plainID || !slices.Equal(ids[1:], wantIDs) || !slices.Equal(rows[1:], wantRows) {
		t.Errorf("as scenarios the rows are\n%v %v, and apart\n%v %v %v", ids, rows, plainID, wantIDs, wantRows)
	}
	// This plans the sweep again, from its manifest.
	if status, err := sweep.Inspect(t.Context(), out); err != nil || status.Done != int64(len(ids)) {
		t.Errorf("got %+v, %v", status, err)
	}
}
