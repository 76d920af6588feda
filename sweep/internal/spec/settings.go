// Package spec reads sweep specifications.
//
// A spec is built from layers: a file, the environment and --set. Each is
// parsed into a tree whose leaves are text, the trees are merged by koanf, and
// only then is each key given its type. So every source gets the same checks,
// and all problems are reported together.
package spec

import (
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
)

// File is an input file, as a key names it. The zero value is no file.
type File struct {
	Key  string
	Name string // as it was written
}

// Settings holds one value for each key outside the grid.
type Settings struct {
	Hardware    *Hardware
	Room        Room
	Workload    Workload
	Ties        string
	Queue       string
	Order       Formula
	Intensity   Formula
	Deferral    Deferral
	Power       Power
	Horizon     AutoTime
	Meter       Meter
	Placement   Placement
	Electricity Electricity
	Output      Output
	Slurm       Slurm

	serverChanges []serverChange // which [Spec.Bind] makes to Hardware
}

// HasMatrix reports whether a file gives the heat matrix.
func (s *Settings) HasMatrix() bool { return s.Room.Heat.Matrix != File{} }

// HasHeatModel reports whether temperatures are simulated: always, but for a PUE with no matrix or shape of room.
func (s *Settings) HasHeatModel() bool {
	return s.Room.PUE == 0 || s.HasMatrix() || s.Room.Heat.Layout != thermal.Layout{}
}

// HasTrace reports whether a file gives the jobs.
func (s *Settings) HasTrace() bool { return s.Workload.Trace.File != File{} }

// Room is the section "room".
type Room struct {
	Heat    Heat
	Cooling thermal.Cooling // with the CoP of the PUE, if there is one, after [Settings.Only]
	PUE     PUE
}

// PUE is the value of room.pue, or 0 for none.
type PUE float64

func (p PUE) plain() any {
	if p == 0 {
		return nil
	}
	return float64(p)
}

// Heat holds all that decides the heat matrix. It is comparable.
type Heat struct {
	Matrix    File
	Kind      string
	Scale     float64
	Transpose bool
	Layout    thermal.Layout // a zero is chosen to fit

	FlowM3S          float64
	DensityKgM3      float64
	HeatCapacityJKgK float64
}

// Workload is the section "workload". It is comparable.
type Workload struct {
	Trace Trace

	Hours         float64
	MinProcessors int
	MaxProcessors int
	MeanWorkH     float64 // 0 if it follows from the job mix
}

// Trace says which jobs to take from which file.
type Trace struct {
	File       File
	Columns    string // joined by commas
	Fields     trace.Fields
	DateOrder  string
	TimeZone   string
	Where      string // of the form someConditions
	OwnValues  string // of the form someValues
	SkipJobs   string // joined by commas
	Resource   string
	Release    string
	FromS, ToS float64
	MaxJobs    int
}

// Placement is the section "placement".
type Placement struct {
	Steps int
	Pins  []Pin
}

// Pin holds a server of some type in a slot.
type Pin struct {
	Slot int    `json:"slot"`
	Type string `json:"type"`
}

// Output is the section "output".
type Output struct{ Jobs, Timeline bool }

// Slurm is the section "slurm". A zero leaves the choice to Slurm or to heatsweep.
type Slurm struct {
	Partition, Account, Time, Memory, Program string
	CPUs, Tasks, Throttle                     int
	Options                                   []string
}

// Layout returns how a room of so many slots is arranged. The built-in room is
// fitted to the servers, and fitting it again to its own slots could give another shape.
func (s *Settings) Layout(slots int) thermal.Layout {
	if !s.HasHeatModel() {
		return thermal.Layout{Rows: 1, Racks: len(s.Hardware.Servers), Height: 1}
	}
	if !s.HasMatrix() {
		slots = len(s.Hardware.Servers)
	}
	return s.Room.Heat.layoutOf(slots)
}

// layoutOf returns the rows, racks and height of a room of at least the given
// number of slots, choosing those that the spec leaves open.
func (h Heat) layoutOf(slots int) thermal.Layout {
	l, fit := h.Layout, thermal.LayoutFor(slots)
	if l == (thermal.Layout{}) {
		return fit
	}
	enough := func(each int) int { return (slots + each - 1) / each }
	switch {
	case l.Height == 0 && l.Rows > 0 && l.Racks > 0:
		l.Height = enough(l.Rows * l.Racks)
	case l.Height == 0:
		l.Height = fit.Height
	}
	switch {
	case l.Rows == 0 && l.Racks > 0:
		l.Rows = enough(l.Racks * l.Height)
	case l.Rows == 0:
		l.Rows = min(fit.Rows, enough(l.Height))
	}
	if l.Racks == 0 {
		l.Racks = enough(l.Rows * l.Height)
	}
	return l
}
