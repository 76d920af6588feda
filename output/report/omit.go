package report

import (
	"fmt"
	"slices"
)

// spread picks at most limit items, evenly from the first to the last.
func spread[T any](items []T, limit int) []T {
	if len(items) <= limit {
		return items
	}
	picked := make([]T, limit)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/max(limit-1, 1)]
	}
	return picked
}

// omission is a sentence on what is left out, after a space. It is empty if nothing is.
func omission(shown, all int, plural string) string {
	if shown >= all {
		return ""
	}
	return fmt.Sprintf(" Only %d of the %d %s are shown; choose others with --where.", shown, all, plural)
}

// spreadSaying returns the [spread] of some items, and its [omission].
func spreadSaying[T any](items []T, limit int, plural string) ([]T, string) {
	return spread(items, limit), omission(limit, len(items), plural)
}

// sample is spread for groups of entries. It thins the values of the axes,
// the longest first, so that what is left is still a grid and can be compared.
func (g *grid) sample(entries []entry, axes []int, limit int, plural string) ([]group, string) {
	all := g.groups(entries, axes)
	if len(all) <= limit {
		return all, ""
	}
	counts := make([]int, len(axes))
	for i, a := range axes {
		counts[i] = min(max(len(g.axes[a].values), 1), limit)
	}
	for product(counts) > limit {
		counts[slices.Index(counts, slices.Max(counts))]--
	}
	kept := slices.Clone(all)
	for i, a := range axes {
		values := spread(g.axes[a].values, counts[i])
		kept = slices.DeleteFunc(kept, func(p group) bool {
			return g.uses(p[0], a) && !slices.Contains(values, g.code(p.key(), a))
		})
	}
	if len(kept) == 0 || len(kept) > limit { // the sweep joins several grids, or has nulls
		return spreadSaying(all, limit, plural)
	}
	return slices.Clone(kept), omission(len(kept), len(all), plural)
}

func product(factors []int) int {
	result := 1
	for _, factor := range factors {
		result *= factor
	}
	return result
}
