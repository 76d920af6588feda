// Gotest runs "go test" with its own arguments, and ends with a line that says
// how many tests were skipped because other people's data is absent.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// dataFolder stands in the message of every test that skips for lack of data, since it says where it looked.
const dataFolder = "shared/data"

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		os.Exit(1)
	}
}

// event is a line of "go test -json". It has no Test if it is about a whole package or its build.
type event struct{ Action, Package, Test, Output string }

func run(args []string, out io.Writer) error {
	command := exec.Command("go", append([]string{"test", "-json"}, args...)...)
	command.Stderr = os.Stderr
	events, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		fmt.Fprintln(out, err)
		return err
	}
	ended, withoutData, err := follow(events, out)
	err = errors.Join(err, command.Wait())
	verdict := "ok"
	if err != nil {
		verdict = "FAIL"
	}
	fmt.Fprintf(out, "%s: %d tests passed, %d failed, %d skipped for want of outside data and %d for other reasons\n",
		verdict, ended["pass"], ended["fail"], withoutData, ended["skip"]-withoutData)
	return err
}

// follow prints each package's result and the output of failed tests.
// It counts the tests, and subtests, by how they ended.
func follow(events io.Reader, out io.Writer) (ended map[string]int, withoutData int, err error) {
	ended = map[string]int{}
	running := map[string][]string{} // the output of each test that has not ended
	lines := bufio.NewScanner(events)
	for lines.Scan() {
		var e event
		if json.Unmarshal(lines.Bytes(), &e) != nil {
			e = event{Output: lines.Text() + "\n"}
		}
		name := e.Package + " " + e.Test
		switch {
		case e.Test == "":
			if e.Output != "PASS\n" {
				fmt.Fprint(out, e.Output)
			}
		case e.Action == "output" && !strings.HasPrefix(e.Output, "=== "):
			running[name] = append(running[name], e.Output)
		case e.Action == "pass" || e.Action == "fail" || e.Action == "skip":
			said := strings.Join(running[name], "")
			delete(running, name)
			ended[e.Action]++
			if e.Action == "fail" {
				fmt.Fprint(out, said)
			} else if e.Action == "skip" && strings.Contains(said, dataFolder) {
				withoutData++
			}
		}
	}
	// A test that times out or exits never ends, and its output holds the reason.
	for _, name := range slices.Sorted(maps.Keys(running)) {
		fmt.Fprint(out, strings.Join(running[name], ""))
	}
	_, _ = io.Copy(io.Discard, events) // after a line that is too long, so that go can end
	return ended, withoutData, lines.Err()
}
