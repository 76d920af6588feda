package spec

import (
	"fmt"

	"github.com/heatsweep/heatsweep/sim/policy"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
)

// RandomTies is the value of scheduler.ties that draws among equal servers.
const RandomTies = "random"

var schedulerKeys = allAs(choice, []*key{
	setting("scheduler.ties", OnRuns, RandomTies, aChoice(RandomTies, "first"),
		"Which of equally good servers to take: any, or the lowest slot.",
		func(s *Settings) *string { return &s.Ties }),
	setting("scheduler.queue", OnRuns, "sjf", aChoice("sjf", "fcfs", "easy"),
		"The discipline for jobs that cannot start at once.",
		func(s *Settings) *string { return &s.Queue }),
})

// Power is the section "power".
type Power struct {
	SleepAfter   Timeout
	Wake         string
	Frequency    Formula
	Alpha, Beta  float64
	CapFrequency float64
}

// Deferral says for how long jobs may be kept out of the queue, and what for.
type Deferral struct {
	LimitS Formula
	By     string
}

// Values of power.wake and scheduler.defer_by other than their defaults.
const (
	WakeAny      = "any"
	DeferByPrice = "price"
)

// The keys whose formulas can fail during a run.
const (
	OrderKey     = "scheduler.order"
	DeferKey     = "scheduler.defer_s"
	FrequencyKey = "power.frequency"
	IntensityKey = "workload.intensity"
)

// claimName follows from a job's intensity, and so that cannot name it.
const claimName = "job_w"

// The defaults of power.alpha and power.beta follow measurements down to LeastMeasuredFrequency.
const (
	MeasuredAlpha          = 1.4
	MeasuredBeta           = 1.0
	LeastMeasuredFrequency = 0.5
)

// Sleeps reports whether idle servers are switched off.
func (s *Settings) Sleeps() bool { return s.Power.SleepAfter.IsSet }

// MaySleep reports whether that is so in some run.
func (s *Spec) MaySleep() bool {
	return s.Settings.Sleeps() || s.Grid.count("power.sleep_after_s") > 0
}

// HasCap reports whether the servers' power is limited.
func (s *Settings) HasCap() bool { return s.Electricity.Of(series.Cap).IsSet() }

func slows(s *Settings) bool {
	return s.Power.Frequency.IsSet() || s.HasCap() && s.Power.CapFrequency < 1
}
func defers(s *Settings) bool { return s.Deferral.LimitS.IsSet() }

var powerKeys = []*key{
	setting("workload.horizon_s", OnRuns, AutoTime{}, aTimeOr[AutoTime](automatic),
		"The least time that the meter runs. Omit it for the latest that a job would end, unqueued, on its slowest server.",
		func(s *Settings) *AutoTime { return &s.Horizon }).as(condition),
	formulaSetting(OrderKey, formulaForm{scope: policy.OrderScope},
		"A formula of the job, and of now_s, carbon and price, that sorts the queue, lowest first.",
		func(s *Settings) *Formula { return &s.Order }).as(choice),
	formulaSetting(DeferKey, formulaForm{scope: policy.JobScope, neutral: "0", without: claimName, limit: notNegative},
		"For how long a job may be kept out of the queue, for a cleaner or cheaper hour: "+
			"a number, or a formula of the job.",
		func(s *Settings) *Formula { return &s.Deferral.LimitS }).as(choice),
	setting("scheduler.defer_by", OnRuns, "carbon", aChoice("carbon", DeferByPrice),
		"The signal that deferring minimises.",
		func(s *Settings) *string { return &s.Deferral.By }).as(choice).when(defers),
	setting("power.sleep_after_s", OnRuns, Timeout{}, aTimeOr[Timeout](never),
		"For how long a server holds no job before it shuts down.",
		func(s *Settings) *Timeout { return &s.Power.SleepAfter }).as(choice),
	setting("power.wake", OnRuns, "last", aChoice("last", WakeAny),
		"Whether a server is woken only if none that is on will do, or whenever the heuristic prefers it.",
		func(s *Settings) *string { return &s.Power.Wake }).as(choice).when((*Settings).Sleeps),
	formulaSetting(FrequencyKey, formulaForm{scope: policy.RoomScope, neutral: "1", limit: aFrequency},
		"The share f of the top frequency at which a job runs: a number, or a formula of the job and the room.",
		func(s *Settings) *Formula { return &s.Power.Frequency }).as(choice),
	setting("power.alpha", OnRuns, MeasuredAlpha, aNumber(0, 10),
		"A job draws f ** alpha of its power.",
		func(s *Settings) *float64 { return &s.Power.Alpha }).as(condition).when(slows),
	setting("power.beta", OnRuns, MeasuredBeta, aNumber(0, 10),
		"A job takes 1 + beta * (1 / f - 1) times as long.",
		func(s *Settings) *float64 { return &s.Power.Beta }).as(condition).when(slows),
	setting("power.cap_frequency", OnRuns, 1, aNumber(0.05, 1),
		"The lowest share of the top frequency to which a job is slowed so that it fits under the cap; 1 slows none.",
		func(s *Settings) *float64 { return &s.Power.CapFrequency }).as(choice).when((*Settings).HasCap),
}

var (
	notNegative = formulaLimit{checkNotNegative, map[string]any{"minimum": 0}}
	aFrequency  = formulaLimit{checkFrequency, map[string]any{"exclusiveMinimum": 0, "maximum": 1}}
)

func checkNotNegative(value float64) error {
	if value < 0 {
		return fmt.Errorf("%v is negative", value)
	}
	return nil
}

func checkFrequency(share float64) error {
	if share <= 0 || share > 1 {
		return fmt.Errorf("%v is no share of the top frequency: want a value above 0 and at most 1, such as 0.8", share)
	}
	return nil
}
