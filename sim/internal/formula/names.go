package formula

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// Scope says which names a formula may use.
type Scope int

// Each of the first three scopes includes those before it.
const (
	Job Scope = iota
	Room
	Server
	Order // the job, and of the room what changes with time alone
)

func (s Scope) allows(v *variable) bool {
	if s == Order {
		return v.scope == Job || v.byClock
	}
	return v.scope <= s
}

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
	byClock bool // whether it changes with time alone
	scalar  func(d *decision) float64
	// vector returns a padded vector by server, for which it may use scratch.
	// Only what depends onMoment may return memory that the simulator changes.
	vector func(d *decision, scratch []float64) []float64
}

type decision = choice.Decision

// variables is all that a formula can reach.
var variables = append(jobFields(), []variable{
	ofJob("job_w", func(d *decision) float64 { return d.ClaimW(d.Job) }),

	{name: "now_s", scope: Room, depends: onMoment, byClock: true, scalar: func(d *decision) float64 { return d.NowS() }},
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
	ofServer("server_processors", onType, func(d *decision, v []float64) []float64 {
		return floats(v, d.Fleet.Processors)
	}),
	ofServer("server_w", onSlot|onMoment, func(d *decision, _ []float64) []float64 { return d.ServerW() }),
	ofServer("base_w", onType, func(d *decision, _ []float64) []float64 { return d.Fleet.BaseW }),
	ofServer("speed", onType, func(d *decision, _ []float64) []float64 { return d.Fleet.Speed }),
	ofServer("slot", onSlot, slots),
	ofServer("recirculation", onSlot, func(d *decision, _ []float64) []float64 { return d.Fleet.Recirculation }),
	ofServer("rise_c", onSlot|onMoment, func(d *decision, _ []float64) []float64 { return d.Room.RisesC() }),
	ofServer("peak_c", onSlot|onMoment|onJob, func(d *decision, _ []float64) []float64 { return d.PeakRiseC() }),
	ofServer("wake_s", onSlot|onMoment, func(d *decision, _ []float64) []float64 { return d.WakeS() }),
}...)

// laterWords lists the words that came after parameters were released. A parameter of such a name keeps its meaning.
var laterWords = []string{"job_w", "floor", "log10"}

func jobFields() (fields []variable) {
	for _, field := range workload.Fields() {
		if field.Name != "" {
			fields = append(fields, ofJob(field.Name, func(d *decision) float64 { return field.Of(d.Described()) }))
		}
	}
	return fields
}

// ownValue is a name that the caller has given to the jobs.
func ownValue(name string) variable {
	return ofJob(name, func(d *decision) float64 { return d.Value(name, d.Job) })
}

func ofJob(name string, scalar func(*decision) float64) variable {
	return variable{name: name, scope: Job, depends: onJob, scalar: scalar}
}

func ofRoom(name string, depends dependence, scalar func(*decision) float64) variable {
	return variable{name: name, scope: Room, depends: depends, scalar: scalar}
}

func signal(name string, read func(choice.Live) (float64, bool)) variable {
	scalar := func(d *decision) float64 {
		if value, ok := read(d.Live); ok {
			return value
		}
		return math.NaN()
	}
	return variable{name: name, scope: Room, depends: onMoment, signal: true, byClock: true, scalar: scalar}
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

func findVariable(among []variable, name string) *variable {
	if i := slices.IndexFunc(among, func(v variable) bool { return v.name == name }); i >= 0 {
		return &among[i]
	}
	return nil
}

// Costs returns an objective for each name, whose cost is the name's value.
func Costs() []choice.Objective {
	objectives := make([]choice.Objective, len(variables))
	for i, v := range variables {
		objectives[i] = choice.Objective{Name: v.name, Costs: v.vector}
		if v.scalar != nil {
			objectives[i].Costs = func(d *decision, costs []float64) []float64 { return kernel.Fill(costs, v.scalar(d)) }
		}
	}
	return objectives
}

// Names returns the names that a scope allows, but for parameters and the jobs' own values.
func (s Scope) Names() (names []string) {
	for _, v := range variables {
		if s.allows(&v) {
			names = append(names, v.name)
		}
	}
	return names
}

var identifier = regexp.MustCompile(`^` + namePattern + `$`)

// CheckParam reports why a parameter cannot have a name.
func CheckParam(name string) error {
	if slices.Contains(laterWords, name) {
		return nil
	}
	return CheckValue(name)
}

// CheckValue reports why one of the jobs' own values cannot have a name.
func CheckValue(name string) error {
	if v := findVariable(variables, name); v != nil {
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
