package report

import (
	"io"
	"math"
	"slices"
	"testing"
)

func TestLeadersAreNamedByHowManyCasesTheyLead(t *testing.T) {
	// b leads the first case, and is beaten by c in the others.
	f := planted(t, "power.alpha=1,2,3 heuristic=a,b,c",
		[]float64{100, 80, 90, 100, 95, 90, 100, 95, 90}, slices.Repeat([]float64{10, 20, 15}, 3))
	text, _ := told(t, f, Options{})
	says(t, text, "The leader changes with power.alpha. In 2 of the 3 cases it is “c”", "together: “c” and “a”.")
	found := judged(t, f, Options{}, io.Discard)
	if got := cellsUnder(t, found.caseTable(found.shown, ""), "Mean response time"); got != "+100%; +50%; +50%" {
		t.Errorf("got %s", got)
	}
	text, _ = told(t, f, Options{Maximize: responseTime})
	says(t, text, "“b”, which gains 100% in mean response time")
}

func TestAConditionThatNeverChangesAloneIsNotSaidToLeaveTheLeader(t *testing.T) {
	// No case with power.beta 2 has a leader.
	nan := math.NaN()
	f := planted(t, "power.beta=1,2 power.alpha=1,3 heuristic=a,b",
		[]float64{100, 90, 90, 100, nan, nan, nan, nan}, make([]float64, 8))
	text, _ := told(t, f, Options{})
	says(t, text, "The leader changes with power.alpha. ")
}
