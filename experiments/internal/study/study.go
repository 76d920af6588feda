// Package study holds the results of the paper's experiments in memory, in the
// form that its figures and claims ask for them.
package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sim/thermal"
)

// The paper's heuristics, and its chains.
const (
	Uniform      = "uniform"
	MinHR        = "min-hr"
	CoolestInlet = "coolest-inlet"
	PerfAware    = "perf-aware"
	EnergyAware  = "energy-aware"
	ThermalAware = "thermal-aware"

	EnergyChain  = EnergyAware + "/" + PerfAware
	MinHRChain   = MinHR + "/" + PerfAware
	ThermalChain = ThermalAware + "/" + PerfAware
)

// The paper's placements.
const (
	LOC  = "loc"
	GSP1 = "gsp1"
	GSP2 = "gsp2"
	GSP3 = "gsp3"
)

// The metrics that the paper reports.
const (
	Response    = "mean_response_s"
	Makespan    = "makespan_s"
	Utilization = "utilization"
	Energy      = "total_energy_kwh"
	Computing   = "computing_energy_kwh"
	Cooling     = "cooling_energy_kwh"
	Supply      = "mean_supply_temp_c"
)

// The paper's axes.
var (
	Heuristics = []string{Uniform, MinHR, CoolestInlet, PerfAware, EnergyAware, ThermalAware}
	Chains     = []string{EnergyChain, MinHRChain, ThermalChain}
	Placements = []string{LOC, GSP1, GSP2, GSP3}
	Metrics    = []string{Response, Makespan, Utilization, Energy, Computing, Cooling, Supply}
	Factors    = []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1}
	Loads      = Factors[1:]
	ThreeLoads = []float64{0.2, 0.5, 0.8}
)

// Key names a grid point. Fuzzy is 0 where the heuristic has no use for it.
type Key struct {
	Heuristic string
	Load      float64
	Placement string
	Fuzzy     float64
}

func (k Key) String() string {
	if slices.Contains(Chains, k.Heuristic) {
		return fmt.Sprintf("%s with f = %v under %s at load %v", k.Heuristic, k.Fuzzy, k.Placement, k.Load)
	}
	return fmt.Sprintf("%s under %s at load %v", k.Heuristic, k.Placement, k.Load)
}

// Sample is one metric at one grid point. All samples of a study have the same
// seeds in the same order, with NaN where a run is absent or its metric undefined.
type Sample []float64

// Mean returns the mean over the seeds: NaN if there is no value.
func (s Sample) Mean() float64 { return output.Mean(s).Mean }

// Study is everything that the figures and claims are made from.
type Study struct {
	Seeds   int
	Samples map[Key]map[string]Sample // then by metric
	RisesC  map[string][]float64      // by placement, then by slot
	// RunsBelowFloor counts the runs whose supply air fell below FloorC, the lowest point of the CoP curve.
	RunsBelowFloor map[Key]int
	FloorC         float64

	Decision   *Decision       // nil if the folder has none
	Cooling    thermal.Cooling // of the two-server example
	Processors []Processor     // the paper's five
	Others     []Processor     // a user's, for Figure 2
}

// Sample returns a metric at a grid point, and whether it has any value.
func (s *Study) Sample(k Key, metric string) (Sample, bool) {
	sample := s.Samples[k][metric]
	if math.IsNaN(sample.Mean()) {
		return slices.Repeat(Sample{math.NaN()}, s.Seeds), false
	}
	return sample, true
}
