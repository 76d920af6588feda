package queue

import (
	"cmp"
	"math"
	"slices"
)

// Shortest holds waiting jobs by duration and then by arrival, in one heap for
// each width, so that the first job that fits is found without walking the queue.
type Shortest struct{ widths []widthHeap }

type widthHeap struct {
	width int32
	jobs  heap
}

// Reset empties the queue.
func (s *Shortest) Reset() {
	for i := range s.widths {
		s.widths[i].jobs = s.widths[i].jobs[:0]
	}
}

// Push adds a job. Jobs must be numbered in the order of their arrival.
func (s *Shortest) Push(width int32, durationS float64, job int32) {
	at, found := slices.BinarySearchFunc(s.widths, width, func(h widthHeap, width int32) int { return cmp.Compare(h.width, width) })
	if !found {
		s.widths = slices.Insert(s.widths, at, widthHeap{width: width})
	}
	s.widths[at].jobs.push(entry{math.Float64bits(durationS), uint64(job)})
}

// Pop removes the first job whose width is at most upTo, or else is above
// gapEnd and at most orUpTo.
func (s *Shortest) Pop(upTo, gapEnd, orUpTo int32) (job int, ok bool) {
	var best *heap
	for i := range s.widths {
		h := &s.widths[i]
		if h.width > max(upTo, orUpTo) {
			break
		}
		if len(h.jobs) == 0 || (h.width > upTo && h.width <= gapEnd) {
			continue
		}
		if best == nil || h.jobs[0].before((*best)[0]) == 1 {
			best = &h.jobs
		}
	}
	if best == nil {
		return 0, false
	}
	return int(best.pop().tag), true
}
