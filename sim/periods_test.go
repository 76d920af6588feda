package sim_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
)

func (s scenario) periods(tb rapid.TB) (result sim.Result, periods []sim.Period) {
	tb.Helper()
	simulator := sim.Simulator{Observer: sim.Observer{Metered: func(p sim.Period) { periods = append(periods, p) }}}
	result, err := simulator.Run(context.Background(), must(sim.NewDatacenter(s.room)), s.jobs, s.scheduler)
	if err != nil {
		tb.Fatal(err)
	}
	return result, periods
}

// drawWindow keeps to the jobs' coarse clock, so that events fall on the bounds of periods.
func drawWindow(t *rapid.T) sim.Window {
	fromS := 50 * wholeNumber(t, 0, 40, "from")
	return sim.Window{FromS: fromS, ToS: fromS + 50*wholeNumber(t, 1, 300, "length"), PeriodS: 50 * wholeNumber(t, 2, 80, "period")}
}

// naivePeriod computes a period's metrics from the timeline, the schedule and the downtimes.
func naivePeriod(m managed, out outcome, p sim.Period) sim.Period {
	inside := func(fromS, toS float64) float64 { return max(0, min(toS, p.EndS)-max(fromS, p.StartS)) }
	holds := func(timeS float64) bool { return p.StartS <= timeS && timeS < p.EndS }
	servers := 0.0
	for _, serverType := range m.room.TypeBySlot {
		if serverType != sim.EmptySlot {
			servers++
		}
	}
	for i, sample := range out.samples {
		untilS := out.MeteredS
		if i+1 < len(out.samples) {
			untilS = out.samples[i+1].TimeS
		}
		seconds, facilityW := inside(sample.TimeS, untilS), sample.ComputingW+sample.CoolingW
		if seconds > 0 {
			p.PeakFacilityPowerW = max(p.PeakFacilityPowerW, facilityW)
		}
		p.FacilityEnergyKWh += facilityW * seconds / joulesPerKWh
		p.CarbonKg += facilityW * seconds * sample.Carbon / joulesPerKWh / 1000
		p.ElectricityCost += facilityW * seconds * sample.Price / joulesPerKWh
		p.AsleepShare += float64(sample.AsleepServers) * seconds / servers / (p.EndS - p.StartS)
	}
	seen := map[int]bool{}
	for _, a := range out.allocations {
		job := m.jobs[a.Job]
		if job.Application != workload.NoApplication {
			job.RuntimeS = m.room.Applications[job.Application].RuntimeS
		}
		p.WorkH += float64(a.Processors) * job.RuntimeS * inside(a.StartS, a.EndS) / (a.EndS - a.StartS) / 3600
		if !seen[a.Job] && holds(job.ReleaseS) {
			p.Jobs++
			p.MeanWaitS += a.StartS - job.ReleaseS
			p.MeanResponseS += a.EndS - job.ReleaseS
			p.MeanBoundedSlowdown += max(1, (a.EndS-job.ReleaseS)/max(10, a.EndS-a.StartS))
		}
		seen[a.Job] = true
	}
	jobs := float64(p.Jobs)
	p.MeanWaitS, p.MeanResponseS, p.MeanBoundedSlowdown = p.MeanWaitS/jobs, p.MeanResponseS/jobs, p.MeanBoundedSlowdown/jobs
	if len(m.carbon.values) == 0 {
		p.CarbonKg = math.NaN()
	}
	if len(m.price.values) == 0 {
		p.ElectricityCost = math.NaN()
	}
	return p
}

func TestPeriodsAddUpToTheTimelineOverTheWindow(t *testing.T) {
	for name, queue := range map[string]sim.Queue{"sjf": sim.SJF, "fcfs": sim.FCFS, "easy": sim.EASY} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			m, window := drawAny(t), drawWindow(t)
			m.scheduler.Queue, m.scheduler.Window = queue, window
			out := m.run(t)
			_, periods := m.periods(t)
			count := max(1, int((window.ToS-window.FromS)/window.PeriodS))
			if len(periods) != count {
				t.Fatalf("%+v has %d periods, want %d", window, len(periods), count)
			}
			for i, got := range periods {
				endS := window.ToS - float64(count-1-i)*window.PeriodS
				want := sim.Period{Index: i, StartS: max(window.FromS, endS-window.PeriodS), EndS: endS, Boots: got.Boots}
				if diff := cmp.Diff(naivePeriod(m, out, want), got, rounding); diff != "" {
					t.Fatalf("(-from the timeline +metered):\n%s", diff)
				}
			}
		}))
	}
}

func TestAWindowOverAWholeRunChangesNoBitAndHasAllItsBoots(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawManaged(t)
		want := m.run(t).Result
		if want.MeteredS == 0 {
			t.Skip("nothing is metered")
		}
		m.scheduler.Window = sim.Window{ToS: want.MeteredS, PeriodS: want.MeteredS / wholeNumber(t, 1, 9, "periods")}
		got, periods := m.periods(t)
		if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()); diff != "" {
			t.Fatalf("(-without +with a window):\n%s", diff)
		}
		boots := 0
		for _, p := range periods {
			boots += p.Boots
		}
		if boots != want.Boots {
			t.Fatalf("the periods have %d boots, and the run %d", boots, want.Boots)
		}
	})
}

func TestABootCountsWhenTheServerIsGivenItsJob(t *testing.T) {
	s := scenario{room: plainRoom(1, 2), jobs: []workload.Job{timed(0, 10, 1), timed(95, 10, 1), timed(96, 10, 1)}}
	s.room.Types[0].ShutdownS, s.room.Types[0].BootS = 50, 30
	s.scheduler = sim.Scheduler{
		Heuristic: heuristic("uniform"), Sleep: sim.Sleep{Enabled: true, AfterS: 60}, Window: sim.Window{ToS: 200, PeriodS: 100},
	}
	// The shutdown lasts from 70 s to 120 s, so the boot itself lies in the second period.
	if _, periods := s.periods(t); periods[0].Boots != 1 || periods[1].Boots != 0 {
		t.Errorf("got %+v, want one boot in the first period", periods)
	}
}

func TestAPeriodHasItsStartAndNotItsEndWhateverTheRounding(t *testing.T) {
	s := scenario{room: plainRoom(1, 1), scheduler: sim.Scheduler{Heuristic: heuristic("uniform")}}
	s.scheduler.Window = sim.Window{FromS: 0.3, ToS: 70.3, PeriodS: 0.7}
	_, periods := s.periods(t)
	for _, p := range periods {
		s.jobs = append(s.jobs, timed(p.StartS, 1, 1), timed(math.Nextafter(p.EndS, 0), 1, 1))
	}
	if _, periods = s.periods(t); len(periods) != 100 || slices.ContainsFunc(periods, func(p sim.Period) bool { return p.Jobs != 2 }) {
		t.Errorf("got %+v, want 100 periods of two jobs", periods)
	}
}

func TestTheMeterRunsToTheEndOfTheWindow(t *testing.T) {
	s := scenario{plainRoom(1, 1), []workload.Job{timed(0, 10, 1)}, sim.Scheduler{Heuristic: heuristic("uniform")}}
	s.scheduler.Window = sim.Window{ToS: 500, PeriodS: 100}
	if got := s.run(t).MeteredS; got != 500 {
		t.Errorf("the meter ran for %v s", got)
	}
}

func TestCountingPeriods(t *testing.T) {
	stretch := 0.7
	for _, c := range []struct {
		window sim.Window
		count  int
		fault  string
	}{
		{sim.Window{}, 0, ""},
		{sim.Window{FromS: 10, ToS: 39, PeriodS: 10}, 2, ""},
		{sim.Window{FromS: 10, ToS: 11, PeriodS: 10}, 1, ""},
		{sim.Window{FromS: 1 * stretch, ToS: 4 * stretch, PeriodS: stretch}, 3, ""}, // the quotient is just under 3
		{sim.Window{FromS: 10, ToS: 10, PeriodS: 10}, 0, "is empty"},
		{sim.Window{FromS: -1, ToS: 10, PeriodS: 10}, 0, "is empty"},
		{sim.Window{ToS: math.NaN(), PeriodS: 10}, 0, "is empty"},
		{sim.Window{ToS: 10}, 0, "longer than 0 s"},
		{sim.Window{ToS: 1e5, PeriodS: 1}, 100_000, ""},
		{sim.Window{ToS: 1e9, PeriodS: 1}, 0, "the limit is 100000"},
	} {
		count, err := c.window.Periods()
		if count != c.count || (err == nil) != (c.fault == "") || (err != nil && !strings.Contains(err.Error(), c.fault)) {
			t.Errorf("%+v has %d periods, %v; want %d, %q", c.window, count, err, c.count, c.fault)
		}
	}
}
