package series

import (
	"maps"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// Meter is the metered power of the servers, in watts. No run uses it, so its settings are flags.
var Meter = &Quantity{
	Key: "--power", Name: "power", Units: wattsOrCounter, AssumedUnit: "W",
	names: "power watt leistung puissance energy counter",
}

var wattsOrCounter = func() *Units {
	const joulesPerWh = 3600
	units := &Units{Examples: "W or kW, or kWh for a counter", last: maps.Clone(watts.last)}
	for name, joules := range map[string]float64{
		"j": 1, "joules": 1, "wh": joulesPerWh, "kwh": 1e3 * joulesPerWh, "mwh": 1e6 * joulesPerWh,
	} {
		units.last[name] = Unit{times: joules, over: 1, name: "W", isCounter: true}
	}
	return units
}()

// powersOf turns the readings of a counter, in joules, into the mean power from each to the next.
// Where readings are missing or the counter was reset, the power is not known.
func (r *reader) powersOf(readings []row) (powers []row, err error) {
	if len(readings) < 2 {
		return nil, nil
	}
	for i, each := range readings {
		if each.hasEnd() {
			readings[i].timeS = each.endS
		}
	}
	stepS, falls := medianStepS(readings), 0
	for i, next := range readings[1:] {
		power := readings[i]
		joules, lengthS := next.value-power.value, next.timeS-power.timeS
		power.blank = power.blank || next.blank
		if !power.blank && joules < 0 {
			falls++
		}
		power.value, power.endS = joules/lengthS, next.timeS
		power.blank = power.blank || joules < 0 || lengthS > gapSteps*stepS
		if lengthS > 0 {
			powers = append(powers, power)
		}
	}
	if 10*falls > len(readings) {
		return nil, r.lines.ErrorAt(0, "column %s has a unit of energy, but falls in %d of %d steps, "+
			"so it is no counter; if it is the energy of each step, give its running sum",
			text.Quote(r.table.labels[r.value]), falls, len(readings)-1)
	}
	return powers, nil
}
