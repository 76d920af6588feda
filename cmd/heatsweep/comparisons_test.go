package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// judged runs a spec of testdata/verdicts, and returns the findings on one line and ranking.csv.
func (w *workspace) judged(spec string, overrides []string, flags ...string) (string, []row) {
	w.Helper()
	path, err := filepath.Abs(filepath.Join("testdata", "verdicts", spec))
	w.check(err)
	w.run(append([]string{"run", path, "--out", "out"}, overrides...)...)
	return w.findings("out", flags...)
}

func (w *workspace) findings(dir string, flags ...string) (string, []row) {
	w.Helper()
	printed := w.run(append([]string{"report", dir, "--metric", "pue"}, flags...)...).stdout
	return strings.Join(strings.Fields(printed), " "), w.parseCSV(w.read(dir, "ranking.csv"))
}

func TestALongerMeterIsNotComparableAndTheRemedyWorks(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	text, rows := w.judged("unequal-spans.yaml", nil, "--minimize", "electricity_cost")
	remedy := regexp.MustCompile(`--set (workload.horizon_s=\d+)`).FindStringSubmatch(text)
	if rows[1]["scheduler.defer_s"] != "21600" || rows[1]["verdict"] != "not comparable" || rows[0]["verdict"] == "best" || remedy == nil {
		t.Fatalf("got %v, and %s", rows, text)
	}
	_, rows = w.judged("unequal-spans.yaml", []string{"--set", remedy[1]}, "--minimize", "electricity_cost")
	if w.wantAbout(rows[0], "saving", 4.90, 0.005); rows[0]["scheduler.defer_s"] != "21600" || rows[0]["verdict"] != "best" {
		t.Errorf("over a common horizon: %v", rows[0])
	}
}

func TestAClusterDoesNotWinByRejectingJobs(t *testing.T) {
	t.Parallel()
	text, rows := newWorkspace(t).judged("rejects.yaml", nil)
	if small := rows[1]; small["servers"] != "small" || small["verdict"] != "not comparable" || small["saving"] != "" ||
		!strings.Contains(text, "rejects other jobs than the baseline: 44 against 0") {
		t.Errorf("got %v, and %s", rows, text)
	}
}

func TestAnAssumptionDoesNotCompete(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	ranks := func(rows []row) (text string) {
		for _, r := range rows {
			text += r["rank"] + r["heuristic"][:1] + r["power.alpha"] + " "
		}
		return text
	}
	text, rows := w.judged("assumption.yaml", nil)
	if ranks(rows) != "1e1 2p1 1e3 2p3 " || !strings.Contains(text, "The leader is the same at every value of power.alpha: “energy-aware”") {
		t.Errorf("got the ranks %s, and %s", ranks(rows), text)
	}
	if _, rows = w.findings("out", "--compare", "power.alpha", "--given", "heuristic"); ranks(rows) != "1e3 2e1 1p3 2p1 " {
		t.Errorf("with the axes moved, got the ranks %s", ranks(rows))
	}
}

func TestFoldersOfEarlierReleasesReport(t *testing.T) {
	t.Parallel()
	for format, wanted := range map[string]string{"1": "dynamic energy", "2": "a release that kept no periods"} {
		w := newWorkspace(t)
		w.check(os.CopyFS(w.path("old"), os.DirFS(filepath.Join("testdata", "formats", format, "result"))))
		if text, rows := w.findings("old"); !strings.Contains(text, wanted) || rows[0]["periods"] != "" || rows[0]["rank"] != "1" {
			t.Errorf("format %s: got %v, and %s", format, rows, text)
		}
	}
}
