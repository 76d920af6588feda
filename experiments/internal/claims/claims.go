// Package claims tests the paper's claims against a study.
//
// The tests were fixed before any result. They compare means over the seeds;
// the intervals beside them inform the reader and decide nothing.
package claims

import (
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
)

// Claim is something that the paper says, and its test.
type Claim struct {
	Statement, Test string
	// Fitted says what was chosen so that the claim holds, if anything was.
	Fitted  string
	check   func(*evidence) finding
	figures []int
}

const fittedCost = "The form of Energy-Aware's cost was chosen because it gives this result."

// all is in the order of the claims' numbers.
var all = []Claim{
	{"Swapping two servers cuts the cooling power from 68.275 W to 67.269 W",
		"Both values, to 3 decimals", "", twoServers, nil},
	{"GSP1's peak inlet is about 8, over 14 and over 16 °C below those of LOC, GSP2 and GSP3",
		"Leads of 7.5 to 8.5, 14 to 15 and 16 to 17 °C",
		"The measured matrix's scale and orientation were chosen to give these leads, and the built-in room follows it.",
		placementLeads, []int{8}},
	{"Perf-Aware has the best response time and makespan",
		"Lowest of the six at every load", "", perfAwareIsFastest, []int{3}},
	{"Utilization stays under 70%",
		"All six, at every load", "", utilizationStaysLow, []int{3}},
	{"Energy-Aware uses the least total energy",
		"Lowest of the six at every load", "", energyAwareUsesLeast, []int{3}},
	{"MinHR and Thermal-Aware cool about as cheaply as Energy-Aware",
		"Cooling energy within 30% at every load", "", coolingIsAlike, []int{3}},
	{"MinHR and Thermal-Aware supply air up to 1.6 and 1.3 °C warmer than Energy-Aware",
		"Each greatest lead within 0.5 °C of that", "", supplyIsWarmer, []int{4}},
	{"At load 0.5, f = 0.6 saves about 1000 s for little energy",
		"Saves 750 to 1250 s, for under 15% more energy than f = 0", fittedCost, fuzzySavesAtMediumLoad, []int{5}},
	{"Energy-Aware's response time improves at higher loads",
		"Falls at every step from load 0.5", "", energyAwareSpeedsUp, []int{3}},
	{"Uniform and CoolestInlet are dominated by the curve of Figure 6",
		"By a point of it, at loads 0.2, 0.5 and 0.8", "", curveDominatesSimpleHeuristics, []int{6}},
	{"At load 0.5 the MinHR curve is better between 150 and 220 kWh",
		"Lower response time than the curve of Figure 6 at equal energy (interpolated), " +
			"wherever both are in that range; 1% slack",
		"", minHRCurveIsBetter, []int{7}},
	{"Placement leaves the response time and computing energy of Perf-Aware and Energy-Aware alone",
		"The four placements within 1% at every load", fittedCost, placementLeavesJobsAlone, []int{9, 10}},
	{"GSP1 cools most cheaply under heavy load",
		"Lowest of the four placements at load 1, for each of the four heuristics", "",
		gsp1CoolsBestAtFullLoad, []int{9, 10, 11, 12}},
	{"Under GSP1, MinHR behaves exactly as Perf-Aware",
		"Response time and total energy within 1% at load 0.8", "", minHRIsPerfAware, []int{9, 12}},
	{"GSP1 has the best cooling energy in Figure 13",
		"Lowest of the four placements at every f, for the three chains", "", gsp1CoolsBestOnCurves, []int{13}},
	{"Perf-Aware has “better” utilization",
		"Lowest of the six at every load: the same work takes fewer processor-seconds", "",
		perfAwareUtilizesLeast, []int{3}},
	{"The saving of claim 8 is similar at light and heavy load",
		"f = 0.6 saves over 500 s for under 15% more energy, at loads 0.2 and 0.8", "", fuzzySavesAtOtherLoads, []int{5}},
	{"Energy rises with load",
		"Total energy, at every step, for all six", "", energyRises, []int{3}},
	{"MinHR and Thermal-Aware lie on or left of the curve of Figure 6",
		"No point of it dominates either, at loads 0.2, 0.5 and 0.8", "", thermalHeuristicsAreNondominated, []int{6}},
	{"The heuristics converge as load rises",
		"Greatest over least response time is smaller at load 1 than at 0.1", "", heuristicsConverge, []int{3}},
	{"For Thermal-Aware and MinHR, placement trades response time against computing energy",
		"At load 0.8, GSP1 is faster than GSP2 and uses more computing energy", "", placementTradesOff, []int{11, 12}},
	{"The five processors are nondominated",
		"By performance index and energy index", "", processorsAreNondominated, []int{2}},
}

// FiguresOf returns the numbers of the figures that show a claim.
func FiguresOf(number int) []int { return all[number-1].figures }

// Result is the outcome of one claim's test.
type Result struct {
	Number int
	Claim
	// Lacks says what the study would need. If it is set, the rest is not.
	Lacks   string
	Holds   bool
	Value   Value  // the first number in Finding
	Finding string // what the study shows
}

// Judge tests every claim.
func Judge(s *study.Study) []Result {
	results := make([]Result, len(all))
	for i, claim := range all {
		e := &evidence{Study: s}
		found := claim.check(e)
		if math.IsNaN(found.value.Mean) || math.IsInf(found.value.Mean, 0) {
			e.lack("results other than zero to compare")
		}
		results[i] = Result{Number: i + 1, Claim: claim, Lacks: e.lacks}
		if caveat := e.floor.Caveat(s); caveat != "" {
			found.text += ". " + caveat
		}
		if e.lacks == "" {
			results[i].Holds, results[i].Value, results[i].Finding = found.holds, found.value, found.text
		}
	}
	return results
}

type finding struct {
	holds bool
	value Value
	text  string
}

// found makes a finding. Its value is the first argument of the format.
func found(holds bool, format string, value Value, more ...any) finding {
	return finding{holds, value, fmt.Sprintf(format, append([]any{value}, more...)...)}
}

// evidence reads a study, and remembers the first thing that was not there.
type evidence struct {
	*study.Study
	lacks string
	floor study.FloorWatch
}

func (e *evidence) lack(what string) {
	if e.lacks == "" {
		e.lacks = what
	}
}

func (e *evidence) get(k study.Key, metric string) study.Sample {
	e.floor.See(e.Study, k, metric)
	sample, ok := e.Sample(k, metric)
	if !ok {
		e.lack("results for " + k.String())
	}
	return sample
}

// placed returns a metric of a heuristic that has no fuzzy factor.
func (e *evidence) placed(heuristic string, load float64, placement, metric string) study.Sample {
	return e.get(study.Key{Heuristic: heuristic, Load: load, Placement: placement}, metric)
}

func (e *evidence) single(heuristic string, load float64, metric string) study.Sample {
	return e.placed(heuristic, load, study.LOC, metric)
}
