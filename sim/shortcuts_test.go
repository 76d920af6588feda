package sim_test

import (
	stdcmp "cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/internal/choice"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// opaque returns a matrix that gives the same sums, but has no band and no inlet that is always cooler than another.
func opaque(m *thermal.Matrix) *thermal.Matrix {
	return must(thermal.NewMatrix(m.Slots(), func(inlet, source int) float64 {
		if coupling := m.Row(inlet)[source]; coupling != 0 {
			return coupling
		}
		return float64((inlet+source)%3-1) * 1e-200
	}))
}

// noisy returns a matrix as a measurement would give it.
func noisy(m *thermal.Matrix, isDense, isSigned bool) *thermal.Matrix {
	random := rand.New(rand.NewPCG(1, 2))
	return must(thermal.NewMatrix(m.Slots(), func(inlet, source int) float64 {
		coupling, noise := m.Row(inlet)[source], 1e-5*random.NormFloat64()
		if !isSigned {
			noise = math.Abs(noise)
		}
		if isDense {
			return coupling + noise
		}
		return coupling * (1 + 2e5*noise)
	}))
}

// drawLargeRoom refits a room with a few hundred slots.
func drawLargeRoom(t *rapid.T, room *sim.Room) {
	layout := rapid.SampledFrom([]thermal.Layout{
		{Rows: 20, Racks: 4, Height: 3}, {Rows: 70, Racks: 3, Height: 1}, {Rows: 3, Racks: 16, Height: 4}, {Rows: 11, Racks: 11, Height: 5},
	}).Draw(t, "layout")
	airflow := thermal.CalibratedAirflow()
	if rapid.Bool().Draw(t, "symmetric") { // so that many costs differ only by rounding
		airflow.TiltAlong, airflow.TiltAcross, airflow.Draft = 0, 0, 0
	}
	room.Matrix = must(thermal.Generate(layout, airflow))
	if kind := rapid.IntRange(0, 8).Draw(t, "matrix"); kind == 7 {
		room.Matrix = thermal.NoHeatModel(layout.Slots())
	} else if kind%2 == 1 { // noise of either sign within the band, of either sign everywhere, or positive everywhere
		room.Matrix = noisy(room.Matrix, kind > 1, kind < 5)
	}
	if rapid.IntRange(0, 7).Draw(t, "flat CoP") == 3 {
		room.Cooling.CoP = thermal.CoP{C: 3}
	}
	if last := len(room.Types) - 1; rapid.IntRange(0, 3).Draw(t, "twins") == 2 {
		room.Types[last].Speed, room.Types[last].BusyW = room.Types[0].Speed, room.Types[0].BusyW
		room.Types[last].BusyW *= rapid.SampledFrom([]float64{1, 1.001, 1 + 1e-12}).Draw(t, "unlike")
	}
	run, gap := rapid.IntRange(1, 90).Draw(t, "run"), rapid.IntRange(2, 300).Draw(t, "gap")
	room.TypeBySlot = make([]int, layout.Slots())
	for slot := range room.TypeBySlot {
		if room.TypeBySlot[slot] = slot / run % len(room.Types); slot%gap == 1 {
			room.TypeBySlot[slot] = sim.EmptySlot
		}
	}
	for i := range room.Types {
		room.Types[i].BaseW, room.Types[i].SleepW = room.Types[i].BaseW+1, room.Types[i].SleepW+1
	}
}

// matchesThePlainRule runs a scenario again by the plain rule, and a large room with a matrix that has no structure.
func (s scenario) matchesThePlainRule(t rapid.TB) {
	got := s.run(t)
	s.scheduler.Heuristic = policy.Heuristic(choice.Rule(s.scheduler.Heuristic).Plainly())
	hasHeatModel := !math.IsNaN(got.samples[0].PeakRiseC)
	if s.room.Matrix.Slots() > 140 && hasHeatModel {
		s.room.Matrix = opaque(s.room.Matrix)
	}
	want, equal := s.run(t), []cmp.Option{cmpopts.EquateNaNs()}
	if !hasHeatModel { // whole servers are then given in groups, whose watts are multiplied and not added
		got.sortByJobAndSlot()
		want.sortByJobAndSlot()
		equal = append(equal, cmpopts.EquateApprox(1e-12, 1e-12))
	}
	if !slices.Equal(got.downtimes, want.downtimes) {
		t.Fatalf("(-plain +short):\n%s", cmp.Diff(want.downtimes, got.downtimes))
	}
	for i, a := range want.allocations {
		if got.allocations[i] != a {
			t.Fatalf("%v: pick %d is %+v, want %+v", s.scheduler.Heuristic, i, got.allocations[i], a)
		}
	}
	if diff := cmp.Diff(want.Result, got.Result, equal...); diff != "" {
		t.Fatalf("(-plain +short):\n%s", diff)
	}
}

func (o *outcome) sortByJobAndSlot() {
	slices.SortFunc(o.allocations, func(a, b sim.Allocation) int { return stdcmp.Or(a.Job-b.Job, a.Slot-b.Slot) })
	slices.SortStableFunc(o.downtimes, func(a, b sim.Downtime) int { return a.Slot - b.Slot })
}

// Wide and narrow jobs share nodes of a few types, which sleep, under every queue.
func TestGroupsOfServersFollowThePlainRule(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		s := drawAny(t).scenario
		servers, run := rapid.IntRange(2, 150).Draw(t, "servers"), rapid.IntRange(1, 90).Draw(t, "run")
		s.room.Matrix, s.room.TypeBySlot = thermal.NoHeatModel(servers), make([]int, servers)
		for slot := range servers {
			s.room.TypeBySlot[slot] = slot / run % len(s.room.Types)
		}
		_, processors, _ := capacity(s.room)
		s.jobs = drawJobs(t, max(processors*2/3, 1))
		for i := 0; i < len(s.jobs); i += rapid.IntRange(1, 3).Draw(t, "until a narrow job") {
			s.jobs[i].Processors = 1 + s.jobs[i].Processors%4
		}
		s.scheduler.Heuristic = heuristic(rapid.SampledFrom([]string{"consolidate", "uniform", "energy-aware"}).Draw(t, "rule"))
		s.matchesThePlainRule(t)
	})
}

func TestShortCutsInASmallRoomFollowThePlainRule(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		s := drawAny(t).scenario
		s.drawIntensity(t)
		if rapid.IntRange(0, 3).Draw(t, "no heat model") == 1 {
			s.room.Matrix = thermal.NoHeatModel(len(s.room.TypeBySlot))
		}
		s.matchesThePlainRule(t)
	})
}

func TestShortCutsInALargeRoomFollowThePlainRule(t *testing.T) {
	t.Parallel()
	favourites := []string{
		"thermal-aware", "energy-aware", "energy-marginal", "consolidate", "min-hr", "perf-aware",
		"energy-aware@0.3/perf-aware", "energy-aware@0/min-hr", "perf-aware@0/thermal-aware",
		"thermal-aware@0/energy-aware", "consolidate@0/energy-aware",
	}
	rapid.Check(t, func(t *rapid.T) {
		s := drawAny(t).scenario
		drawLargeRoom(t, &s.room)
		_, processors, _ := capacity(s.room)
		if rapid.IntRange(0, 3).Draw(t, "narrow") == 2 {
			s.jobs = drawJobs(t, 1)
		} else {
			s.jobs = drawJobs(t, processors/rapid.IntRange(2, 6).Draw(t, "narrowness"))
			s.jobs = s.jobs[:min(len(s.jobs), 6)]
		}
		if s.drawIntensity(t); rapid.IntRange(0, 2).Draw(t, "any heuristic") != 1 {
			s.scheduler.Heuristic = heuristic(rapid.SampledFrom(favourites).Draw(t, "favourite"))
		}
		s.matchesThePlainRule(t)
	})
}

func TestEachApplicationWalksItsOwnRanking(t *testing.T) {
	const servers = 100 // each of a type of its own, and the two applications disagree on all
	room := plainRoom(servers, 1)
	room.Types, room.Applications = nil, []sim.Application{{Profiles: map[string]sim.Profile{}}, {Profiles: map[string]sim.Profile{}}}
	for slot := range servers {
		name := strconv.Itoa(slot)
		room.Types, room.TypeBySlot[slot] = append(room.Types, sim.ServerType{Name: name, Processors: 1, Speed: 1}), slot
		room.Applications[0].Profiles[name] = sim.Profile{DurationS: float64(100 + slot)}
		room.Applications[1].Profiles[name] = sim.Profile{DurationS: float64(300 - slot)}
	}
	jobs := []workload.Job{{Processors: 3}, {Processors: 2, Application: 1}}
	var slots []int
	for _, a := range (scenario{room, jobs, sim.Scheduler{Heuristic: heuristic("perf-aware")}}).run(t).allocations {
		slots = append(slots, a.Slot)
	}
	if want := []int{2, 1, 0, 98, 99}; !slices.Equal(slots, want) {
		t.Errorf("got the slots %v, want %v", slots, want)
	}
}

func TestAWalkDrawsAmongTiedServers(t *testing.T) {
	const servers = 200 // in pairs that recirculate as much, which are too many for levels
	s := scenario{plainRoom(servers, 1), []workload.Job{timed(0, 1, 99)}, sim.Scheduler{Heuristic: heuristic("min-hr")}}
	s.room.Matrix = must(thermal.NewMatrix(servers, func(_, source int) float64 { return 1e-6 * float64(1+source/2) }))
	s.matchesThePlainRule(t)
}

// Equal jobs may reuse each other's peaks, but not once an inlet has cooled.
func TestPeaksAreWorkedOutAgainAfterACompletion(t *testing.T) {
	s := scenario{room: paperRoom(500), scheduler: sim.Scheduler{Heuristic: heuristic("thermal-aware")}}
	for i := range s.room.Types {
		s.room.Types[i].Processors, s.room.Types[i].BusyW = 1000, 2000 // so that all stay candidates, and each job counts
	}
	for i := range 300 {
		s.jobs = append(s.jobs, timed(float64(i), 40.5, 1))
	}
	s.matchesThePlainRule(t)
}

// The index of free processors counts servers by groups of 1,024, and has no buckets for very wide ones.
func TestConsolidateFollowsThePlainRuleInAHugeRoom(t *testing.T) {
	t.Parallel()
	const servers = 2100
	for queue, processors := range []int{sim.SJF: 3, sim.FCFS: 1025, sim.EASY: 4} {
		s := scenario{room: plainRoom(1, processors), scheduler: sim.Scheduler{
			Heuristic: heuristic("consolidate"), Queue: sim.Queue(queue), Sleep: sim.Sleep{Enabled: true, AfterS: 5},
		}}
		s.room.Matrix, s.room.TypeBySlot, s.room.Types[0].BootS = thermal.NoHeatModel(servers), make([]int, servers), 7
		random := rand.New(rand.NewPCG(1, 2))
		for i := range 60 {
			width := 1 + random.IntN([]int{processors, 500 * processors}[i%2])
			s.jobs = append(s.jobs, timed(float64(i/2*3), float64(1+random.IntN(60)), int32(width)))
		}
		s.matchesThePlainRule(t)
	}
}

// Four inlets take in heat from all servers but the first, and the fifth from that one alone. So the
// fifth is the warmest only if the first server draws over so many times what the others do.
func TestAnInletIsLeftOutOnlyIfItCanNeverBeTheWarmest(t *testing.T) {
	changes := []func(*scenario){
		func(*scenario) {},
		func(s *scenario) { s.jobs = []workload.Job{timed(0, 100, 3), timed(1, 100, 8)} },
		func(s *scenario) { s.scheduler.Intensity = must(policy.ParseFormula("20", policy.JobScope, nil)) },
		func(s *scenario) { s.scheduler.Sleep = sim.Sleep{Enabled: true} },
	}
	for _, times := range []float64{1.3, 1.5, 2, 5} {
		room := plainRoom(5, 4)
		room.Matrix = must(thermal.NewMatrix(5, func(inlet, source int) float64 {
			switch {
			case inlet == 4 && source == 0:
				return 4e-3 / times
			case inlet == 4 || source == 0:
				return 0
			case source == inlet+1:
				return 1.01e-3
			}
			return 1e-3
		}))
		for _, change := range changes {
			for _, rule := range []string{"uniform", "thermal-aware"} {
				s := scenario{room, []workload.Job{timed(0, 100, 4)}, sim.Scheduler{Heuristic: heuristic(rule), FirstOfTies: true}}
				change(&s)
				s.matchesThePlainRule(t)
			}
		}
	}
}
