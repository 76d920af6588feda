package claims

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/experiments/internal/study"
	"github.com/heatsweep/heatsweep/sim/thermal"
)

// The claims that need no simulation.

func twoServers(e *evidence) finding {
	entries := [2][2]float64{{0.002, 0.004}, {0.001, 0.002}}
	matrix, err := thermal.NewMatrix(2, func(inlet, source int) float64 { return entries[inlet][source] })
	if err != nil {
		e.lack(err.Error())
		return finding{}
	}
	coolingW := func(firstW, secondW float64) float64 {
		return e.Cooling.PowerW(firstW+secondW, slices.Max(matrix.Rises([]float64{firstW, secondW})))
	}
	before, after := coolingW(100, 200), coolingW(200, 100)
	holds := math.Round(before*1000) == 68275 && math.Round(after*1000) == 67269
	return found(holds, "%v and %.3f W", exact(before, "W", 3), after)
}

func processorsAreNondominated(e *evidence) finding {
	frontier := study.Frontier(e.Processors, study.Processor.Indices)
	return found(len(frontier) == len(e.Processors), "%v of %d are nondominated",
		exact(float64(len(frontier)), "", 0), len(e.Processors))
}
