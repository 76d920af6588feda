// Package student gives the critical values and the tails of Student's t distribution.
//
// Libraries reach them through exp and log, whose last bit differs between
// architectures. These use only + - * / and the square root, and round every
// product, so intervals have the same bits on every machine.
package student

import (
	"math"
	"sync/atomic"
)

// From this many degrees of freedom the expansion is good to the last digits.
const expansionFrom = 1000

var cache [expansionFrom]atomic.Uint64

// T95 returns the t for which P(|T| < t) = 0.95, given at least one degree of freedom.
func T95(degrees int) float64 {
	if degrees >= expansionFrom {
		return expansion(float64(degrees))
	}
	if bits := cache[degrees].Load(); bits != 0 {
		return math.Float64frombits(bits)
	}
	low, high := 1.9, 13.0
	for range 60 {
		if middle := float64((low + high) / 2); central(middle, degrees) < 0.95 {
			low = middle
		} else {
			high = middle
		}
	}
	cache[degrees].Store(math.Float64bits(high))
	return high
}

// Tails returns P(|T| >= |t|), to within about 1e-15 times the square root of the degrees of freedom.
func Tails(t float64, degrees int) float64 {
	const beyondPrecision = 1e18
	if math.Abs(t) > beyondPrecision {
		return 0
	}
	return max(1-central(math.Abs(t), degrees), 0)
}

// central returns P(|T| < t), by the finite series for whole degrees of freedom.
func central(t float64, degrees int) float64 {
	n := float64(degrees)
	cosSquared := n / (n + float64(t*t))
	sin := t / math.Sqrt(n+float64(t*t))
	sum, term := 0.0, 1.0
	for k := 2 + degrees%2; k <= degrees; k += 2 {
		sum += term
		term = float64(term*cosSquared) * float64(k-1) / float64(k)
	}
	if degrees%2 == 0 {
		return sin * sum
	}
	return (atan(t/math.Sqrt(n)) + float64(sin*math.Sqrt(cosSquared)*sum)) / (math.Pi / 2)
}

// atan halves the angle four times, which makes a short Taylor series exact.
func atan(x float64) float64 {
	for range 4 {
		x /= 1 + math.Sqrt(1+float64(x*x))
	}
	sum := 0.0
	for k := 19.0; k > 0; k -= 2 {
		sum = 1/k - float64(x*x*sum)
	}
	return float64(16 * x * sum)
}

// expansion is the Cornish-Fisher series about the normal quantile.
func expansion(n float64) float64 {
	const (
		z  = 1.9599639845400542355
		zz = z * z
		g1 = z * (zz + 1) / 4
		g2 = z * ((5*zz+16)*zz + 3) / 96
		g3 = z * (((3*zz+19)*zz+17)*zz - 15) / 384
		g4 = z * ((((79*zz+776)*zz+1482)*zz-1920)*zz - 945) / 92160
	)
	return z + (g1+(g2+(g3+g4/n)/n)/n)/n
}
