package trace

import (
	"bytes"
	"cmp"
	"hash/fnv"
	"maps"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// runList makes one job of the rows that are about one run. Slurm's database tells runs apart
// by cluster, ID and submit time, which a requeue renews.
type runList struct {
	*collector
	listed  []listedRun        // for each job
	latest  map[uint64]int32   // by a hash of cluster and ID, the job of its run that was listed last
	earlier map[runKey]int32   // the other runs
	periods map[int32][]period // of the runs that were listed more than once
	parts   []component

	overlaps     int // runs during another run with their ID
	firstOverlap string
}

type runKey struct {
	idHash  uint64
	submitS float64
}

type listedRun struct {
	submitS      float64
	period       period
	isUnfinished bool
}

// period is the part of a run that one row covers. sacct --truncate cuts a run at the ends of the listing.
type period struct{ startS, endS, runtimeS float64 }

// component is a part of a heterogeneous job, such as 17+1.
type component struct {
	leaderHash uint64
	job        int32
}

func newRunList(c *collector) runList {
	return runList{collector: c, latest: map[uint64]int32{}, earlier: map[runKey]int32{}, periods: map[int32][]period{}}
}

func hashOf(cluster, id []byte) uint64 {
	hash := fnv.New64a()
	for _, part := range [...][]byte{cluster, {'|'}, id} {
		_, _ = hash.Write(part) // never fails
	}
	return hash.Sum64()
}

func periodOf(run *sacctRun, runtimeS float64) period {
	p, spanS := period{run.startS, run.endS, runtimeS}, runtimeS+max(run.suspendedS, 0)
	switch {
	case p.startS == unknownTime && p.endS != unknownTime:
		p.startS = p.endS - spanS
	case p.endS <= p.startS:
		p.endS = p.startS + spanS
	}
	return p
}

// add reports whether the row is the first of a run that is kept.
func (l *runList) add(job record, run *sacctRun) (isNew bool, err error) {
	hash, listed := hashOf(run.cluster, run.id), listedRun{run.submitS, periodOf(run, job.runtimeS), run.isUnfinished}
	latest, hasRun := l.latest[hash]
	if hasRun && job.runtimeS <= maxSeconds {
		same, repeats := l.earlier[runKey{hash, run.submitS}]
		if l.listed[latest].submitS == run.submitS {
			same, repeats = latest, true
		}
		if repeats {
			l.addPeriod(same, listed)
			return false, nil
		}
	}
	if kept, err := l.collector.add(job); !kept {
		return false, err
	}
	index := int32(len(l.listed))
	l.listed = append(withRoom(l.listed, 1), listed)
	if len(run.id) == 0 {
		return true, nil
	}
	l.latest[hash] = index
	if hasRun {
		l.earlier[runKey{hash, l.listed[latest].submitS}] = latest
		l.countRerun(run.id, l.listed[latest].period, listed.period)
	}
	if leader, _, isPart := bytes.Cut(run.id, []byte("+")); isPart {
		l.parts = append(l.parts, component{hashOf(run.cluster, leader), index})
	}
	return true, nil
}

func (l *runList) addPeriod(job int32, again listedRun) {
	first := &l.listed[job]
	first.isUnfinished = first.isUnfinished && again.isUnfinished
	if again.period == first.period || again.period.runtimeS <= 0 {
		l.counts[duplicate]++
		return
	}
	if l.options.Recorded && again.period.startS < first.period.startS { // the listings were joined out of order
		waits := l.extras.columns[extraWait]
		waits[job] = min(waits[job], l.extras.next[extraWait])
	}
	if l.periods[job] == nil {
		l.periods[job] = []period{first.period}
	}
	l.periods[job] = append(l.periods[job], again.period)
}

func (l *runList) countRerun(id []byte, a, b period) {
	const slackS = 60 // between the clocks of a cluster
	l.counts[rerun]++
	if min(a.startS, b.startS) != unknownTime && min(a.endS, b.endS)-max(a.startS, b.startS) > slackS {
		l.overlaps++
		if l.overlaps == 1 {
			l.firstOverlap = string(id)
		}
	}
}

// finish joins the periods of each run, and then the components of each heterogeneous job.
func (l *runList) finish() error {
	for _, job := range slices.Sorted(maps.Keys(l.periods)) {
		l.Jobs[job].RuntimeS = l.joinPeriods(l.periods[job])
	}
	if err := l.joinComponents(); err != nil {
		return err
	}
	for job, listed := range l.listed {
		if listed.isUnfinished && l.Jobs[job].Processors > 0 {
			l.counts[stillRunning]++
			l.Unfinished = append(l.Unfinished, l.IDs.Of(job))
		}
	}
	if l.overlaps > 0 {
		l.warn("%d jobs, the first being %s, ran at the same time as another with their ID, and both are kept. "+
			"If listings of several clusters were joined, add Cluster to sacct's --format; "+
			"if of several time zones, export them all with TZ=UTC", l.overlaps, text.Quote(l.firstOverlap))
	}
	return l.dropJoined()
}

// joinPeriods returns the run time of periods that may overlap, of which no second counts twice.
func (l *runList) joinPeriods(periods []period) (runtimeS float64) {
	slices.SortFunc(periods, func(a, b period) int {
		return cmp.Or(cmp.Compare(a.startS, b.startS), cmp.Compare(b.runtimeS, a.runtimeS), cmp.Compare(b.endS, a.endS))
	})
	runtimeS, endS := periods[0].runtimeS, periods[0].endS
	for _, p := range periods[1:] {
		if p.endS <= endS || p.startS == periods[0].startS {
			l.counts[duplicate]++
			continue
		}
		l.counts[joinedPart]++
		runtimeS, endS = runtimeS+max(p.runtimeS-max(endS-p.startS, 0), 0), p.endS
	}
	return runtimeS
}

// joinComponents makes a job as wide as its components together.
func (l *runList) joinComponents() error {
	const slackS = 60 // components are submitted one after the other
	submitS := func(c component) float64 { return l.listed[c.job].submitS }
	slices.SortStableFunc(l.parts, func(a, b component) int {
		return cmp.Or(cmp.Compare(a.leaderHash, b.leaderHash), cmp.Compare(submitS(a), submitS(b)))
	})
	var first component
	joined := map[string]bool{}
	for i, part := range l.parts {
		id := l.IDs.Of(int(part.job))
		if i == 0 || part.leaderHash != first.leaderHash || submitS(part) > submitS(first)+slackS || joined[id] {
			first, joined = part, map[string]bool{id: true}
			l.IDs.cutAt(int(part.job), '+')
			continue
		}
		joined[id] = true
		whole, other := &l.Jobs[first.job], &l.Jobs[part.job]
		width := float64(whole.Processors) + float64(other.Processors)
		if width > maxProcessors {
			return l.fileErrorf("job %s is over the limit of %.0f processors", text.Quote(id), maxProcessors)
		}
		// Where components end apart, this mean keeps their processor-seconds.
		whole.RuntimeS += (other.RuntimeS - whole.RuntimeS) * float64(other.Processors) / width
		whole.RequestedS = max(whole.RequestedS, other.RequestedS)
		whole.Processors, other.Processors = int32(width), 0
		l.joinNodes(first.job, part.job)
		l.counts[joinedPart]++
	}
	return nil
}
