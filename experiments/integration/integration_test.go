//go:build integration

// Package integration_test hands heatsweep's files to the programs that people
// read them with. PYTHON names an interpreter with experiments/requirements.txt
// installed; Rscript with ggplot2, and chromium, must be on the path.
package integration_test

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

var (
	python = cmp.Or(os.Getenv("PYTHON"), "python3")

	binary   string
	paperDir string
	sweepDir string // of testdata/sweep.yaml
)

func TestMain(m *testing.M) {
	if err := runWithResults(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func runWithResults(m *testing.M) error {
	dir, err := os.MkdirTemp("", "heatsweep-integration")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary, paperDir, sweepDir = filepath.Join(dir, "heatsweep"), filepath.Join(dir, "paper"), filepath.Join(dir, "sweep")
	for _, line := range [][]string{
		{"go", "build", "-o", binary, "../../cmd/heatsweep"},
		{binary, "paper", "--out", paperDir, "--processors", "testdata/processors.csv"},
		{binary, "run", "testdata/sweep.yaml", "--out", sweepDir},
		{binary, "report", sweepDir},
	} {
		if _, err := execute(context.Background(), line...); err != nil {
			return err
		}
	}
	m.Run()
	return nil
}

// execute returns a command's standard output, or an error with its standard error.
func execute(ctx context.Context, line ...string) (string, error) {
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, line[0], line[1:]...)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		err = fmt.Errorf("%v: %w\n%s", line[:2], err, &stderr)
	}
	return string(stdout), err
}

func mustExecute(t *testing.T, line ...string) string {
	t.Helper()
	stdout, err := execute(t.Context(), line...)
	must(t, err)
	return stdout
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

func export(t *testing.T, dir, table string) string {
	t.Helper()
	return mustExecute(t, binary, "export", dir, "--table", table)
}
