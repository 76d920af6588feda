package busy

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"testing/synctest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func leaveMarker(t *testing.T, dir, machine string, pid int, start string) marker {
	t.Helper()
	m, ok := parseMarker(dir, fmt.Sprintf("%sother-%s-%d-%s-X", markerPrefix, machine, pid, start))
	if !ok {
		t.Fatal("the name is not that of a marker")
	}
	must(t, os.WriteFile(m.path, nil, 0o666))
	return m
}

func checkHold(t *testing.T, dir string, wantBusy bool) {
	t.Helper()
	release, err := Hold(dir, "plan", func() bool { return true })
	if busy := errors.Is(err, ErrInUse); busy != wantBusy {
		t.Fatalf("got %v", err)
	} else if !busy {
		must(t, err)
		release()
		if left, _ := filepath.Glob(filepath.Join(dir, ".*")); len(left) > 0 {
			t.Errorf("%v are left", left)
		}
	}
}

func TestAKilledProcessHoldsNothing(t *testing.T) {
	sleeper := exec.CommandContext(t.Context(), "sleep", "600")
	if sleeper.Start() != nil || processStart(sleeper.Process.Pid) == "" {
		t.Skip("needs sleep and /proc")
	}
	dir := t.TempDir()
	leaveMarker(t, dir, thisMachine(), sleeper.Process.Pid, processStart(sleeper.Process.Pid))
	checkHold(t, dir, true)
	must(t, sleeper.Process.Kill())
	_ = sleeper.Wait()
	checkHold(t, dir, false)
}

func TestAnotherMachineHoldsAFolderOnlyWhileItsMarkerBeats(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		stop := leaveMarker(t, dir, "elsewhere", 1, "1").beat()
		checkHold(t, dir, true)
		stop()
		leaveMarker(t, dir, "elsewhere", 1, "1")
		checkHold(t, dir, false)
	})
}
