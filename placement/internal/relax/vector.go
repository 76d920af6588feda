package relax

import "math"

// These stand in for gonum's, whose sums depend on the processor.

func dot(a, b []float64) (total float64) {
	for i, value := range b[:len(a)] {
		total += float64(a[i] * value)
	}
	return total
}

func addScaled(to, values []float64, scale float64) {
	for i, value := range values[:len(to)] {
		to[i] += float64(value * scale)
	}
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

func centre(values []float64) {
	mean := sum(values) / float64(len(values))
	for i := range values {
		values[i] -= mean
	}
}

func distance(a, b []float64) float64 {
	squares := 0.0
	for i := range a {
		squares += float64((a[i] - b[i]) * (a[i] - b[i]))
	}
	return math.Sqrt(squares)
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
