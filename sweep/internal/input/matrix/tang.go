package matrix

import (
	"errors"
	"fmt"
	"math"
)

// FromCrossInterference returns the heat matrix D = (K - AᵀK)⁻¹ - K⁻¹ of Tang
// et al., in kelvin per watt. Element (i, j) of a is the share of slot i's
// exhaust heat that enters slot j. K is diagonal: density x flow x heat
// capacity. The flow has one value, or one for each slot.
func FromCrossInterference(a *Dense, flowM3S []float64, densityKgM3, heatCapacityJKgK float64) (*Dense, error) {
	if len(flowM3S) != 1 && len(flowM3S) != a.Size {
		return nil, fmt.Errorf("there are %d airflows for %d slots; give one, or one for each slot", len(flowM3S), a.Size)
	}
	if err := checkShares(a); err != nil {
		return nil, err
	}
	// D = K⁻¹X with (I - Aᵀ)X = Aᵀ is the same, and subtracts no two nearly equal terms.
	system, d := newDense(a.Size), newDense(a.Size)
	for i := range a.Size {
		for j := range a.Size {
			d.row(i)[j], system.row(i)[j] = a.At(j, i), -a.At(j, i)
		}
		system.row(i)[i]++
	}
	if !solve(system, d) {
		return nil, errors.New("the cross-interference matrix is singular: " +
			"some slots pass all their heat to each other, and none to the cooling unit")
	}
	for i := range d.Size {
		flow := flowM3S[i%len(flowM3S)]
		wattsPerKelvin := densityKgM3 * flow * heatCapacityJKgK
		for j := range d.row(i) {
			d.row(i)[j] /= wattsPerKelvin
			value := d.At(i, j)
			if min(densityKgM3, flow, heatCapacityJKgK) <= 0 || math.IsNaN(value) || math.IsInf(value, 0) {
				return nil, fmt.Errorf("airflow, density and heat capacity must be positive, and give finite heat; "+
					"slot %d has %g, %g and %g", i, flow, densityKgM3, heatCapacityJKgK)
			}
		}
	}
	return d, nil
}

func checkShares(a *Dense) error {
	const rounding = 1e-3
	for i := range a.Size {
		total := 0.0
		for _, share := range a.row(i) {
			total += share
		}
		if math.Abs(total) > 1+rounding {
			return fmt.Errorf("row %d of the cross-interference matrix adds up to %.4g, but a slot cannot pass on "+
				"more than all its heat; want fractions, not percentages, with a row for each source", i+1, total)
		}
	}
	return nil
}

// solve replaces b by m⁻¹b and destroys m, by elimination with partial
// pivoting. It reports whether m is regular. A library's kernels would give other bits on other processors.
func solve(m, b *Dense) bool {
	const leastPivot = 1e-12
	for k := range m.Size {
		pivot := k
		for i := k + 1; i < m.Size; i++ {
			if math.Abs(m.At(i, k)) > math.Abs(m.At(pivot, k)) {
				pivot = i
			}
		}
		if math.Abs(m.At(pivot, k)) < leastPivot {
			return false
		}
		swap(m.row(k), m.row(pivot))
		swap(b.row(k), b.row(pivot))
		for i := k + 1; i < m.Size; i++ {
			factor := m.At(i, k) / m.At(k, k)
			subtractScaled(m.row(i)[k:], factor, m.row(k)[k:])
			subtractScaled(b.row(i), factor, b.row(k))
		}
	}
	for i := m.Size - 1; i >= 0; i-- {
		for k := i + 1; k < m.Size; k++ {
			subtractScaled(b.row(i), m.At(i, k), b.row(k))
		}
		for j := range b.row(i) {
			b.row(i)[j] /= m.At(i, i)
		}
	}
	return true
}

func swap(a, b []float64) {
	for i := range a {
		a[i], b[i] = b[i], a[i]
	}
}

func subtractScaled(from []float64, factor float64, row []float64) {
	if factor == 0 {
		return
	}
	from = from[:len(row)]
	for i, value := range row {
		from[i] -= float64(factor * value) // the conversion forbids a fused multiply-add
	}
}
