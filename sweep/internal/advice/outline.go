// Package advice describes a sweep, its room and its trace, warns of inputs that
// look wrong, and advises on placement. It knows of no result folder.
package advice

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// Outline describes a sweep before it runs.
type Outline struct {
	Axes               []Axis
	Room               string   // a sentence
	Carbon, Price, Cap []string // a sentence for each number or file that gives it
	Servers            int
	Processors         int
	Runs               int64 // rows of the table
	Simulations        int64 // fewer than Runs where some mean the same

	// These are rough estimates.
	Jobs         float64
	CoreSeconds  float64 // of simulation, which workers share
	SetupSeconds float64 // of reading the inputs, building rooms and placing servers, which they do not
	MergeSeconds float64
	// The memory of a process is the first, and the second for each worker.
	SharedMemoryBytes, WorkerMemoryBytes float64
	Bytes                                float64
}

// WorkersWithin returns how many workers a run starts at most, given so many bytes of memory.
func (o Outline) WorkersWithin(bytes int64) int {
	return world.Memory{SharedBytes: o.SharedMemoryBytes, WorkerBytes: o.WorkerMemoryBytes}.WorkersWithin(float64(bytes))
}

// Axis is one dimension of a grid.
type Axis struct {
	Name   string
	Count  int64
	Values string // for people; a long list is cut short
}

// What a result folder takes on disk, as measured on the paper's sweep.
const (
	bytesPerRun        = 150
	bytesPerPoint      = 1500 // mostly its intervals, which one seed does not have
	bytesPerSimulation = 110
	bytesPerPeriod     = 130 // in its table and in the parts, as measured with carbon and a price
)

// What a merge takes, which matters where runs are very short.
const mergeSecondsPerRun, mergeSecondsPerPoint = 4e-6, 15e-6

// What any call takes, with its folder and files, and what reading a trace does.
const startSeconds, readSecondsPerJob = 0.03, 6e-7

// Describe outlines the sweep, and runs nothing.
func Describe(p *load.Sweep) Outline {
	h := p.Plan.First().Scenario.Settings.Hardware
	o := Outline{
		Axes: axesOf(p), Room: p.Room(), Servers: len(h.Servers), Processors: h.Processors(),
		Carbon: describeSignal(p, series.Carbon), Price: describeSignal(p, series.Price), Cap: describeCap(p),
		Runs: p.Plan.Rows, Simulations: p.Plan.Simulations,
	}
	detailBytes := 0.0
	for g := range p.Plan.Groups(p.Plan.All()) {
		o.Jobs += float64(p.World.ExpectedJobs(&g.Scenario.Settings, g.Load) * float64(g.Len()))
		periods, _ := p.World.Window(&g.Scenario.Settings, g.Load).Periods() // loading has checked the window
		detailBytes += float64((p.World.DetailBytes(&g) + float64(periods*bytesPerPeriod)) * float64(g.Len()))
	}
	none := p.Plan.NewSet()
	e, memory := p.World.Estimate(none, p.Plan.All()), p.World.Memory(none, p.Plan.All())
	o.CoreSeconds, o.SetupSeconds = e.RunS, startSeconds+e.PlacingS+e.RoomsS
	o.SharedMemoryBytes, o.WorkerMemoryBytes = memory.SharedBytes, memory.WorkerBytes
	for _, t := range p.World.TracesRead() {
		o.SetupSeconds += float64(readSecondsPerJob * float64(len(t.Jobs)))
	}
	points := p.Plan.PointCount
	o.MergeSeconds = float64(float64(o.Runs)*mergeSecondsPerRun) + float64(float64(points)*mergeSecondsPerPoint)
	o.Bytes = float64(o.Runs*bytesPerRun + o.Simulations*bytesPerSimulation)
	if points < o.Runs {
		o.Bytes += float64(points * bytesPerPoint)
	}
	o.Bytes += detailBytes * float64(o.Runs) / float64(o.Simulations)
	return o
}

func axesOf(p *load.Sweep) []Axis {
	s := p.Plan.Spec()
	g, seeds := &s.Grid, s.Grid.Seeds
	axes := []Axis{listed("load", p.Plan.Loads()), listed("heuristic", g.Heuristics)}
	if slices.ContainsFunc(g.Heuristics, func(text string) bool { return s.Heuristic(text).UsesFuzzy() }) {
		axes = append(axes, listed("fuzzy", g.Fuzzy))
	}
	axes = append(axes, listed("placement", g.Placements))
	for _, axis := range g.Others {
		axes = append(axes, abridged(axis.Name(), int64(len(axis.Values)), func(i int64) any {
			return cmp.Or[any](axis.Cell(axis.Values[i], nil), "not set")
		}))
	}
	// What scenarios set does not multiply the runs again.
	for name, keys := range s.ScenarioKeys() {
		for i := range axes {
			if slices.Contains(keys, axes[i].Name) {
				axes[i].Values += " (by " + name + ")"
			}
		}
	}
	axes = append(axes, abridged("seeds", seeds.Len(), func(i int64) any { return seeds.At(i) }))
	return slices.DeleteFunc(axes, func(a Axis) bool { return a.Count == 0 })
}

func listed[T any](name string, values []T) Axis {
	return abridged(name, int64(len(values)), func(i int64) any { return values[i] })
}

func abridged(name string, count int64, at func(int64) any) Axis {
	const mostShown, shownFirst = 13, 3
	var words []string
	for i := int64(0); i < count; i++ {
		if count > mostShown && i == shownFirst {
			words, i = append(words, "..."), count-1
		}
		words = append(words, fmt.Sprint(at(i)))
	}
	return Axis{name, count, strings.Join(words, ", ")}
}

// Notes returns what a user should know of how the inputs were understood,
// such as the jobs left out of a trace, and then the [Warnings].
func Notes(p *load.Sweep) (notes []string) {
	for t, read := range p.World.Traces() {
		note := fmt.Sprintf("%s: %d jobs kept (%s)", t.File.Name, len(read.Jobs), read.Format)
		for _, count := range read.Notes {
			note += fmt.Sprintf("\n  %d %s", count.Jobs, count.Text)
		}
		if read.TooWide > 0 {
			note += fmt.Sprintf("\n  %d of those kept are wider than the whole datacenter, and will not run", read.TooWide)
		}
		notes = appendNew(notes, note)
	}
	notes = append(notes, startNotes(p)...)
	warnings := Warnings(p)
	notes = append(notes, warnings.Of(warning.Assumed)...)
	for _, text := range warnings.Texts() {
		notes = append(notes, "Warning: "+text)
	}
	return notes
}
