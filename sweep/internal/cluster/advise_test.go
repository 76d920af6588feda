package cluster

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/slurm"
)

func TestATimeoutCountsOnlyAgainstWhatWasSentBeforeIt(t *testing.T) {
	first, second, noon := &submission{ID: "a"}, &submission{ID: "b"}, time.Date(2024, 5, 1, 12, 0, 0, 0, time.UTC)
	for name, c := range map[string]struct {
		of      *submission
		endedAt time.Duration
		want    int
	}{
		"long before the second was sent": {first, -time.Minute, 0},
		"in the second that it was sent":  {first, 300 * time.Millisecond, 0},
		"afterwards":                      {first, 2 * time.Second, 1},
		"its own, at once":                {second, 300 * time.Millisecond, 1},
		"its own, by a slow clock":        {second, -time.Minute, 1},
	} {
		root := t.TempDir()
		log := filepath.Join(c.of.dir(root), "task-0.log")
		if err := errors.Join(os.MkdirAll(c.of.dir(root), 0o777), os.WriteFile(log, []byte("DUE TO TIME LIMIT"), 0o666),
			os.Chtimes(log, noon, noon.Add(c.endedAt))); err != nil {
			t.Fatal(err)
		}
		got := recentEndings(root, map[*submission]time.Time{first: noon.Add(-time.Hour), second: noon})
		if got[slurm.TimedOut] != c.want {
			t.Errorf("%s: got %v, want %d", name, got, c.want)
		}
	}
}
