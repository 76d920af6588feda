package sim_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/formula"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/thermal"
)

// expression is a formula's text beside a naive evaluator of it.
type expression struct {
	text       string
	precedence int
	value      func(names map[string]float64) float64
}

// Python's precedences.
const (
	ofOr = iota
	ofAnd
	ofNot
	ofComparison
	ofSum
	ofProduct
	ofSign
	ofPower
	ofAtom
)

// atLeast returns the text with parentheses only if they are needed.
func (e expression) atLeast(precedence int) string {
	if e.precedence < precedence {
		return "(" + e.text + ")"
	}
	return e.text
}

// truth is 1 or 0, or NaN if an operand is.
func truth(holds bool, operands ...float64) float64 {
	switch {
	case slices.ContainsFunc(operands, math.IsNaN):
		return math.NaN()
	case holds:
		return 1
	}
	return 0
}

func naiveWhere(condition, a, b float64) float64 {
	if condition == 0 {
		return b
	}
	return a * truth(true, condition)
}

func naiveAnd(a, b float64) float64 { return naiveWhere(a, truth(b != 0, b), 0) }

var naiveOperators = []struct {
	sign       string
	precedence int
	apply      func(a, b float64) float64
}{
	{"+", ofSum, func(a, b float64) float64 { return a + b }},
	{"*", ofProduct, func(a, b float64) float64 { return a * b }},
	{"-", ofSum, func(a, b float64) float64 { return a - b }},
	{"/", ofProduct, func(a, b float64) float64 { return a / b }},
	{"**", ofPower, kernel.Pow},
	{"and", ofAnd, naiveAnd},
	{"or", ofOr, func(a, b float64) float64 { return naiveWhere(a, 1, truth(b != 0, b)) }},
}

var naiveComparisons = []struct {
	sign  string
	holds func(a, b float64) bool
}{
	{"<", func(a, b float64) bool { return a < b }}, {"<=", func(a, b float64) bool { return a <= b }},
	{">", func(a, b float64) bool { return a > b }}, {">=", func(a, b float64) bool { return a >= b }},
	{"==", func(a, b float64) bool { return a == b }}, {"!=", func(a, b float64) bool { return a != b }},
}

var naiveFunctions = []struct {
	name      string
	arguments int
	apply     func(x []float64) float64
}{
	{"where", 3, func(x []float64) float64 { return naiveWhere(x[0], x[1], x[2]) }},
	{"log", 1, func(x []float64) float64 { return kernel.Log(x[0]) }},
	{"exp", 1, func(x []float64) float64 { return kernel.Exp(x[0]) }},
	// Of 0 and -0, these give the later.
	{"min", 2, func(x []float64) float64 { return naiveWhere(truth(x[0] < x[1], x...), x[0], x[1]) }},
	{"max", 2, func(x []float64) float64 { return naiveWhere(truth(x[0] > x[1], x...), x[0], x[1]) }},
	{"abs", 1, func(x []float64) float64 { return math.Abs(x[0]) }},
	{"sqrt", 1, func(x []float64) float64 { return math.Sqrt(x[0]) }},
	{"cop", 1, func(x []float64) float64 { return thermal.PaperCooling().CoP.At(x[0]) }},
}

// evenly picks without rapid's liking for the first elements.
func evenly[T any](t *rapid.T, choices []T) T {
	return choices[rapid.Uint64().Draw(t, "pick")*0x9E3779B97F4A7C15>>32%uint64(len(choices))]
}

func drawLeaf(t *rapid.T) expression {
	if rapid.IntRange(0, 3).Draw(t, "leaf") == 2 {
		number := evenly(t, []float64{0, 1, 2, 3, 0.5, 0.01, 1.7})
		return expression{strconv.FormatFloat(number, 'g', -1, 64), ofAtom, func(map[string]float64) float64 { return number }}
	}
	name := evenly(t, slices.Concat(formula.Server.Names(), formula.Job.Names(), formula.Room.Names(), []string{"w"}))
	return expression{name, ofAtom, func(names map[string]float64) float64 { return names[name] }}
}

func drawExpression(t *rapid.T, depth int) expression {
	if depth == 0 {
		return drawLeaf(t)
	}
	operand := func() expression { return drawExpression(t, max(0, depth-rapid.IntRange(1, 2).Draw(t, "shallower"))) }
	a := operand()
	switch evenly(t, []string{"operator", "operator", "operator", "call", "call", "call", "chain", "-", "not"}) {
	case "-":
		return expression{"-" + a.atLeast(ofSign), ofSign, func(n map[string]float64) float64 { return -a.value(n) }}
	case "not":
		return expression{"not " + a.atLeast(ofNot), ofNot, func(n map[string]float64) float64 {
			return truth(a.value(n) == 0, a.value(n))
		}}
	case "chain":
		chain := expression{a.atLeast(ofSum), ofComparison, func(map[string]float64) float64 { return 1 }}
		for range rapid.IntRange(1, 3).Draw(t, "links") {
			before, left, right, comparison := chain.value, a, operand(), evenly(t, naiveComparisons)
			chain.text += " " + comparison.sign + " " + right.atLeast(ofSum)
			a, chain.value = right, func(n map[string]float64) float64 {
				x, y := left.value(n), right.value(n)
				return naiveAnd(before(n), truth(comparison.holds(x, y), x, y))
			}
		}
		return chain
	case "call":
		f, arguments, texts := evenly(t, naiveFunctions), []expression{a}, []string{a.text}
		for len(arguments) < f.arguments {
			next := operand()
			arguments, texts = append(arguments, next), append(texts, next.text)
		}
		return expression{f.name + "(" + strings.Join(texts, ", ") + ")", ofAtom, func(n map[string]float64) float64 {
			var x []float64
			for _, argument := range arguments {
				x = append(x, argument.value(n))
			}
			return f.apply(x)
		}}
	}
	op, b := evenly(t, naiveOperators), operand()
	left, right := op.precedence, op.precedence+1
	if op.sign == "**" {
		left, right = ofAtom, ofSign
	}
	return expression{a.atLeast(left) + " " + op.sign + " " + b.atLeast(right), op.precedence, func(n map[string]float64) float64 {
		return op.apply(a.value(n), b.value(n))
	}}
}

// namesByServer returns the value of every name, for each candidate.
func namesByServer(d *choice.Decision, params map[string]float64) map[int]map[string]float64 {
	names := map[int]map[string]float64{}
	for server := range d.Candidates.All {
		names[server] = map[string]float64{"w": params["w"]}
	}
	for _, name := range formula.Costs() {
		values := name.Costs(d, make([]float64, len(d.Free)))
		for server := range names {
			names[server][name.Name] = values[server]
		}
	}
	return names
}

// At each decision of a run, every candidate's cost must have the naive
// evaluator's bits, and there must be an error just if one is not finite.
func TestCompiledFormulasEqualANaiveEvaluator(t *testing.T) {
	const formulasInARun = 12
	var memory [formulasInARun]any // as a simulator keeps it from run to run
	rapid.Check(t, func(t *rapid.T) {
		s, params := drawAny(t), map[string]float64{"w": wholeNumber(t, -2, 2, "w")}
		s.jobs = s.jobs[:min(len(s.jobs), 8)]
		var naive []expression
		var compiled []choice.Objective
		for i := range formulasInARun {
			e := drawExpression(t, 1+i%4)
			if f, err := formula.Parse(e.text, formula.Server, params); err == nil {
				naive, compiled = append(naive, e), append(compiled, f.Objective("drawn").Start(&memory[i]))
			} else if !strings.Contains(err.Error(), "is always") {
				t.Fatal(err)
			}
		}
		check := func(d *choice.Decision, scratch []float64) []float64 {
			names := namesByServer(d, params)
			for i, e := range naive {
				costs, allFinite := compiled[i].Costs(d, scratch), true
				for server := range d.Candidates.All {
					want := e.value(names[server])
					if allFinite = allFinite && want-want == 0; d.Err == nil && costs[server] != want {
						t.Fatalf("%s = %v, want %v, for %v", e.text, costs[server], want, names[server])
					}
				}
				if allFinite && d.Err != nil {
					t.Fatal(d.Err)
				}
				d.Err = nil
			}
			return d.PeakRiseC()
		}
		s.scheduler.Heuristic = policy.Heuristic(must(choice.Parse("check", func(string) (choice.Objective, error) {
			return choice.Objective{Costs: check}, nil
		})))
		s.run(t)
	})
}
