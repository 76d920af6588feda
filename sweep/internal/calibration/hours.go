package calibration

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"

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
	known               span    // in which the log has every job
	recorded, simulated []pulse // in the first, every processor draws the mean of all
	// byNode is the recorded load if the nodes, in the order of their names, are the spec's servers. It may be nil.
	byNode []pulse
}

// loadsOf takes the recorded load from the whole log, since jobs from before a window still run in it.
func loadsOf(w *world.World, s *spec.Settings, log *world.Trace, recorded, simulated *play) (l loads, err error) {
	own, processors := shapeOf(s.Hardware), float64(s.Hardware.Processors())
	for i, job := range simulated.jobs {
		if share := simulated.powerW[i] / own.allBusyW; simulated.ran(i) && own.hasBusy {
			l.simulated = append(l.simulated, pulse{simulated.runs[i], share})
		} else if simulated.ran(i) {
			l.simulated = append(l.simulated, pulse{simulated.runs[i], float64(job.Processors) / processors})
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
	typeOf := typesByName(whole, own)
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
			share := intensity * float64(job.Processors) / processors
			if l.recorded = append(l.recorded, pulse{run, share}); typeOf != nil {
				l.byNode = append(l.byNode, pulse{run, share * own.relativeBusyW(s.Hardware, typeOf, whole.Recorded.Nodes(i))})
			}
		}
	}
	return l, nil
}

// isMixed reports whether it matters on which server a job runs.
func (s shape) isMixed(h *spec.Hardware) bool {
	return slices.ContainsFunc(h.Servers, func(t int) bool { return s.busyW[t] != s.busyW[h.Servers[0]] })
}

var digits = regexp.MustCompile(`\d+`)

// typesByName gives the log's nodes, in the order of their names, the types of the spec's servers.
// It returns nil unless they are as many, and the types differ.
func typesByName(log *world.Trace, own shape) []int {
	names, servers := log.Recorded.NodeNames, log.Hardware.Servers
	if len(names) != len(servers) || !own.isMixed(log.Hardware) {
		return nil
	}
	padded, order := make([]string, len(names)), make([]int, len(names))
	for node, name := range names {
		padded[node], order[node] = digits.ReplaceAllStringFunc(name, func(n string) string { return fmt.Sprintf("%20s", n) }), node
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(padded[a], padded[b]) })
	types := make([]int, len(names))
	for server, node := range order {
		types[node] = servers[server]
	}
	return types
}

// relativeBusyW returns what a processor of some nodes draws, over the mean of all processors.
func (s shape) relativeBusyW(h *spec.Hardware, typeOf []int, nodes []int32) float64 {
	if len(nodes) == 0 {
		return 1
	}
	var watts, processors float64
	for _, node := range nodes {
		count := float64(h.Types[typeOf[node]].Processors)
		watts, processors = watts+float64(count*s.busyW[typeOf[node]]), processors+count
	}
	return watts / processors / (s.allBusyW / float64(h.Processors()))
}
