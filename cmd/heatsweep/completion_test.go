package main

import (
	"slices"
	"strings"
	"testing"
)

func TestShellCompletion(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("o/runs.parquet", "")
	w.write("o/decision.parquet", "")
	for typed, want := range map[string][]string{
		"run --set room.red":                             {"room.redline_c="},
		"paper --set grid.scheduler.qu":                  {"grid.scheduler.queue="},
		"run --set scheduler.queue=":                     {"scheduler.queue=sjf", "scheduler.queue=fcfs", "scheduler.queue=easy"},
		"run --set room.transpose=t":                     {"room.transpose=true"},
		"plan --set grid.heuristic=uniform,min-hr/therm": {"grid.heuristic=uniform,min-hr/thermal-aware"},
		"report o --metric pue,mean_w":                   {"pue,mean_wait_s"},
		"report o --baseline perf":                       {"perf-aware"},
		"export o --table ":                              {"decision", "runs"},
		"export --table pe":                              {"periods"},
		"export --table ti":                              {"timeline"},
	} {
		lines := strings.Fields(w.run(append([]string{"__completeNoDesc"}, strings.Split(typed, " ")...)...).stdout)
		if got := lines[:len(lines)-1]; !slices.Equal(got, want) {
			t.Errorf("%q is completed as %q, want %q", typed, got, want)
		}
	}
}

func TestStarterPointsToTheSchemaBesideIt(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.run("init", "study/a.yaml")
	first, _, _ := strings.Cut(w.read("study/a.yaml"), "\n")
	name, _ := strings.CutPrefix(first, "# yaml-language-server: $schema=")
	if w.read("study", name) != w.run("schema").stdout {
		t.Errorf("%q does not lead to the schema", first)
	}
	w.write("study/"+name, "edited")
	w.expect(w.try("init", "study/b c.yaml"), 0, "heatsweep schema >", "heatsweep run 'study/b c.yaml'")
	if w.read("study", name) != "edited" {
		t.Error("init replaced a file")
	}
}
