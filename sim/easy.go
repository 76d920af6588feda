package sim

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/heatsweep/heatsweep/sim/internal/queue"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// easy is the discipline with backfilling, [EASY]. The head of the queue has a
// reservation, and whichever job leaves that intact may pass it.
type easy struct {
	s        *Simulator
	line     queue.Line    // finds the head; it still has the jobs that were backfilled
	backlog  queue.Backlog // finds the others
	promises []promise     // of the jobs that have servers, earliest first
	gap      gap

	// Scratch space.
	order  []int32
	values []float64 // by job
	free   []int32   // by server
}

// promise is the time by which a job will have ended.
type promise struct {
	endS  float64
	first int32 // of the job's shares
}

// reservation is when and where the head of the queue can start at the latest, boots aside.
type reservation struct {
	atS    float64
	server int   // or anyServer for a job that spans
	spare  int32 // the processors there that it will not need
}

const anyServer = -1

func (r *reservation) covers(server int) bool { return r.server == anyServer || r.server == server }

// allowance returns how many of a server's free processors a job may keep past
// the reservation. Where that covers all servers, their sum is bounded too.
func (r *reservation) allowance(server int, free int32) int32 {
	if r.covers(server) {
		return min(free, r.spare)
	}
	return free
}

// declaredS is the time that the scheduler is told for a job, at speed 1.
func declaredS(job *workload.Job) float64 {
	if job.Application == workload.NoApplication {
		return max(job.RequestedS, job.RuntimeS)
	}
	return job.RequestedS
}

// estimateS returns how long a job takes at most on a type of server, where
// its frequency stretches it so. It never falls as declaredS or stretch rises.
func (dc *Datacenter) estimateS(application int32, declaredS float64, serverType int32, stretch float64) float64 {
	estimateS := declaredS / dc.types[serverType].Speed
	if application != workload.NoApplication {
		estimateS = max(estimateS, dc.typeDurationS[application][serverType])
	}
	return float64(estimateS * stretch)
}

// reset sorts all jobs in advance, since a job's place in the order depends on nothing but the job.
func (q *easy) reset(s *Simulator) {
	q.s, q.promises, q.free = s, q.promises[:0], append(q.free[:0], s.free...)
	q.order = s.arrivals.appendOrder(q.order[:0])
	if !s.scheduler.Order.IsZero() {
		q.values = slices.Grow(q.values[:0], len(s.jobs))[:len(s.jobs)]
		for _, job := range q.order {
			q.values[job] = s.orderOf(int(job), 0)
		}
		slices.SortStableFunc(q.order, func(a, b int32) int { return cmp.Compare(q.values[a], q.values[b]) })
	}
	q.line.Reset()
	q.backlog.Reset(s.jobs, q.order)
	q.gap.reset(s)
}

func (q *easy) arrive(job int) {
	q.line.Push(job, float64(q.backlog.Rank(job)))
	q.backlog.Add(job, declaredS(&q.s.jobs[job]))
	q.schedule()
}

func (q *easy) complete(freed int32) {
	at := slices.IndexFunc(q.promises, func(p promise) bool { return p.first == freed })
	q.promises = slices.Delete(q.promises, at, at+1)
	q.schedule()
}

// schedule places jobs from the head of the queue until one does not fit, and then backfills.
func (q *easy) schedule() {
	for ; !q.line.Empty(); q.line.Pop() {
		head := q.line.Head()
		if !q.backlog.Has(head) {
			continue
		}
		p, fits := q.s.tryPlace(head)
		if !fits {
			q.backfillBehind(head)
			return
		}
		q.promise(head, p)
	}
}

// promise moves the job that was just placed from the queue to the promises, and returns its promised end.
func (q *easy) promise(index int, p placed) float64 {
	s, job := q.s, &q.s.jobs[index]
	q.backlog.Remove(index)
	estimateS := func(serverType int32) float64 {
		return s.dc.estimateS(job.Application, declaredS(job), serverType, s.governor.stretch)
	}
	longestS, slowestS := 0.0, 0.0
	for serverType := range s.dc.types {
		slowestS = max(slowestS, estimateS(int32(serverType)))
	}
	for share := range s.shares.of(p.first) {
		if longestS = max(longestS, estimateS(s.dc.typeOf[share.server])); longestS == slowestS {
			break
		}
	}
	endS := p.startS + longestS
	at := sort.Search(len(q.promises), func(i int) bool { return q.promises[i].endS > endS })
	q.promises = slices.Insert(q.promises, at, promise{endS, p.first})
	return endS
}

// reserve finds the earliest promised moment at which a job of this width fits.
func (q *easy) reserve(width int32) reservation {
	s := q.s
	free, allFree := q.free, int32(s.allFree)
	copy(free, s.free)
	r := reservation{atS: math.Inf(1), server: anyServer}
	for _, p := range q.promises {
		if p.endS > r.atS {
			break
		}
		for share := range s.shares.of(p.first) {
			free[share.server] += share.processors
			allFree += share.processors
			if r.server == anyServer && free[share.server] >= width {
				r.atS, r.server = p.endS, int(share.server)
			}
		}
		if s.dc.spans(width) && allFree >= width {
			r.atS = p.endS
		}
	}
	r.spare = allFree - width
	if r.server != anyServer {
		r.spare = free[r.server] - width
	}
	return r
}

// backfillBehind places, in the order of the queue, each job that cannot delay the head.
func (q *easy) backfillBehind(head int) {
	s, gap := q.s, &q.gap
	if s.queued < 2 || !q.backlog.AnyWithin(int32(s.allFree)) {
		return
	}
	gap.reservation = q.reserve(s.jobs[head].Processors)
	for s.allFree > 0 {
		gap.measure(head)
		job, found := q.backlog.First(int32(s.allFree), gap) // never the head, which does not fit
		if !found {
			return
		}
		p := gap.fill(job)
		if endS := q.promise(job, p); endS <= gap.atS {
			continue
		}
		for share := range s.shares.of(p.first) {
			if gap.covers(int(share.server)) {
				gap.spare -= share.processors
			}
		}
	}
}
