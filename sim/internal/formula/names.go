package formula

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Scope says which names a formula may use. Each includes those before it.
type Scope int

// The scopes.
const (
	Job Scope = iota
	Room
	Server
)

func (s Scope) String() string { return [...]string{"the job", "the room", "the server"}[s] }

// dependence is the set of things that a value changes with. A constant has none.
type dependence uint8

const (
	onRun    dependence = 1 << iota // the datacenter
	onJob                           // the job, the piece of it that is priced, and its frequency
	onMoment                        // the state of the run
	onType                          // the type of the server
	onSlot                          // the server itself

	onServer = onType | onSlot
)

// variable is a name that a formula can reach. It has one of scalar and vector.
type variable struct {
	name    string
	scope   Scope
	depends dependence
	signal  bool // whether a run may lack it, which makes it NaN
	scalar  func(d *decision) float64
	// vector returns a padded vector by server, for which it may use scratch.
	// Only what depends onMoment may return memory that the simulator changes.
	vector func(d *decision, scratch []float64) []float64
}

type decision = choice.Decision

// variables is all that a formula can reach.
var variables = []variable{
	ofJob("processors", func(d *decision) float64 { return float64(d.Processors()) }),
	ofJob("runtime_s", (*decision).RuntimeS),
	ofJob("requested_s", (*decision).RequestedS),
	ofJob("release_s", (*decision).ReleaseS),

	ofRoom("now_s", onMoment, func(d *decision) float64 { return d.NowS() }),
	ofRoom("queued_jobs", onMoment, func(d *decision) float64 { return float64(d.QueuedJobs()) }),
	ofRoom("heat_w", onMoment, func(d *decision) float64 { return d.Room.HeatW() }),
	ofRoom("cooling_w", onMoment, func(d *decision) float64 { return d.Room.CoolingW() }),
	ofRoom("supply_c", onMoment, func(d *decision) float64 { return d.Room.SupplyC() }),
	ofRoom("redline_c", onRun, func(d *decision) float64 { return d.Room.Chiller().RedlineC }),
	signal("carbon", choice.Live.Carbon),
	signal("price", choice.Live.Price),

	ofServer("duration_s", onType|onJob, func(d *decision, v []float64) []float64 { return v[:copy(v, d.DurationS())] }),
	ofServer("power_w", onType|onJob, powerW),
	ofServer("server_free", onSlot|onMoment, func(d *decision, v []float64) []float64 { return floats(v, d.Free) }),
	ofServer("server_processors", onType, func(d *decision, v []float64) []float64 { return floats(v, d.Fleet.Processors) }),
	ofServer("server_w", onSlot|onMoment, func(d *decision, _ []float64) []float64 { return d.ServerW() }),
	ofServer("base_w", onType, func(d *decision, _ []float64) []float64 { return d.Fleet.BaseW }),
	ofServer("speed", onType, func(d *decision, _ []float64) []float64 { return d.Fleet.Speed }),
	ofServer("slot", onSlot, slots),
	ofServer("recirculation", onSlot, func(d *decision, _ []float64) []float64 { return d.Fleet.Recirculation }),
	ofServer("rise_c", onSlot|onMoment, func(d *decision, _ []float64) []float64 { return d.Room.RisesC() }),
	ofServer("peak_c", onSlot|onMoment|onJob, func(d *decision, _ []float64) []float64 { return d.PeakRiseC() }),
	ofServer("wake_s", onSlot|onMoment, func(d *decision, _ []float64) []float64 { return d.WakeS() }),
}

func ofJob(name string, scalar func(*decision) float64) variable {
	return variable{name: name, scope: Job, depends: onJob, scalar: scalar}
}

func ofRoom(name string, depends dependence, scalar func(*decision) float64) variable {
	return variable{name: name, scope: Room, depends: depends, scalar: scalar}
}

func signal(name string, read func(choice.Live) (float64, bool)) variable {
	return variable{name: name, scope: Room, depends: onMoment, signal: true, scalar: func(d *decision) float64 {
		if value, ok := read(d.Live); ok {
			return value
		}
		return math.NaN()
	}}
}

func ofServer(name string, depends dependence, vector func(*decision, []float64) []float64) variable {
	return variable{name: name, scope: Server, depends: depends, vector: vector}
}

func powerW(d *decision, scratch []float64) []float64 {
	width := [1]float64{d.Width}
	kernel.Combine(scratch, d.Demand.BusyW, width[:], kernel.Multiply)
	return scratch
}

func floats(scratch []float64, counts []int32) []float64 {
	kernel.Floats(scratch, counts)
	return scratch
}

func slots(d *decision, scratch []float64) []float64 {
	for server, slot := range d.Fleet.Slot {
		scratch[server] = float64(slot)
	}
	return scratch
}

// at returns the variable's value for one server. It is slow, and serves errors.
func (v *variable) at(d *decision, server int) float64 {
	if v.scalar != nil {
		return v.scalar(d)
	}
	return v.vector(d, make([]float64, len(d.Free)))[server]
}

func findVariable(name string) *variable {
	if i := slices.IndexFunc(variables, func(v variable) bool { return v.name == name }); i >= 0 {
		return &variables[i]
	}
	return nil
}

// Costs returns an objective for each name, whose cost is the name's value.
func Costs() []choice.Objective {
	objectives := make([]choice.Objective, len(variables))
	for i, v := range variables {
		objectives[i] = choice.Objective{Name: v.name, Costs: v.vector}
		if v.scalar != nil {
			objectives[i].Costs = func(d *decision, scratch []float64) []float64 { return kernel.Fill(scratch, v.scalar(d)) }
		}
	}
	return objectives
}

// Names returns the names that a scope adds to those before it.
func (s Scope) Names() (names []string) {
	for _, v := range variables {
		if v.scope == s {
			names = append(names, v.name)
		}
	}
	return names
}

var identifier = regexp.MustCompile(`^` + namePattern + `$`)

// CheckParam reports why a parameter cannot have a name.
func CheckParam(name string) error {
	if v := findVariable(name); v != nil {
		return fmt.Errorf("%q is already a name of %s", name, v.scope)
	}
	if findFunction(name) != nil || slices.Contains(keywords, name) {
		return fmt.Errorf("%q is already a word of the formula language", name)
	}
	if !identifier.MatchString(name) {
		return fmt.Errorf("%q is not a name: use letters, digits and _, and no digit first", name)
	}
	return nil
}
