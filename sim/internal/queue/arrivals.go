package queue

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/heatsweep/heatsweep/sim/workload"
)

// Arrivals holds waiting jobs in the order of their arrival, and finds the
// first that passes a test without walking the queue.
//
// Jobs of one width and application form a class. Each class has a tree over
// its jobs, whose every node holds the least declared time below it.
type Arrivals struct {
	classes []class // by width, then application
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

type place struct{ class, leaf int32 }

var absent = math.Inf(1)

// Reset empties the queue and readies it for the given jobs.
func (a *Arrivals) Reset(jobs []workload.Job) {
	a.classes = a.classes[:0]
	for i := range jobs {
		at, found := a.classOf(&jobs[i])
		if !found {
			a.classes = slices.Insert(a.classes, at, class{width: jobs[i].Processors, application: jobs[i].Application})
		}
		a.classes[at].size++
	}
	a.plant(len(jobs))
	a.places = slices.Grow(a.places[:0], len(jobs))
	for i := range jobs {
		at, _ := a.classOf(&jobs[i])
		c := &a.classes[at]
		a.places = append(a.places, place{int32(at), int32(len(c.tree)/2 + len(c.jobs))})
		c.jobs = append(c.jobs, int32(i))
	}
}

func (a *Arrivals) classOf(job *workload.Job) (at int, found bool) {
	return slices.BinarySearchFunc(a.classes, job, func(c class, job *workload.Job) int {
		return cmp.Or(cmp.Compare(c.width, job.Processors), cmp.Compare(c.application, job.Application))
	})
}

// plant gives each class an empty tree and room for its jobs.
func (a *Arrivals) plant(jobCount int) {
	treeSize := func(leaves int) int { return 2 << bits.Len(uint(leaves-1)) }
	nodeCount := 0
	for _, c := range a.classes {
		nodeCount += treeSize(c.size)
	}
	a.jobs, a.nodes = slices.Grow(a.jobs[:0], jobCount)[:jobCount], slices.Grow(a.nodes[:0], nodeCount)[:nodeCount]
	for i := range a.nodes {
		a.nodes[i] = absent
	}
	jobs, nodes := a.jobs, a.nodes
	for i := range a.classes {
		c := &a.classes[i]
		c.jobs, jobs = jobs[:0:c.size], jobs[c.size:]
		c.tree, nodes = nodes[:treeSize(c.size)], nodes[treeSize(c.size):]
	}
}

// Add puts a job in the queue, with a finite declared time.
func (a *Arrivals) Add(job int, declaredS float64) {
	place := a.places[job]
	tree := a.classes[place.class].tree
	for node := place.leaf; node > 0 && tree[node] > declaredS; node /= 2 {
		tree[node] = declaredS
	}
}

// Remove takes a job out of the queue.
func (a *Arrivals) Remove(job int) {
	place := a.places[job]
	tree := a.classes[place.class].tree
	tree[place.leaf] = absent
	for node := place.leaf / 2; node > 0; node /= 2 {
		tree[node] = min(tree[2*node], tree[2*node+1])
	}
}

// Has reports whether a job is in the queue.
func (a *Arrivals) Has(job int) bool {
	place := a.places[job]
	return a.classes[place.class].tree[place.leaf] != absent
}

// AnyWithin reports whether some waiting job is no wider than width.
func (a *Arrivals) AnyWithin(width int32) bool {
	for i := 0; i < len(a.classes) && a.classes[i].width <= width; i++ {
		if a.classes[i].tree[1] != absent {
			return true
		}
	}
	return false
}

// First returns the earliest job, no wider than width, that passes. Whatever
// passes must also pass with a shorter declared time.
func (a *Arrivals) First(width int32, passes func(width, application int32, declaredS float64) bool) (job int, found bool) {
	job = math.MaxInt
	for i := 0; i < len(a.classes) && a.classes[i].width <= width; i++ {
		c := &a.classes[i]
		if c.tree[1] == absent || !passes(c.width, c.application, c.tree[1]) {
			continue
		}
		node, leaves := 1, len(c.tree)/2
		for node < leaves {
			node *= 2
			// A child that holds its parent's time is known to pass.
			if leftS := c.tree[node]; leftS != c.tree[node/2] && (leftS == absent || !passes(c.width, c.application, leftS)) {
				node++
			}
		}
		job, found = min(job, int(c.jobs[node-leaves])), true
	}
	return job, found
}
