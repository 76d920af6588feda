package sim_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
)

const joulesPerKWh = 3.6e6

// loads returns the jobs' shares and, as if they were shares too, what each downtime draws beyond the base power.
func loads(room sim.Room, out outcome) (all, downtimes []sim.Allocation) {
	for _, d := range out.downtimes {
		t := room.Types[room.TypeBySlot[d.Slot]]
		powerW := [...]float64{sim.ShuttingDown: t.ShutdownW, sim.Asleep: t.SleepW, sim.Booting: t.BootW}[d.State]
		downtimes = append(downtimes, sim.Allocation{Slot: d.Slot, StartS: d.StartS, EndS: d.EndS, PowerW: powerW - t.BaseW})
	}
	return slices.Concat(out.allocations, downtimes), downtimes
}

// naiveJobMetrics computes what a result says of the jobs from the schedule alone.
func naiveJobMetrics(s scenario, allocations []sim.Allocation) sim.Result {
	r := sim.Result{MinFrequency: 1, LastReleaseS: s.jobs[len(s.jobs)-1].ReleaseS}
	responsesS, seen := []float64{}, map[int]bool{}
	_, all, _ := capacity(s.room)
	for _, a := range allocations {
		r.Utilization += float64(a.Processors) * (a.EndS - a.StartS) / float64(all)
		r.ComputingEnergyKWh += a.PowerW * (a.EndS - a.StartS) / joulesPerKWh
		r.MakespanS, r.MinFrequency = max(r.MakespanS, a.EndS), min(r.MinFrequency, a.Frequency)
		if seen[a.Job] {
			continue
		}
		seen[a.Job] = true
		job := s.jobs[a.Job]
		responsesS = append(responsesS, a.EndS-job.ReleaseS)
		r.MeanResponseS += a.EndS - job.ReleaseS
		r.MeanWaitS += a.StartS - job.ReleaseS
		r.MeanBoundedSlowdown += max(1, (a.EndS-job.ReleaseS)/max(10, a.EndS-a.StartS))
		for slot, serverType := range s.room.TypeBySlot {
			if serverType != sim.EmptySlot {
				r.MeteredS = max(r.MeteredS, job.ReleaseS+profile(s.room, job, slot).DurationS)
			}
		}
	}
	if s.scheduler.Meter.HorizonS != 0 {
		r.MeteredS = s.scheduler.Meter.HorizonS
	}
	slices.Sort(responsesS)
	r.Jobs, r.RejectedJobs, r.MeteredS = len(seen), len(s.jobs)-len(seen), max(r.MeteredS, r.MakespanS)
	jobs := float64(r.Jobs)
	r.MeanResponseS, r.MeanWaitS, r.MeanBoundedSlowdown = r.MeanResponseS/jobs, r.MeanWaitS/jobs, r.MeanBoundedSlowdown/jobs
	r.Utilization /= r.MakespanS
	r.P95ResponseS = responsesS[int(math.Ceil(95*jobs/100))-1]
	return r
}

// naiveResult computes every metric but the boots from the schedule and the downtimes alone.
func naiveResult(m managed, out outcome) sim.Result {
	r, cooling := naiveJobMetrics(m.scenario, out.allocations), m.room.Cooling
	all, downtimes := loads(m.room, out)
	timesS := []float64{0, r.MeteredS}
	for _, a := range all {
		timesS = append(timesS, a.StartS, a.EndS)
	}
	timesS = slices.Compact(slices.Sorted(slices.Values(timesS)))
	r.MinSupplyTempC = math.Inf(1)
	for i, timeS := range timesS[:len(timesS)-1] {
		heatW, peakC, _ := state(m.room, runningAt(all, timeS), 0, 0)
		seconds, coolingW := timesS[i+1]-timeS, cooling.PowerW(heatW, peakC)
		r.FacilityEnergyKWh += (heatW + coolingW) * seconds / joulesPerKWh
		r.PeakFacilityPowerW = max(r.PeakFacilityPowerW, heatW+coolingW)
		r.PeakComputingPowerW = max(r.PeakComputingPowerW, heatW)
		r.CarbonKg += (heatW + coolingW) * m.carbon.integral(timeS, timesS[i+1]) / joulesPerKWh / 1000
		r.ElectricityCost += (heatW + coolingW) * m.price.integral(timeS, timesS[i+1]) / joulesPerKWh
		if timeS < r.MakespanS {
			r.CoolingEnergyKWh += coolingW * seconds / joulesPerKWh
			r.MeanSupplyTempC += (cooling.RedlineC - peakC) * seconds / r.MakespanS
			r.MinSupplyTempC = min(r.MinSupplyTempC, cooling.RedlineC-peakC)
		}
	}
	idleW, idlePeakC, _ := state(m.room, nil, 0, 0)
	r.StaticComputingEnergyKWh = idleW * r.MakespanS / joulesPerKWh
	servers := len(slices.DeleteFunc(slices.Clone(m.room.TypeBySlot), func(t int) bool { return t == sim.EmptySlot }))
	for i, d := range downtimes {
		r.StaticComputingEnergyKWh += d.PowerW * max(0, min(d.EndS, r.MakespanS)-d.StartS) / joulesPerKWh
		if out.downtimes[i].State == sim.Asleep {
			r.AsleepShare += (d.EndS - d.StartS) / r.MeteredS / float64(servers)
		}
	}
	r.PUE = 1 + r.CoolingEnergyKWh/(r.ComputingEnergyKWh+r.StaticComputingEnergyKWh)
	r.StaticCoolingEnergyKWh = cooling.PowerW(r.StaticComputingEnergyKWh, idlePeakC)
	r.CoolingEnergyKWh -= r.StaticCoolingEnergyKWh
	r.TotalEnergyKWh = r.ComputingEnergyKWh + r.CoolingEnergyKWh
	r.HasCarbon, r.HasPrice, r.Boots = len(m.carbon.values) > 0, len(m.price.values) > 0, out.Boots
	return r
}

func TestMetricsEqualANaiveRecomputation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawAny(t)
		out := m.run(t)
		if out.Jobs == 0 {
			t.Skip("no job ran")
		}
		if diff := cmp.Diff(naiveResult(m, out), out.Result, rounding); diff != "" {
			t.Fatalf("(-naive +engine):\n%s", diff)
		}
	})
}

func TestSamplesEqualANaiveRecomputation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawAny(t)
		out := m.run(t)
		all, _ := loads(m.room, out)
		if len(out.samples) < 2 {
			t.Skip("no state lasted")
		}
		for range 10 {
			got := rapid.SampledFrom(out.samples[:len(out.samples)-1]).Draw(t, "sample")
			heatW, peakC, _ := state(m.room, runningAt(all, got.TimeS), 0, 0)
			want := sim.Sample{
				TimeS: got.TimeS, QueuedJobs: got.QueuedJobs, ComputingW: heatW, CoolingW: m.room.Cooling.PowerW(heatW, peakC),
				PeakRiseC: peakC, SupplyTempC: m.room.Cooling.RedlineC - peakC,
				Carbon: m.carbon.at(got.TimeS), Price: m.price.at(got.TimeS),
			}
			running, queued := map[int]bool{}, map[int]bool{}
			for _, a := range runningAt(out.allocations, got.TimeS) {
				running[a.Job] = true
				want.RunningJobs, want.BusyProcessors = len(running), want.BusyProcessors+a.Processors
			}
			for _, a := range out.allocations {
				if m.jobs[a.Job].ReleaseS <= got.TimeS && got.TimeS < a.StartS-a.BootWaitS {
					queued[a.Job] = true
				}
			}
			if m.scheduler.DeferS.IsZero() {
				want.QueuedJobs = len(queued)
			}
			inState := map[sim.PowerState]int{}
			for _, d := range out.downtimes {
				if d.StartS <= got.TimeS && got.TimeS < d.EndS {
					inState[d.State]++
				}
			}
			want.AsleepServers, want.BootingServers = inState[sim.Asleep], inState[sim.Booting]
			if diff := cmp.Diff(want, got, rounding); diff != "" {
				t.Fatalf("(-naive +engine):\n%s", diff)
			}
		}
	})
}

func TestTheMeterEqualsTheIntegralOfTheTimeline(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawAny(t)
		out := m.run(t)
		var kWh, kg, cost float64
		for i, s := range out.samples {
			untilS := out.MeteredS
			if i+1 < len(out.samples) {
				untilS = out.samples[i+1].TimeS
			}
			part := (s.ComputingW + s.CoolingW) * (untilS - s.TimeS) / joulesPerKWh
			kWh, kg, cost = kWh+part, kg+part*s.Carbon/1000, cost+part*s.Price
		}
		got, want := []float64{out.FacilityEnergyKWh, out.CarbonKg, out.ElectricityCost}, []float64{kWh, kg, cost}
		if !cmp.Equal(got, want, rounding) {
			t.Fatalf("the meter has %v kWh, kg and money, and the timeline %v", got, want)
		}
		lastS := out.MakespanS
		if m.scheduler.Sleep.Enabled || m.scheduler.Meter != (sim.Meter{}) {
			lastS = out.MeteredS
		}
		if last := out.samples[len(out.samples)-1]; last.TimeS != lastS {
			t.Fatalf("the timeline ends at %v s, want %v", last.TimeS, lastS)
		}
	})
}

func TestAConstantSignalGivesEnergyTimesTheConstant(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawAny(t)
		m.scheduler.Meter.Carbon, m.scheduler.Meter.Price = sim.ConstantSignal(350), sim.ConstantSignal(-0.25)
		r := m.run(t).Result
		got, want := []float64{r.CarbonKg, r.ElectricityCost}, []float64{0.35 * r.FacilityEnergyKWh, -0.25 * r.FacilityEnergyKWh}
		if !cmp.Equal(got, want, rounding) {
			t.Fatalf("carbon and cost are %v, want %v", got, want)
		}
	})
}

func TestShortJobsCountAsTenSecondsInTheSlowdown(t *testing.T) {
	// The second job waits 98 s and runs 2 s; the third waits 100 s and runs 20 s.
	jobs := []workload.Job{timed(0, 98, 1), timed(0, 2, 1), timed(0, 20, 1)}
	r := scenario{plainRoom(1, 1), jobs, sim.Scheduler{Heuristic: heuristic("uniform")}}.run(t)
	if want := (1 + 100.0/10 + 120.0/20) / 3; r.MeanBoundedSlowdown != want {
		t.Errorf("mean bounded slowdown = %v, want %v", r.MeanBoundedSlowdown, want)
	}
}

func TestARunThatOutlastsASignalSaysHowMuchItNeeds(t *testing.T) {
	short := must(sim.NewSignal([]float64{0, 100}, []float64{2, 1}, 200, false))
	tests := []struct {
		name             string
		runtimeS         float64
		deferS           string
		meter            sim.Meter
		wantS, wantWaitS float64 // wantS is 0 if the signal suffices
	}{
		{"to its very end", 200, "0", sim.Meter{Price: short}, 0, 0},
		{"a job", 201, "0", sim.Meter{Price: short}, 201, 0},
		{"the horizon", 10, "0", sim.Meter{Price: short, HorizonS: 500}, 500, 0},
		{"looking at every row", 100, "199", sim.Meter{Price: short}, 0, 100},
		{"looking past the end", 10, "200", sim.Meter{Price: short}, 210, 0},
		{"looking from the last row", 150, "100", sim.Meter{Price: short}, 250, 0},
	}
	for _, test := range tests {
		scheduler := sim.Scheduler{
			Heuristic: heuristic("uniform"), DeferS: jobFormula(test.deferS), DeferByPrice: true, Meter: test.meter,
		}
		dc := must(sim.NewDatacenter(plainRoom(1, 1)))
		r, err := new(sim.Simulator).Run(t.Context(), dc, []workload.Job{timed(0, test.runtimeS, 1)}, scheduler)
		var end *sim.SignalEndError
		switch {
		case test.wantS == 0 && (err != nil || r.MeanWaitS != test.wantWaitS):
			t.Errorf("%s: got %v and a wait of %v s, want %v s", test.name, err, r.MeanWaitS, test.wantWaitS)
		case test.wantS > 0 && (!errors.As(err, &end) || *end != sim.SignalEndError{Signal: "price", EndS: 200, NeededS: test.wantS}):
			t.Errorf("%s: got %v, want an error that asks for %v s", test.name, err, test.wantS)
		}
	}
}

func TestTheDefaultHorizonTakesEveryJobOnTheSlowestServer(t *testing.T) {
	s := scenario{room: plainRoom(2, 2), jobs: []workload.Job{timed(0, 100, 1), timed(150, 1, 1)}}
	s.room.Types = append(s.room.Types, sim.ServerType{Name: "slow", Processors: 1, Speed: 0.25})
	s.room.TypeBySlot[1], s.scheduler.Heuristic = 1, heuristic("perf-aware")
	if got := s.run(t); got.MakespanS != 151 || got.MeteredS != 400 {
		t.Errorf("the makespan is %v s, and %v s are metered", got.MakespanS, got.MeteredS)
	}
}
