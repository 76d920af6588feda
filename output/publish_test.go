package output

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheLastToLeaveAFolderRemovesWhatKilledProcessesLeft(t *testing.T) {
	dir := testFolder(t, testRuns()[:1])
	left := filepath.Join(dir, ".tmp-scratch-1")
	must(t, os.WriteFile(left, nil, 0o666))
	first, err := Hold(dir, "plan")
	must(t, err)
	last, err := Hold(dir, "*")
	must(t, err)
	_, err = Hold(dir, "another")
	checkFolderError(t, err, "is in use by another sweep")
	first()
	_, err = os.Stat(left)
	must(t, err)
	last()
	if _, err := os.Stat(left); err == nil {
		t.Error("the temporary file is still there")
	}
}

func TestFilesOfOneSweepAreRefusedInAnothersFolder(t *testing.T) {
	dir := testFolder(t, testRuns()[:1])
	m, err := ReadManifest(dir)
	must(t, err)
	err = Publish(dir, Publication{For: &m, Write: func(staging string) error {
		must(t, WriteManifest(dir, Manifest{FormatVersion: FormatVersion, Plan: "another"}))
		return os.WriteFile(filepath.Join(staging, "report.html"), nil, 0o666)
	}})
	checkFolderError(t, err, "another sweep")
	if _, err := os.Stat(filepath.Join(dir, "report.html")); err == nil {
		t.Error("the report stands beside the wrong tables")
	}
}
