package queue

import "slices"

// Resorted holds waiting jobs whose order changes, by a value, lowest first, and then by when they were added.
// Unlike the other collections it takes a step for each job that waits.
type Resorted struct {
	entries []entry
	added   int32
}

// Reset empties the queue.
func (r *Resorted) Reset() { *r = Resorted{entries: r.entries[:0]} }

// Add puts a job last, until the next Sort.
func (r *Resorted) Add(job int) {
	r.entries = append(r.entries, entry{tag: tagOf(r.added, int32(job))})
	r.added++
}

// Sort gives each job a new value.
func (r *Resorted) Sort(valueOf func(job int) float64) {
	for i := range r.entries {
		r.entries[i].key = keyOf(valueOf(int(r.entries[i].id())))
	}
	slices.SortFunc(r.entries, func(a, b entry) int { return int(b.before(a)) - int(a.before(b)) })
}

// Len returns the number of jobs.
func (r *Resorted) Len() int { return len(r.entries) }

// At returns the job that has so many before it.
func (r *Resorted) At(rank int) int { return int(r.entries[rank].id()) }

// Rank returns how many jobs come before one, or -1 if it is not in the queue.
func (r *Resorted) Rank(job int) int {
	return slices.IndexFunc(r.entries, func(e entry) bool { return int(e.id()) == job })
}

// Remove takes out a job that is in the queue.
func (r *Resorted) Remove(job int) {
	rank := r.Rank(job)
	r.entries = slices.Delete(r.entries, rank, rank+1)
}
