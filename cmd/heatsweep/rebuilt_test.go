//go:build integration && linux

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// edit is a change that a contributor might make: in a file of the checkout, a pattern and its replacement.
type edit struct{ file, pattern, replacement string }

// rebuiltWith returns a function that runs the program as it is after some edits.
func (w *workspace) rebuiltWith(edits ...edit) func(args ...string) result {
	w.Helper()
	replaced := map[string]string{}
	for _, e := range edits {
		path := inCheckout(w, e.file)
		source, err := os.ReadFile(path)
		w.check(err)
		pattern := regexp.MustCompile(e.pattern)
		if !pattern.Match(source) {
			w.Fatalf("%s no longer has %s", e.file, e.pattern)
		}
		w.write(filepath.Join("edited", e.file), pattern.ReplaceAllString(string(source), e.replacement))
		replaced[path] = w.path("edited", e.file)
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replaced})
	w.check(err)
	w.write("overlay.json", string(overlay))
	w.check(build(w.path("rebuilt"), "GOFLAGS=-overlay="+w.path("overlay.json")))
	return func(args ...string) result {
		w.Helper()
		_, wait := w.start(w.path("rebuilt"), args...)
		return w.expect(wait(), 0)
	}
}

// Each edit changes no result of a small sweep, as most edits do not.
func TestAnEditToCodeThatComputesEndsReuse(t *testing.T) {
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec+"\noutput: {timeline: true}")
	w.run("run", "spec.yaml", "--out", "first")
	timeline := w.run("export", "first", "--table", "timeline").stdout
	for file, endsReuse := range map[string]bool{
		"sim/easy.go": true, "sim/internal/kernel/kernel_other.go": true, "placement/greedy.go": true,
		"sweep/internal/world/jobs.go": true, "output/internal/student/student.go": true,
		"cmd/heatsweep/status.go": false, "output/report/page.go": false, "sim/easy_test.go": false,
	} {
		dir := filepath.Base(file)
		w.check(os.CopyFS(w.path(dir), os.DirFS(w.path("first"))))
		rebuilt := w.rebuiltWith(edit{file, `\z`, "\nvar _ = 1\n"})
		for _, command := range []string{"status", "merge", "report"} {
			rebuilt(command, dir)
		}
		if rebuilt("export", dir, "--table", "timeline").stdout != timeline {
			t.Errorf("after an edit to %s, the timeline is not exported as it was", file)
		}
		again := rebuilt("run", "spec.yaml", "--out", dir)
		if strings.Contains(again.stderr, "other source code") != endsReuse || (w.simulated(again) > 0) != endsReuse {
			t.Errorf("after an edit to %s:\n%s", file, again.stderr)
		}
		w.sameTables(dir, "first") // the run_ids too
	}
}

func TestEveryRouteOfBuildingGivesTheSameBuild(t *testing.T) {
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec)
	w.run("run", "spec.yaml", "--out", "out")
	w.system("env", "CGO_ENABLED=0", "GOBIN="+w.dir, "go", "install", "-C", inCheckout(t, "."), "-ldflags=-s -w", "./cmd/heatsweep")

	// A program of another module. The tests of the Python package try the wheel.
	w.write("outside/main.go", `package main
import ("context"; "fmt"; "`+module+`/sweep")
func main() {
	plan, _ := sweep.Load(sweep.Source{Specs: []sweep.SpecFile{{Path: "spec.yaml"}}})
	outcome, err := plan.Run(context.Background(), "out", sweep.Options{})
	fmt.Print(outcome.Simulated, err)
}`)
	for _, name := range []string{"go.mod", "go.sum"} {
		content, err := os.ReadFile(inCheckout(t, name))
		w.check(err)
		w.write("outside/"+name, string(content))
	}
	inOutside := func(words ...string) {
		w.system("env", append([]string{"-C", "outside", "CGO_ENABLED=0", "go"}, words...)...)
	}
	inOutside("mod", "edit", "-module=outside", "-require="+module+"@v0.0.0", "-replace="+module+"="+inCheckout(t, "."))
	inOutside("build", "-o", w.path("importer"), ".")

	_, wait := w.start(w.path("heatsweep"), "run", "spec.yaml", "--out", "out")
	w.expect(wait(), 0, "Simulated 0 runs")
	if said := w.system(w.path("importer")); said != "0 <nil>" {
		t.Errorf("a program that imports the module simulated %s", said)
	}
}

func TestRunsThatLackANewMetricAreSimulatedAgain(t *testing.T) {
	w := newWorkspace(t)
	w.write("spec.yaml", tinySpec)
	w.run("run", "spec.yaml", "--out", "out")
	summary := w.read("out/summary.csv")
	rebuilt := w.rebuiltWith(edit{
		"sim/result.go", `\n\t}\n}\n\nfunc definedIf`, "\n{\"twice_s\", \"\", \"\", \"\", false, func(r *Result) float64 { return 2 * r.MakespanS }},$0",
	})
	if rebuilt("merge", "out"); w.read("out/summary.csv") != summary {
		t.Error("a merge changed the old summary")
	}
	w.expect(rebuilt("run", "spec.yaml", "--out", "out", "--set", "grid.seeds=6"), 0, "other source code", "Simulated 6 runs")
	point := w.parseCSV(w.read("out/summary.csv"))[0]
	if point["count"] != "6" || w.number(point["twice_s_mean"]) != 2*w.number(point["makespan_s_mean"]) {
		t.Errorf("the summary is %v", point)
	}
}
