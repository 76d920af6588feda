package advice

import (
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// isFar reports whether utilization is so many times the load that a reader would be misled.
// The paper's own mix gives 0.81.
func isFar(ratio float64) bool { return ratio < 0.75 || ratio > 1/0.75 }

func checkPoissonLoad(w *warningList, s *spec.Settings, loads []float64) {
	h, narrowest, widest := s.Hardware, s.Workload.MinProcessors, s.Workload.MaxProcessors
	fitting := min(widest, h.Processors())
	if fitting < narrowest || slices.ContainsFunc(h.Types, hasOddSpeed) {
		return
	}
	meanWidth := float64(narrowest+fitting) / 2 * float64(fitting-narrowest+1) / float64(widest-narrowest+1)
	trueH, takenH := meanWidth*h.MeanDurationS()/stamp.HourS, world.MeanWorkH(&s.Workload, h)
	if load := exampleLoad(loads); isFar(trueH/takenH) && load > 0 {
		w.add("A load of %v will keep about %.2g of these processors busy: "+
			"arrivals are set for jobs of %.3g processor-hours, "+
			"but on these servers they take %.3[4]g. Set workload.mean_work_h: %.3[4]g to make the two agree.",
			load, load*trueH/takenH, takenH, trueH)
	}
}

// exampleLoad returns a load of the axis that is not near 0 or saturation.
func exampleLoad(loads []float64) float64 {
	if len(loads) == 0 || slices.Contains(loads, spec.DefaultLoad) {
		return spec.DefaultLoad
	}
	return slices.Sorted(slices.Values(loads))[(len(loads)-1)/2]
}

func checkTraceLoad(w *warningList, t *world.Trace, loads []float64) {
	const overload, leastJobs = 1.5, 100
	h, speed := t.Hardware, 0.0
	for _, server := range h.Servers {
		speed += h.Types[server].Speed * float64(h.Types[server].Processors) / float64(h.Processors())
	}
	switch {
	case slices.ContainsFunc(h.Types, hasOddSpeed):
	case len(loads) == 0:
		if t.OfferedLoad/speed > overload && t.SpanS > stamp.DayS && len(t.Jobs) >= leastJobs {
			w.add("%s offers %.3g times the work that these servers can do, so the queue only grows, and waits depend on "+
				"the trace's length. Set servers to the machine that ran it, or stretch it with grid.load.",
				t.Name, t.OfferedLoad/speed)
		}
	case isFar(1 / speed):
		load := exampleLoad(loads)
		w.add("A load of %v will keep about %.2g of these processors busy: "+
			"a load counts work at speed 1, and their mean speed is %.3[3]g. "+
			"For a utilization of %[1]v, set grid.load: %.3[4]g; or give the servers that ran %[5]s a speed of 1.",
			load, load/speed, speed, load*speed, t.Name)
	default:
		checkLastEnd(w, t, slices.Max(loads), speed)
	}
}

// checkLastEnd finds a trace that is short beside its jobs, so that most of a run is spent waiting for the last.
func checkLastEnd(w *warningList, t *world.Trace, load, speed float64) {
	stretch, lastEndS := t.OfferedLoad/load, 0.0
	for _, job := range t.Jobs {
		if int(job.Processors) <= t.Hardware.Processors() {
			lastEndS = max(lastEndS, float64((job.ReleaseS-t.Jobs[0].ReleaseS)*stretch)+t.Hardware.RuntimeS(job)/speed)
		}
	}
	spanS := t.SpanS * stretch
	if utilization := load / speed * spanS / lastEndS; utilization < min(load, 1)/2 {
		w.add("%s: at a load of %v its jobs are released within %s, and the last cannot end before %s, "+
			"so utilization stays under about %.2g. Use a longer trace, widen workload.to_s or max_jobs, "+
			"or leave out the longest jobs with workload.skip_jobs.",
			t.Name, load, formatSpan(spanS), formatSpan(lastEndS), utilization)
	}
}
