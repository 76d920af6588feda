package sweep_test

import (
	"encoding/json"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

func TestOlderFoldersKnowTheirConditions(t *testing.T) {
	s, err := spec.Load(spec.Source{Path: "a.yaml", Text: []byte(`
grid:
  room: {matrix: [a, b], scale: [1, 2], redline_c: [22, 25], cop.c: [1, 2]}
  workload: {hours: [1, 2], horizon_s: [1, 2], fields.id: [a, b]}
  scheduler: {queue: [sjf, easy], defer_s: [0, 1], defer_by: [carbon, price]}
  power: {sleep_after_s: [1, 2], wake: [last, any], frequency: [x, 1], alpha: [1, 2], beta: [1, 2]}
  electricity.price: [1, 2]
  placement.steps: [1, 2]
  params.x: [0.5, 1]
`)})
	if err != nil {
		t.Fatal(err)
	}
	older, current := output.Manifest{}, output.Manifest{Conditions: s.Conditions()}
	axes := []string{"load", "heuristic", "fuzzy", "placement"}
	for _, axis := range s.Grid.Others {
		axes = append(axes, axis.Name())
	}
	for _, axis := range axes {
		if got, want := older.IsCondition(axis), current.IsCondition(axis); got != want {
			t.Errorf("%s is a condition: %v in an older folder, %v in a new one", axis, got, want)
		}
	}
}

func TestServersAreAConditionIfATypeIsDescribedTwice(t *testing.T) {
	for other, want := range map[string]bool{
		"servers: [{type: node, count: 4, busy_w: 5}]":                 false,
		"servers: [{type: newer, busy_w: 3}]":                          false,
		"servers: [{type: node, processors: 64, busy_w: 3}]":           false,
		"servers: [{type: node, busy_w: 5}, {type: e5-2697v2}]":        false,
		"servers: [{type: node, busy_w: 6}]":                           true,
		"servers: [{type: node, count: 4, busy_w: 5, boot_s: 60}]":     true,
		"servers: [{type: node, busy_w: 5}], applications: " + slowFFT: true,
	} {
		text := "grid.servers: [{name: a, servers: [{type: node, busy_w: 5}]}, {name: b, " + other + "}]"
		s, err := spec.Load(spec.Source{Path: "a.yaml", Text: []byte(text)})
		if err != nil {
			t.Fatal(err)
		}
		encoded, _ := json.Marshal(output.Manifest{Spec: map[string]any{"grid": s.GridTree()}, Conditions: s.Conditions()})
		var m output.Manifest
		if err := json.Unmarshal(encoded, &m); err != nil || m.IsCondition("servers") != want {
			t.Errorf("%s: want condition = %v (%v)", other, want, err)
		}
	}
}

const slowFFT = "[{application: fft, runtime_s: 99999}]"
