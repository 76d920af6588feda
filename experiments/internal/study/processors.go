package study

import "github.com/heatsweep/heatsweep/output/chart"

// Processor is a processor's Passmark score and thermal design power.
type Processor struct {
	Name           string
	Passmark, TDPW float64
}

// PaperProcessors returns the paper's table of processors.
func PaperProcessors() []Processor {
	return []Processor{
		{"i7-4770R", 10381, 65}, {"i7-4960HQ", 10310, 47}, {"i7-4600U", 4498, 15},
		{"e5-2697v2", 19125, 130}, {"e3-1230Lv3", 7344, 25},
	}
}

// Indices returns the energy index and the performance index.
func (p Processor) Indices() Costs { return Costs{p.TDPW / p.Passmark, 1 / p.Passmark} }

// Costs is a pair of objectives, of which less is better.
type Costs struct{ Energy, Time float64 }

// Dominates reports whether c is no worse than other in both, and better in one.
func (c Costs) Dominates(other Costs) bool {
	return c.Energy <= other.Energy && c.Time <= other.Time && c != other
}

// Frontier returns the items that no other dominates, by rising energy.
func Frontier[T any](items []T, costs func(T) Costs) []T {
	return chart.Front(items, func(item T) (energy, time float64) { return costs(item).Energy, costs(item).Time })
}
