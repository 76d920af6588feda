package sim_test

import (
	"math"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/policy"
)

func jobFormula(text string) policy.Formula {
	return must(policy.ParseFormula(text, policy.JobScope, nil))
}

func frequency(text string) sim.Frequency {
	return sim.Frequency{Share: must(policy.ParseFormula(text, policy.RoomScope, nil)), Alpha: 1.4, Beta: 1}
}

// series is a signal of evenly spaced rows that repeats. With no values it is no signal.
type series struct {
	values          []float64
	stepS, elapsedS float64 // elapsedS have passed at time 0
}

func (s series) signal() *sim.Signal {
	if len(s.values) == 0 {
		return nil
	}
	var timesS []float64
	for row := range s.values {
		timesS = append(timesS, float64(row)*s.stepS)
	}
	return must(sim.NewSignal(timesS, s.values, float64(len(timesS))*s.stepS, true)).StartingAt(s.elapsedS)
}

func (s series) at(timeS float64) float64 {
	if len(s.values) == 0 {
		return 0
	}
	return s.values[int((timeS+s.elapsedS)/s.stepS)%len(s.values)]
}

func (s series) nextRowS(timeS float64) float64 {
	if len(s.values) == 0 {
		return math.Inf(1)
	}
	return (math.Floor((timeS+s.elapsedS)/s.stepS)+1)*s.stepS - s.elapsedS
}

func (s series) integral(fromS, toS float64) (sum float64) {
	for ; fromS < toS; fromS = s.nextRowS(fromS) {
		sum += s.at(fromS) * (min(toS, s.nextRowS(fromS)) - fromS)
	}
	return sum
}

func drawSeries(t *rapid.T, leastRows int) series {
	s := series{stepS: 250 * wholeNumber(t, 1, 12, "step"), elapsedS: 150 * wholeNumber(t, 0, 99, "elapsed")}
	for range rapid.IntRange(leastRows, 7).Draw(t, "rows") {
		s.values = append(s.values, 50*wholeNumber(t, -1, 5, "value"))
	}
	return s
}

// managed is a scenario that may sleep, slow down, defer and be charged.
type managed struct {
	scenario
	carbon, price series
}

var (
	someOrders = []string{
		"0", "processors * requested_s", "-processors", "release_s - runtime_s / 4", "runtime_s > 1000", "-release_s",
	}
	someFrequencies = []string{
		"1", "0.5", "where(queued_jobs > 1, 1, 0.5)", "where(processors > 2, 0.25, 1)", "where(runtime_s > 900, 1, 0.5)",
	}
)

// drawManaged keeps to speeds and frequencies that are powers of two, so that all times are exact.
func drawManaged(t *rapid.T) managed {
	m := managed{drawScenario(t), drawSeries(t, 0), drawSeries(t, 0)}
	for i := range m.room.Types {
		st := &m.room.Types[i]
		st.Speed = math.Exp2(math.Ceil(math.Log2(st.Speed)))
		st.SleepW, st.BootW, st.ShutdownW = wholeNumber(t, 0, 2, "sleep"), 70*wholeNumber(t, 0, 3, "boot"), st.BaseW
		st.BootS, st.ShutdownS = 50*wholeNumber(t, 0, 6, "boot time"), 50*wholeNumber(t, 0, 4, "shutdown time")
	}
	s := &m.scheduler
	s.Sleep = sim.Sleep{
		Enabled: rapid.IntRange(0, 4).Draw(t, "sleeps") != 1,
		AfterS:  50 * wholeNumber(t, 0, 5, "timeout"), WakeAny: rapid.Bool().Draw(t, "any"),
	}
	s.Meter = sim.Meter{HorizonS: 9000 * wholeNumber(t, -1, 3, "horizon"), Carbon: m.carbon.signal(), Price: m.price.signal()}
	s.Frequency = frequency(rapid.SampledFrom(someFrequencies).Draw(t, "frequency"))
	s.Frequency.Beta = wholeNumber(t, 0, 2, "beta") / 2
	if rapid.Bool().Draw(t, "ordered") {
		s.Order = jobFormula(rapid.SampledFrom(someOrders).Draw(t, "order"))
	}
	if s.Meter.Price != nil && rapid.Bool().Draw(t, "defers") {
		s.DeferS, s.DeferByPrice = jobFormula("1000 * processors"), true
	}
	return m
}

// drawAny draws a scenario that is managed or, at times, plain.
func drawAny(t *rapid.T) managed {
	if rapid.IntRange(0, 2).Draw(t, "plain") == 1 {
		return managed{scenario: drawScenario(t)}
	}
	return drawManaged(t)
}
