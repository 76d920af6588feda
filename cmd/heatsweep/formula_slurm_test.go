//go:build integration && linux

package main

import "testing"

func TestFormulasOnASlurm(t *testing.T) {
	runOnSlurm(t, site{}, slurmCase{"formulas and two kinds of hardware", func(w onSlurm) {
		w.write("few.csv", "type,count\ni7-4600U,6\ne5-2697v2,6\n")
		w.write("spec.yaml", formulaSpec+"\n  servers: [few.csv, {name: more, servers: [{type: i7-4770R, count: 20}]}]")
		edit := "objectives.edp=power_w * (duration_s > 9) * duration_s ** 2" // which no shell may touch
		w.says(w.submit("--tasks", "3", "--set", edit), "in 3 tasks")
		w.endsLikeALocalRun("--set", edit)
	}})
}
