package spec

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

func mustLoad(t *testing.T, name, text string, overrides ...string) *Spec {
	t.Helper()
	s, err := Load(Source{Path: name, Text: []byte(text), Overrides: overrides})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

var butForTheDraft = cmp.Options{cmp.AllowUnexported(Hardware{}), cmpopts.IgnoreFields(Hardware{}, "draft")}

func whole(s *Spec) map[string]any {
	tree := s.Tree()
	tree["grid"] = s.GridTree()
	return tree
}

const (
	richYAML = `
room: {matrix: m.txt, cop: {a: 0.007}, transpose: yes}
servers:
  - &node {type: node, count: 3, processors: 64, speed: 1.5, busy_w: 4.5}
  - {type: e5-2697v2}
  - {<<: *node, count: 1}
applications: [{application: fft}, {application: cfd, type: node, runtime_s: 200, busy_w: 6}]
placement.pins: [{slot: 2, type: node}]
grid:
  load: {from: 0.1, to: 0.35, step: 0.1}
  seeds: [9, 3, 4]
  room.redline_c: [22, 25]
`
	richTOML = `
servers = [{type = "node", count = 3, processors = 64, speed = 1.5, busy_w = 4.5}, {type = "e5-2697v2"}, {type = "node"}]
applications = [{application = "fft"}, {application = "cfd", type = "node", runtime_s = 200, busy_w = 6}]
room = {matrix = "m.txt", cop.a = 0.007, transpose = true}
[[placement.pins]]
slot = 2
type = "node"
[grid]
load = [0.1, 0.2, 0.3]
seeds = [9, 3, 4]
room.redline_c = {from = 22, to = 25, step = 3}
`
)

func TestAllSyntaxesAndTheResolvedTreeAgree(t *testing.T) {
	want := mustLoad(t, "a.yaml", richYAML)
	encoded, err := json.Marshal(whole(want))
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{"a.toml": richTOML, "a.json": string(encoded), "json.yaml": string(encoded)} {
		got := mustLoad(t, name, text)
		if diff := cmp.Diff(whole(want), whole(got)) + cmp.Diff(want.Settings.Hardware, got.Settings.Hardware, butForTheDraft); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
	h := want.Settings.Hardware
	if cfd := h.Applications[1]; !slices.Equal(h.Servers, []int{0, 0, 0, 1, 0}) || h.PaperMix() || cfd.RuntimeS != 300 || h.Applications[0].On(h.Types[1]).DurationS != 1850 {
		t.Errorf("got %+v", h)
	}
}

func TestRangesAreInclusiveAndDecimal(t *testing.T) {
	for text, want := range map[string][]float64{
		"{from: 0.1, to: 1.0, step: 0.1}":            {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1},
		"{from: 0.9, to: 0.2, step: -0.3}":           {0.9, 0.6, 0.3},
		"{from: 1, to: 3}":                           {1, 2, 3},
		"{from: 1e-3, to: 1e-3, step: 5}":            {0.001},
		"{from: 0.1, to: 0.7, count: 4}":             {0.1, 0.3, 0.5, 0.7},
		"{from: 1, to: 0, count: 4}":                 {1, 2.0 / 3, 1.0 / 3, 0},
		"{from: 1, to: 1000, count: 7, log: true}":   {1, 3.162, 10, 31.62, 100, 316.2, 1000},
		"{from: 100, to: 0.01, count: 3, log: true}": {100, 1, 0.01},
		"0.3,0.1,0.30":                               {0.3, 0.1},
	} {
		if got := mustLoad(t, "a.yaml", "", "grid.load="+text).Grid.Loads; !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", text, got, want)
		}
	}
}

func TestLaterSourcesWin(t *testing.T) {
	s := mustLoad(t, "a.yaml", richYAML, "grid.load.to=0.2", "room.redline_c=20", "room.matrix=null", "grid.seeds={from: 5, to: 9, step: 2}")
	index, found := s.Grid.Seeds.Index(9)
	if !slices.Equal(s.Grid.Loads, []float64{0.1, 0.2}) || len(s.Grid.Others) != 0 || s.Settings.Room.Cooling.RedlineC != 20 || s.Settings.HasMatrix() || index != 2 || !found {
		t.Errorf("got %+v", s)
	}
}

func TestErrorsNameTheirPlace(t *testing.T) {
	bomb := "a: &a [x, x, x, x, x, x, x, x, x, x]\n"
	for letter := 'b'; letter <= 'j'; letter++ {
		bomb += fmt.Sprintf("%c: &%[1]c [%s]\n", letter, strings.Repeat(fmt.Sprintf("*%c, ", letter-1), 10))
	}
	tests := []struct{ name, text, want string }{
		{"a.yaml", "gird: {seeds: 1}", `a.yaml:1: unknown key "gird"; did you mean "grid"?`},
		{"a.yaml", "\nseeds: 1", `a.yaml:2: unknown key "seeds"; did you mean "grid.seeds"?`},
		{"a.yaml", "room: 5", "room is a section"},
		{"a.yaml", "- room", "a spec is a mapping"},
		{"a.yaml", "room:\n  scale: 1\n  scale: 2", `a.yaml:3: key "room.scale" is given twice`},
		{"a.yaml", "room.scale: 1\nroom: {scale: 2}", "given twice"},
		{"a.yaml", "room:\n  scale: 5,7", "write decimals with a point"},
		{"a.yaml", "room: {scale: .inf}", "finite"},
		{"a.yaml", "room:\n\tscale: 1", "a.yaml:2:"},
		{"a.yaml", "room: {}\n---\ngrid: {}", "one YAML document"},
		{"a.yaml", "grid:\n  load:", "a.yaml:2: grid.load: the axis is empty"},
		{"a.yaml", "grid: {load: {from: 1, to: 0, step: 1}}", "the axis is empty"},
		{"a.yaml", "grid: {load: {from: 0.1, to: 1}}", "step is missing"},
		{"a.yaml", "grid: {load: {from: 0, to: 1, stp: 1}}", `did you mean "step"?`},
		{"a.yaml", "grid: {load: {from: 0, to: 1, step: 1e-12}}", "1000000000001 values"},
		{"a.yaml", "grid: {load: {from: 0, to: 1, count: 3, log: true}}", "must be above 0"},
		{"a.yaml", "grid: {load: {from: 1, to: 9, step: 2, log: true}}", "log needs a count"},
		{"a.yaml", "grid: {load: {from: 1, to: 9, step: 2, count: 5}}", "not both"},
		{"a.yaml", "grid: {load: {from: 1, to: 9, count: 1}}", "count: 1 is outside"},
		{"a.yaml", "grid: {load: -1}", "outside"},
		{"a.yaml", "grid: {seeds: 0}", "the axis is empty"},
		{"a.yaml", "grid: {seeds: 2.5}", "whole number"},
		{"a.yaml", "grid: {placement: gps1}", `did you mean "gsp1"?`},
		{"a.yaml", "grid: {output.jobs: [true, false]}", "can be an axis"},
		{"a.yaml", "servers: []", "the list is empty"},
		{"a.yaml", "servers: [{type: e5-2697}]", `entry 1: unknown server type "e5-2697"; did you mean "e5-2697v2"?`},
		{"a.yaml", "servers: [{type: a, busy_w: 1, procesors: 2}]", `did you mean "processors"?`},
		{"a.yaml", "servers: [{type: a, busy_w: 1}, {type: A, busy_w: 2}]", "other values before"},
		{"a.yaml", "servers: [{type: a, busy_w: 1, count: 199000}, {type: a, count: 1001}]", "the limit is 200000"},
		{"a.yaml", "applications: [{application: cfd}]", "needs a runtime_s"},
		{"a.yaml", "applications: [{application: cfd, type: x, runtime_s: 1}]", `unknown server type "x"`},
		{"a.yaml", bomb, "expands to over"},
		{"a.yaml", "a: &a [*a]", "expands to over"},
		{"a.toml", "[room]\nscale = = 1", "a.toml:2:"},
		{"a.json", "{\n\"room\": {},\n\"room\": {}}", `a.json:3: key "room" is given twice`},
		{"a.json", "{\"room\": {}", "unexpected EOF"},
		{"a.json", "{} {}", "more follows"},
	}
	for _, test := range tests {
		if _, err := Load(Source{Path: test.name, Text: []byte(test.text)}); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.60q: got %v, want %s", test.text, err, test.want)
		}
	}
}

func TestEnvironment(t *testing.T) {
	s, err := Load(Source{Environment: []string{"HEATSWEEP_ROOM__COP__A=0.5", "HEATSWEEP_HOME=/x", "HEATSWEEP_ROOM_SCALE=", "HEATSWEEP_GRID_SEED=3"}})
	if s.Settings.Room.Cooling.CoP.A != 0.5 || err == nil || err.Error() != `unknown environment variable "HEATSWEEP_GRID_SEED"; did you mean "HEATSWEEP_GRID_SEEDS"?` {
		t.Errorf("got %+v, %v", s.Settings.Room.Cooling, err)
	}
}

func TestKeysWithNoEffectAreReportedAndMeanNothing(t *testing.T) {
	s := mustLoad(t, "a.yaml", "workload: {trace: t.csv, hours: 3}\nroom: {flow_m3_s: 2}")
	plain := mustLoad(t, "a.yaml", "workload: {trace: t.csv}")
	if got := s.KeysWithNoEffect(); !slices.Equal(got, []string{"room.flow_m3_s", "workload.hours"}) ||
		string(s.Settings.AppendMeaning(nil, "", OnRuns, nil)) != string(plain.Settings.AppendMeaning(nil, "", OnRuns, nil)) {
		t.Errorf("idle keys are %v", got)
	}
}

func TestOpenPartsOfALayoutAreChosenToFit(t *testing.T) {
	for given, want := range map[thermal.Layout]thermal.Layout{
		{}:                  {Rows: 2, Racks: 5, Height: 5},
		{Height: 10}:        {Rows: 2, Racks: 3, Height: 10},
		{Racks: 3}:          {Rows: 4, Racks: 3, Height: 5},
		{Rows: 1, Racks: 4}: {Rows: 1, Racks: 4, Height: 13},
	} {
		if got := (Heat{Layout: given}).layoutOf(50); got != want {
			t.Errorf("%+v gives %+v, want %+v", given, got, want)
		}
	}
}

func TestDocsNameEveryKey(t *testing.T) {
	page, err := os.ReadFile("../../../docs/spec.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range Keys() {
		if !strings.Contains(string(page), "`"+strings.TrimPrefix(name, serverPrefix)+"`") {
			t.Errorf("docs/spec.md lacks %s", name)
		}
	}
}

// FuzzLoad checks that no spec panics, and that one that loads survives the manifest.
func FuzzLoad(f *testing.F) {
	f.Add(richYAML, ".yaml")
	f.Add(richTOML, ".toml")
	f.Add(`{"grid": {"fuzzy": [-1, 2], "heuristic": "min-hr/uniform", "seeds": {"from": 9, "to": 1, "step": -2}}}`, ".json")
	f.Fuzz(func(t *testing.T, text, extension string) {
		doc, err := parseDocument(extension, []byte(text))
		tree, _ := doc.tree.(map[string]any)
		for _, name := range []string{serversKey, applicationsKey} {
			if _, namesAFile := tree[name].(string); err != nil || namesAFile {
				return
			}
		}
		s, err := Load(Source{Path: "a" + extension, Text: []byte(text)})
		if err != nil {
			return
		}
		encoded, err := json.Marshal(whole(s))
		if err != nil {
			t.Fatal(err)
		}
		again, err := FromTree("manifest", encoded)
		if err != nil {
			t.Fatalf("%v in %s", err, encoded)
		}
		if diff := cmp.Diff(whole(s), whole(again)) + cmp.Diff(s.Settings.Hardware, again.Settings.Hardware, butForTheDraft); diff != "" {
			t.Error(diff)
		}
	})
}

func TestAPartOfAKeyGoesOverTheKeyInOneFile(t *testing.T) {
	const text = `
grid: {load: {from: 0.1, to: 0.3, step: 0.2}, load.step: 0.1}
workload: {where: {State: done}, where.Partition: gpu}
`
	for range 20 { // the order of a map must not decide
		s := mustLoad(t, "a.yaml", text)
		if where := s.Settings.Workload.Trace.Where; len(s.Grid.Loads) != 3 || where != "Partition=gpu;State=done" {
			t.Fatalf("got the loads %v, and the conditions %s", s.Grid.Loads, where)
		}
	}
}

func TestAGeometricRangeOfWholeNumbersIsRounded(t *testing.T) {
	s := mustLoad(t, "a.yaml", "grid.server.processors: {from: 1, to: 100, count: 4, log: true}")
	if got := fmt.Sprint(s.GridTree()["server.processors"]); got != "[1 5 22 100]" {
		t.Errorf("got %s", got)
	}
}

func TestAKeyHasAnEffectIfSomeScenarioUsesIt(t *testing.T) {
	for _, text := range []string{
		"power: {alpha: 2, cap_w: 9000, cap_frequency: 0.5}",
		// Only the two keys together slow a job, and only the first axis's last scenario has them.
		"power.alpha: 2\nscenarios: {p: {a: {}, b: {power: {cap_w: 9000, cap_frequency: 0.5}}}, q: {x: {}, y: {}}}",
	} {
		if got := mustLoad(t, "a.yaml", text).KeysWithNoEffect(); got != nil {
			t.Errorf("%s: no effect is seen in %v", text, got)
		}
	}
}

func TestARangeWithEqualEndsHasOneValue(t *testing.T) {
	if seeds := mustLoad(t, "a.yaml", "grid.seeds: {from: 2, to: 2, count: 3}").Grid.Seeds; seeds.Len() != 1 {
		t.Errorf("got %+v", seeds)
	}
}
