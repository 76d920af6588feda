package chart

import (
	"cmp"
	"math"
	"slices"
)

// Front returns the Pareto front of the items, by rising x: those that no other
// beats in one cost without losing in the other. Less is better. Items with
// equal costs all stay, and one with a NaN is left out. It takes O(n log n) time.
func Front[T any](items []T, costs func(T) (x, y float64)) (front []T) {
	type scored struct {
		item int
		x, y float64
	}
	all := make([]scored, 0, len(items))
	for i, item := range items {
		if x, y := costs(item); !math.IsNaN(x) && !math.IsNaN(y) {
			all = append(all, scored{i, x, y})
		}
	}
	slices.SortFunc(all, func(p, q scored) int {
		return cmp.Or(cmp.Compare(p.x, q.x), cmp.Compare(p.y, q.y), p.item-q.item)
	})
	var last scored
	for i, s := range all {
		if i == 0 || s.y < last.y || s.y == last.y && s.x == last.x {
			front, last = append(front, items[s.item]), s
		}
	}
	return front
}
