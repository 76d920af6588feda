package trace

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// extras holds further numbers of each job, which follow it as jobs are dropped, sorted and cut.
// Most traces have none.
type extras struct {
	next    []float64 // those of the job that is added next, which a reader sets
	columns [][]float64
}

func newExtras(count int) extras { return extras{make([]float64, count), make([][]float64, count)} }

func (e *extras) add() {
	for i, column := range e.columns {
		e.columns[i] = append(withRoom(column, 1), e.next[i])
	}
}

func (e *extras) keepPart(from, to int) {
	for i, column := range e.columns {
		e.columns[i] = slices.Clone(column[from:to])
	}
}

// inOrder returns the values at some indices, or nil for no values.
func inOrder[T any](values []T, order []int32) []T {
	if values == nil {
		return nil
	}
	ordered := make([]T, len(order))
	for to, from := range order {
		ordered[to] = values[from]
	}
	return ordered
}

// dropJoined removes the jobs that a reader has made part of another, and marked by a width of 0.
func (c *collector) dropJoined() error {
	kept := 0
	for i, job := range c.Jobs {
		if job.RuntimeS > maxSeconds {
			return c.fileErrorf("the parts of job %s add up to over the limit of %g s",
				text.Quote(c.IDs.Of(i)), maxSeconds)
		}
		if job.Processors == 0 {
			continue
		}
		c.Jobs[kept] = job
		if c.IDs.spans != nil {
			c.IDs.spans[kept] = c.IDs.spans[i]
		}
		for _, column := range c.extras.columns {
			column[kept] = column[i]
		}
		kept++
	}
	c.extras.keepPart(0, kept)
	c.Jobs = c.Jobs[:kept]
	if c.IDs.spans != nil {
		c.IDs.spans = c.IDs.spans[:kept]
	}
	return nil
}

func (c *collector) sort() {
	order := make([]int32, len(c.Jobs))
	for i := range order {
		order[i] = int32(i)
	}
	c.Jobs, order = sortByRelease(c.Jobs, order)
	c.IDs.spans = inOrder(c.IDs.spans, order)
	for i, column := range c.extras.columns {
		c.extras.columns[i] = inOrder(column, order)
	}
}

// sortByRelease is a stable radix sort, so that its time is linear in the
// jobs. The bits of floats that are not negative are in the same order as their values.
func sortByRelease(jobs []workload.Job, order []int32) ([]workload.Job, []int32) {
	const digitBits = 11
	spare, spareOrder := make([]workload.Job, len(jobs)), make([]int32, len(jobs))
	for shift := 0; shift < 64; shift += digitBits {
		digit := func(job workload.Job) uint64 { return math.Float64bits(job.ReleaseS) >> shift % (1 << digitBits) }
		var next [1 << digitBits]int
		for _, job := range jobs {
			next[digit(job)]++
		}
		if next[digit(jobs[0])] == len(jobs) {
			continue
		}
		start := 0
		for i, count := range next {
			next[i], start = start, start+count
		}
		for i, job := range jobs {
			spare[next[digit(job)]], spareOrder[next[digit(job)]] = job, order[i]
			next[digit(job)]++
		}
		jobs, spare, order, spareOrder = spare, jobs, spareOrder, order
	}
	return jobs, order
}
