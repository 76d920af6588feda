package calibration

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

type span struct{ fromS, toS float64 }

func (s span) lengthS() float64 { return s.toS - s.fromS }

func (s span) minus(seconds float64) span { return span{s.fromS - seconds, s.toS - seconds} }

// sharedS returns for how long two spans overlap.
func (s span) sharedS(other span) float64 {
	return max(0, min(s.toS, other.toS)-max(s.fromS, other.fromS))
}

// play is one way in which the jobs ran: as the log records, or in a simulation.
type play struct {
	jobs []workload.Job
	runs []span // by job; NaN if it did not run, or the log does not say when
	// held has, by node, the times at which jobs ran on it, in any order.
	held [][]span
	// onNodes is the share of the work whose nodes are known.
	onNodes float64

	// In a simulation, by job: its watts, and those that busy_w alone would give it.
	powerW, plainW []float64
}

func newPlay(jobs []workload.Job) *play {
	return &play{jobs: jobs, runs: slices.Repeat([]span{{math.NaN(), math.NaN()}}, len(jobs))}
}

func (p *play) ran(job int) bool { return !math.IsNaN(p.runs[job].fromS) }

func isUnused(node []span) bool { return node == nil }

// mostOfAll is the share of a log that must have starts, or nodes, for its figures to stand for the whole.
const mostOfAll = 0.9

// recordedPlay returns nil if too few of the log's jobs have a start.
func recordedPlay(log *world.Trace) *play {
	if log.Recorded.WaitS == nil {
		return nil
	}
	p := newPlay(log.Jobs)
	p.held = make([][]span, len(log.Recorded.NodeNames))
	var allS, startedS, onNodesS float64
	for i, job := range log.Jobs {
		workS, startS := log.WorkS(job), job.ReleaseS+log.Recorded.WaitS[i]
		allS += workS
		if math.IsNaN(startS) {
			continue
		}
		p.runs[i], startedS = span{startS, startS + log.Hardware.RuntimeS(job)}, startedS+workS
		for _, node := range log.Recorded.Nodes(i) {
			p.held[node] = append(p.held[node], p.runs[i])
		}
		if len(log.Recorded.Nodes(i)) > 0 {
			onNodesS += workS
		}
	}
	if startedS < mostOfAll*allS {
		return nil
	}
	p.held, p.onNodes = slices.DeleteFunc(p.held, isUnused), onNodesS/allS
	return p
}

// keepBusiest forgets all but so many nodes: those that ran jobs for longest.
func (p *play) keepBusiest(nodes int) {
	type node struct {
		runs  []span
		busyS float64
	}
	all := make([]node, len(p.held))
	for i, runs := range p.held {
		all[i].runs = runs
		for _, run := range runs {
			all[i].busyS += run.lengthS()
		}
	}
	slices.SortStableFunc(all, func(a, b node) int { return cmp.Compare(b.busyS, a.busyS) })
	p.held = p.held[:min(nodes, len(all))]
	for i := range p.held {
		p.held[i] = all[i].runs
	}
}

// simulate plays the first simulation of a group.
func simulate(ctx context.Context, w *world.World, g *plan.Group) (*play, error) {
	room, err := w.Room(ctx, g)
	if err != nil {
		return nil, err
	}
	p := newPlay(w.Trace(&g.Scenario.Settings).Jobs)
	p.held, p.onNodes = make([][]span, len(room.TypeBySlot)), 1
	p.powerW, p.plainW = make([]float64, len(p.jobs)), make([]float64, len(p.jobs))
	runner := w.NewRunner(sim.Observer{Allocated: func(a sim.Allocation) {
		p.runs[a.Job] = span{a.StartS, a.EndS}
		p.held[a.Slot] = append(p.held[a.Slot], p.runs[a.Job])
		p.powerW[a.Job] += a.PowerW
		p.plainW[a.Job] += float64(float64(a.Processors) * room.Types[room.TypeBySlot[a.Slot]].BusyW)
	}})
	g.To = g.From + 1
	err = runner.Run(ctx, g, func(int64, []workload.Job, *sim.Result) error { return nil })
	p.held = slices.DeleteFunc(p.held, isUnused)
	return p, err
}

func usesProfiles(jobs []workload.Job, h *spec.Hardware) bool {
	return slices.ContainsFunc(jobs, func(job workload.Job) bool {
		return job.Application != workload.NoApplication && len(h.Applications[job.Application].Profiles) > 0
	})
}

// arrivals returns the time in which the log knows of every job: from its first release to its last.
// If all are released at once, it ends with the last of them.
func (p *play) arrivals() span {
	s := span{p.jobs[0].ReleaseS, p.jobs[len(p.jobs)-1].ReleaseS}
	if s.lengthS() > 0 {
		return s
	}
	for job, run := range p.runs {
		if p.ran(job) {
			s.toS = max(s.toS, run.toS)
		}
	}
	return s
}
