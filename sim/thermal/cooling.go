package thermal

import (
	"errors"
	"math"
)

// CoP is a cooling unit's coefficient of performance, A·T² + B·T + C, for a
// supply temperature T in degrees Celsius.
type CoP struct{ A, B, C float64 }

// ConstantPUE returns the curve under which cooling takes pue - 1 times the servers'
// power, at any temperature. At a pue of 1 it is infinite, and cooling is free.
func ConstantPUE(pue float64) CoP { return CoP{C: 1 / (pue - 1)} }

// FloorC returns the temperature of the curve's lowest point. Below it the
// quadratic would rise again, so the curve is held flat. It is -Inf for a
// constant curve.
func (c CoP) FloorC() float64 {
	if c.A == 0 {
		return math.Inf(-1)
	}
	return -c.B / (2 * c.A)
}

// At returns the coefficient of performance at a supply temperature.
func (c CoP) At(supplyC float64) float64 {
	t := max(supplyC, c.FloorC())
	return float64((float64(c.A*t)+c.B)*t) + c.C
}

// Validate reports whether the curve is positive at every temperature.
func (c CoP) Validate() error {
	if c.A < 0 || (c.A == 0 && c.B != 0) {
		return errors.New("the CoP curve must open upwards (a > 0) or be constant (a = b = 0)")
	}
	lowest := c.C
	if c.A != 0 {
		lowest = c.At(c.FloorC())
	}
	if !(lowest > 0) || (math.IsInf(lowest, 0) && c.A != 0) {
		return errors.New("the CoP curve must be positive at its lowest point")
	}
	return nil
}

// Cooling is a room's cooling unit.
type Cooling struct {
	RedlineC float64 // the warmest that an inlet may be
	CoP      CoP
}

// PaperCooling returns the paper's unit: a water-chilled CRAC and a redline of 25 °C.
func PaperCooling() Cooling {
	return Cooling{RedlineC: 25, CoP: CoP{A: 0.0068, B: 0.0008, C: 0.458}}
}

// PowerW returns the power that removes heatW while the warmest inlet is
// peakRiseC above the supply air.
func (c Cooling) PowerW(heatW, peakRiseC float64) float64 {
	return heatW / c.CoP.At(c.RedlineC-peakRiseC)
}
