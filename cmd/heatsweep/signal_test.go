//go:build unix

package main

import (
	"fmt"
	"syscall"
	"testing"
	"time"
)

// await polls until a condition holds. Its deadline only keeps a broken test from hanging.
func (w *workspace) await(what string, holds func() bool) {
	w.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatalf("gave up waiting until %s", what)
		}
	}
}

func TestSignalsSaveWhatIsDone(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGUSR1} {
		w := newWorkspace(t)
		// Each run leaves a file as it ends, well before the first part is due.
		w.write("spec.yaml", "output: {jobs: true}\ngrid: {seeds: 30000}")
		process, wait := w.start(binary, "run", "spec.yaml", "--out", "out")
		w.await("runs have ended", func() bool { return len(w.glob("out/parts/jobs/*")) >= 3 })
		w.check(process.Signal(signal))
		stopped := wait()
		status := w.status("out")
		w.expect(stopped, exitFailure, "run the same command again", fmt.Sprintf("%d more runs saved", status.Done))
		if files := len(w.glob("out/parts/jobs/*")); status.Done != int64(files) || w.exists("out/runs.parquet") {
			t.Errorf("after %v, %d runs had ended and the status is %+v", signal, files, status)
		}
	}
}
