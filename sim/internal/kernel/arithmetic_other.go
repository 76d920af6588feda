//go:build !amd64

package kernel

// Combine is [combine].
func Combine(results, a, b []float64, op Operation) { combine(results, a, b, op) }

// Choose is [choose].
func Choose(results, conditions, a, b []float64) { choose(results, conditions, a, b) }

// Performances is [performances].
func Performances(results, supplyC []float64, chiller *Chiller) {
	performances(results, supplyC, chiller)
}

// Floats is [floats].
func Floats(results []float64, counts []int32) { floats(results, counts) }
