package sim_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// limit is a cap with evenly spaced rows. Unless it repeats, its last row holds for ever.
type limit struct {
	watts           []float64
	stepS, elapsedS float64 // elapsedS have passed at time 0
	repeats         bool
}

func (l limit) signal() *sim.Signal {
	var timesS []float64
	for row := range l.watts {
		timesS = append(timesS, float64(row)*l.stepS)
	}
	return must(sim.NewSignal(timesS, l.watts, float64(len(timesS))*l.stepS, l.repeats)).StartingAt(l.elapsedS)
}

func (l limit) rowAt(timeS float64) int { return int((timeS + l.elapsedS) / l.stepS) }

func (l limit) at(timeS float64) float64 {
	if l.repeats {
		return l.watts[l.rowAt(timeS)%len(l.watts)]
	}
	return l.watts[min(l.rowAt(timeS), len(l.watts)-1)]
}

func (l limit) nextRowS(timeS float64) float64 {
	if next := l.rowAt(timeS) + 1; l.repeats || next < len(l.watts) {
		return float64(next)*l.stepS - l.elapsedS
	}
	return math.Inf(1)
}

func (l limit) least(fromS, toS float64) float64 {
	leastW := math.Inf(1)
	for ; fromS < toS; fromS = l.nextRowS(fromS) {
		leastW = min(leastW, l.at(fromS))
	}
	return leastW
}

// drawLimit draws levels from a little under idleW to a little over fullW.
func drawLimit(t *rapid.T, idleW, fullW float64) limit {
	l := limit{
		stepS: 250 * wholeNumber(t, 1, 12, "cap step"), elapsedS: 150 * wholeNumber(t, 0, 9, "cap elapsed"),
		repeats: rapid.Bool().Draw(t, "repeats"),
	}
	levels := rapid.SampledFrom([]float64{1, 0.5, 0.25, 0.75, 0.125, 1.25, 0, -0.125})
	for range rapid.IntRange(1, 12).Draw(t, "cap rows") {
		l.watts = append(l.watts, idleW+(fullW-idleW)*levels.Draw(t, "level"))
	}
	return l
}

// drawIntensity gives each job the value "use", which is its intensity.
func (s *scenario) drawIntensity(t *rapid.T) (uses []float64) {
	uses = slices.Repeat([]float64{1}, len(s.jobs))
	if rapid.Bool().Draw(t, "intense") {
		for i := range uses {
			uses[i] = wholeNumber(t, 0, 6, "use") / 4
		}
		s.scheduler.Values = map[string][]float64{"use": uses}
		s.scheduler.Intensity = must(policy.ParseFormulaWithValues("use", policy.JobScope, nil, []string{"use"}))
	}
	return uses
}

func orderFormula(text string) policy.Formula {
	return must(policy.ParseFormula(text, policy.OrderScope, nil))
}

// idleW is the greatest that the servers can draw with no job.
func (s scenario) idleW() (watts float64) {
	for _, index := range s.room.TypeBySlot {
		if index == sim.EmptySlot {
			continue
		}
		if t := s.room.Types[index]; s.scheduler.Sleep.Enabled {
			watts += max(t.BaseW, t.BootW, t.ShutdownW, t.SleepW)
		} else {
			watts += t.BaseW
		}
	}
	return watts
}

// drawCapped draws any scenario, under a cap that is likely to bind.
func drawCapped(t *rapid.T) (scenario, limit) {
	s := drawAny(t).scenario
	s.drawIntensity(t)
	_, processors, _ := capacity(s.room)
	l := drawLimit(t, s.idleW(), s.idleW()+60*float64(min(processors, 24)))
	s.scheduler.Cap = sim.Cap{LimitW: l.signal(), LeastFrequency: rapid.SampledFrom([]float64{0, 0.5, 0.85}).Draw(t, "slowest")}
	s.scheduler.Frequency.Alpha = 1.4
	if rapid.IntRange(0, 3).Draw(t, "ages") == 1 {
		s.scheduler.Order = orderFormula("(release_s - now_s) / requested_s")
	}
	return s, l
}

// runUnlessStuck skips a scenario whose formulas keep a job from ever starting.
func (s scenario) runUnlessStuck(t *rapid.T) outcome {
	var simulator sim.Simulator
	_, err := simulator.Run(t.Context(), must(sim.NewDatacenter(s.room)), s.jobs, s.scheduler)
	_, isConstant := s.scheduler.Frequency.Share.Constant()
	mayStick := s.scheduler.Order.Uses("now_s") || (!isConstant && !s.scheduler.Frequency.Share.IsZero())
	if err != nil && mayStick && strings.Contains(err.Error(), "in the queue") {
		t.Skip(err)
	}
	return s.run(t)
}

func TestServersNeverDrawMoreThanTheCapOrTheirIdlePower(t *testing.T) {
	bound := 0
	rapid.Check(t, func(t *rapid.T) {
		s, l := drawCapped(t)
		out, peakW := s.runUnlessStuck(t), 0.0
		for i, sample := range out.samples {
			if sample.CapW != l.at(sample.TimeS) || (i+1 < len(out.samples) && out.samples[i+1].TimeS > l.nextRowS(sample.TimeS)) {
				t.Fatalf("the timeline misses a row of the cap at %+v", sample)
			}
			if sample.ComputingW > max(sample.CapW, s.idleW())*(1+2e-9)+1e-9 {
				t.Fatalf("the servers draw %v W at %v s, under a cap of %v W", sample.ComputingW, sample.TimeS, sample.CapW)
			}
			if sample.TimeS < out.MeteredS {
				peakW = max(peakW, sample.ComputingW)
			}
		}
		if out.MeteredS > 0 && !cmp.Equal(peakW, out.PeakComputingPowerW, rounding) {
			t.Fatalf("the peak is %v W, but the timeline's %v W", out.PeakComputingPowerW, peakW)
		}
		s.scheduler.Cap = sim.Cap{}
		if slices.ContainsFunc(s.run(t).samples, func(x sim.Sample) bool { return x.ComputingW > max(l.at(x.TimeS), s.idleW()) }) {
			bound++
		}
	})
	if bound < 20 {
		t.Errorf("only %d caps would have been exceeded", bound)
	}
}

func TestUnderACapEveryJobRunsOrIsRejected(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, _ := drawCapped(t)
		out := s.runUnlessStuck(t)
		widths, makespanS := map[int]int{}, 0.0
		for _, a := range out.allocations {
			widths[a.Job], makespanS = widths[a.Job]+a.Processors, max(makespanS, a.EndS)
		}
		for job, width := range widths {
			if width != int(s.jobs[job].Processors) {
				t.Fatalf("job %d got %d processors", job, width)
			}
		}
		if out.Jobs != len(widths) || out.RejectedJobs != len(s.jobs)-len(widths) || out.MakespanS != makespanS {
			t.Fatalf("%d of %d jobs ran until %v s, but the result is %+v", len(widths), len(s.jobs), makespanS, out.Result)
		}
	})
}

func TestACapThatNeverBindsChangesNoChoice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, l := drawCapped(t)
		for i := range l.watts {
			l.watts[i] += 1e7
		}
		// A row starts a pass, in which a formula that sees the present may decide otherwise.
		if s.scheduler.Order.Uses("now_s") || s.scheduler.Frequency.Share.Uses("queued_jobs") {
			l.watts, l.repeats = l.watts[:1], false
		}
		s.scheduler.Cap.LimitW = l.signal()
		got := s.run(t).allocations
		s.scheduler.Cap = sim.Cap{}
		if diff := cmp.Diff(s.run(t).allocations, got); diff != "" {
			t.Fatalf("(-no cap +cap):\n%s", diff)
		}
	})
}

func TestAnOrderThatOnlySeemsToSeeThePresentChangesNoChoice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, _ := drawCapped(t)
		if rapid.Bool().Draw(t, "uncapped") {
			s.scheduler.Cap = sim.Cap{}
		}
		order := rapid.SampledFrom(append(someOrders, "job_w")).Draw(t, "fixed order")
		s.scheduler.Order = jobFormula(order)
		want := s.runUnlessStuck(t).allocations
		s.scheduler.Order = orderFormula("(" + order + ") + 0 * now_s")
		if diff := cmp.Diff(want, s.run(t).allocations); diff != "" {
			t.Fatalf("(-sorted once +sorted again):\n%s", diff)
		}
	})
}

// Each room has one or two servers of 4 processors, which draw 100 W and 10 W for each that is busy.
func TestTheEdgesOfTheCap(t *testing.T) {
	const rejected = -1
	sleeps := func(s *scenario) {
		s.scheduler.Sleep = sim.Sleep{Enabled: true, AfterS: 1e6}
		s.room.Types[0].ShutdownS, s.room.Types[0].BootS, s.room.Types[0].BootW = 20, 30, 105
	}
	unlike := func(s *scenario) { // the second server is half as fast, and draws twice as much
		s.room = plainRoom(2, 4)
		s.room.Types, s.room.TypeBySlot[1] = append(s.room.Types, sim.ServerType{Processors: 4, BaseW: 100, Speed: 0.5, BusyW: 20}), 1
	}
	slows := func(own string, least float64) func(*scenario) {
		return func(s *scenario) {
			s.scheduler.Frequency, s.scheduler.Cap.LeastFrequency = frequency(own), least
			s.scheduler.Frequency.Alpha, s.scheduler.Frequency.Beta = 1, 1
		}
	}
	one := func(runtimeS float64) []workload.Job { return []workload.Job{timed(0, runtimeS, 4)} }
	for _, c := range []struct {
		name          string
		watts         []float64 // for 1000 s each
		change        func(*scenario)
		jobs          []workload.Job
		startS, share float64 // of the last job
	}{
		{"rounding fails no job", []float64{140 * (1 - 0.5e-9)}, nil, one(10), 0, 1},
		{"more than rounding does", []float64{140 * (1 - 2e-9)}, nil, one(10), rejected, 0},
		{"an estimate excludes its end", []float64{140, 100, 140}, nil, one(1000), 0, 1},
		{"a longer one waits", []float64{140, 100, 140}, nil, one(1001), 2000, 1},
		{"time 0 is the only chance", []float64{140, 100}, nil, one(1000), 0, 1},
		{"and it is missed", []float64{140, 100}, nil, append(one(1000), one(1000)...), rejected, 0},
		{"an application's duration is its estimate", []float64{140, 100, 140}, func(s *scenario) {
			s.room.Applications = []sim.Application{{RuntimeS: 1001}}
		}, []workload.Job{{Processors: 4}}, 2000, 1},
		{"a later row just suffices", []float64{100, 140, 100}, nil, one(1000), 1000, 1},
		{"the last chance is taken", []float64{140, 100}, nil, []workload.Job{timed(0, 600, 4), timed(0, 400, 4)}, 600, 1},
		{"or has passed", []float64{140, 100}, nil, []workload.Job{timed(0, 601, 4), timed(0, 400, 4)}, rejected, 0},
		{"sleep counts the greatest idle power", []float64{144, 145}, sleeps, one(10), 1000, 1},
		{"sleep adds a shutdown and a boot", []float64{145, 100, 145}, sleeps, one(951), 2000, 1},
		{"and no more", []float64{145, 100, 145}, sleeps, one(950), 0, 1},
		{"the claim is that on the type that draws most", []float64{279, 280}, unlike, one(10), 1000, 1},
		{"the estimate is that on the slowest", []float64{280, 200, 280}, unlike, one(501), 2000, 1},
		{"a running job counts by its real power", []float64{320}, unlike, append(one(10), one(10)...), 0, 1},
		{"the first lower step that passes", []float64{135}, slows("1", 0.5), one(10), 0, 0.85},
		{"the least frequency is a step too", []float64{134}, slows("1", 0.85), one(10), 0, 0.85},
		{"no step is below it", []float64{133}, slows("1", 0.81), one(10), rejected, 0},
		{"a job's own frequency comes first", []float64{137}, slows("0.92", 0.5), one(10), 0, 0.92},
		{"no step is above it", []float64{140, 100}, slows("0.5", 0.5), one(600), rejected, 0},
		{"a formula is judged from the top frequency", []float64{130}, slows("where(now_s >= 0, 0.5, 1)", 1), one(10), rejected, 0},
	} {
		for queue := sim.SJF; queue <= sim.EASY; queue++ {
			s := scenario{plainRoom(1, 4), c.jobs, sim.Scheduler{
				Heuristic: heuristic("perf-aware"), Queue: queue, Cap: sim.Cap{LimitW: limit{watts: c.watts, stepS: 1000}.signal()},
			}}
			if c.change != nil {
				c.change(&s)
			}
			got := sim.Allocation{StartS: rejected}
			if all := s.run(t).allocations; len(all) == len(c.jobs) {
				got = all[len(all)-1]
			}
			if got.StartS != c.startS || got.Frequency != c.share {
				t.Errorf("%s, queue %d: got %+v", c.name, queue, got)
			}
		}
	}
}

func TestQueuesUnderACap(t *testing.T) {
	for _, c := range []struct {
		name        string
		queue       sim.Queue
		limit       limit
		jobs        []workload.Job
		wantStartsS []float64
	}{
		{"a cycle counts from the arrival", sim.SJF, limit{watts: []float64{140, 100, 100}, repeats: true},
			[]workload.Job{timed(10_100, 10, 4)}, []float64{12_000}},
		{"a rejected arrival is an event, at which the head is rejected too", sim.FCFS, limit{watts: []float64{140, 130}},
			[]workload.Job{timed(0, 5000, 2), timed(1, 400, 4), timed(2, 10, 1), timed(700, 10, 9)}, []float64{0, -1, 700, -1}},
		{"sjf takes the shortest", sim.SJF, limit{watts: []float64{140}},
			[]workload.Job{timed(0, 10, 4), timed(1, 7, 4), timed(2, 3, 4)}, []float64{0, 13, 10}},
		{"spare watts are given away once", sim.EASY, limit{watts: []float64{200}},
			[]workload.Job{timed(0, 100, 4), timed(0, 5, 6), timed(1, 10, 7), timed(2, 999, 2), timed(3, 999, 2)},
			[]float64{0, 0, 100, 5, 110}},
	} {
		c.limit.stepS = 1000
		scheduler := sim.Scheduler{Heuristic: heuristic("uniform"), Queue: c.queue, Cap: sim.Cap{LimitW: c.limit.signal()}}
		if got := startsS(scenario{plainRoom(1, 20), c.jobs, scheduler}.run(t), len(c.jobs)); !slices.Equal(got, c.wantStartsS) {
			t.Errorf("%s: starts = %v, want %v", c.name, got, c.wantStartsS)
		}
	}
}

func TestARunNeverEndsWithJobsInTheQueue(t *testing.T) {
	scheduler := sim.Scheduler{
		Heuristic: heuristic("uniform"), Frequency: frequency("where(now_s >= 0, 0.5, 1)"),
		Cap: sim.Cap{LimitW: limit{watts: []float64{140, 100}, stepS: 1000, repeats: true}.signal()},
	}
	for want, job := range map[string]workload.Job{
		// At full frequency the job would fit the first 1000 s, but the formula makes it last twice as long.
		"job 2 (4 processors, released at 0 s) waited through a whole cycle": timed(0, 900, 4),
		// So late, the clock cannot reach the next row.
		"job 2 (4 processors, released at 1e+300 s) never started, with 1 in the queue": timed(1e300, 900, 4),
	} {
		for scheduler.Queue = sim.SJF; scheduler.Queue <= sim.EASY; scheduler.Queue++ {
			jobs := []workload.Job{timed(0, 1, 5), timed(0, 1, 1), job} // one that is too wide, and one that runs
			_, err := new(sim.Simulator).Run(t.Context(), must(sim.NewDatacenter(plainRoom(1, 4))), jobs, scheduler)
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("queue %d: got %v, want %q", scheduler.Queue, err, want)
			}
		}
	}
}

func TestAJobThatMissesItsLastChanceIsRejectedAtTheNextRow(t *testing.T) {
	// At full frequency the first job would fit from 2000 s to 3000 s. The second never has a chance.
	s := scenario{plainRoom(1, 4), []workload.Job{timed(0, 900, 4), timed(9000, 1, 4)}, sim.Scheduler{
		Heuristic: heuristic("uniform"), Frequency: frequency("where(now_s >= 0, 0.5, 1)"), Meter: sim.Meter{HorizonS: 1},
		Cap: sim.Cap{LimitW: limit{watts: []float64{100, 100, 140, 100, 100}, stepS: 1000}.signal()},
	}}
	for s.scheduler.Queue = sim.SJF; s.scheduler.Queue <= sim.EASY; s.scheduler.Queue++ {
		if out := s.run(t); out.RejectedJobs != 2 || out.MakespanS != 0 || out.MeteredS != 3000 {
			t.Errorf("queue %d: %+v", s.scheduler.Queue, out.Result)
		}
	}
}

func TestRejectedJobsLengthenNeitherTheMakespanNorAGivenHorizon(t *testing.T) {
	scheduler := sim.Scheduler{
		Heuristic: heuristic("uniform"), Sleep: sim.Sleep{Enabled: true, AfterS: 50},
		Cap: sim.Cap{LimitW: limit{watts: []float64{120, 140, 120}, stepS: 1000}.signal()},
	}
	jobs := []workload.Job{timed(0, 100, 2), timed(5000, 300, 3)}
	for horizonS, wantS := range map[float64]float64{0: 5300, 200: 200} {
		scheduler.Meter.HorizonS = horizonS
		if out := (scenario{plainRoom(1, 4), jobs, scheduler}).run(t); out.MakespanS != 100 || out.MeteredS != wantS || out.RejectedJobs != 1 {
			t.Errorf("with a horizon of %v s: %+v", horizonS, out.Result)
		}
	}
	var simulator sim.Simulator
	dc := must(sim.NewDatacenter(plainRoom(1, 4)))
	scheduler.Meter.HorizonS = 200
	must(simulator.Run(t.Context(), dc, jobs, scheduler)) // whose makespan must not carry over
	got := must(simulator.Run(t.Context(), dc, jobs[1:], scheduler))
	if got.Jobs != 0 || got.MakespanS != 0 || got.MeteredS != 200 || !math.IsNaN(got.MinFrequency) {
		t.Errorf("with no job that can run: %+v", got)
	}
}

func TestABackfillBeyondTheSpareWattsTakesOnlyServersOnWhichItEndsInTime(t *testing.T) {
	room := plainRoom(6, 1)
	room.Types, room.TypeBySlot = append(room.Types, room.Types[0]), []int{0, 1, 1, 0, 0, 0}
	room.Types[1].Speed = 0.25
	jobs := []workload.Job{timed(0, 1000, 1), timed(1, 10, 3), timed(2, 500, 2)}
	s := scenario{room, jobs, sim.Scheduler{
		Heuristic: heuristic("uniform"), Queue: sim.EASY, FirstOfTies: true, Cap: sim.Cap{LimitW: sim.ConstantSignal(630)},
	}}
	if got, want := startsS(s.run(t), len(jobs)), []float64{0, 1000, 2}; !slices.Equal(got, want) {
		t.Errorf("starts = %v, want %v", got, want)
	}
}

// cappedReservationS returns the earliest time at which a job would fit and pass the cap at full frequency or a
// step below, if the placed jobs that have not ended all take their estimated time.
func cappedReservationS(s scenario, l limit, uses []float64, placed []sim.Allocation, head int, nowS float64) float64 {
	job, stretch := s.jobs[head], func(share float64) float64 { return 1 + s.scheduler.Frequency.Beta*(1/share-1) }
	estimateS := func(job workload.Job, slot int) float64 {
		return max(profile(s.room, job, slot).DurationS, job.RequestedS/s.room.Types[s.room.TypeBySlot[slot]].Speed)
	}
	claimW, longestS := 0.0, 0.0
	for slot, serverType := range s.room.TypeBySlot {
		if serverType != sim.EmptySlot {
			claimW = max(claimW, profile(s.room, job, slot).BusyW*float64(job.Processors)*uses[head])
			longestS = max(longestS, estimateS(job, slot))
		}
	}
	promisedS, fitsS := map[int]float64{}, reservationS(s, placed, int(job.Processors), nowS)
	holding, timesS := slices.DeleteFunc(slices.Clone(placed), func(a sim.Allocation) bool { return a.EndS <= nowS }), []float64{nowS}
	for _, a := range holding {
		promisedS[a.Job] = max(promisedS[a.Job], a.StartS+estimateS(s.jobs[a.Job], a.Slot)*stretch(a.Frequency))
	}
	timesS = slices.AppendSeq(timesS, maps.Values(promisedS))
	for rowS, lastS := l.nextRowS(nowS), slices.Max(timesS)+float64(len(l.watts))*l.stepS; rowS <= lastS; rowS = l.nextRowS(rowS) {
		timesS = append(timesS, rowS)
	}
	for _, atS := range slices.Sorted(slices.Values(timesS)) {
		committedW := s.idleW()
		for _, a := range holding {
			if promisedS[a.Job] > atS {
				committedW += a.PowerW
			}
		}
		for step := 20.0; atS >= fitsS && step/20 >= s.scheduler.Cap.LeastFrequency; step-- {
			if committedW+claimW*step/20 <= l.least(atS, atS+longestS*stretch(step/20))*(1+1e-9) {
				return atS
			}
		}
	}
	return math.Inf(1)
}

func TestUnderACapTheHeadIsNeverLate(t *testing.T) {
	backfilled := 0
	rapid.Check(t, func(t *rapid.T) {
		s := drawScenario(t)
		uses := s.drawIntensity(t)
		_, processors, _ := capacity(s.room)
		l := drawLimit(t, s.idleW(), s.idleW()+60*float64(min(processors, 24)))
		s.scheduler.Cap = sim.Cap{LimitW: l.signal(), LeastFrequency: rapid.SampledFrom([]float64{1, 0.7}).Draw(t, "slowest")}
		s.scheduler.Queue, s.scheduler.Frequency = sim.EASY, sim.Frequency{Alpha: 1, Beta: 0.5}
		// Distinct instants, so that the schedule tells which jobs were still running.
		for i := range s.jobs {
			s.jobs[i].ReleaseS += float64(i+1) / 1024
			s.jobs[i].RuntimeS += math.Round(math.Cbrt(float64(i+2))*0x1p20) / 0x1p20
			s.jobs[i].Application = workload.NoApplication
		}
		out := s.run(t)
		first := slices.Repeat([]int{-1}, len(s.jobs)) // of each job's allocations
		for i, a := range slices.Backward(out.allocations) {
			first[a.Job] = i
		}
		for job, from := range first {
			head := slices.IndexFunc(first, func(other int) bool { return other > from })
			if from < 0 || head < 0 || head > job {
				continue
			}
			// An earlier job that is rejected later may be the head instead.
			nowS := out.allocations[from].StartS
			if slices.Contains(first[:head], -1) && !l.repeats {
				continue
			}
			backfilled++
			reservedS := cappedReservationS(s, l, uses, out.allocations[:from], head, nowS)
			if startS := out.allocations[first[head]].StartS; startS > reservedS {
				t.Fatalf("job %d passed job %d at %v s, which started at %v s and not by %v s", job, head, nowS, startS, reservedS)
			}
		}
	})
	if backfilled == 0 {
		t.Error("no job was ever backfilled")
	}
}

func TestAJobThatIsTooWideNeedsNoIntensity(t *testing.T) {
	s := scenario{plainRoom(1, 4), []workload.Job{timed(0, 100, 5), timed(0, 100, 1)}, sim.Scheduler{
		Heuristic: heuristic("uniform"), Intensity: jobFormula("4 - processors"),
	}}
	if out := s.run(t); out.RejectedJobs != 1 || out.allocations[0].PowerW != 30 {
		t.Errorf("got %+v", out)
	}
}
