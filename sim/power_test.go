package sim_test

import (
	stdcmp "cmp"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// sleepyRoom has the servers with which SPARS was run.
func sleepyRoom(servers, processors int) sim.Room {
	room := plainRoom(servers, processors)
	room.Types[0] = sim.ServerType{
		Name: "node", Processors: processors, Speed: 1, BaseW: 190,
		ShutdownS: 20, ShutdownW: 101, BootS: 150, BootW: 125, SleepW: 10,
	}
	return room
}

func sleepy(queue sim.Queue, afterS float64) sim.Scheduler {
	return sim.Scheduler{
		Heuristic: heuristic("uniform"), Queue: queue, FirstOfTies: true, Sleep: sim.Sleep{Enabled: true, AfterS: afterS},
	}
}

// The expected values come from SPARS (github.com/RakaSP/SPARS-Pub), an outside simulator.
func TestSleepMatchesSPARS(t *testing.T) {
	for _, test := range []struct {
		servers                         int
		firstS, releaseS, startS, wantJ float64
	}{{1, 100, 160, 160, 49_400}, {1, 100, 170, 330, 70_170}, {1, 100, 500, 650, 73_370}, {2, 520, 500, 650, 169_090}} {
		jobs := []workload.Job{timed(0, test.firstS, 1), timed(test.releaseS, 100, 1)}
		out := scenario{sleepyRoom(test.servers, 1), jobs, sleepy(sim.FCFS, 60)}.run(t)
		startS, joules := out.allocations[1].StartS, (out.ComputingEnergyKWh+out.StaticComputingEnergyKWh)*joulesPerKWh
		if startS != test.startS || !cmp.Equal(joules, test.wantJ, rounding) {
			t.Errorf("%+v: the second job starts at %v s, and the servers use %v J", test, startS, joules)
		}
	}
}

func TestNoJobRunsOnAServerThatIsNotAwake(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		out := drawManaged(t).run(t)
		for _, a := range out.allocations {
			for _, d := range out.downtimes {
				if d.Slot == a.Slot && d.StartS < a.EndS && a.StartS < d.EndS {
					t.Fatalf("%+v overlaps %+v", a, d)
				}
			}
		}
	})
}

// naiveServer follows one server through the jobs that it is given, in their order.
type naiveServer struct {
	sim.ServerType
	slot, boots         int
	afterS              float64
	idleFromS, awakeAtS float64
	downtimes           []sim.Downtime
}

func (n *naiveServer) note(state sim.PowerState, startS, endS float64) {
	if endS > startS {
		n.downtimes = append(n.downtimes, sim.Downtime{Slot: n.slot, State: state, StartS: startS, EndS: endS})
	}
}

func (n *naiveServer) isOn(nowS float64) bool { return nowS <= n.idleFromS+n.afterS }

func (n *naiveServer) readyS(nowS float64) float64 {
	if n.isOn(nowS) {
		return max(nowS, n.awakeAtS)
	}
	return max(nowS, n.idleFromS+n.afterS+n.ShutdownS) + n.BootS
}

// idleUntil notes the shutdown and the sleep that come before a time.
func (n *naiveServer) idleUntil(timeS float64) {
	downS := n.idleFromS + n.afterS
	n.note(sim.ShuttingDown, downS, min(timeS, downS+n.ShutdownS))
	n.note(sim.Asleep, downS+n.ShutdownS, timeS)
}

func (n *naiveServer) give(nowS, endS float64) {
	if !n.isOn(nowS) {
		n.awakeAtS = n.readyS(nowS)
		n.idleUntil(n.awakeAtS - n.BootS)
		n.note(sim.Booting, n.awakeAtS-n.BootS, n.awakeAtS)
		n.boots++
	}
	n.idleFromS = max(n.idleFromS, endS)
}

func naiveServers(s scenario) []naiveServer {
	servers := make([]naiveServer, len(s.room.TypeBySlot))
	for slot, serverType := range s.room.TypeBySlot {
		servers[slot] = naiveServer{slot: slot, afterS: math.Inf(1)}
		if serverType != sim.EmptySlot {
			servers[slot].ServerType = s.room.Types[serverType]
			if s.scheduler.Sleep.Enabled {
				servers[slot].afterS = s.scheduler.Sleep.AfterS
			}
		}
	}
	return servers
}

func TestServersSleepAndBootAsTheirJobsDemand(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawManaged(t)
		out, servers := m.run(t), naiveServers(m.scenario)
		wantStartsS := slices.Repeat([]float64{-1}, len(m.jobs))
		for _, a := range out.allocations {
			nowS := a.StartS - a.BootWaitS
			wantStartsS[a.Job] = max(wantStartsS[a.Job], servers[a.Slot].readyS(nowS))
			servers[a.Slot].give(nowS, a.EndS)
		}
		var want []sim.Downtime
		boots := 0
		for _, server := range servers {
			server.idleUntil(out.MeteredS)
			want, boots = append(want, server.downtimes...), boots+server.boots
		}
		slices.SortStableFunc(out.downtimes, func(a, b sim.Downtime) int { return stdcmp.Compare(a.Slot, b.Slot) })
		if diff := cmp.Diff(want, out.downtimes); diff != "" || boots != out.Boots {
			t.Fatalf("%d boots, want %d; downtimes (-naive +engine):\n%s", out.Boots, boots, diff)
		}
		if got := startsS(out, len(m.jobs)); !slices.Equal(got, wantStartsS) {
			t.Fatalf("starts = %v, want %v", got, wantStartsS)
		}
	})
}

func TestPoliciesSeeTheServersAsTheyAre(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawManaged(t)
		m.jobs = drawJobs(t, 1) // one choice for each job, so that the observer is never behind
		servers := naiveServers(m.scenario)
		var given []sim.Allocation
		offered := map[bool]bool{} // by whether the server is on, for the job being placed
		probe := policy.Objective{Name: "probe", Cost: func(c policy.Candidate) float64 {
			nowS, server := c.Value("now_s"), &servers[c.Slot()]
			wantW := server.BaseW
			switch {
			case server.isOn(nowS) && nowS >= server.awakeAtS:
			case server.isOn(nowS) && nowS >= server.awakeAtS-server.BootS:
				wantW = server.BootW
			case server.isOn(nowS) || nowS < server.idleFromS+server.afterS+server.ShutdownS:
				wantW = server.ShutdownW
			default:
				wantW = server.SleepW
			}
			for _, a := range given {
				// A job that ends at this instant may or may not have completed yet.
				if a.Slot == c.Slot() && a.EndS == nowS {
					wantW = math.NaN()
				} else if a.Slot == c.Slot() && a.StartS <= nowS && nowS < a.EndS {
					wantW += a.PowerW
				}
			}
			if got := c.Value("server_w"); !math.IsNaN(wantW) && !cmp.Equal(got, wantW, rounding) {
				t.Fatalf("server_w in slot %d at %v s = %v, want %v", c.Slot(), nowS, got, wantW)
			}
			if got, want := c.Value("wake_s"), server.readyS(nowS)-nowS; got != want {
				t.Fatalf("wake_s in slot %d at %v s = %v, want %v", c.Slot(), nowS, got, want)
			}
			if offered[server.isOn(nowS)] = true; len(offered) == 2 && !m.scheduler.Sleep.WakeAny {
				t.Fatalf("job %d was offered servers that are off, though some are on", c.Job())
			}
			return 0
		}}
		m.scheduler.Heuristic = must(policy.Parse("probe", probe))
		simulator := sim.Simulator{Observer: sim.Observer{Allocated: func(a sim.Allocation) {
			given = append(given, a)
			servers[a.Slot].give(a.StartS-a.BootWaitS, a.EndS)
			clear(offered)
		}}}
		must(simulator.Run(t.Context(), must(sim.NewDatacenter(m.room)), m.jobs, m.scheduler))
	})
}

func TestSettingsThatNeverActChangeNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawScenario(t)
		want := s.run(t)
		s.scheduler.Sleep = sim.Sleep{Enabled: true, AfterS: 1e9, WakeAny: rapid.Bool().Draw(t, "any")}
		s.scheduler.Frequency = frequency(rapid.SampledFrom([]string{"1", "processors > 0", "now_s >= 0"}).Draw(t, "one"))
		s.scheduler.DeferS = jobFormula("0")
		if s.scheduler.Queue != sim.SJF {
			s.scheduler.Order = jobFormula("release_s")
		}
		got := s.run(t)
		got.samples = got.samples[:len(want.samples)] // sleep closes the timeline with one more
		if diff := cmp.Diff(want, got, cmp.AllowUnexported(outcome{}), cmpopts.EquateNaNs()); diff != "" {
			t.Fatalf("(-plain +with settings):\n%s", diff)
		}
	})
}

// Costs see the scaled values, so a lower frequency is the same as slower and thriftier hardware.
func TestAFrequencyActsLikeOtherHardware(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawScenario(t)
		s.scheduler.Frequency = sim.Frequency{Share: frequency("0.25").Share, Alpha: 1.5, Beta: 1}
		const stretch, powerShare = 4, 0.125
		got := s.run(t).allocations
		s.scheduler.Frequency = sim.Frequency{}
		for i := range s.room.Types {
			s.room.Types[i].Speed /= stretch
			s.room.Types[i].BusyW *= powerShare
		}
		for _, application := range s.room.Applications {
			for name, p := range application.Profiles {
				application.Profiles[name] = sim.Profile{DurationS: p.DurationS * stretch, BusyW: p.BusyW * powerShare}
			}
		}
		if diff := cmp.Diff(s.run(t).allocations, got, rounding, cmpopts.IgnoreFields(sim.Allocation{}, "Frequency")); diff != "" {
			t.Fatalf("(-other hardware +lower frequency):\n%s", diff)
		}
	})
}

func TestARoomAsleepAtNoPowerHasNoRoundingLeft(t *testing.T) {
	s := scenario{paperRoom(50), paperJobs(50, 0.5, 1, 1), sleepy(sim.SJF, 30)}
	for i := range s.room.Types {
		s.room.Types[i].SleepW = 0
	}
	s.scheduler.Meter.HorizonS = 1e6
	samples := s.run(t).samples
	if last := samples[len(samples)-1]; last.AsleepServers != 50 || last.ComputingW != 0 || last.PeakRiseC != 0 {
		t.Errorf("the last sample is %+v", last)
	}
}

func TestDeferringTakesTheEarliestCheapestStart(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		carbon, jobs := drawSeries(t, 1), drawJobs(t, 1)
		s := scenario{plainRoom(1, len(jobs)+1), jobs, sim.Scheduler{
			Heuristic: heuristic("uniform"), DeferS: jobFormula("3 * requested_s"), Meter: sim.Meter{Carbon: carbon.signal()},
		}}
		var wantS []float64
		for i := range jobs {
			job := &jobs[i]
			job.Application = workload.NoApplication
			bestS, latestS := job.ReleaseS, job.ReleaseS+3*max(job.RequestedS, job.RuntimeS)
			for timeS := bestS; timeS <= latestS; timeS = carbon.nextRowS(timeS) {
				if carbon.integral(timeS, timeS+job.RuntimeS) < carbon.integral(bestS, bestS+job.RuntimeS) {
					bestS = timeS
				}
			}
			wantS = append(wantS, bestS)
		}
		out := s.run(t)
		inOrder := slices.IsSortedFunc(out.allocations, func(a, b sim.Allocation) int {
			return stdcmp.Or(stdcmp.Compare(a.StartS, b.StartS), stdcmp.Compare(a.Job, b.Job))
		})
		if got := startsS(out, len(jobs)); !slices.Equal(got, wantS) || !inOrder {
			t.Fatalf("starts = %v, want %v; in the order of the trace: %v", got, wantS, inOrder)
		}
	})
}

// Late in a long file, rounding in the running totals must not make a flat signal look cheaper later.
func TestAFlatSignalDefersNothing(t *testing.T) {
	const rows, stepS = 105_120, 300
	timesS, values := make([]float64, rows), make([]float64, rows)
	for row := range rows {
		timesS[row], values[row] = float64(row*stepS), 0.1
		if row < rows/2 {
			values[row] = 1e7 / 3
		}
	}
	carbon := must(sim.NewSignal(timesS, values, rows*stepS, false)).StartingAt((rows - 1000) * stepS)
	s := scenario{plainRoom(1, 1), []workload.Job{timed(7, 1000, 1)}, sim.Scheduler{
		Heuristic: heuristic("uniform"), DeferS: jobFormula("86400"), Meter: sim.Meter{Carbon: carbon},
	}}
	if waitS := s.run(t).MeanWaitS; waitS != 0 {
		t.Errorf("the job waited %v s", waitS)
	}
}
