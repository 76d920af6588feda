package sim

import (
	"math"
	"slices"
	"sort"

	"github.com/heatsweep/heatsweep/sim/workload"
)

// easy is the discipline with backfilling, [EASY]. The head of the queue has a
// reservation, and whichever job leaves that intact may pass it.
type easy struct {
	s        *Simulator
	promises []promise // of the jobs that have servers, earliest first
	gap      gap

	free []int32 // scratch space, by server
}

// promise is the time by which a job will have ended.
type promise struct {
	endS, powerW float64
	first        int32 // of the job's shares
}

// reservation is when and where the head of the queue can start at the latest, boots aside.
type reservation struct {
	atS    float64
	server int     // or anyServer for a job that spans
	spare  int32   // the processors there that it will not need
	spareW float64 // and the watts, which are infinite with no cap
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

func (q *easy) reset(s *Simulator) {
	q.s, q.promises, q.free = s, q.promises[:0], append(q.free[:0], s.free...)
	s.line.reset(s)
	q.gap.reset(s)
}

func (q *easy) arrive(job int) {
	q.s.line.add(job)
	q.pass()
}

func (q *easy) complete(freed int32) {
	at := slices.IndexFunc(q.promises, func(p promise) bool { return p.first == freed })
	q.promises = slices.Delete(q.promises, at, at+1)
	q.pass()
}

// pass places jobs from the head of the queue until one does not fit, and then backfills.
func (q *easy) pass() {
	s := q.s
	s.line.beginPass()
	for s.queued > 0 {
		head := s.line.head()
		p, fits := s.admit(head, nil)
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
	s.line.remove(index)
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
	q.promises = slices.Insert(q.promises, at, promise{endS, p.powerW, p.first})
	return endS
}

// reserve finds the earliest moment, now or a promised end, at which a job of this width has processors.
func (q *easy) reserve(width int32) reservation {
	s := q.s
	free, allFree := q.free, int32(s.allFree)
	copy(free, s.free)
	r := reservation{atS: math.Inf(1), server: anyServer, spareW: math.Inf(1)}
	if s.budget.isOn { // otherwise the job would have started
		if server := slices.IndexFunc(free, func(f int32) bool { return f >= width }); server >= 0 {
			r.atS, r.server = s.nowS, server
		} else if s.dc.spans(width) && allFree >= width {
			r.atS = s.nowS
		}
	}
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

// awaitWatts puts a reservation off until, by the promises, the head passes the cap too. If it never would, nothing is reserved.
func (q *easy) awaitWatts(head int, r *reservation) {
	b, ahead := &q.s.budget, q.promises
	own, committedW, firstS := q.s.ownPace(head), b.committedW, r.atS
	for {
		for ; len(ahead) > 0 && ahead[0].endS <= r.atS; ahead = ahead[1:] {
			committedW -= ahead[0].powerW
			if ahead[0].endS > firstS {
				r.spare += q.covered(r, ahead[0].first)
			}
		}
		nextS := math.Inf(1)
		if len(ahead) > 0 {
			nextS = ahead[0].endS
		}
		if atS, c := b.earliest(head, own, r.atS, committedW); atS < nextS {
			r.atS, r.spareW = atS, b.spareW(c, atS, committedW)
			return
		}
		if r.atS = nextS; math.IsInf(nextS, 1) {
			return
		}
	}
}

// covered returns how many processors a job holds on the servers of a reservation.
func (q *easy) covered(r *reservation, first int32) (processors int32) {
	for share := range q.s.shares.of(first) {
		if r.covers(int(share.server)) {
			processors += share.processors
		}
	}
	return processors
}

// backfillBehind places, in the order of the queue, each job that cannot delay the head.
func (q *easy) backfillBehind(head int) {
	s, gap := q.s, &q.gap
	if s.queued < 2 || !s.line.mayFit() {
		return
	}
	gap.reservation = q.reserve(s.jobs[head].Processors)
	if s.budget.isOn {
		q.awaitWatts(head, &gap.reservation)
	}
	for rank := int32(0); s.allFree > 0; {
		gap.measure(head)
		job, next, found := s.line.first(rank, gap) // never the head, which does not fit
		if !found {
			return
		}
		offer := gap.offerTo(job)
		p, _ := s.admit(job, &offer) // it has just passed
		if endS := q.promise(job, p); endS > gap.atS {
			gap.spare -= q.covered(&gap.reservation, p.first)
			gap.spareW -= p.powerW
		}
		if !s.governor.isFormula { // which may give an earlier job another frequency now
			rank = next
		}
	}
}
