package claims

import (
	"cmp"
	"slices"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
)

// The claims about Figures 5 to 7.

// outcome is a point of a trade-off figure.
type outcome struct{ energy, response study.Sample }

func (e *evidence) outcome(heuristic string, load, fuzzy float64) outcome {
	k := study.Key{Heuristic: heuristic, Load: load, Placement: study.LOC, Fuzzy: fuzzy}
	return outcome{e.get(k, study.Energy), e.get(k, study.Response)}
}

func (o outcome) costs() study.Costs {
	return study.Costs{Energy: o.energy.Mean(), Time: o.response.Mean()}
}

// saving returns the time that f = 0.6 saves over f = 0, and the energy that it costs.
func (e *evidence) saving(load float64) (saved, extra Value) {
	strict, fuzzy := e.outcome(study.EnergyChain, load, 0), e.outcome(study.EnergyChain, load, 0.6)
	return difference(strict.response, fuzzy.response, "s", 0), excess(fuzzy.energy, strict.energy)
}

func fuzzySavesAtMediumLoad(e *evidence) finding {
	saved, extra := e.saving(0.5)
	return found(saved.Mean >= 750 && saved.Mean <= 1250 && extra.Mean < 15, "Saves %v for %v more energy", saved, extra)
}

func fuzzySavesAtOtherLoads(e *evidence) finding {
	lightSaved, lightExtra := e.saving(0.2)
	heavySaved, heavyExtra := e.saving(0.8)
	holds := lightSaved.Mean > 500 && lightExtra.Mean < 15 && heavySaved.Mean > 500 && heavyExtra.Mean < 15
	return found(holds, "%v more energy saves %v at load 0.2; %v saves %v at 0.8",
		lightExtra, lightSaved, heavyExtra, heavySaved)
}

// againstCurve returns, for each heuristic and load, its margin behind the
// curve of Figure 6, and how many of them a point of the curve dominates. The
// margin behind one point is the lesser of the excesses in energy and in time;
// behind the curve it is the greatest of those.
func (e *evidence) againstCurve(heuristics ...string) (margins instances, dominated int) {
	for _, heuristic := range heuristics {
		for _, load := range study.ThreeLoads {
			own, beaten := e.outcome(heuristic, load, 0), false
			var behind instances
			for _, f := range study.Factors {
				point := e.outcome(study.EnergyChain, load, f)
				beaten = beaten || point.costs().Dominates(own.costs())
				inEnergy, inTime := excess(own.energy, point.energy), excess(own.response, point.response)
				both := instances{{Value: inEnergy}, {Value: inTime}}
				behind.add(both.least().Value, "%s at load %v against f = %v", heuristic, load, f)
			}
			margins = append(margins, behind.greatest())
			if beaten {
				dominated++
			}
		}
	}
	return margins, dominated
}

func curveDominatesSimpleHeuristics(e *evidence) finding {
	margins, dominated := e.againstCurve(study.Uniform, study.CoolestInlet)
	least := margins.least()
	return found(dominated == len(margins), "Least margin behind the curve: %v, %s; %d of %d are dominated",
		least.Value, least.where, dominated, len(margins))
}

func thermalHeuristicsAreNondominated(e *evidence) finding {
	margins, dominated := e.againstCurve(thermalHeuristics...)
	most := margins.greatest()
	return found(dominated == 0, "Greatest margin behind the curve: %v, %s; %d of %d are dominated",
		most.Value, most.where, dominated, len(margins))
}

// curve is a chain's outcomes, by rising mean energy.
type curve []outcome

func (e *evidence) curve(chain string, load float64) curve {
	var c curve
	for _, f := range study.Factors {
		c = append(c, e.outcome(chain, load, f))
	}
	slices.SortStableFunc(c, func(a, b outcome) int { return cmp.Compare(a.energy.Mean(), b.energy.Mean()) })
	return c
}

// responseAt interpolates each seed's response time at an energy within the curve.
func (c curve) responseAt(energyKWh float64) study.Sample {
	i := slices.IndexFunc(c, func(o outcome) bool { return o.energy.Mean() >= energyKWh })
	if i == 0 {
		return c[0].response
	}
	before, after := c[i-1], c[i]
	share := (energyKWh - before.energy.Mean()) / (after.energy.Mean() - before.energy.Mean())
	response := make(study.Sample, len(before.response))
	for seed, from := range before.response {
		response[seed] = from + float64(share*(after.response[seed]-from))
	}
	return response
}

// minHRCurveIsBetter compares the curves at the ends of their common range and at
// every corner of either: between those, the ratio of two lines has no extreme.
func minHRCurveIsBetter(e *evidence) finding {
	minHR, reference := e.curve(study.MinHRChain, 0.5), e.curve(study.EnergyChain, 0.5)
	low, high := 150.0, 220.0
	for _, c := range []curve{minHR, reference} {
		low, high = max(low, c[0].energy.Mean()), min(high, c[len(c)-1].energy.Mean())
	}
	if !(low <= high) {
		e.lack("an energy between 150 and 220 kWh that both curves reach")
		return finding{}
	}
	var excesses instances
	for _, corner := range slices.Concat(minHR, reference) {
		at := min(max(corner.energy.Mean(), low), high)
		excesses = append(excesses, instance{Value: excess(minHR.responseAt(at), reference.responseAt(at))})
	}
	worst, best := excesses.greatest(), excesses.least()
	return found(worst.Mean <= 1, "Change in response time: %v at worst and %v at best, between %.0f and %.0f kWh",
		worst.Value, best.Value, low, high)
}
