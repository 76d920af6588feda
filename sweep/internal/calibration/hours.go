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

// shape is what the two factors multiply: the spec's own watts, or 1 W for each server or processor if it gives none.
type shape struct {
	baseW, busyW       []float64 // by type
	allBaseW, allBusyW float64   // of the whole room, when idle and above that when full
	hasBase, hasBusy   bool
}

func shapeOf(h *spec.Hardware) (s shape) {
	for _, server := range h.Servers {
		s.hasBase, s.hasBusy = s.hasBase || h.Types[server].BaseW > 0, s.hasBusy || h.Types[server].BusyW > 0
	}
	for i, count := range serversOf(h) {
		t := h.Types[i]
		if !s.hasBase {
			t.BaseW = 1
		}
		if !s.hasBusy {
			t.BusyW = 1
		}
		s.baseW, s.busyW = append(s.baseW, t.BaseW), append(s.busyW, t.BusyW)
		s.allBaseW += float64(float64(count) * t.BaseW)
		s.allBusyW += float64(float64(count*t.Processors) * t.BusyW)
	}
	return s
}

// loads has what the jobs draw over time, as a share of what they would on all processors.
type loads struct {
	known               span // in which the log has every job
	recorded, simulated []pulse
}

// loadsOf takes the recorded load from the whole log, since jobs from before a window still run in it.
// The log does not tell a node's type, so there every processor draws the mean.
func loadsOf(w *world.World, s *spec.Settings, log *world.Trace, simulated *play) (l loads, err error) {
	own, processors := shapeOf(s.Hardware), float64(s.Hardware.Processors())
	for i, job := range simulated.jobs {
		if share := simulated.powerW[i] / own.allBusyW; simulated.ran(i) && own.hasBusy {
			l.simulated = append(l.simulated, pulse{simulated.runs[i], share})
		} else if simulated.ran(i) {
			l.simulated = append(l.simulated, pulse{simulated.runs[i], float64(job.Processors) / processors})
		}
	}
	whole := log
	if t := s.Workload.Trace; log.Recorded.WaitS != nil && (t.FromS > 0 || t.ToS > 0 || t.MaxJobs > 0) {
		all := *s
		all.Workload.Trace.FromS, all.Workload.Trace.ToS, all.Workload.Trace.MaxJobs = 0, 0, 0
		if whole, err = w.Recorded(&all); err != nil {
			return l, err
		}
	}
	recorded := recordedPlay(whole)
	if l.known = cmp.Or(recordedPlay(log), simulated).arrivals(); recorded == nil {
		return l, nil
	}
	kept := 0 // the next of the window's jobs, which are a stretch of the whole log's
	for i, job := range whole.Jobs {
		intensity := 1.0
		if kept < len(log.Jobs) && job.ReleaseS-log.CutS >= log.Jobs[kept].ReleaseS {
			if simulated.plainW[kept] > 0 {
				intensity = simulated.powerW[kept] / simulated.plainW[kept]
			}
			kept++
		}
		if run := recorded.runs[i]; recorded.ran(i) {
			run = span{run.fromS - log.CutS, run.toS - log.CutS}
			l.recorded = append(l.recorded, pulse{run, intensity * float64(job.Processors) / processors})
		}
	}
	return l, nil
}
