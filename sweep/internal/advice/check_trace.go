package advice

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// leastSample is the number of jobs from which one can be called unlike the rest.
const leastSample = 10

var formatSpan = series.FormatSpan

// checkTrace stops at a fault that would make the later checks mislead.
func checkTrace(w *warningList, t *world.Trace, loads []float64) {
	w.Add(warning.Input, t.Warnings...)
	w.Assume(t.Name, t.Assumed...)
	checkValues(w, t, loads)
	if t.ProcessorS == 0 || hasOddUnits(w, t) || hasRunaways(w, t) {
		return
	}
	isThin := hasThinEnds(w, t)
	if !hasGiants(w, t) && !isThin {
		checkTraceLoad(w, t, loads)
	}
}

// workS is 0 for a job that cannot run.
func workS(t *world.Trace, job int) float64 {
	if int(t.Jobs[job].Processors) > t.Hardware.Processors() {
		return 0
	}
	return t.WorkS(t.Jobs[job])
}

// hasOddUnits looks for times in milliseconds, or in a spreadsheet's days since 1900.
func hasOddUnits(w *warningList, t *world.Trace) bool {
	const year2000, year2050, tenYears = 36_526, 54_789, 3653
	if t.Format == trace.Sacct { // whose cells show their units
		return false
	}
	jobs, long, round, sumS, hasFractions := len(t.Jobs), 0, 0, 0.0, false
	for _, job := range t.Jobs {
		if job.RuntimeS > greatestRuntimeS {
			long++
		}
		if job.RuntimeS > 0 && job.RuntimeS == 1000*math.Trunc(job.RuntimeS/1000) {
			round++
		}
		sumS, hasFractions = sumS+t.Hardware.RuntimeS(job), hasFractions || job.ReleaseS != math.Trunc(job.ReleaseS)
	}
	firstS, spanS, meanS := t.Jobs[0].ReleaseS, workload.Span(t.Jobs), sumS/float64(jobs)
	mayBeDays := firstS >= year2000 && firstS+spanS <= year2050 && spanS < tenYears
	switch {
	case mayBeDays && (hasFractions || spanS < float64(jobs) || spanS < meanS/10):
		w.add("%s: the releases lie between %.7g and %.7g, which look like a spreadsheet's dates, "+
			"in days since 1900, and are read as seconds. "+
			"If so, set workload.fields.release: \"COLUMN (days)\".", t.Name, firstS, firstS+spanS)
	case 4*long >= jobs || round == jobs && jobs >= leastSample && meanS > stamp.DayS:
		w.add("%s: the jobs run for %s on average. If its times are in milliseconds, divide them by 1000, "+
			`or for a table set workload.fields: {release: "COLUMN (ms)", runtime: "COLUMN (ms)"}.`,
			t.Name, formatSpan(meanS))
	case t.Format != trace.SWF && jobs >= leastSample && sumS < spanS/100 && spanS > 30*stamp.DayS:
		w.add("%s: the jobs are released over %s, and run for %s in all. If the releases are in milliseconds, "+
			`set workload.fields.release: "COLUMN (ms)".`,
			t.Name, formatSpan(spanS), formatSpan(sumS))
	default:
		return false
	}
	return true
}

// hasRunaways looks for jobs whose end Slurm's database missed, and which so seem to run for ever.
func hasRunaways(w *warningList, t *world.Trace) bool {
	unfinished := map[string]bool{}
	for _, id := range t.Unfinished {
		unfinished[id] = true
	}
	var found []int
	for i, job := range t.Jobs {
		graceS := min(max(job.RequestedS, stamp.HourS), stamp.DayS)
		if job.RequestedS > 0 && job.RuntimeS-job.RequestedS > graceS && unfinished[t.IDs.Of(i)] {
			found = append(found, i)
		}
	}
	if len(found) == 0 {
		return false
	}
	first, others := t.Jobs[found[0]], ""
	if len(found) > 1 {
		others = fmt.Sprintf(", and %d more are far past theirs", len(found)-1)
	}
	w.add("%s: %s is still RUNNING after %s, against a limit of %s%s. That makes %s of the work, "+
		"though Slurm has probably just missed the end (see sacctmgr show runawayjobs). %s",
		t.Name, nameJobs(t, found[:1]), formatSpan(first.RuntimeS), formatSpan(first.RequestedS), others,
		shareOfWork(t, found), howToSkip(t, found))
	return true
}

// hasGiants looks for a few jobs that make most of the work.
func hasGiants(w *warningList, t *world.Trace) bool {
	const mostGiants, leastShare = 5, 0.05
	if len(t.Jobs)-int(t.TooWide) < leastSample {
		return false
	}
	var giants []int
	for job := range t.Jobs {
		if work := workS(t, job); work >= leastShare*t.ProcessorS {
			giants = append(giants, job)
		}
	}
	slices.SortStableFunc(giants, func(a, b int) int { return cmp.Compare(workS(t, b), workS(t, a)) })
	giants = giants[:min(len(giants), mostGiants, max(1, len(t.Jobs)/20))]
	if sumWorkS(t, giants) <= t.ProcessorS/2 {
		return false
	}
	w.add("%s: %s of the work of its %d jobs is in %s, which will decide the load and the energy. %s",
		t.Name, shareOfWork(t, giants), len(t.Jobs), nameJobs(t, giants), howToSkip(t, giants))
	return true
}

func sumWorkS(t *world.Trace, jobs []int) (sumS float64) {
	for _, job := range jobs {
		sumS += workS(t, job)
	}
	return sumS
}

func shareOfWork(t *world.Trace, jobs []int) string {
	return fmt.Sprintf("%.4g%%", math.Floor(10_000*sumWorkS(t, jobs)/t.ProcessorS)/100)
}

// idsOf returns nil unless every job has an ID that a spec can hold as it is.
func idsOf(t *world.Trace, jobs []int) (ids []string) {
	needsQuotes := func(r rune) bool { return r <= ' ' || strings.ContainsRune(`,[]{}"'#`, r) }
	for _, job := range jobs {
		id := t.IDs.Of(job)
		if id == "" || strings.ContainsFunc(id, needsQuotes) {
			return nil
		}
		ids = appendNew(ids, id)
	}
	return ids
}

func nameJobs(t *world.Trace, jobs []int) string {
	noun := "job"
	if len(jobs) > 1 {
		noun = "jobs"
	}
	if ids := idsOf(t, jobs); ids != nil {
		return noun + " " + strings.Join(ids, ", ")
	}
	var times []string
	for _, job := range jobs {
		times = append(times, fmt.Sprintf("%.10g s", t.Jobs[job].ReleaseS+t.CutS))
	}
	return "the " + noun + " released at " + strings.Join(times, ", ")
}

func howToSkip(t *world.Trace, jobs []int) string {
	const mostListed = 20
	ids := idsOf(t, jobs[:min(len(jobs), mostListed)])
	if ids == nil {
		return "If that is not meant, take the rows out of the file."
	}
	return fmt.Sprintf("If that is not meant, add to workload.skip_jobs: [%s].", strings.Join(ids, ", "))
}

// hasThinEnds looks for a few jobs far before or after the rest.
func hasThinEnds(w *warningList, t *world.Trace) bool {
	const effect = "That lowers the offered load, so that a load axis packs the others too tightly, and adds idle time."
	last := len(t.Jobs) - 1
	early := thinJobs(t, func(i int) int { return i })
	if early > 0 {
		fromS := t.Jobs[early].ReleaseS
		w.add("%s has a thin start: its first %s hold only %d of its %d jobs. %s Set workload.from_s: %.0f to cut it off.",
			t.Name, formatSpan(fromS-t.Jobs[0].ReleaseS), early, last+1, effect, math.Floor(fromS+t.CutS))
	}
	late := thinJobs(t, func(i int) int { return last - i })
	if late > 0 {
		toS := t.Jobs[last-late].ReleaseS
		w.add("%s has a thin end: its last %s hold only %d of its %d jobs. %s Set workload.to_s: %.0f to cut it off.",
			t.Name, formatSpan(t.Jobs[last].ReleaseS-toS), late, last+1, effect, math.Floor(toS+t.CutS)+1)
	}
	return early+late > 0
}

// thinJobs returns the number of jobs in a thin end, or 0. nth counts the jobs inwards from that end.
func thinJobs(t *world.Trace, nth func(int) int) (thin int) {
	const (
		mostJobShare   = 0.05
		leastTimeShare = 0.15
		leastThinning  = 10 // the mean gap there, over that between the other jobs
		jobWeight      = 3  // cutting a job must save so many mean gaps
	)
	jobs, spanS := float64(len(t.Jobs)), workload.Span(t.Jobs)
	if jobs < leastSample || spanS < stamp.HourS {
		return 0
	}
	var bestGain, timeShare, workShare, sumS float64
	for cut := 1; float64(cut) <= max(2, mostJobShare*jobs); cut++ {
		sumS += workS(t, nth(cut-1))
		share := math.Abs(t.Jobs[nth(cut)].ReleaseS-t.Jobs[nth(0)].ReleaseS) / spanS
		if gain := share - jobWeight*float64(cut)/jobs; gain > bestGain {
			thin, bestGain, timeShare, workShare = cut, gain, share, sumS/t.ProcessorS
		}
	}
	isSparse := timeShare*(jobs-float64(thin)) >= leastThinning*(1-timeShare)*float64(thin)
	if timeShare < leastTimeShare || timeShare == 1 || !isSparse || workShare > timeShare/2 {
		return 0
	}
	return thin
}

// checkValues tells of plain numbers that look like times on the clock of the releases,
// which a load stretches without them.
func checkValues(w *warningList, t *world.Trace, loads []float64) {
	if len(loads) == 0 {
		return
	}
	for _, v := range t.Values {
		followsReleases := !v.AreDates && strings.HasSuffix(v.Name, "_s")
		for job := 0; followsReleases && job < len(t.Jobs); job++ {
			followsReleases = v.Numbers[job] >= t.Jobs[job].ReleaseS
		}
		if followsReleases {
			w.add("%s: a load stretches the releases, but not the plain numbers of workload.values.%s. "+
				"If they are times such as deadlines, give them as dates or as seconds after the release.", t.Name, v.Name)
		}
	}
}
