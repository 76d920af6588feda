package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

// binary is the program under test, built as a user would build it.
var binary string

// testEnvironment is added for the programs that a test starts, but not for those that a benchmark does.
var testEnvironment []string

func TestMain(m *testing.M) { os.Exit(buildAndTest(m)) }

// builtVariable hands the program to a test that runs itself again.
const builtVariable = "TEST_BUILT_HEATSWEEP"

func buildAndTest(m *testing.M) int {
	if binary = os.Getenv(builtVariable); binary != "" {
		return m.Run()
	}
	dir, err := os.MkdirTemp("", "heatsweep-test-")
	if err == nil {
		defer func() { _ = os.RemoveAll(dir) }()
		binary = filepath.Join(dir, "heatsweep")
		err = build(binary)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return m.Run()
}

func build(path string, environment ...string) error {
	command := exec.Command("go", "build", "-ldflags=-w", "-o", path, ".") // it links sooner with no DWARF
	command.Env = append(append(os.Environ(), "CGO_ENABLED=0"), environment...)
	if log, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, log)
	}
	return nil
}

// workspace is an empty folder outside the checkout, in which a test runs the program.
type workspace struct {
	testing.TB
	dir string
	env []string // added to the environment
	// launcher, if set, is the command through which programs are started.
	launcher []string
}

func newWorkspace(tb testing.TB) *workspace { return &workspace{TB: tb, dir: tb.TempDir()} }

// result is how one call of the program ended.
type result struct {
	stdout, stderr string
	code           int
}

func (w *workspace) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w *workspace) path(names ...string) string {
	return filepath.Join(w.dir, filepath.Join(names...))
}

func (w *workspace) write(name, content string) {
	w.Helper()
	w.check(os.MkdirAll(filepath.Dir(w.path(name)), 0o777))
	w.check(os.WriteFile(w.path(name), []byte(content), 0o666))
}

func (w *workspace) read(names ...string) string {
	w.Helper()
	content, err := os.ReadFile(w.path(names...))
	w.check(err)
	return string(content)
}

func (w *workspace) exists(names ...string) bool {
	_, err := os.Lstat(w.path(names...))
	return err == nil
}

func (w *workspace) glob(pattern string) []string {
	w.Helper()
	paths, err := filepath.Glob(w.path(pattern))
	w.check(err)
	return paths
}

// start starts any program in the workspace, and returns it with a function that waits for its end.
func (w *workspace) start(program string, args ...string) (*os.Process, func() result) {
	w.Helper()
	var stdout, stderr bytes.Buffer
	words := slices.Concat(w.launcher, []string{program}, args)
	command := exec.CommandContext(w.Context(), words[0], words[1:]...)
	command.Dir, command.Env, command.Stdout, command.Stderr = w.dir, append(os.Environ(), w.env...), &stdout, &stderr
	if _, isTest := w.TB.(*testing.T); isTest {
		command.Env = append(command.Env, testEnvironment...)
	}
	w.check(command.Start())
	return command.Process, func() result {
		w.Helper()
		if err := command.Wait(); err != nil && !errors.As(err, new(*exec.ExitError)) {
			w.Fatal(err)
		}
		return result{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
	}
}

// try runs heatsweep, however it ends.
func (w *workspace) try(args ...string) result {
	w.Helper()
	_, wait := w.start(binary, args...)
	return wait()
}

// run runs heatsweep, which must succeed.
func (w *workspace) run(args ...string) result {
	w.Helper()
	return w.expect(w.try(args...), 0)
}

// expect checks an exit code, and that standard error holds each of the texts.
func (w *workspace) expect(r result, code int, texts ...string) result {
	w.Helper()
	if r.code != code {
		w.Fatalf("exit code %d, want %d\n%s%s", r.code, code, r.stdout, r.stderr)
	}
	for _, text := range texts {
		if !strings.Contains(r.stderr, text) {
			w.Errorf("standard error lacks %q:\n%s", text, r.stderr)
		}
	}
	return r
}

// row is one line of a CSV file, by column.
type row map[string]string

func (w *workspace) parseCSV(text string) []row {
	w.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	w.check(err)
	rows := make([]row, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = row{}
		for column, name := range records[0] {
			rows[i][name] = record[column]
		}
	}
	return rows
}

// export returns what the command of that name prints. The tests read hundreds of tables, and starting
// a process for each would take a tenth of the tests' time.
func (w *workspace) export(dir, table string) []row {
	w.Helper()
	if !filepath.IsAbs(dir) {
		dir = w.path(dir)
	}
	var text strings.Builder
	w.check(output.Export(&text, dir, table))
	return w.parseCSV(text.String())
}

func (w *workspace) number(text string) float64 {
	w.Helper()
	value, err := strconv.ParseFloat(text, 64)
	w.check(err)
	return value
}

func (w *workspace) status(dir string) (status sweep.Status) {
	w.Helper()
	w.check(json.Unmarshal([]byte(w.run("status", dir, "--json").stdout), &status))
	return status
}

var simulatedLine = regexp.MustCompile(`Simulated (\d+) runs`)

// simulated returns how many runs a call says that it simulated.
func (w *workspace) simulated(r result) int {
	w.Helper()
	match := simulatedLine.FindStringSubmatch(r.stderr)
	if match == nil {
		w.Fatalf("no count of runs in:\n%s", r.stderr)
	}
	return int(w.number(match[1]))
}

// sameTables checks that two result folders hold the same bytes in their final tables.
func (w *workspace) sameTables(got, want string) {
	w.Helper()
	names := []string{"runs.parquet", "summary.parquet", "summary.csv", "placements.parquet"}
	if w.exists(got, "periods.parquet") || w.exists(want, "periods.parquet") {
		names = append(names, "periods.parquet")
	}
	for _, name := range names {
		if w.read(got, name) != w.read(want, name) {
			w.Errorf("%s differs between %s and %s", name, got, want)
		}
	}
}

// inCheckout returns the absolute path of a file, given from the root of the checkout.
func inCheckout(tb testing.TB, name string) string {
	tb.Helper()
	path, err := filepath.Abs(filepath.Join("..", "..", name))
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

// sharedData returns the path of one of the real files that cannot ship, or skips the test.
func sharedData(tb testing.TB, name string) string {
	tb.Helper()
	path := inCheckout(tb, filepath.Join("..", "shared", "data", name))
	if _, err := os.Stat(path); err != nil && os.Getenv("REQUIRE_SHARED_DATA") == "1" {
		tb.Fatal(err)
	} else if err != nil {
		tb.Skipf("needs other people's data, which is not part of the project: %v", err)
	}
	return path
}

// measuredRoom returns the flags that select the measured room.
func measuredRoom(tb testing.TB) []string {
	tb.Helper()
	return []string{"--set", "room.matrix=" + sharedData(tb, "matrices/room50.txt"), "--set", "room.scale=5.7", "--set", "room.transpose=true"}
}
