// Package calibration compares a spec with the records of a real cluster: its
// schedule with the one in the log, and its watts with those of a meter.
package calibration

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sweep/internal/load"
)

const secondsPerHour, hoursPerDay = 3600, 24

// Calibration says how far a spec is from the records. A figure that the records do not give is nil.
type Calibration struct {
	// Both schedules are measured over the same jobs, and from the first release to the last.
	Recorded  *Schedule `json:"recorded"`
	Simulated *Schedule `json:"simulated"`

	// Servers has the fitted watts of each type. It is empty if there are none, and Declined then says why.
	Servers  []FittedServer `json:"servers"`
	Declined string         `json:"declined,omitempty"`
	// The errors are fractions, on the second half of the hours: of a fit to the first half, and of the spec's
	// own watts. That of the energy is positive where the model is too high.
	EnergyError     *float64 `json:"energy_error"`
	HourlyError     *float64 `json:"hourly_error"`
	SpecEnergyError *float64 `json:"spec_energy_error"`
	SpecHourlyError *float64 `json:"spec_hourly_error"`
	// ClockShiftH is the hours by which the meter's times seem to be later than the log's.
	ClockShiftH int `json:"clock_shift_h"`
	// Scenarios make the fitted, low and high watts a condition of a sweep. SpecLines has them in YAML.
	Scenarios []WattsScenario `json:"scenarios,omitempty"`
	SpecLines string          `json:"spec_lines,omitempty"`
	// ServersCSV is the spec's table of servers, with the fitted watts.
	ServersCSV string      `json:"servers_csv,omitempty"`
	Hours      []PowerHour `json:"hours"`

	Findings []string `json:"findings"` // sentences on the schedule
	Notes    []string `json:"notes"`    // what was assumed
	Warnings []string `json:"warnings"`
}

func (c *Calibration) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, fmt.Sprintf(format, args...))
}

func (c *Calibration) find(format string, args ...any) {
	c.Findings = append(c.Findings, fmt.Sprintf(format, args...))
}

func (c *Calibration) note(format string, args ...any) {
	c.Notes = append(c.Notes, fmt.Sprintf(format, args...))
}

// Of calibrates the first grid point of a sweep, with its first seed.
func Of(ctx context.Context, p *load.Sweep, power PowerFile) (*Calibration, error) {
	c := &Calibration{ // an empty list must not be null in JSON
		Servers: []FittedServer{}, Hours: []PowerHour{}, Findings: []string{}, Notes: []string{}, Warnings: []string{},
	}
	first := p.Plan.First()
	s := &first.Scenario.Settings
	if !s.HasTrace() {
		return nil, load.BadInput(errors.New("the spec has no workload.trace, so there is no log to compare with"))
	}
	meter, err := power.read(c, p.World.Trace(s))
	if err != nil {
		return nil, load.BadInput(err)
	}
	log, err := p.World.Recorded(s)
	if err != nil {
		return nil, load.BadInput(err)
	}
	if !math.IsNaN(first.Load) {
		first.Load = math.NaN()
		c.note("The log is played as it is, whatever grid.load says.")
	}
	simulated, err := simulate(ctx, p.World, &first)
	if err != nil {
		return nil, err
	}
	recorded := recordedPlay(log)
	c.compare(recorded, simulated, s.Hardware)
	if meter == nil {
		return c, nil
	}
	loads, err := loadsOf(p.World, s, log, recorded, simulated)
	if err != nil {
		return nil, load.BadInput(err)
	}
	if s.Sleeps() {
		c.warn("The first grid point lets servers sleep, but the fit takes every server to be awake. " +
			"If yours slept while they were metered, base_w comes out too low. " +
			`Put "never" first in power.sleep_after_s if they did not.`)
	}
	if usesProfiles(log.Jobs, s.Hardware) {
		c.Declined = "The jobs take their power from the profiles of their applications, so there is no busy_w to fit."
		return c, nil
	}
	c.fitWatts(meter, loads, s.Hardware)
	return c, nil
}
