package calibration

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Schedule has the figures by which two schedules are compared.
type Schedule struct {
	MeanWaitS   float64 `json:"mean_wait_s"`
	MedianWaitS float64 `json:"median_wait_s"`
	Utilization float64 `json:"utilization"`
	// Idle is empty for a log that names no nodes.
	Idle []IdleShare `json:"idle"`
}

// IdleShare is the share of all node time that lies more than TimeoutS after a node's last job, and before its next.
// It is the most that sleep with that timeout could save.
type IdleShare struct {
	TimeoutS float64 `json:"timeout_s"`
	Share    float64 `json:"share"`
}

var timeoutsS = []float64{60, 300, 900, 3600}

// reportedTimeout is the index in timeoutsS of the one that the findings speak of.
const reportedTimeout = 1

// compare measures both schedules, and says how far apart they are. The recorded one may be nil.
func (c *Calibration) compare(recorded, simulated *play, h *spec.Hardware) {
	over := cmp.Or(recorded, simulated).arrivals()
	counts := func(job int) bool { return simulated.ran(job) && (recorded == nil || recorded.ran(job)) }
	c.Simulated = simulated.measure(over, counts, h)
	if c.Simulated == nil {
		c.find("No job of the log ran in the simulation, so there is no schedule to compare.")
		return
	}
	if recorded == nil {
		c.find("The log does not say when its jobs started, so the schedule cannot be checked. " +
			"For a table, name that column in workload.fields.start.")
		return
	}
	nodes := len(recorded.held)
	recorded.keepBusiest(len(h.Servers))
	c.Recorded = recorded.measure(over, counts, h)
	r, s := c.Recorded, c.Simulated
	const noticedS, noticedShare = 60, 0.01
	differs := c.findGap("mean wait", r.MeanWaitS, s.MeanWaitS, noticedS, series.FormatSpan,
		"Compare the waits of settings with each other, and not with the real ones.")
	if math.Abs(s.Utilization-r.Utilization) > 5*noticedShare {
		c.findGap("utilization", r.Utilization, s.Utilization, noticedShare, percent,
			"A job's run time is divided by its server's speed, so check that the speeds average 1 where the jobs run.")
	}
	if len(r.Idle) == 0 {
		c.find("The log names no nodes, so the idle time that sleep depends on cannot be checked. " +
			"Add NodeList to the sacct command, or name a table's column in workload.fields.nodes.")
	} else {
		inLog, inRun := r.Idle[reportedTimeout].Share, s.Idle[reportedTimeout].Share
		consequence := "A sweep is likely to overstate what sleep saves, by about as much."
		if inRun < inLog {
			consequence = "A sweep is likely to understate what sleep saves, unless the idle nodes were down or reserved."
		}
		what := fmt.Sprintf("node time that is idle past %v s", timeoutsS[reportedTimeout])
		differs = c.findGap(what, inLog, inRun, noticedShare, percent, consequence) || differs
	}
	if differs {
		c.find("The usual causes of a gap are limits that are not simulated: jobs that wait for memory or GPUs, " +
			"jobs that hold a node exclusively, nodes that are drained or reserved, and limits on users. " +
			"The queue and the heuristic of the first grid point should also be the nearest to your own.")
	}
	c.checkSize(nodes, h)
}

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

// findGap says how a simulated figure stands to the recorded one, and reports whether they are far apart.
func (c *Calibration) findGap(
	what string, recorded, simulated, noticed float64, format func(float64) string, advice string,
) bool {
	const nearRatio = 1.1
	both := fmt.Sprintf("%s against %s", format(simulated), format(recorded))
	switch {
	case math.Abs(simulated-recorded) < noticed || max(recorded, simulated) < nearRatio*min(recorded, simulated):
		c.find("The simulated %s is close to the recorded: %s.", what, both)
		return false
	case recorded == 0 || simulated == 0:
		c.find("The simulated %s is far from the recorded: %s. %s", what, both, advice)
	default:
		c.find("The simulated %s is %.2f times the recorded: %s. %s", what, simulated/recorded, both, advice)
	}
	return true
}

// checkSize looks for signs that the spec describes other servers than the log ran on.
func (c *Calibration) checkSize(nodes int, h *spec.Hardware) {
	const advice = "List all servers, or keep the jobs of these with workload.where."
	switch servers := len(h.Servers); {
	case c.Recorded.Utilization > 1:
		c.warn("The log keeps %.0f processors busy on average, and the servers have %d. %s",
			c.Recorded.Utilization*float64(h.Processors()), h.Processors(), advice)
	case len(c.Recorded.Idle) == 0:
	case nodes > servers:
		c.warn("The log's jobs ran on %d nodes, and the spec has %d servers, "+
			"so the idle time is that of the busiest nodes. %s", nodes, servers, advice)
	case nodes < servers:
		c.note("The log's jobs ran on %d nodes. The other %d of the spec's servers count as idle throughout.",
			nodes, servers-nodes)
	}
}

// measure returns nil if no job counts.
func (p *play) measure(over span, counts func(job int) bool, h *spec.Hardware) *Schedule {
	s := &Schedule{Idle: []IdleShare{}}
	var waitsS []float64
	for i, job := range p.jobs {
		if p.ran(i) {
			s.Utilization += float64(float64(job.Processors) * over.sharedS(p.runs[i]))
		}
		if counts(i) {
			waitsS = append(waitsS, p.runs[i].fromS-job.ReleaseS)
			s.MeanWaitS += waitsS[len(waitsS)-1]
		}
	}
	if waitsS == nil || over.lengthS() == 0 {
		return nil
	}
	slices.Sort(waitsS)
	s.MeanWaitS /= float64(len(waitsS))
	s.MedianWaitS = (waitsS[(len(waitsS)-1)/2] + waitsS[len(waitsS)/2]) / 2
	s.Utilization /= float64(h.Processors()) * over.lengthS()
	if p.onNodes < mostOfAll {
		return s
	}
	for _, runs := range p.held {
		slices.SortFunc(runs, func(a, b span) int { return cmp.Compare(a.fromS, b.fromS) })
	}
	for _, timeoutS := range timeoutsS {
		idleS := float64(float64(len(h.Servers)-len(p.held)) * idlePastS(nil, over, timeoutS))
		for _, runs := range p.held {
			idleS += idlePastS(runs, over, timeoutS)
		}
		s.Idle = append(s.Idle, IdleShare{timeoutS, idleS / (float64(len(h.Servers)) * over.lengthS())})
	}
	return s
}

// idlePastS returns for how much of a span a node has been idle for over a timeout. Its runs are in order of start.
func idlePastS(runs []span, over span, timeoutS float64) (idleS float64) {
	freeS := over.fromS
	for _, run := range runs {
		idleS, freeS = idleS+over.sharedS(span{freeS + timeoutS, run.fromS}), max(freeS, run.toS)
	}
	return idleS + over.sharedS(span{freeS + timeoutS, over.toS})
}
