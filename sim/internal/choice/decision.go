// Package choice picks one server for a job by the costs of its candidates.
package choice

import (
	"github.com/heatsweep/heatsweep/sim/internal/heat"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// Demand is what one kind of job takes on each server at full frequency. Vectors are padded.
type Demand struct {
	RuntimeS  float64   // of an application, at speed 1
	DurationS []float64 // nil for jobs that have a run time of their own
	heat.Draw
	Fastest *Ranking // by duration
}

// Fleet holds the facts about the servers that never change.
// Vectors are by server, in the order of their slots, and all but Slot are padded.
type Fleet struct {
	Slot               []int
	Type               []int32      // an index into the room's types
	OfType             []kernel.Set // the servers of each type
	Processors         []int32
	BaseW              []float64
	Speed              []float64
	Recirculation      []float64 // the sum of the server's column of the heat matrix
	LeastRecirculating *Ranking
}

// Live answers for the parts of a run's state that few policies ask about, and
// that are therefore worked out on demand. Vectors are by server, padded, and read-only.
type Live interface {
	NowS() float64
	// QueuedJobs counts the jobs in the queue, other than the one being decided on.
	QueuedJobs() int
	// Carbon and Price return the signal's value now, or false if the run has no such signal.
	Carbon() (gramsPerKWh float64, ok bool)
	Price() (moneyPerKWh float64, ok bool)
	// ServerW returns what each server draws now, with the pieces of the job picked so far.
	ServerW() []float64
	// WakeS returns how long until each server could start the job.
	WakeS() []float64
	// ClaimW returns the most that a job's whole width draws on any one type of server, at full frequency.
	ClaimW(job int) float64
	// Value returns one of a job's own values, or NaN if the jobs have none of that name.
	Value(name string, job int) float64
}

// Piece is the part of a job that is priced. A job that spans servers has the same for most of its picks.
type Piece struct {
	Job int // an index into the jobs
	// Width turns Demand.BusyW into watts: it is the processors that are priced,
	// times the job's intensity and the share of their power that its frequency leaves.
	Width float64
	// Stretch is the factor by which the job's frequency lengthens it.
	Stretch float64
}

// noPiece equals no other.
var noPiece = Piece{Job: -1}

// Decision is one job waiting for a server. Its vectors are by server, padded,
// and valid only for the candidates.
type Decision struct {
	Fleet *Fleet
	Room  *heat.Room
	Free  []int32 // by server, the processors that no job holds
	Jobs  []workload.Job
	Live

	Piece
	Spans      bool // whether the job takes several servers
	Demand     *Demand
	Candidates kernel.Set

	// Err is set by an objective that cannot give a cost, and fails the run.
	Err error

	number            uint64 // counts decisions, from 1
	durationS, peaksC []float64
	durationsOf       Piece
	peaksOf           uint64 // the number of the decision that peaksC is for
}

// Number tells the choices of one [Chooser] apart. It starts at 1, and never repeats.
func (d *Decision) Number() uint64 { return d.number }

// RuntimeS returns the job's time at speed 1 and full frequency.
func (d *Decision) RuntimeS() float64 {
	if d.Demand.DurationS != nil {
		return d.Demand.RuntimeS
	}
	return d.Jobs[d.Job].RuntimeS
}

// Described returns the job as formulas see it: with its run time, and no less than that requested.
func (d *Decision) Described() workload.Job {
	job := d.Jobs[d.Job]
	job.RuntimeS = d.RuntimeS()
	job.RequestedS = max(job.RuntimeS, job.RequestedS)
	return job
}

// DurationOn returns how long the job would run on a server, at its frequency.
func (d *Decision) DurationOn(server int) float64 {
	if d.Demand.DurationS == nil {
		return float64(d.Jobs[d.Job].RuntimeS*d.Stretch) / d.Fleet.Speed[server]
	}
	return float64(d.Demand.DurationS[server] * d.Stretch)
}

// DurationS returns the same for each server.
func (d *Decision) DurationS() []float64 {
	if d.Demand.DurationS != nil && d.Stretch == 1 {
		return d.Demand.DurationS
	}
	if d.durationsOf != d.Piece {
		d.computeDurations()
	}
	return d.durationS
}

func (d *Decision) computeDurations() {
	d.durationsOf = d.Piece
	if d.Demand.DurationS == nil {
		kernel.Divide(d.durationS, d.Fleet.Speed, float64(d.Jobs[d.Job].RuntimeS*d.Stretch))
		return
	}
	for server, durationS := range d.Demand.DurationS {
		d.durationS[server] = durationS * d.Stretch
	}
}

// PowerW returns what the job would draw on a server, at its frequency.
func (d *Decision) PowerW(server int) float64 { return float64(d.Demand.BusyW[server] * d.Width) }

// PeakRiseC returns the room's peak rise with the job on each server.
func (d *Decision) PeakRiseC() []float64 {
	if d.peaksOf != d.number {
		d.peaksC, d.peaksOf = d.Room.Peaks(&d.Demand.Draw, d.Width), d.number
	}
	return d.peaksC
}

// Reads says how little an objective's costs depend on, so that work can be saved. The zero value is always right.
type Reads int

// What costs may depend on.
const (
	Anything      Reads = iota
	NoInlets            // anything but the rises at the inlets; peaks are not those
	FreeOnly            // the free processors alone, of which fewer cost less
	PieceAndPeaks       // the piece, the fleet and the peaks
	PeaksOnly           // the peaks alone
)

// Objective is a named cost of putting a job on each server.
type Objective struct {
	Name string
	// A built-in objective is defined by one of the next two, or by neither if all servers cost the same.
	Cost func(d *Decision, server int) float64
	// AtPeak is the cost on a server, given the room's peak rise with the job there. It never falls
	// as that rises, and reads nothing of the server but the job's duration and power on it.
	AtPeak func(d *Decision, server int, peakC float64) float64

	// Costs returns the same for all of d.Candidates, in a padded vector. It may
	// fill and return scratch. It is nil if all servers cost the same.
	Costs func(d *Decision, scratch []float64) []float64
	Reads Reads
	// Ranking, if set, returns the order of those costs, which is known in advance.
	Ranking func(d *Decision) *Ranking
	// Start, if set, returns the objective that stands in for this one during
	// one run. What it leaves in memory it may find there in a later run.
	Start func(memory *any) Objective
	// Uses, if set, reports whether the costs are known to need a name of the formula language.
	Uses func(name string) bool
}
