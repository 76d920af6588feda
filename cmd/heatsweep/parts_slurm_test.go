//go:build integration && linux

package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAFolderOfPartsOnASlurm(t *testing.T) {
	runOnSlurm(t, site{}, slurmCase{"the tasks read the copy in inputs", func(w onSlurm) {
		for _, part := range []string{"u=a/part-0.parquet", "u=b/part-0.parquet"} {
			content, err := os.ReadFile(filepath.Join("testdata", "traces", "parts.parquet", part))
			w.check(err)
			w.write(filepath.Join("jobs", part), string(content))
		}
		w.write("spec.yaml", "{workload: {trace: jobs, where: {u: b}}, grid: {seeds: 4}}")
		w.run("run", "spec.yaml", "--out", "local")
		w.close()
		w.says(w.submit("--tasks", "2"), "in 2 tasks")
		w.check(os.RemoveAll(w.path("jobs")))
		w.open()
		w.awaitEmptyQueue()
		w.sameTables("out", "local")
	}})
}
