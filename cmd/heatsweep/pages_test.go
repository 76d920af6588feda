package main

import (
	"os"
	"os/exec"
	"path"
	"regexp"
	"strings"
	"testing"
)

func (w *workspace) page(name string) string {
	w.Helper()
	text, err := os.ReadFile(inCheckout(w, name))
	w.check(err)
	return string(text)
}

// section returns the text of a page below a heading, up to the next heading of the second level.
func (w *workspace) section(name, heading string) string {
	w.Helper()
	_, text, found := strings.Cut(w.page(name), "# "+heading+"\n")
	if !found {
		w.Fatalf("%s has no heading %q", name, heading)
	}
	text, _, _ = strings.Cut(text, "\n## ")
	return text
}

// inExampleCluster returns a workspace with the files of experiments/own-cluster.
func inExampleCluster(t *testing.T) *workspace {
	t.Helper()
	w := newWorkspace(t)
	w.check(os.CopyFS(w.dir, os.DirFS(inCheckout(t, "experiments/own-cluster"))))
	return w
}

var fencedBlock = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```")

// carryOut does what each block of a text tells its reader to do, as docs/development.md describes.
// It returns how many runs each sweep simulated.
func (w *workspace) carryOut(text string) (simulated []int) {
	w.Helper()
	for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
		var results []result
		switch kind, body := block[1], block[2]; kind {
		case "yaml", "csv":
			w.saveShownFile(body)
		case "sh":
			for line := range strings.Lines(body) {
				results = append(results, w.expect(w.shell(line), 0))
			}
		case "console":
			results = w.replay(body, 0)
		case "console refused":
			w.replay(body, exitBadInput)
		case "go":
			w.buildAndRun(body)
		case "sh elsewhere":
		default:
			w.Errorf("a block of %q is not executed", kind)
		}
		for _, r := range results {
			if simulatedLine.MatchString(r.stderr) {
				simulated = append(simulated, w.simulated(r))
			}
		}
	}
	return simulated
}

// saveShownFile saves a block under the name in its first line. A file that is there already must agree with it.
func (w *workspace) saveShownFile(block string) {
	w.Helper()
	first, content, _ := strings.Cut(block, "\n")
	if name := strings.TrimPrefix(first, "# "); !w.exists(name) {
		w.write(name, content)
	} else if !strings.Contains(w.read(name), content) {
		w.Errorf("the page shows %s as\n%s", name, content)
	}
}

// replay runs the commands of a session, and looks for each shown line in the output, however that is wrapped.
func (w *workspace) replay(session string, code int) (results []result) {
	w.Helper()
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	printed := ""
	for line := range strings.Lines(session) {
		if call, ok := strings.CutPrefix(line, "$ "); ok {
			r := w.expect(w.shell(call), code)
			results, printed = append(results, r), r.stderr+r.stdout
		} else if shown := strings.Trim(words(line), ". "); !strings.Contains(words(printed), shown) {
			w.Errorf("the page shows %q, but the command printed\n%s", line, printed)
		}
	}
	return results
}

func (w *workspace) buildAndRun(program string) {
	w.Helper()
	w.write("main.go", program)
	build := exec.CommandContext(w.Context(), "go", "build", "-ldflags=-w", "-o", w.path("own"), w.path("main.go"))
	if log, err := build.CombinedOutput(); err != nil {
		w.Fatalf("%v\n%s", err, log)
	}
	w.expect(w.shell("./own"), 0)
}

// manual returns the names of all pages, from the root of the checkout.
func (w *workspace) manual() []string {
	w.Helper()
	entries, err := os.ReadDir(inCheckout(w, "docs"))
	w.check(err)
	names := []string{
		"README.md", "cmd/python/README.md", "experiments/peers/README.md",
		"sim/testdata/reference/README.md", "cmd/heatsweep/testdata/policies/README.md",
	}
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, "docs/"+entry.Name())
		}
	}
	return names
}

var (
	pageLink    = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	pageHeading = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^a-z0-9_ -]`)
)

// hasAnchor says whether GitHub gives a heading of the page that anchor.
func hasAnchor(page, anchor string) bool {
	for _, heading := range pageHeading.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		if strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}

func TestEveryLinkOfTheManualLeadsSomewhere(t *testing.T) {
	w := newWorkspace(t)
	for _, name := range w.manual() {
		if strings.HasPrefix(name, "docs/") && !strings.Contains(w.page("README.md"), "("+name+")") {
			t.Errorf("README.md does not list %s", name)
		}
		for _, link := range pageLink.FindAllStringSubmatch(w.page(name), -1) {
			target := name
			if link[1] != "" {
				target = path.Join(path.Dir(name), link[1])
			}
			if _, err := os.Stat(inCheckout(t, target)); err != nil {
				t.Errorf("%s: %v", name, err)
			} else if link[2] != "" && !hasAnchor(w.page(target), link[2]) {
				t.Errorf("%s: %s has no heading for #%s", name, target, link[2])
			}
		}
	}
}

var (
	shownCommand = regexp.MustCompile("(?m)(?:^|`|\\$ |bin/|parallel |exec )heatsweep ([a-z]+)([^`|\n]*)")
	shownFlag    = regexp.MustCompile(` --([a-z-]+)`)
)

// This covers the commands that no test carries out, such as those for Slurm.
func TestEveryFlagOfTheManualExists(t *testing.T) {
	w, root, checked := newWorkspace(t), newRoot(), 0
	for _, name := range w.manual() {
		for _, shown := range shownCommand.FindAllStringSubmatch(w.page(name), -1) {
			command, _, _ := root.Find([]string{shown[1]})
			command.InitDefaultHelpFlag()
			for _, flag := range shownFlag.FindAllStringSubmatch(shown[2], -1) {
				checked++
				if command.Flags().Lookup(flag[1]) == nil {
					t.Errorf("%s: heatsweep %s has no --%s", name, shown[1], flag[1])
				}
			}
		}
	}
	if checked == 0 {
		t.Error("no flag was found")
	}
}

func TestTheShownSpecsAreAccepted(t *testing.T) {
	t.Parallel()
	w, planned := newWorkspace(t), 0
	for _, trace := range []string{"jobs.csv", "jan.csv", "feb.csv"} {
		w.write(trace, "release_s,runtime_s,processors\n0,100,4\n50,200,8\n")
	}
	w.write("today.csv", "type,count\ni7-4770R,4\n")
	for _, block := range fencedBlock.FindAllStringSubmatch(w.page("docs/spec.md")+w.page("docs/scenarios.md"), -1) {
		if block[1] == "yaml" {
			w.write("shown.yaml", block[2])
			w.run("plan", "shown.yaml")
			planned++
		}
	}
	if planned == 0 {
		t.Error("no spec was found")
	}
}
