//go:build integration && linux

package main

import "testing"

func TestOnASlurmWithAccounting(t *testing.T) {
	if !inOwnNetwork(t) {
		return
	}
	w := startCluster(t, site{accounting: true, other: true}).user(t)
	w.write("spec.yaml", smallSpec)
	w.run("run", "spec.yaml", "--out", "local")
	w.run("submit", "spec.yaml", "--out", "cluster", "--wait")
	w.sameTables("cluster", "local")
	w.awaitOutput(clusterUser+"|COMPLETED", "sacct", "--parsable2", "--format=User,State")
}
