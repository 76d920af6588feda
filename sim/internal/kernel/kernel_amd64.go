package kernel

import "golang.org/x/sys/cpu"

// useAVX2 is read by each assembly routine, which otherwise jumps to its
// portable twin. GODEBUG=cpu.avx2=off clears it.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// Apply is the vector form of [apply].
//
//go:noescape
func Apply(rises, columns []float64, steps []Step)

// ApplyBands is the vector form of [applyBands].
//
//go:noescape
func ApplyBands(rises, columns []float64, reach []Span, steps []Step)

// MaxAfter is the vector form of [maxAfter].
//
//go:noescape
func MaxAfter(rises, column []float64, watts, floor float64) float64

// Raise is the vector form of [raise].
//
//go:noescape
func Raise(peaks, watts, rows, rises []float64, strips []Strip, inlets uint64, width, floor float64)

// raiseAVX2 has a frame, which a routine that may jump to its twin cannot have.
//
//nolint:unused // assembly calls it
//go:noescape
func raiseAVX2(peaks, watts, rows, rises []float64, strips []Strip, inlets uint64, width, floor float64)

// RaiseRow is the vector form of [raiseRow].
//
//go:noescape
func RaiseRow(peaks, watts, row []float64, rise float64)

// AtWitnesses is the vector form of [atWitnesses].
//
//go:noescape
func AtWitnesses(peaks, watts, couplings, rises []float64, witnesses []int32)

// Max is the vector form of [maxOf].
//
//go:noescape
func Max(values []float64) float64

// AtLeast is the vector form of [atLeast].
//
//go:noescape
func AtLeast(counts []int32, least int32) uint64

// Extremes is the vector form of [extremes].
//
//go:noescape
func Extremes(costs []float64, set Set) (lo, hi float64)

// KeepWithin is the vector form of [keepWithin].
//
//go:noescape
func KeepWithin(costs []float64, set Set, lo, slack float64)

// Within is the vector form of [within].
//
//go:noescape
func Within(costs []float64, mask uint64, lo, slack float64) uint64

// KeepAtMost is the vector form of [keepAtMost].
//
//go:noescape
func KeepAtMost(values []float64, set Set, limit float64) (next float64)

// Reaching is the vector form of [reaching].
//
//go:noescape
func Reaching(rises, gains []float64, scale, least float64) uint64

// Keep is the vector form of [keep].
//
//go:noescape
func Keep(costs []float64, mask uint64, share float64) uint64

// Nth is [nth] without a branch that depends on n.
//
//go:noescape
func Nth(set Set, n int) int

// HighestRises is the vector form of [highestRises].
//
//go:noescape
func HighestRises(peaks, busyW []float64, width, floor float64, rows []float64, stride int, rises []float64, inlets Set)

// CooledEnergy is the vector form of [cooledEnergy].
//
//go:noescape
func CooledEnergy(joules, durationS, busyW, peaks []float64, width float64, chiller *Chiller)

// Divide is the vector form of [divide].
//
//go:noescape
func Divide(quotients, divisors []float64, dividend float64)

// Logs is the vector form of [logs].
//
//go:noescape
func Logs(values []float64)
