package main

import (
	"os"
	"strings"
	"testing"
)

const tests = `package m

import ("os"; "testing")

func TestPasses(t *testing.T) { t.Log("quiet") }
func TestNeedsData(t *testing.T) { _, err := os.Stat("../shared/data/log"); t.Skip(err) }
func TestNeedsRoot(t *testing.T) { t.Skip("needs root") }
func TestFails(t *testing.T) { t.Error("a wrong number") }
func TestExits(t *testing.T) { println("last words"); os.Exit(3) }
`

func TestTheLastLineCountsSkipsAndFailuresStayVisible(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"go.mod": "module m\ngo 1.26\n", "m_test.go": tests} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	err := run([]string{"-vet=off", "-run", "Passes|Needs", "."}, &out)
	const last = "\nok: 1 tests passed, 0 failed, 1 skipped for want of outside data and 1 for other reasons\n"
	if err != nil || !strings.HasSuffix(out.String(), last) || strings.Contains(out.String(), "quiet") {
		t.Errorf("got %v and\n%s", err, &out)
	}

	out.Reset()
	err = run([]string{"-vet=off", "."}, &out)
	for _, want := range []string{"a wrong number", "last words", "\nFAIL: 1 tests passed"} {
		if err == nil || !strings.Contains(out.String(), want) {
			t.Errorf("want an error and %q; got %v and\n%s", want, err, &out)
		}
	}
}
