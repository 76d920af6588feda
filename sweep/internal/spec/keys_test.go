package spec

import (
	"slices"
	"strings"
	"testing"
)

func TestEveryKeyThatBearsOnResultsIsAChoiceOrACondition(t *testing.T) {
	for _, k := range keys {
		if (k.effect == OnOperation) != (k.role == 0) {
			t.Errorf("%s: a key has .as(choice) or .as(condition) if, and only if, it bears on results", k.name)
		}
	}
}

func TestConditions(t *testing.T) {
	const text = `
grid:
  params: {slow: [0.8, 0.9], weight: [1, 2]}
  power: {alpha: [1, 3], sleep_after_s: [60, 600]}
  room: {redline_c: [22, 25], scale: [1, 2]}
  scheduler.queue: [fcfs, easy]
  workload.hours: [1, 2]
power.frequency: slow
scheduler.order: weight * runtime_s
`
	s := mustLoad(t, "a.yaml", text)
	if got, want := strings.Join(s.Conditions(), " "), "load room.scale workload.hours power.alpha"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	frequency := keys[slices.IndexFunc(keys, func(k *key) bool { return k.name == FrequencyKey })]
	defer frequency.as(frequency.role)
	frequency.as(condition)
	if got := s.Conditions(); !slices.Contains(got, "params.slow") || slices.Contains(got, "params.weight") {
		t.Errorf("got %v, want only the parameter that a condition names", got)
	}
}
