//go:build !amd64

package kernel

// Apply is [apply].
func Apply(rises, columns []float64, steps []Step) { apply(rises, columns, steps) }

// ApplyBands is [applyBands].
func ApplyBands(rises, columns []float64, reach []Span, steps []Step) {
	applyBands(rises, columns, reach, steps)
}

// MaxAfter is [maxAfter].
func MaxAfter(rises, column []float64, watts, floor float64) float64 {
	return maxAfter(rises, column, watts, floor)
}

// Raise is [raise].
func Raise(peaks, watts, rows, rises []float64, strips []Strip, inlets uint64, width, floor float64) {
	raise(peaks, watts, rows, rises, strips, inlets, width, floor)
}

// RaiseRow is [raiseRow].
func RaiseRow(peaks, watts, row []float64, rise float64) { raiseRow(peaks, watts, row, rise) }

// AtWitnesses is [atWitnesses].
func AtWitnesses(peaks, watts, couplings, rises []float64, witnesses []int32) {
	atWitnesses(peaks, watts, couplings, rises, witnesses)
}

// Max is [maxOf].
func Max(values []float64) float64 { return maxOf(values) }

// AtLeast is [atLeast].
func AtLeast(counts []int32, least int32) uint64 { return atLeast(counts, least) }

// Extremes is [extremes].
func Extremes(costs []float64, set Set) (lo, hi float64) { return extremes(costs, set) }

// KeepWithin is [keepWithin].
func KeepWithin(costs []float64, set Set, lo, slack float64) { keepWithin(costs, set, lo, slack) }

// Within is [within].
func Within(costs []float64, mask uint64, lo, slack float64) uint64 {
	return within(costs, mask, lo, slack)
}

// KeepAtMost is [keepAtMost].
func KeepAtMost(values []float64, set Set, limit float64) (next float64) {
	return keepAtMost(values, set, limit)
}

// Reaching is [reaching].
func Reaching(rises, gains []float64, scale, least float64) uint64 {
	return reaching(rises, gains, scale, least)
}

// Keep is [keep].
func Keep(costs []float64, mask uint64, share float64) uint64 { return keep(costs, mask, share) }

// Nth is [nth].
func Nth(set Set, n int) int { return nth(set, n) }

// HighestRises is [highestRises].
func HighestRises(peaks, busyW []float64, width, floor float64, rows []float64, stride int, rises []float64, inlets Set) {
	highestRises(peaks, busyW, width, floor, rows, stride, rises, inlets)
}

// CooledEnergy is [cooledEnergy].
func CooledEnergy(joules, durationS, busyW, peaks []float64, width float64, chiller *Chiller) {
	cooledEnergy(joules, durationS, busyW, peaks, width, chiller)
}

// Divide is [divide].
func Divide(quotients, divisors []float64, dividend float64) { divide(quotients, divisors, dividend) }

// Logs is [logs].
func Logs(values []float64) { logs(values) }
