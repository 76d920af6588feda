package kernel

// Combine is the vector form of [combine].
//
//go:noescape
func Combine(results, a, b []float64, op Operation)

// Choose is the vector form of [choose].
//
//go:noescape
func Choose(results, conditions, a, b []float64)

// Performances is the vector form of [performances].
//
//go:noescape
func Performances(results, supplyC []float64, chiller *Chiller)

// Floats is the vector form of [floats].
//
//go:noescape
func Floats(results []float64, counts []int32)
