package main

import (
	"context"
	"math"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/thermal"
)

// An error of each of these sizes adds 1 to the misfit.
const (
	peakUnitC  = 0.15 // root mean square over the placements
	energyUnit = 0.02 // relative, root mean square over the points
	matrixUnit = 0.2  // see matrixError
)

// target is a room and how it behaves.
type target struct {
	*room
	matrix   *thermal.Matrix
	points   []point
	outcomes []outcome // by point
}

func newTarget(ctx context.Context, matrix *thermal.Matrix, seeds []int64) (t *target, err error) {
	t = &target{matrix: matrix}
	if t.room, err = newRoom(matrix); err != nil {
		return nil, err
	}
	if t.points, err = newPoints(seeds); err != nil {
		return nil, err
	}
	t.outcomes = make([]outcome, len(t.points))
	var simulator sim.Simulator
	for i, p := range t.points {
		if t.outcomes[i], err = t.simulate(ctx, &simulator, p); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// misfit says how unlike the target an airflow's room is. It stops simulating,
// and returns what it has, once that is over the limit.
func (t *target) misfit(ctx context.Context, airflow thermal.Airflow, limit float64) (float64, error) {
	matrix, err := thermal.Generate(layout, airflow)
	if err != nil {
		return 0, err
	}
	candidate, err := newRoom(matrix)
	if err != nil {
		return 0, err
	}
	misfit := square(matrixError(matrix, t.matrix) / matrixUnit)
	for i, peakC := range candidate.peaksC {
		misfit += float64(square((peakC-t.peaksC[i])/peakUnitC) / float64(len(t.peaksC)))
	}
	var simulator sim.Simulator
	for i := 0; i < len(t.points) && misfit <= limit; i++ {
		got, err := candidate.simulate(ctx, &simulator, t.points[i])
		if err != nil {
			return 0, err
		}
		misfit += square(relativeError(got.energyKWh, t.outcomes[i].energyKWh)/energyUnit) / float64(len(t.points))
	}
	return misfit, nil
}

// matrixError returns the Frobenius norm of the difference, relative to that of want.
func matrixError(got, want *thermal.Matrix) float64 {
	var difference, size float64
	for inlet := range want.Slots() {
		for source, entry := range want.Row(inlet) {
			difference += square(got.Row(inlet)[source] - entry)
			size += square(entry)
		}
	}
	return math.Sqrt(difference / size)
}

func relativeError(got, want float64) float64 { return got/want - 1 }

// square rounds its product, so that no CPU fuses it with a sum.
func square(x float64) float64 { return float64(x * x) }
