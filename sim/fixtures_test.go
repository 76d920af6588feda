package sim_test

import (
	"context"
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// TestMain fixes the seed of the property tests. -rapid.seed=0 draws a new one.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// scenario is everything that one run needs.
type scenario struct {
	room      sim.Room
	jobs      []workload.Job
	scheduler sim.Scheduler
}

// outcome is everything that one run tells.
type outcome struct {
	sim.Result
	allocations []sim.Allocation
	samples     []sim.Sample
	downtimes   []sim.Downtime
}

func (s scenario) run(tb rapid.TB) outcome {
	tb.Helper()
	var out outcome
	simulator := sim.Simulator{Observer: sim.Observer{
		Allocated: func(a sim.Allocation) { out.allocations = append(out.allocations, a) },
		Sampled:   func(s sim.Sample) { out.samples = append(out.samples, s) },
		WasDown:   func(d sim.Downtime) { out.downtimes = append(out.downtimes, d) },
	}}
	var err error
	out.Result, err = simulator.Run(context.Background(), must(sim.NewDatacenter(s.room)), s.jobs, s.scheduler)
	if err != nil {
		tb.Fatal(err)
	}
	return out
}

// paperRoom returns a built-in room filled, under LOC, with equal numbers of the paper's types.
func paperRoom(servers int) sim.Room {
	room := sim.Room{
		Matrix:  must(thermal.Generate(thermal.LayoutFor(servers), thermal.CalibratedAirflow())),
		Cooling: thermal.PaperCooling(), Types: sim.PaperServerTypes(), Applications: sim.PaperApplications(),
	}
	for slot := range servers {
		room.TypeBySlot = append(room.TypeBySlot, slot*len(room.Types)/servers)
	}
	return room
}

func paperJobs(servers int, load, hours float64, seed int64) []workload.Job {
	arrivals := workload.Poisson{JobsPerHour: 4 * load * float64(servers), Hours: hours, Applications: 5, MinProcessors: 1, MaxProcessors: 8}
	return must(arrivals.Append(nil, seed))
}

// plainRoom returns servers of speed 1 that do not warm each other.
func plainRoom(servers, processors int) sim.Room {
	return sim.Room{
		Matrix:     must(thermal.NewMatrix(servers, func(int, int) float64 { return 0 })),
		Cooling:    thermal.PaperCooling(),
		Types:      []sim.ServerType{{Name: "plain", Processors: processors, BaseW: 100, Speed: 1, BusyW: 10}},
		TypeBySlot: make([]int, servers),
	}
}

func timed(releaseS, runtimeS float64, processors int32) workload.Job {
	return workload.Job{ReleaseS: releaseS, RuntimeS: runtimeS, Processors: processors, Application: workload.NoApplication}
}

func heuristic(text string) policy.Heuristic { return must(policy.Parse(text)) }

func wholeNumber(t *rapid.T, lo, hi int, label string) float64 {
	return float64(rapid.IntRange(lo, hi).Draw(t, label))
}

// drawRoom draws a room with empty slots, unequal servers and, at times, negative
// or banded couplings, or more servers than one mask covers.
func drawRoom(t *rapid.T) sim.Room {
	slots := rapid.SampledFrom([]int{1, 2, 3, 5, 8, 9, 21, 70, 140}).Draw(t, "slots")
	band := rapid.SampledFrom([]int{0, 2, 1000}).Draw(t, "band")
	least := rapid.SampledFrom([]int{0, -20}).Draw(t, "least")
	entries := rapid.SliceOfN(rapid.IntRange(least, 100), 23, 23).Draw(t, "entries")
	room := sim.Room{Cooling: thermal.PaperCooling(), Applications: sim.PaperApplications()[:2]}
	room.Matrix = must(thermal.NewMatrix(slots, func(inlet, source int) float64 {
		if max(inlet-source, source-inlet) > band {
			return 0
		}
		return float64(entries[(inlet*7+source*source)%len(entries)]) * 2e-4 / float64(slots)
	}))
	for _, name := range []string{"i7-4600U", "b", "c"}[:rapid.IntRange(1, 3).Draw(t, "types")] {
		room.Types = append(room.Types, sim.ServerType{
			Name: name, Processors: rapid.IntRange(1, 6).Draw(t, "processors"), BaseW: wholeNumber(t, 0, 200, "base"),
			Speed: wholeNumber(t, 1, 8, "speed") / 4, BusyW: wholeNumber(t, 1, 90, "busy"),
		})
	}
	room.TypeBySlot = rapid.SliceOfN(rapid.IntRange(sim.EmptySlot, len(room.Types)-1), slots, slots).Draw(t, "servers")
	room.TypeBySlot[0] = 0
	return room
}

// drawJobs draws jobs on a coarse clock, so that many events fall on one instant.
func drawJobs(t *rapid.T, widest int) []workload.Job {
	jobs := make([]workload.Job, rapid.IntRange(0, 60).Draw(t, "jobs"))
	releaseS := 0.0
	for i := range jobs {
		releaseS += 50 * wholeNumber(t, 0, 6, "gap")
		jobs[i] = workload.Job{
			ReleaseS: releaseS, RuntimeS: 100 * wholeNumber(t, 1, 30, "runtime"), RequestedS: 100 * wholeNumber(t, 0, 40, "requested"),
			Processors:  int32(rapid.IntRange(1, widest).Draw(t, "width")),
			Application: int32(rapid.IntRange(workload.NoApplication, 1).Draw(t, "application")),
		}
	}
	return jobs
}

func drawHeuristic(t *rapid.T) policy.Heuristic {
	objective := rapid.SampledFrom(policy.Names())
	text := objective.Draw(t, "first")
	if sign := rapid.SampledFrom([]string{"", "/", "+", "~"}).Draw(t, "sign"); sign != "" {
		text += sign + objective.Draw(t, "second")
	}
	return must(heuristic(text).WithFuzzy(wholeNumber(t, 0, 4, "fuzzy") / 4))
}

func drawScenario(t *rapid.T) scenario {
	return scenario{drawRoom(t), drawJobs(t, rapid.SampledFrom([]int{3, 6, 20}).Draw(t, "widest")), sim.Scheduler{
		Heuristic:   drawHeuristic(t),
		Queue:       sim.Queue(rapid.IntRange(int(sim.SJF), int(sim.EASY)).Draw(t, "queue")),
		FirstOfTies: rapid.Bool().Draw(t, "first"),
		Seed:        rapid.Int64().Draw(t, "seed"),
	}}
}

// profile returns how a job runs in a slot, from the room's description alone.
func profile(room sim.Room, job workload.Job, slot int) sim.Profile {
	serverType := room.Types[room.TypeBySlot[slot]]
	if job.Application == workload.NoApplication {
		return sim.Profile{DurationS: job.RuntimeS / serverType.Speed, BusyW: serverType.BusyW}
	}
	return room.Applications[job.Application].On(serverType)
}

// capacity returns the processors of each slot, their sum and their greatest.
func capacity(room sim.Room) (bySlot []int, all, widest int) {
	bySlot = make([]int, len(room.TypeBySlot))
	for slot, serverType := range room.TypeBySlot {
		if serverType != sim.EmptySlot {
			bySlot[slot] = room.Types[serverType].Processors
		}
		all, widest = all+bySlot[slot], max(widest, bySlot[slot])
	}
	return bySlot, all, widest
}
