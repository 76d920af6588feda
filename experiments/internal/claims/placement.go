package claims

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
)

// The claims about Figures 8 to 13.

func placementLeads(e *evidence) finding {
	peakC := func(placement string) float64 {
		if len(e.RisesC[placement]) == 0 {
			e.lack("the placement " + placement)
			return math.NaN()
		}
		return slices.Max(e.RisesC[placement])
	}
	gsp1 := peakC(study.GSP1)
	loc, gsp2, gsp3 := peakC(study.LOC)-gsp1, peakC(study.GSP2)-gsp1, peakC(study.GSP3)-gsp1
	holds := loc >= 7.5 && loc <= 8.5 && gsp2 >= 14 && gsp2 <= 15 && gsp3 >= 16 && gsp3 <= 17
	return found(holds, "%v, %.2f °C and %.2f °C", exact(loc, "°C", 2), gsp2, gsp3)
}

// four returns a metric at k under each placement.
func (e *evidence) four(k study.Key, metric string) []rival {
	return rivals(study.Placements, func(placement string) study.Sample {
		k.Placement = placement
		return e.get(k, metric)
	})
}

func placementLeavesJobsAlone(e *evidence) finding {
	var gaps instances
	for _, heuristic := range []string{study.PerfAware, study.EnergyAware} {
		for _, metric := range []string{study.Response, study.Computing} {
			for _, load := range study.Loads {
				gap := spread(e.four(study.Key{Heuristic: heuristic, Load: load}, metric))
				gaps.add(gap, "in %s's %s at load %v", heuristic, metricWords[metric], load)
			}
		}
	}
	return gaps.within(1)
}

func gsp1CoolsBestAtFullLoad(e *evidence) finding {
	var leads instances
	for _, heuristic := range []string{study.PerfAware, study.EnergyAware, study.ThermalAware, study.MinHR} {
		v, next := lead(study.GSP1, e.four(study.Key{Heuristic: heuristic, Load: 1}, study.Cooling))
		leads.add(v, "over %s for %s", next, heuristic)
	}
	return leads.allPositive("lead")
}

func gsp1CoolsBestOnCurves(e *evidence) finding {
	var leads instances
	for _, chain := range study.Chains {
		for _, f := range study.Factors {
			v, next := lead(study.GSP1, e.four(study.Key{Heuristic: chain, Load: 0.8, Fuzzy: f}, study.Cooling))
			leads.add(v, "over %s for %s at f = %v", next, chain, f)
		}
	}
	return leads.allPositive("lead")
}

func minHRIsPerfAware(e *evidence) finding {
	var gaps instances
	for _, metric := range []string{study.Response, study.Energy} {
		gap := excess(e.placed(study.MinHR, 0.8, study.GSP1, metric), e.placed(study.PerfAware, 0.8, study.GSP1, metric))
		gaps.add(gap, "in %s", metricWords[metric])
	}
	return gaps.within(1)
}

func placementTradesOff(e *evidence) finding {
	var times, energies instances
	for _, heuristic := range thermalHeuristics {
		change := func(metric string) Value {
			return excess(e.placed(heuristic, 0.8, study.GSP1, metric), e.placed(heuristic, 0.8, study.GSP2, metric))
		}
		times.add(change(study.Response), "%s", heuristic)
		energies.add(change(study.Computing), "%s", heuristic)
	}
	time, energy := times.greatest(), energies.least()
	return found(time.Mean < 0 && energy.Mean > 0,
		"Weakest changes from GSP2 to GSP1: %v in response time (%s), %v in computing energy (%s)",
		time.Value, time.where, energy.Value, energy.where)
}
