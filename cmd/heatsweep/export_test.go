package main

import "testing"

func TestExportGivesEachJobOneRowAndPicksARunByItsAxes(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("jobs.csv", "id,release_s,runtime_s,processors\nnarrow,0,100,1\nwide,10,100,4\n")
	w.write("spec.yaml", "{servers: [{type: n, count: 4, processors: 1, busy_w: 10}], workload: {trace: jobs.csv},\n"+
		"grid: {room.redline_c: [22, 25], seeds: 2}, output: {jobs: true}}")
	w.run("run", "spec.yaml", "--out", "out")
	perJob := []string{"export", "out", "--table", "jobs", "--per-job"}
	if all := w.parseCSV(w.run(perJob...).stdout); len(all) != 4*2 {
		t.Errorf("got %d rows for four runs of two jobs", len(all))
	}
	jobs := w.parseCSV(w.run(append(perJob, "--where", "room.redline_c=25.0", "--where", "seed=2")...).stdout)
	if len(jobs) != 2 {
		t.Fatalf("got %v", jobs)
	}
	for column, want := range map[string]string{
		"run_id": w.export("out", "runs")[3]["run_id"], "job_id": "wide", "processors": "4", "servers": "4", "power_w": "40", "wait_s": "90",
	} {
		if jobs[1][column] != want {
			t.Errorf("%s: got %s, want %s", column, jobs[1][column], want)
		}
	}
	w.expect(w.try(append(perJob, "--where", "seed=2")...), exitBadInput, "several runs match", "--where room.redline_c=22")
	w.expect(w.try(append(perJob, "--where", "seed=3")...), exitBadInput, "no run has seed=3")
	w.expect(w.try(append(perJob, "--where", "colour=red")...), exitBadInput, "room.redline_c")
	w.expect(w.try("export", "out", "--per-job"), exitBadInput, "--table jobs")
}
