package plan

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// describePoints lists each point's heuristic and its cells on the other axes.
func describePoints(p *Plan) (points []string) {
	for point := range p.Points() {
		words := []any{point.Heuristic}
		for axis := range p.Spec().Grid.Others {
			words = append(words, point.Cell(axis))
		}
		points = append(points, strings.ReplaceAll(strings.TrimSpace(fmt.Sprintln(words...)), "<nil>", "-"))
	}
	return points
}

// checkNumbering holds a plan with one seed to what folders rely on.
func checkNumbering(t *testing.T, p *Plan) {
	t.Helper()
	rows, used := map[string]bool{}, map[int64]bool{}
	for point := range p.Points() {
		id, simulation := point.RunID(1), point.Simulation(0)
		rows[id], used[simulation] = true, true
		for g := range p.Groups(Range{simulation, simulation + 1}) {
			if at, planned := p.Locate(g.Key(simulation)); !planned || at != simulation || !slices.Contains(g.RunIDs(at), id) {
				t.Errorf("simulation %d is found at %d, and serves %v, not %s", simulation, at, g.RunIDs(simulation), id)
			}
		}
	}
	if int64(len(rows)) != p.Rows || int64(len(used)) != p.Simulations {
		t.Errorf("%d of %d rows are distinct, and %d of %d simulations used", len(rows), p.Rows, len(used), p.Simulations)
	}
}

func TestAParameterMultipliesOnlyTheHeuristicsThatNameIt(t *testing.T) {
	p := mustPlan(t, `
objectives: {a: v * slot, b: w * speed, plain: speed}
grid: {heuristic: [min-hr, plain, a, a@0.5/b], params: {v: [1, 2], w: [3, 4], idle: [5, 6]}, seeds: 1}`)
	want := []string{
		"min-hr - - -", "plain - - -", "a - 1 -", "a - 2 -",
		"a@0.5/b - 1 3", "a@0.5/b - 1 4", "a@0.5/b - 2 3", "a@0.5/b - 2 4",
	}
	if diff := cmp.Diff(want, describePoints(p)); diff != "" {
		t.Error(diff)
	}
	checkNumbering(t, p)
}

func TestAnObjectiveThatAFuzzyFactorDropsIsNoPartOfTheSimulation(t *testing.T) {
	p := mustPlan(t, `
objectives: {a: w * slot}
grid: {heuristic: [min-hr, min-hr/a], fuzzy: -1, params.w: [1, 2], seeds: 1}`)
	if checkNumbering(t, p); p.Rows != 3 || p.Simulations != 1 {
		t.Errorf("%d rows and %d simulations", p.Rows, p.Simulations)
	}
}

func TestIdentityHoldsWhatAFormulaMeans(t *testing.T) {
	identities := func(formula, params string) [3]string {
		p := mustPlan(t, fmt.Sprintf("objectives: {a: %q}\nparams: {%s}\ngrid: {heuristic: a}", formula, params))
		for point := range p.Points() {
			return [3]string{p.ID, point.RunID(1), fmt.Sprint(point.Key(0))}
		}
		panic("no point")
	}
	base := identities("w * slot + 1", "w: 2, v: 1")
	if got := identities(" (w*slot)+1.0", "w: 2.0, v: 7, u: 1"); got != base {
		t.Errorf("spelling and idle parameters turn %v into %v", base, got)
	}
	for _, other := range [][3]string{identities("w * slot + 2", "w: 2"), identities("w * slot + 1", "w: 3")} {
		for i := range base {
			if other[i] == base[i] {
				t.Errorf("another meaning shares the identity %s", base[i])
			}
		}
	}
}

func TestAValueOfAnAxisIsTheSameRunAsThatValueAlone(t *testing.T) {
	const formula = "objectives: {a: w * slot}\ngrid.heuristic: a\n"
	for axis, alone := range map[string]string{
		formula + "grid.params.w: [1, 2]": formula + "params.w: 2",
		"grid.servers: [{name: x, servers: [{type: i7-4770R}]}, {name: y, servers: [{type: i7-4600U}]}]": "servers: [{type: i7-4600U}]",
	} {
		first := mustPlan(t, alone).First()
		if at, planned := mustPlan(t, axis).Locate(first.Key(0)); !planned || at != 10 {
			t.Errorf("%q has the runs of %q at %d: %v", axis, alone, at, planned)
		}
	}
}

func TestParametersThatCannotBePlannedAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"objectives.a: 1 / w\ngrid: {heuristic: a, params.w: [1, 0]}":                               "objectives.a: the formula `1 / w` is always +Inf, with w = 0",
		"objectives.a: v + w\ngrid: {heuristic: a, params.v: &r {from: 1, to: 2000}, params.w: *r}": "make 4000000 combinations",
	} {
		if _, err := planOf(t, ModelVersion, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestIdleObjectivesAndParametersAreNoted(t *testing.T) {
	const shared = "objectives: {a: u * slot, b: v * slot, c: w}\nparams: {u: 1, v: 1, w: 1}\n"
	got := mustPlan(t, shared+"grid.heuristic: a", shared+"grid.heuristic: min-hr/b").Spec().Unused()
	if len(got) != 2 || !strings.HasPrefix(got[0], "objective c ") || !strings.HasPrefix(got[1], "params.w ") {
		t.Errorf("got %q", got)
	}
}
