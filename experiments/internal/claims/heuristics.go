package claims

import (
	"math"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/output"
)

// The claims about Figures 3 and 4.

var thermalHeuristics = []string{study.MinHR, study.ThermalAware}

func (e *evidence) six(load float64, metric string) []rival {
	return rivals(study.Heuristics, func(heuristic string) study.Sample { return e.single(heuristic, load, metric) })
}

func (e *evidence) lowestOfSix(heuristic string, metrics ...string) finding {
	var leads instances
	for _, metric := range metrics {
		for _, load := range study.Loads {
			v, next := lead(heuristic, e.six(load, metric))
			leads.add(v, "over %s in %s at load %v", next, metricWords[metric], load)
		}
	}
	return leads.allPositive("lead")
}

func perfAwareIsFastest(e *evidence) finding {
	return e.lowestOfSix(study.PerfAware, study.Response, study.Makespan)
}

func energyAwareUsesLeast(e *evidence) finding { return e.lowestOfSix(study.EnergyAware, study.Energy) }

func perfAwareUtilizesLeast(e *evidence) finding {
	return e.lowestOfSix(study.PerfAware, study.Utilization)
}

func utilizationStaysLow(e *evidence) finding {
	var all instances
	for _, load := range study.Loads {
		for _, r := range e.six(load, study.Utilization) {
			share := output.Mean(r.Sample)
			all.add(Value{share.Mean, share.Low, share.High, "%", 1}.percentOf(1), "%s at load %v", r.name, load)
		}
	}
	most := all.greatest()
	return found(most.Mean < 70, "Greatest: %v, %s", most.Value, most.where)
}

func coolingIsAlike(e *evidence) finding {
	var gaps instances
	for _, heuristic := range thermalHeuristics {
		for _, load := range study.Loads {
			gap := excess(e.single(heuristic, load, study.Cooling), e.single(study.EnergyAware, load, study.Cooling))
			gaps.add(gap, "%s at load %v", heuristic, load)
		}
	}
	return gaps.within(30)
}

func supplyIsWarmer(e *evidence) finding {
	greatestLead := func(heuristic string) instance {
		var leads instances
		for _, load := range study.Loads {
			own, rival := e.single(heuristic, load, study.Supply), e.single(study.EnergyAware, load, study.Supply)
			leads.add(difference(own, rival, "°C", 2), "at load %v", load)
		}
		return leads.greatest()
	}
	minHR, thermal := greatestLead(study.MinHR), greatestLead(study.ThermalAware)
	holds := math.Abs(minHR.Mean-1.6) <= 0.5 && math.Abs(thermal.Mean-1.3) <= 0.5
	return found(holds, "Up to %v %s, and %v %s", minHR.Value, minHR.where, thermal.Value, thermal.where)
}

func energyAwareSpeedsUp(e *evidence) finding {
	var falls instances
	for i, load := range study.Loads[:len(study.Loads)-1] {
		if next := study.Loads[i+1]; load >= 0.5 {
			fall := difference(e.single(study.EnergyAware, load, study.Response),
				e.single(study.EnergyAware, next, study.Response), "s", 0)
			falls.add(fall, "from load %v to %v", load, next)
		}
	}
	return falls.allPositive("fall")
}

func energyRises(e *evidence) finding {
	var rises instances
	for _, heuristic := range study.Heuristics {
		for i, load := range study.Loads[1:] {
			higher, lower := e.single(heuristic, load, study.Energy), e.single(heuristic, study.Loads[i], study.Energy)
			rises.add(difference(higher, lower, "kWh", 1), "%s from load %v to %v", heuristic, study.Loads[i], load)
		}
	}
	return rises.allPositive("rise")
}

func heuristicsConverge(e *evidence) finding {
	light, heavy := spread(e.six(0.1, study.Response)), spread(e.six(1, study.Response))
	return found(heavy.Mean < light.Mean,
		"The slowest takes %v longer than the fastest at load 1, and %v at load 0.1", heavy, light)
}
