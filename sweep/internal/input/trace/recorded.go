package trace

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// Recorded is the schedule that the log itself records. See [Options.Recorded].
type Recorded struct {
	// WaitS has, for each job, the time from its release to its start, or NaN. It is nil if no job has a start.
	WaitS []float64
	// NodeNames has the nodes that the log's jobs ran on, in the order in which the file first names them.
	// It takes in those of jobs outside the window.
	NodeNames []string

	listOfJob []float64
	lists     [][]int32
}

// Nodes returns the nodes of a job, each once, as indices into NodeNames. It is empty if the log does not say.
func (r *Recorded) Nodes(job int) []int32 { return r.lists[int(r.listOfJob[job])] }

// The first of collector.extras, with Options.Recorded.
const (
	extraWait = iota
	extraNodes
	recordedExtras
)

// recordRun notes when and where the job that is added next has run.
func (c *collector) recordRun(waitS float64, nodes []byte) error {
	if waitS < 0 {
		waitS = math.NaN()
	}
	list, err := c.nodes.add(string(nodes))
	if err != nil {
		return c.errorf("the nodes %s cannot be read: %w", text.Quote(nodes), err)
	}
	c.extras.next[extraWait], c.extras.next[extraNodes] = waitS, float64(list)
	return nil
}

// waitS is negative if either time is unknown.
func waitS(releaseS, startS float64) float64 {
	if releaseS == unknownTime || startS == unknownTime {
		return unknownTime
	}
	return startS - releaseS
}

// joinNodes gives a job the nodes of another too.
func (c *collector) joinNodes(job, other int32) {
	if c.options.Recorded {
		lists := c.extras.columns[extraNodes]
		lists[job] = float64(c.nodes.join(int(lists[job]), int(lists[other])))
	}
}

func (c *collector) recorded() *Recorded {
	r := &Recorded{NodeNames: c.nodes.names, listOfJob: c.extras.columns[extraNodes], lists: c.nodes.lists}
	if waits := c.extras.columns[extraWait]; slices.ContainsFunc(waits, func(waitS float64) bool { return waitS >= 0 }) {
		r.WaitS = waits
	}
	return r
}
