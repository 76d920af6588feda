// Package choice picks one server for a job by the costs of its candidates.
package choice

import (
	"github.com/heatsweep/heatsweep/sim/internal/heat"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Demand is what one kind of job takes on each server. Vectors are padded.
type Demand struct {
	DurationS []float64 // nil for jobs that have a run time of their own
	heat.Draw
	Fastest Ranking // by duration
}

// Fleet is what objectives may know of the servers, and never changes.
// Vectors are by server, in the order of their slots, and padded.
type Fleet struct {
	Slot               []int
	Speed              []float64
	Recirculation      []float64 // the sum of the server's column of the heat matrix
	LeastRecirculating Ranking
}

// Decision is one job waiting for a server. Its vectors are by server, padded,
// and valid only for the candidates.
type Decision struct {
	Fleet *Fleet
	Room  *heat.Room
	Free  []int32 // idle processors

	Job        int
	Demand     *Demand
	RuntimeS   float64
	Width      float64
	Candidates kernel.Set

	// Spare is scratch space for an objective that calls another.
	Spare []float64
	// Err is set by an objective that cannot give a cost, and fails the run.
	Err error

	number               uint64 // counts decisions, from 1
	durationS, peaksC    []float64
	durationsOf, peaksOf uint64 // the decisions that those belong to
}

// DurationS returns how long the job would run on each server.
func (d *Decision) DurationS() []float64 {
	if d.Demand.DurationS != nil {
		return d.Demand.DurationS
	}
	if d.durationsOf != d.number {
		kernel.Divide(d.durationS, d.Fleet.Speed, d.RuntimeS)
		d.durationsOf = d.number
	}
	return d.durationS
}

// PowerW returns what the job would draw on a server.
func (d *Decision) PowerW(server int) float64 { return float64(d.Demand.BusyW[server] * d.Width) }

// PeakRiseC returns the room's peak rise with the job on each server.
func (d *Decision) PeakRiseC() []float64 {
	if d.peaksOf != d.number {
		d.Room.Peaks(d.peaksC, &d.Demand.Draw, d.Width)
		d.peaksOf = d.number
	}
	return d.peaksC
}

// Objective is a named cost of putting a job on each server.
type Objective struct {
	Name string
	// Costs returns a padded vector that is valid for d.Candidates. It may
	// fill and return scratch. It is nil if all servers cost the same.
	Costs func(d *Decision, scratch []float64) []float64
	// Ranking, if set, returns the order of those costs where it is known in advance.
	Ranking func(d *Decision) Ranking
}
