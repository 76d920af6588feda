package claims

import (
	"slices"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/sim/thermal"
)

// agreeable returns made-up results of which every claim is true.
func agreeable() *study.Study {
	s := &study.Study{
		Seeds: 3, Samples: map[study.Key]map[string]study.Sample{},
		RisesC:  map[string][]float64{study.LOC: {1, 15}, study.GSP1: {7, 6}, study.GSP2: {21.5, 1}, study.GSP3: {1, 23.5}},
		Cooling: thermal.PaperCooling(), Processors: study.PaperProcessors(),
	}
	for _, placement := range study.Placements {
		for _, load := range study.Loads {
			for _, heuristic := range slices.Concat(study.Heuristics, study.Chains) {
				factors := study.Factors
				if !slices.Contains(study.Chains, heuristic) {
					factors = factors[:1]
				}
				for _, f := range factors {
					invent(s, study.Key{Heuristic: heuristic, Load: load, Placement: placement, Fuzzy: f})
				}
			}
		}
	}
	return s
}

func invent(s *study.Study, k study.Key) {
	costs := inventedCosts(k)
	coolingShare := map[string]float64{study.LOC: 0.25, study.GSP1: 0.1, study.GSP2: 0.3, study.GSP3: 0.35}[k.Placement]
	s.Samples[k] = map[string]study.Sample{}
	for metric, mean := range map[string]float64{
		study.Response: costs.Time, study.Makespan: 30000 + costs.Time, study.Utilization: k.Load * costs.Time / 7000,
		study.Energy: costs.Energy, study.Computing: 0.75 * costs.Energy, study.Cooling: coolingShare * costs.Energy,
		study.Supply: 18 + k.Load*map[string]float64{study.MinHR: 1.6, study.ThermalAware: 1.3}[k.Heuristic],
	} {
		s.Samples[k][metric] = study.Sample{0.9 * mean, mean, 1.1 * mean}
	}
}

func inventedCosts(k study.Key) study.Costs {
	at := func(energyPerLoad, time float64) study.Costs {
		return study.Costs{Energy: energyPerLoad * k.Load, Time: time}
	}
	fastest, slowest := at(400, 1500), 5000-1000*k.Load
	toFastest := func(from study.Costs, share float64) study.Costs {
		return study.Costs{Energy: from.Energy + share*(fastest.Energy-from.Energy), Time: from.Time + share*(fastest.Time-from.Time)}
	}
	switch k.Heuristic {
	case study.Uniform, study.CoolestInlet:
		return at(390, 3400)
	case study.EnergyAware, study.EnergyChain:
		if k.Fuzzy <= 0.6 {
			return at(240+40*k.Fuzzy, slowest-1000*k.Fuzzy/0.6)
		}
		return toFastest(at(264, slowest-1000), (k.Fuzzy-0.6)/0.4)
	}
	if k.Heuristic == study.PerfAware || k.Placement == study.GSP1 {
		return fastest
	}
	return toFastest(at(300, 2500), k.Fuzzy)
}
