package formula

import (
	"slices"
	"strings"
	"testing"
)

var testParams = map[string]float64{"w": 3, "count": 2, "in": 5, "true": 7}

// Each value is what Python gives.
func TestSyntaxAndPrecedenceArePythons(t *testing.T) {
	for text, want := range map[string]float64{
		"1 + 2 * 3": 7, "(1 + 2) * 3": 9, "7 - 2 - 1": 4, "8 / 4 / 2": 1, "1 / 2": 0.5,
		"-w ** 2": -9, "(-w) ** 2": 9, "2 ** 3 ** 2": 512, "2 ** -1": 0.5, "2 ** -1 * 4": 2, "2 ** -1 ** 2": 0.5,
		"2*-w": -6, "--w": 3, "+w": 3, "w<-1": 0, "2**+w": 8, "4 ** .5": 2, "1_000 + 1. + 1e2 + 2.5E-1": 1101.25,
		"1 < 2 < 3": 1, "3 > 2 > 1": 1, "(3 > 2) > 1": 0, "2 == 2 == 2": 1, "(2 == 2) == 2": 0,
		"1 < 2 == 2": 1, "1 != 2 != 1": 1, "2 >= 2 <= 1": 0, "1 + 1 < 3": 1, "1 < 2 and 3 < 2": 0,
		"not 1 < 0": 1, "not 0 + 1": 0, "(not 0) + 1": 2, "not 1 == 2": 1, "not not 5": 1, "not 0 * 0": 1,
		"not 1 and 0": 0, "not 0 or 1": 1, "1 or 0 and 0": 1, "0 or not 1 - 1": 1, "max(not 2 - 2, -1)": 1,
		"0 and 1 / 0": 0, "1 or log(-1)": 1, "2 < 1 < log(-1)": 0,
		"min(3, 1, 2) + max(3, 4,) + abs(-2) + sqrt(9) + log(1) + exp(0)": 11,
		"count + in * true": 37, "w\n  * 2\n": 6, "10000000000000000000000": 1e22,
		"7 % 3": 1, "-7 % 3": 2, "7 % -3": -2, "-7 % -3": -1, "6 % -3": 0,
		"5.5 % 2": 1.5, "2 * 7 % 4": 2, "1 + 7 % 4": 4, "2 ** 3 % 5": 3,
		"floor(2.7)": 2, "floor(-2.1)": -3, "log10(1000)": 3, "log10(1e15)": 15, "log10(0.001)": -3, "floor(log10(999))": 2,
		// Here Python differs, or has no such function.
		"2 and 3": 1, "0 or 3": 1, "where(w, 1, 0 / 0)": 1, "where(w - 3, log(-1), 2)": 2, "min(1 / 0, 2)": 2,
	} {
		f, err := Parse(text, Job, testParams)
		if got, constant := f.Constant(); err != nil || !constant || got != want {
			t.Errorf("%s = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestAParameterKeepsANameThatTheLanguageTookLater(t *testing.T) {
	f, err := Parse("job_w + floor * floor(log10)", Job, map[string]float64{"job_w": 1, "floor": 10, "log10": 2.5})
	if got, _ := f.Constant(); err != nil || got != 21 || f.Uses("job_w") || len(f.Params()) != 3 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAnOrderSeesTheClockButNotTheRoom(t *testing.T) {
	if f, err := Parse("now_s * price - carbon + due", Order, nil, "due"); err != nil || !f.ChangesDuringRun() {
		t.Error(err)
	}
	const says = "job_w, due\n  names of the room: now_s, carbon, price\n"
	if _, err := Parse("heat_w", Order, nil, "due"); err == nil || !strings.Contains(err.Error(), says) {
		t.Error(err)
	}
}

func TestAParameterCannotTakeAnOlderName(t *testing.T) {
	f, err := Parse("processors", Job, map[string]float64{"processors": 1})
	if _, constant := f.Constant(); err != nil || constant || len(f.Params()) != 0 {
		t.Errorf("it means %s: %v", f.Meaning(), err)
	}
}

func TestAnErrorListsEveryNameOfItsScope(t *testing.T) {
	for scope, count := range map[Scope]int{Job: 5, Order: 8, Room: 13, Server: 25} {
		_, err := Parse("unknown", scope, nil)
		names := scope.Names()
		if len(names) != count || err == nil || slices.ContainsFunc(names, func(n string) bool { return !strings.Contains(err.Error(), n) }) {
			t.Errorf("scope %d has %v: %v", int(scope), names, err)
		}
	}
}

func TestAValueNeedsANameOfItsOwn(t *testing.T) {
	for name, says := range map[string]string{
		"w": "both a parameter and a value", "job_w": "a name of the job", "floor": "a word of", "not": "a word of", "1st": "not a name",
	} {
		if _, err := Parse("1", Job, testParams, name); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %v, want %q", name, err, says)
		}
	}
}

func TestAFormulaOfMetrics(t *testing.T) {
	names := []string{"jobs", "pue", "boots"}
	value, used, err := OfMetrics("boots - 2 * jobs", names)
	if err != nil || value([]float64{3, 5, 7}) != 1 || value([]float64{1, 5, 7}) != 5 || strings.Join(used, " ") != "jobs boots" {
		t.Errorf("it uses %v: %v", used, err)
	}
	for text, says := range map[string]string{"now_s": "metrics: jobs, pue, boots", "cop(pue)": "cop needs a room"} {
		if _, _, err := OfMetrics(text, names); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %v, want %q", text, err, says)
		}
	}
}

func TestErrorsPointAtTheFault(t *testing.T) {
	for _, c := range []struct{ text, caret, says string }{
		{"processors * duration_s", "             ^", "duration_s is a name of the server"},
		{"heat_w", "^", "heat_w is a name of the room"},
		{"w + procesors", "    ^", `unknown name "procesors"`},
		{"w ^ 2", "  ^", "a power is written **"},
		{"w // 2", "   ^", `unexpected "/"`},
		{"w /* 2 */", "   ^", `unexpected "*"`},
		{"w @ 2", "  ^", `unexpected "@"`},
		{"w = 2", "  ^", "written =="},
		{"1 if w else 2", "  ^", "write where("},
		{"w +", "   ^", "ends too soon"},
		{"not", "   ^", "ends too soon"},
		{" ", "^", "empty"},
		{"2 w", "  ^", `unexpected "w"`},
		{"w not w", "  ^", `unexpected "not"`},
		{"1 + not w", "    ^", `unexpected "not"`},
		{"1, 2", " ^", `unexpected ","`},
		{"min(w", "   ^", "not closed"},
		{"w)", " ^", `unexpected ")"`},
		{"()", " ^", `unexpected ")"`},
		{"w.x", " ^", `unexpected "."`},
		{"é + 'a'", "^", `unexpected "é"`},
		{"1e999", "^", "too large"},
		{"0x10", " ^", `unexpected "x10"`},
		{"2 (w)", "^", "2 is not a function"},
		{"len(w)", "^", "len is not a function"},
		{"1 + sqrt", "    ^", "write sqrt(x)"},
		{"abs(w, 1)", "^", "write abs(x)"},
		{"where(w, 1)", "^", "write where(condition, a, b)"},
	} {
		_, err := Parse(c.text, Job, testParams)
		if err == nil {
			t.Errorf("%q is accepted", c.text)
			continue
		}
		picture := "\n    " + strings.TrimSpace(c.text) + "\n    " + c.caret + "\n"
		for _, want := range []string{c.says, picture, "processors, runtime_s", "parameters: count, in, true, w", "min, max"} {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%q: the error lacks %q:\n%v", c.text, want, err)
			}
		}
	}
}

func TestALongFormulaIsCutAroundTheFault(t *testing.T) {
	terms := strings.Repeat("1 + ", 15) // 60 characters
	_, err := Parse(strings.Repeat(terms, 3)+"bad + "+strings.Repeat(terms, 3)+"1", Job, nil)
	want := "\n    ..." + terms + ("bad + " + terms)[:60] + "...\n    " + strings.Repeat(" ", 63) + "^\n"
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want%s", err, want)
	}
}

func TestAnUndefinedPartIsNeverHidden(t *testing.T) {
	for _, text := range []string{
		"1 / (w - 3)", "log(0)", "sqrt(-1) > 0", "min(0, 0 / 0)", "max(0 / 0, 0)", "not 0 / 0", "0 / 0 and 0",
		"1 and 0 / 0", "where(0 / 0, 1, 1)", "(0 / 0) ** 0", "1 ** (0 / 0)", "(-8) ** (1 / 3)", "exp(1000)",
	} {
		if _, err := Parse(text, Job, testParams); err == nil || !strings.Contains(err.Error(), "is always") {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestLimits(t *testing.T) {
	nested := func(open, closing string, depth int) string {
		return strings.Repeat(open, depth) + "slot" + strings.Repeat(closing, depth)
	}
	for text, want := range map[string]string{
		nested("(", ")", MaxDepth):     "",
		nested("(", ")", MaxDepth+1):   "limit of 32",
		nested("-", "", MaxLength-4):   "",
		nested("-", "", MaxLength-3):   "limit is 2000",
		nested("(1<", "<2)", MaxDepth): "too many chained comparisons",
	} {
		f, err := Parse(text, Server, nil)
		if err == nil {
			f.Objective("long")
		}
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", text, err, want)
		}
	}
}

// Result folders hold hashes of meanings, so this spelling must never change.
func TestMeaning(t *testing.T) {
	const want = "(where (< 1 (* w (** speed 2))) 1 (!= (== (min (min (* -1 slot) 0.5) (cop 1000)) 0) 0)); w = 3"
	for _, text := range []string{
		"w * speed ** 2 > 1 or not min(-slot, .5, cop(1e3))",
		"((w*(speed**2.0))>1)or\tnot(min( -slot,0.50,cop(1_000)))",
	} {
		f, err := Parse(text, Server, testParams)
		if err != nil || f.Meaning() != want || len(f.Params()) != 1 || !f.Uses("slot") || f.Uses("peak_c") {
			t.Errorf("%s means %s, with %v: %v", text, f.Meaning(), f.Params(), err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"where(not slot < w <= 2, -speed ** 2, log(1e3))", "(w)(1) // é", "min(not, \xff)"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		formula, err := Parse(text, Server, testParams)
		if err != nil {
			return
		}
		formula.Objective("fuzzed")
		again, err := Parse("\t"+strings.ReplaceAll(text, ",", " , "), Server, testParams)
		if err == nil && again.Meaning() != formula.Meaning() {
			t.Errorf("spacing turns %s into %s", formula.Meaning(), again.Meaning())
		}
	})
}
