//go:build integration

package integration_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func TestReportsOpenInChromium(t *testing.T) {
	for _, dir := range []string{paperDir, sweepDir} {
		figures, err := filepath.Glob(filepath.Join(dir, "figures", "*.svg"))
		must(t, err)
		shown := mustExecute(t, python, "open_report.py", filepath.Join(dir, "report.html"))
		if len(figures) == 0 || shown != fmt.Sprintln(len(figures)) {
			t.Errorf("%s shows %s of %d figures", dir, shown, len(figures))
		}
	}
}

func TestChromiumNoticesABrokenPage(t *testing.T) {
	page := tempFile(t, "report.html", `<figure id="lost" style="width: 999px"><img src="lost.svg"></figure><script>fail()</script>`)
	_, err := execute(t.Context(), python, "open_report.py", page)
	for _, want := range []string{"not shown: lost", "request: file:", "console: ", "script error: ", "wider than a window of 360"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
