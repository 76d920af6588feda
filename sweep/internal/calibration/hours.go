package calibration

import (
	"cmp"
	"math"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// pulse is an amount that lasts for a span.
type pulse struct {
	span
	amount float64
}

// hourGrid is a row of hours in the log's time.
type hourGrid struct {
	fromS float64
	hours int
}

func (g hourGrid) hour(i int) span {
	fromS := g.fromS + float64(float64(i)*secondsPerHour)
	return span{fromS, fromS + secondsPerHour}
}

// means returns, for each hour, the mean of the sum of some pulses.
func (g hourGrid) means(pulses []pulse) []float64 {
	means := make([]float64, g.hours)
	for _, p := range pulses {
		first := min(max(0, math.Floor((p.fromS-g.fromS)/secondsPerHour)), float64(g.hours))
		for i := int(first); i < g.hours && g.hour(i).fromS < p.toS; i++ {
			means[i] += float64(p.amount*g.hour(i).sharedS(p.span)) / secondsPerHour
		}
	}
	return means
}

// loads has what the jobs draw over time, as a share of what they would on all processors.
type loads struct {
	known               span    // in which the log has every job
	recorded, simulated []pulse // in recorded, every processor draws the mean busy_w
	// byNode is the recorded load if the nodes, in the order of their names, are the spec's servers. It may be nil.
	byNode []pulse
}

// loadsOf takes the recorded load from the whole log, since jobs from before a window still run in it.
func loadsOf(w *world.World, s *spec.Settings, log *world.Trace, recorded, simulated *play) (l loads, err error) {
	own, processors := sharesOf(s.Hardware), float64(s.Hardware.Processors())
	for i, job := range simulated.jobs {
		share := float64(job.Processors) / processors
		if own.ofSpec.riseW > 0 {
			share = simulated.powerW[i] / own.ofSpec.riseW
		}
		if simulated.ran(i) {
			l.simulated = append(l.simulated, pulse{simulated.runs[i], share})
		}
	}
	l.known = cmp.Or(recorded, simulated).arrivals()
	whole := log
	if t := s.Workload.Trace; log.Recorded.WaitS != nil && (t.FromS > 0 || t.ToS > 0 || t.MaxJobs > 0) {
		all := *s
		all.Workload.Trace.FromS, all.Workload.Trace.ToS, all.Workload.Trace.MaxJobs = 0, 0, 0
		if whole, err = w.Recorded(&all); err != nil {
			return l, err
		}
		recorded = recordedPlay(whole)
	}
	if recorded == nil {
		return l, nil
	}
	typeOf := own.typesByName(whole.Recorded.NodeNames)
	kept := 0 // the next of the window's jobs, which are a stretch of the whole log's
	for i, job := range whole.Jobs {
		intensity := 1.0
		if kept < len(log.Jobs) && job.ReleaseS-log.CutS >= log.Jobs[kept].ReleaseS {
			if simulated.plainW[kept] > 0 {
				intensity = simulated.powerW[kept] / simulated.plainW[kept]
			}
			kept++
		}
		if !recorded.ran(i) {
			continue
		}
		run := recorded.runs[i].minus(log.CutS)
		share := intensity * float64(job.Processors) / processors
		l.recorded = append(l.recorded, pulse{run, share})
		if typeOf != nil {
			l.byNode = append(l.byNode, pulse{run, share * own.relativeBusyW(typeOf, whole.Recorded.Nodes(i))})
		}
	}
	return l, nil
}
