package table

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var errFull = errors.New("disk full")

// flakyDisk fails once, at a byte offset, and would take everything after it.
type flakyDisk struct {
	bytes.Buffer
	failAt int
	err    error // nil for a short write that reports nothing
	failed bool
}

func (d *flakyDisk) Write(p []byte) (int, error) {
	if room := d.failAt - d.Len(); !d.failed && room < len(p) {
		d.failed = true
		d.Buffer.Write(p[:room])
		return room, d.err
	}
	return d.Buffer.Write(p)
}

func TestWriteFailingAtEveryByte(t *testing.T) {
	rows := sampleRows(12)
	for offset := range len(encoded(t, everyKind, rows)) {
		disk, want := &flakyDisk{failAt: offset}, io.ErrShortWrite
		if offset%5 != 0 {
			disk.err, want = errFull, errFull
		}
		if err := writeRows(disk, everyKind, rows); !errors.Is(err, want) {
			t.Fatalf("a failure at byte %d gave %v", offset, err)
		}
		if _, err := Decode(disk.Bytes()); err == nil {
			t.Fatalf("a failure at byte %d left a table that opens", offset)
		}
	}
}

func TestAppendReportsAFailedRowGroup(t *testing.T) {
	w, err := NewWriter(&flakyDisk{failAt: 100, err: errFull}, everyKind)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range sampleRows(rowsPerGroup) {
		err = w.Append(row)
	}
	if !errors.Is(err, errFull) {
		t.Errorf("got %v", err)
	}
}

func TestDamageNeverPanics(t *testing.T) {
	whole, refused := encoded(t, everyKind, sampleRows(12)), 0
	for offset := range whole {
		if _, _, err := decoded(whole[:offset]); err == nil {
			t.Fatalf("the first %d bytes were read as a table", offset)
		}
		damaged := slices.Clone(whole)
		damaged[offset] ^= 0x55
		if _, rows, err := decoded(damaged); err != nil {
			refused++
		} else if len(rows) != 12 {
			t.Fatalf("damage at byte %d gave %d rows and no error", offset, len(rows))
		}
	}
	if refused == 0 {
		t.Error("no damage was noticed")
	}
}

func checkFolder(t *testing.T, dir string, want ...string) {
	t.Helper()
	got, err := filepath.Glob(filepath.Join(dir, "*"))
	for i := range got {
		got[i] = filepath.Base(got[i])
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v (%v)", got, want, err)
	}
}

func startTable(t *testing.T, path string, options ...Option) *Writer {
	t.Helper()
	w, err := Create(path, everyKind, options...)
	if err != nil {
		t.Fatal(err)
	}
	if err := w.Append(sampleRows(1)[0]); err != nil {
		t.Fatal(err)
	}
	return w
}

func TestTableAppearsOnlyOnClose(t *testing.T) {
	dir, tempDir := t.TempDir(), t.TempDir()
	w := startTable(t, filepath.Join(dir, "t.parquet"), TempDir(tempDir))
	if err := w.Finish(); err != nil {
		t.Fatal(err)
	}
	checkFolder(t, dir)
	if name := w.file.TempName(); !strings.HasPrefix(name, filepath.Join(tempDir, ".tmp-")) {
		t.Errorf("the temporary file is %s", name)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	w.Abort()
	checkFolder(t, dir, "t.parquet")
	checkFolder(t, tempDir)
}

func TestAbortedTableCannotBeClosed(t *testing.T) {
	dir := t.TempDir()
	w := startTable(t, filepath.Join(dir, "t.parquet"))
	w.Abort()
	if w.Close() == nil {
		t.Error("Close succeeded")
	}
	checkFolder(t, dir)
}

func TestFooterIsReadBackBeforeTheRename(t *testing.T) {
	dir := t.TempDir()
	w := startTable(t, filepath.Join(dir, "t.parquet"))
	w.sink.to = io.Discard // a disk that loses data and says nothing
	if w.Close() == nil {
		t.Error("Close succeeded")
	}
	checkFolder(t, dir)
}

func TestFailedWriteFileKeepsTheOlderFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "f")
	for _, failure := range []error{nil, errFull} {
		err := WriteFile(path, func(w io.Writer) error {
			_, err := io.WriteString(w, map[error]string{nil: "old", errFull: "new"}[failure])
			return errors.Join(err, failure)
		})
		if !errors.Is(err, failure) {
			t.Errorf("got %v, want %v", err, failure)
		}
	}
	if data, err := os.ReadFile(path); string(data) != "old" {
		t.Errorf("the file holds %q: %v", data, err)
	}
	checkFolder(t, dir, "f")
}
