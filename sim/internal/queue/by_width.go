package queue

import (
	"cmp"
	"slices"
)

// ByWidth holds waiting jobs by a value, lowest first, and then by when they
// were added. It has a heap for each width, so that the first job that fits is
// found without walking the queue.
type ByWidth struct {
	widths []widthHeap
	added  int32
}

type widthHeap struct {
	width int32
	jobs  heap
}

// Reset empties the queue.
func (b *ByWidth) Reset() {
	b.added = 0
	for i := range b.widths {
		b.widths[i].jobs = b.widths[i].jobs[:0]
	}
}

// Push adds a job.
func (b *ByWidth) Push(job int, width int32, value float64) {
	at, found := slices.BinarySearchFunc(b.widths, width, func(h widthHeap, width int32) int {
		return cmp.Compare(h.width, width)
	})
	if !found {
		b.widths = slices.Insert(b.widths, at, widthHeap{width: width})
	}
	b.widths[at].jobs.push(entry{keyOf(value), tagOf(b.added, int32(job))})
	b.added++
}

// Space says which jobs fit.
type Space struct {
	WidestServer int32 // a wider job spans servers
	OnOneServer  int32 // the processors on offer to a job that does not
	OnAllServers int32 // and to one that does
}

// Pop removes the first job that fits.
func (b *ByWidth) Pop(space Space) (job int, ok bool) {
	var best *heap
	for i := range b.widths {
		h := &b.widths[i]
		if h.width > space.OnAllServers {
			break
		}
		if len(h.jobs) == 0 || (h.width > space.OnOneServer && h.width <= space.WidestServer) {
			continue
		}
		if best == nil || h.jobs[0].before((*best)[0]) == 1 {
			best = &h.jobs
		}
	}
	if best == nil {
		return 0, false
	}
	return int(best.pop().id()), true
}
