//go:build integration && linux

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestTheGoAPIOfTheFirstReleaseStillHolds needs apidiff, which `make test-integration` installs.
func TestTheGoAPIOfTheFirstReleaseStillHolds(t *testing.T) {
	w := newWorkspace(t)
	apidiff := os.Getenv("APIDIFF")
	if apidiff == "" {
		t.Fatal("APIDIFF must name golang.org/x/exp/cmd/apidiff")
	}
	const module = "github.com/heatsweep/heatsweep"
	for name, dir := range map[string]string{"old": w.releasedSource(), "new": inCheckout(t, ".")} {
		w.system("env", "-C", dir, apidiff, "-m", "-w", w.path(name), module)
	}
	for line := range strings.Lines(w.system(apidiff, "-m", "-incompatible", "old", "new")) {
		// That constant is there to change.
		if !strings.Contains(line, "FormatVersion: value changed") {
			t.Error(line)
		}
	}

	// The released command, as a program outside the module.
	w.check(os.CopyFS(w.path("outside"), os.DirFS(filepath.Join(w.releasedSource(), "cmd", "heatsweep"))))
	w.write("outside/go.mod", "module outside\n\ngo 1.26.0\n\nrequire "+module+" v0.0.0\n")
	w.write("go.work", "go 1.26.0\n\nuse ./outside\nuse "+inCheckout(t, ".")+"\n\nreplace "+module+" v0.0.0 => "+inCheckout(t, ".")+"\n")
	w.system("env", "CGO_ENABLED=0", "go", "build", "-C", "outside", "-o", w.path("released"), ".")
	w.write("spec.yaml", smallSpec)
	w.system(w.path("released"), "run", "spec.yaml", "--out", "by-released")
	w.run("run", "spec.yaml", "--out", "by-this")
	w.sameTables("by-released", "by-this")
}
