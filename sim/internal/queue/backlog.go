package queue

import (
	"math"
	"math/bits"
	"slices"

	"github.com/heatsweep/heatsweep/sim/workload"
)

// Backlog holds waiting jobs in an order that is known in advance, and finds
// the first that passes a test without walking the queue.
//
// Jobs of one width and application form a class. Each class has a tree over
// its jobs, whose every node holds the least declared time below it.
type Backlog struct {
	classes []class // by width, then application
	keys    []int64 // that sort as they do, and one above all
	places  []place // by job
	jobs    []int32 // the memory of every class's jobs
	nodes   []float64
}

type class struct {
	width, application int32
	size               int
	jobs               []int32   // by leaf
	tree               []float64 // the root is node 1, and leaves fill the second half
}

type place struct{ class, leaf, rank int32 }

var absent = math.Inf(1)

// Reset empties the queue and readies it for the jobs whose indices are in order.
func (b *Backlog) Reset(jobs []workload.Job, order []int32) {
	b.classes, b.keys = b.classes[:0], append(b.keys[:0], math.MaxInt64)
	for _, index := range order {
		job := &jobs[index]
		at, found := b.classOf(job)
		if !found {
			b.classes = slices.Insert(b.classes, at, class{width: job.Processors, application: job.Application})
			b.keys = slices.Insert(b.keys, at, classKey(job))
		}
		b.classes[at].size++
	}
	b.allocate(len(order))
	b.places = slices.Grow(b.places[:0], len(jobs))[:len(jobs)]
	for rank, index := range order {
		at, _ := b.classOf(&jobs[index])
		c := &b.classes[at]
		b.places[index] = place{int32(at), int32(len(c.tree)/2 + len(c.jobs)), int32(rank)}
		c.jobs = append(c.jobs, index)
	}
}

// Rank returns how many jobs come before one in the order.
func (b *Backlog) Rank(job int) int32 { return b.places[job].rank }

func classKey(job *workload.Job) int64 { return int64(job.Processors)<<32 + int64(job.Application) }

// classOf returns where a job's class is or belongs. It bisects without a branch, which would be mispredicted.
func (b *Backlog) classOf(job *workload.Job) (at int, found bool) {
	key := classKey(job)
	for n := len(b.keys); n > 1; n -= n / 2 {
		at += n / 2 & int((b.keys[at+n/2-1]-key)>>63)
	}
	return at, b.keys[at] == key
}

// allocate gives each class an empty tree and room for its jobs.
func (b *Backlog) allocate(jobCount int) {
	treeSize := func(leaves int) int { return 2 << bits.Len(uint(leaves-1)) }
	nodeCount := 0
	for _, c := range b.classes {
		nodeCount += treeSize(c.size)
	}
	b.jobs, b.nodes = slices.Grow(b.jobs[:0], jobCount)[:jobCount], slices.Grow(b.nodes[:0], nodeCount)[:nodeCount]
	for i := range b.nodes {
		b.nodes[i] = absent
	}
	jobs, nodes := b.jobs, b.nodes
	for i := range b.classes {
		c := &b.classes[i]
		c.jobs, jobs = jobs[:0:c.size], jobs[c.size:]
		c.tree, nodes = nodes[:treeSize(c.size)], nodes[treeSize(c.size):]
	}
}

// Add puts a job in the queue, with a finite declared time.
func (b *Backlog) Add(job int, declaredS float64) {
	place := b.places[job]
	tree := b.classes[place.class].tree
	for node := place.leaf; node > 0 && tree[node] > declaredS; node /= 2 {
		tree[node] = declaredS
	}
}

// Remove takes a job out of the queue.
func (b *Backlog) Remove(job int) {
	place := b.places[job]
	tree := b.classes[place.class].tree
	declaredS := tree[place.leaf]
	tree[place.leaf] = absent
	for node := place.leaf / 2; node > 0 && tree[node] == declaredS; node /= 2 {
		tree[node] = min(tree[2*node], tree[2*node+1])
	}
}

// Has reports whether a job is in the queue.
func (b *Backlog) Has(job int) bool {
	place := b.places[job]
	return b.classes[place.class].tree[place.leaf] != absent
}

// AnyWithin reports whether some waiting job is no wider than width.
func (b *Backlog) AnyWithin(width int32) bool {
	for i := 0; i < len(b.classes) && b.classes[i].width <= width; i++ {
		if b.classes[i].tree[1] != absent {
			return true
		}
	}
	return false
}

// Test picks jobs from a [Backlog].
type Test interface {
	// MayPass rules out jobs by their class and declared time. Whatever may
	// pass must also do so with a shorter time.
	MayPass(width, application int32, declaredS float64) bool
	// Passes decides on a job that may pass.
	Passes(job int) bool
}

// First returns the first job from a rank on, no wider than width, that passes. It takes
// O(log jobs) steps for each class, and for each job that may pass but does not.
func (b *Backlog) First(width, fromRank int32, test Test) (job int, found bool) {
	search := search{test, b.places, fromRank, math.MaxInt32}
	for i := 0; i < len(b.classes) && b.classes[i].width <= width; i++ {
		c := &b.classes[i]
		if c.tree[1] == absent || !test.MayPass(c.width, c.application, c.tree[1]) {
			continue
		}
		if first, ok := search.below(c, 1); ok && b.Rank(first) < search.bestRank {
			job, found, search.bestRank = first, true, b.Rank(first)
		}
	}
	return job, found
}

type search struct {
	Test
	places             []place
	fromRank, bestRank int32
}

// below searches under a node whose time may pass. It also stops at a job that comes after the best so far.
func (s *search) below(c *class, node int) (job int, found bool) {
	if leaves := len(c.tree) / 2; node >= leaves {
		job = int(c.jobs[node-leaves])
		rank := s.places[job].rank
		return job, rank > s.bestRank || (rank >= s.fromRank && s.Passes(job))
	}
	for child := 2 * node; child <= 2*node+1 && !found; child++ {
		// A child that holds its parent's time needs no test.
		declaredS := c.tree[child]
		if declaredS == c.tree[node] || (declaredS != absent && s.MayPass(c.width, c.application, declaredS)) {
			job, found = s.below(c, child)
		}
	}
	return job, found
}
