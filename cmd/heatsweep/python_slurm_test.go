//go:build integration && linux

package main

import (
	"cmp"
	"os"
	"path/filepath"
	"testing"
)

// The frames' temporary files are gone before the first task starts, since the partition is down until then.
const submitFromPython = `
import subprocess, heatsweep, numpy as np, pandas as pd

jobs = pd.DataFrame({"release_s": np.arange(100) * 30, "runtime_s": 600, "processors": 4})
spec = {"room.matrix": np.eye(50) / 1000, "grid": {"workload.trace": {"all": jobs, "half": jobs[::2]}}}
heatsweep.run(spec, "local")

def set_partition(state):
    subprocess.run(["scontrol", "update", "PartitionName=debug", "State=" + state], check=True)

assert "sbatch" in heatsweep.submit(spec, "dry", dry_run=True).message
set_partition("DOWN")
cancelled = heatsweep.submit(spec, "cluster", tasks=2)
assert cancelled.status()["missing"] == 20
cancelled.cancel()
try:
    cancelled.wait()
    raise SystemExit("a cancelled sweep gave a result")
except heatsweep.Error as error:
    assert "20 of 20 runs are missing" in str(error)
    assert str(error).endswith(f"heatsweep.Submission({str(cancelled.path)!r}).resume()")
assert "20 runs in 3 tasks" in cancelled.resume(tasks=3, sbatch=["--comment=from Python"]).message
set_partition("UP")
assert list(heatsweep.Submission("cluster").wait().summary.jobs_mean) == [100, 50]

replaced = heatsweep.submit(spec, "replaced")
replaced.wait()
heatsweep.run(spec, "replaced", set={"grid.seeds": 1})
try:
    replaced.wait()
    raise SystemExit("it gave another sweep's result")
except heatsweep.FolderError:
    pass
`

func TestPythonSubmitsFrames(t *testing.T) {
	if !inOwnNetwork(t) {
		return
	}
	c := startCluster(t, site{})
	w := c.with("PYTHONPATH="+inCheckout(t, "cmd/python/src"), "PATH="+filepath.Dir(binary)+":"+os.Getenv("PATH"))
	w.system(cmp.Or(os.Getenv("PYTHON"), "python3"), "-c", submitFromPython)
	w.sameTables("cluster", "local")
	if w.exists("dry") {
		t.Error("a dry run wrote its folder")
	}
}
