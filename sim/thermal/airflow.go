package thermal

import (
	"errors"
	"fmt"
)

// Airflow says how exhaust air finds its way back to the inlets of a generated
// room. Heights and lengths are shares of the rack and of the room, so that one
// Airflow suits every [Layout].
type Airflow struct {
	// RecirculationKPerW is the rise that one watt causes, summed over all
	// inlets and averaged over all sources. It lies in 0..1.
	RecirculationKPerW float64

	// EndLeak is the heat that slips round the end of a row from each slot of
	// the end rack, relative to all that a bottom slot sends back. It lies in 0..1.
	EndLeak float64
	// Shelter is how far the rack next to an end rack is spared recirculation
	// from its upper slots, in 0..1.
	Shelter float64
	// TiltAlong is how much more the last rack of a row sends back than the
	// middle one, as a share in -0.9..0.9. The first sends that much less.
	TiltAlong float64
	// TiltAcross is the same for the last and first rows of the room.
	TiltAcross float64

	// RackDecay is the coupling to the next rack, relative to a rack's own, in
	// 0..1. At n racks it is raised to the power n².
	RackDecay float64
	// AisleCrossing is the same for the next row.
	AisleCrossing float64
	// Mixing is the share of the heat from the top of a rack that spreads evenly
	// over the racks in reach, in 0..1. It falls to nothing at the bottom slot.
	Mixing float64

	// WarmLayer is the share of a rack's height, from the top, that stands in
	// the layer of warm air, in 0..1.
	WarmLayer float64
	// LayerEdge is the half-width of that layer's lower edge, as a share of the
	// rack's height in 0.01..1.
	LayerEdge float64
	// EndIntake is what an end rack takes in, relative to an inner one, in 0.1..2.
	EndIntake float64
	// Draft is how much more the last rack of a row takes in than the middle
	// one, as a share in -0.9..0.9. The first takes that much less.
	Draft float64
}

// CalibratedAirflow returns the airflow of the built-in room, which
// experiments/calibrate fits to a published matrix of fifty slots.
func CalibratedAirflow() Airflow {
	return Airflow{
		RecirculationKPerW: 0.00796,
		EndLeak:            0.086,
		Shelter:            0.754,
		TiltAlong:          0.165,
		TiltAcross:         0.119,
		RackDecay:          0.749,
		AisleCrossing:      0.285,
		Mixing:             0.464,
		WarmLayer:          0.65,
		LayerEdge:          0.166,
		EndIntake:          0.835,
		Draft:              -0.015,
	}
}

func (a Airflow) validate() error {
	var errs []error
	within := func(name string, value, least, most float64) {
		if !(value >= least && value <= most) {
			errs = append(errs, fmt.Errorf("the airflow's %s is %v, and must lie in %v..%v", name, value, least, most))
		}
	}
	within("RecirculationKPerW", a.RecirculationKPerW, 0, 1)
	within("EndLeak", a.EndLeak, 0, 1)
	within("Shelter", a.Shelter, 0, 1)
	within("TiltAlong", a.TiltAlong, -0.9, 0.9)
	within("TiltAcross", a.TiltAcross, -0.9, 0.9)
	within("RackDecay", a.RackDecay, 0, 1)
	within("AisleCrossing", a.AisleCrossing, 0, 1)
	within("Mixing", a.Mixing, 0, 1)
	within("WarmLayer", a.WarmLayer, 0, 1)
	within("LayerEdge", a.LayerEdge, 0.01, 1)
	within("EndIntake", a.EndIntake, 0.1, 2)
	within("Draft", a.Draft, -0.9, 0.9)
	return errors.Join(errs...)
}
