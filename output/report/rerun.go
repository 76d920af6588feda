package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output"
)

// rerun returns the commands that run the leaders and the baselines on seeds
// that the sweep has not used, and report on them. It returns none if nothing leads,
// or for a trace, whose jobs no seed changes.
func (f *findings) rerun(folder *output.Folder, o Options) []string {
	const leastSeeds, mostSeeds = 10, 100
	var baselines, leaders []key
	for _, w := range f.shown {
		baselines = append(baselines, w.base.key)
		if w.hasLeader() && w.outcome != baselineLeads {
			leaders = append(append(leaders, w.leader.key), w.rivals...)
			if w.free != nil {
				leaders = append(leaders, w.free.key)
			}
		}
	}
	if len(leaders) == 0 || f.coverage.playsTrace || scenariosSetSeeds(&folder.Manifest) {
		return nil
	}
	var words []string
	for a, axis := range f.axes {
		// The baseline's values come first, so that it is the baseline again.
		if values := f.valuesAt(slices.Concat(baselines, leaders), a); f.canNarrow(a, values, &folder.Manifest) {
			words = append(words, "--set", "grid."+axis.name+"="+f.listOf(a, values))
		}
	}
	grid, _ := folder.Manifest.Spec["grid"].(map[string]any)
	first := max(f.lastSeed, int64(greatestNumber(grid["seeds"]))) + 1
	last := first + int64(min(max(f.fewestSeeds, leastSeeds), mostSeeds)) - 1
	dir := besideFolder(homeOf(folder), "-fresh")
	words = append(words, "--set", fmt.Sprintf("grid.seeds={from: %d, to: %d, step: 1}", first, last), "--out", dir)

	again := []string{"heatsweep", "report", dir}
	if o.Maximize != "" || o.Minimize != "" || folder.Manifest.Experiment != "" {
		again = append(again, "--"+f.aim.flag(), f.aim.text)
	}
	for _, text := range f.aim.limitTexts() {
		again = append(again, "--limit", text)
	}
	for _, name := range o.Given {
		again = append(again, "--given", name)
	}
	for _, name := range o.Compare {
		again = append(again, "--compare", name)
	}
	inBaseline := func(a int) bool { return strings.Contains(o.Baseline, f.axes[a].name+"=") }
	if o.Baseline != "" && !slices.ContainsFunc(f.conditions(), inBaseline) {
		again = append(again, "--baseline", o.Baseline)
	}
	run := lastOut.ReplaceAllString(cmp.Or(folder.Manifest.Command, "heatsweep run SPEC"), "")
	return []string{run + " " + output.ShellCommand(words...), output.ShellCommand(again...)}
}

// scenariosSetSeeds reports whether some runs would not follow grid.seeds.
func scenariosSetSeeds(m *output.Manifest) bool {
	return slices.Contains(slices.Concat(slices.Collect(maps.Values(m.Scenarios))...), "seeds")
}

func (f *findings) valuesAt(keys []key, a int) []code {
	if f.isCondition(a) && len(f.shown) < f.caseCount {
		return f.axes[a].values
	}
	values := distinct(mapped(keys, func(k key) code { return f.code(k, a) }))
	return either(f.isOptional(a), without(values, null), values)
}

// canNarrow reports whether --set can, and need, replace an axis by these values.
func (f *findings) canNarrow(a int, values []code, m *output.Manifest) bool {
	axis := &f.axes[a]
	// A file's name is relative to the spec, but would be to the current folder in --set.
	isFile := slices.ContainsFunc(m.Inputs, func(input output.InputFile) bool {
		return strings.TrimPrefix(input.Key, "grid.") == axis.name
	})
	return !isFile && !axis.isNames && !axis.isOfScenarios() &&
		len(values) > 0 && len(values) < len(axis.byCode)-1 && !slices.Contains(values, null)
}

// plainName matches text that YAML needs no quotes for.
var plainName = regexp.MustCompile(
	`^[a-z][a-z0-9]*[-/+~][\w./+~@-]*$|^(uniform|loc|gsp\d|opt|joint|sjf|fcfs|easy|never)$`)

// listOf writes values as a YAML list.
func (f *findings) listOf(a int, values []code) string {
	items := mapped(values, func(c code) string {
		value := f.axes[a].byCode[c]
		if value.Text() == "" || plainName.MatchString(value.Text()) {
			return value.String()
		}
		quoted, _ := json.Marshal(value.Text()) // a string always encodes, and JSON is YAML
		return string(quoted)
	})
	return "[" + strings.Join(items, ", ") + "]"
}

// greatestNumber finds the last seed in a count, a list or a range.
func greatestNumber(value any) (greatest float64) {
	switch value := value.(type) {
	case float64:
		return value
	case []any:
		for _, item := range value {
			greatest = max(greatest, greatestNumber(item))
		}
	case map[string]any:
		return max(greatestNumber(value["from"]), greatestNumber(value["to"]))
	}
	return greatest
}

func besideFolder(dir, suffix string) string {
	dir = filepath.Clean(dir)
	if dir == "." || filepath.Base(dir) == ".." {
		if absolute, err := filepath.Abs(dir); err == nil {
			dir = absolute
		}
	}
	return dir + suffix
}

// lastOut matches a final --out with its one shell word.
var lastOut = regexp.MustCompile(` --out (?:[^\s'\\]|'[^']*'|\\.)+$`)
