// Package rank finds order statistics without sorting.
package rank

import "slices"

// Nth returns the value that would stand at index n if values were sorted. It
// reorders them. Both partitions are free of branches, which a processor could
// not predict here, and the second sets aside the many ties that job times have.
func Nth(values []float64, n int) float64 {
	const small, mostRounds = 12, 64
	for round := 0; len(values) > small && round < mostRounds; round++ {
		a, b, c := values[0], values[len(values)/2], values[len(values)-1]
		pivot := max(min(a, b), min(max(a, b), c))
		notAbove := 0
		for i, value := range values {
			values[i], values[notAbove] = values[notAbove], value
			notAbove += count(value <= pivot)
		}
		if n >= notAbove {
			values, n = values[notAbove:], n-notAbove
			continue
		}
		below := 0
		for i, value := range values[:notAbove] {
			values[i], values[below] = values[below], value
			below += count(value < pivot)
		}
		if n >= below {
			return pivot
		}
		values = values[:below]
	}
	slices.Sort(values)
	return values[n]
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
