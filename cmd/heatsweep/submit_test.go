package main

import (
	"strings"
	"testing"
)

func TestDryRunPrintsScriptsAndWritesNothing(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.env = []string{"PATH=" + w.dir} // no Slurm
	w.write("spec.yaml", "grid: {seeds: 5000}\nslurm: {account: 007, time: 1:30:00, options: [--qos=long]}")
	scripts := w.run("submit", "spec.yaml", "--out", "it's 5%", "--dry-run", "--tasks", "1500", "--throttle", "9", "--cpus", "4").stdout
	for _, want := range []string{
		"--account=007 --time=1:30:00 --qos=long --array=0-1000%9", "--array=0-498%9 --dependency=afterany:JOB1", "--dependency=afterany:JOB1:JOB2",
		"--cpus-per-task=4", `it'\''s 5%%/slurm/`, `"$((1001 + SLURM_ARRAY_TASK_ID))"`, "exec " + binary + " merge ",
	} {
		if !strings.Contains(scripts, want) {
			t.Errorf("no %s in:\n%s", want, scripts)
		}
	}
	w.expect(w.try("submit", "spec.yaml", "--out", "out"), exitFailure, "not on the PATH")
	if made := w.glob("*"); len(made) != 1 {
		t.Errorf("the folder holds %v", made)
	}
}
