//go:build integration && linux

package main

import "testing"

func TestScenariosOnASlurm(t *testing.T) {
	runOnSlurm(t, site{}, slurmCase{"a table of scenarios that names files", func(w onSlurm) {
		w.writeDesign()
		w.says(w.submit("--tasks", "3"), "in 3 tasks")
		w.endsLikeALocalRun()
	}})
}
