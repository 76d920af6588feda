package output

import (
	"errors"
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

func TestTemporaryFilesStayWhileTasksOfAnEarlierReleaseMayBeWriting(t *testing.T) {
	dir := t.TempDir()
	must(t, WriteManifest(dir, Manifest{FormatVersion: 2}))
	theirs := filepath.Join(dir, ".tmp-scratch-1")
	must(t, os.WriteFile(theirs, nil, 0o666))
	release, err := Hold(dir, "plan")
	must(t, err)
	release()
	_, err = os.Stat(theirs)
	must(t, err)
}

func TestAnOutdatedFileStaysIfTheUserHasChangedIt(t *testing.T) {
	dir := testFolder(t, testRuns()[:1])
	write := func(dir, name, text string) error { return os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666) }
	must(t, Publish(dir, Publication{Write: func(staging string) error {
		return errors.Join(write(staging, "changed.svg", "ours"), write(staging, "same.svg", "ours"))
	}}))
	must(t, write(dir, "changed.svg", "theirs"))
	must(t, Publish(dir, Publication{Write: func(string) error { return nil }, Outdated: func(string) bool { return true }}))
	if left, _ := filepath.Glob(filepath.Join(dir, "*.svg")); len(left) != 1 || filepath.Base(left[0]) != "changed.svg" {
		t.Errorf("left %v", left)
	}
}
