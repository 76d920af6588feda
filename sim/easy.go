package sim

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
	"github.com/heatsweep/heatsweep/sim/internal/queue"
)

// easy is the discipline with backfilling, [EASY]. The head of the queue has a
// reservation, and whichever job leaves that intact may pass it.
type easy struct {
	s        *Simulator
	promises queue.Promises // of the jobs that have servers, known by their first shares
	gap      gap

	// Scratch space.
	freed   []int32 // by server; all 0 between uses
	touched []int32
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

func (q *easy) reset(s *Simulator) {
	q.s, q.freed = s, kernel.Unshared(q.freed, len(s.free))
	q.promises.Reset()
	s.line.reset(s)
	q.gap.reset(s)
}

func (q *easy) arrive(job int) {
	if q.s.queued == 1 && !q.s.line.resorts { // it is alone, and need not join the line if it fits
		if p, fits := q.s.admit(job, nil); fits {
			q.promise(job, p)
		} else {
			q.s.line.add(job)
		}
		return
	}
	q.s.line.add(job)
	q.pass()
}

func (q *easy) complete(freed int32) {
	q.promises.Remove(freed)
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
		s.line.remove(head)
		q.promise(head, p)
	}
}

// promise notes by when the job that was just placed will end, and returns that.
func (q *easy) promise(index int, p placed) float64 {
	s, job := q.s, &q.s.jobs[index]
	estimateS := func(serverType int32) float64 {
		return s.dc.estimateS(job.Application, declaredS(job), serverType, s.governor.stretch)
	}
	longestS, slowestS := 0.0, 0.0
	for serverType := range s.dc.types {
		slowestS = max(slowestS, estimateS(int32(serverType)))
	}
	for share := range s.shares.of(p.first) {
		longestS = max(longestS, estimateS(s.dc.typeOf[share.server]))
		if longestS == slowestS {
			break
		}
	}
	endS := p.startS + longestS
	q.promises.Add(queue.Promise{EndS: endS, PowerW: p.powerW, Processors: job.Processors, ID: p.first})
	return endS
}

// reserve finds the earliest moment, now or a promised end, at which a job of this width has processors.
func (q *easy) reserve(width int32) reservation {
	s := q.s
	r := reservation{atS: math.Inf(1), server: anyServer, spare: int32(s.allFree) - width, spareW: math.Inf(1)}
	if !s.dc.spans(width) {
		q.reserveServer(width, &r)
		return r
	}
	if r.spare >= 0 { // only a cap holds it back
		r.atS = s.nowS
	}
	for p := range q.promises.All {
		if p.EndS > r.atS {
			break
		}
		r.spare += p.Processors
		if r.spare >= 0 {
			r.atS = p.EndS
		}
	}
	return r
}

// reserveServer does the same for a job that needs one server. Of those that one job frees, it takes its last pick.
func (q *easy) reserveServer(width int32, r *reservation) {
	s := q.s
	if s.budget.isOn { // otherwise the job would have started
		if server := slices.IndexFunc(s.free, func(free int32) bool { return free >= width }); server >= 0 {
			r.atS, r.server = s.nowS, server
		}
	}
	touched := q.touched[:0]
	for p := range q.promises.All {
		if p.EndS > r.atS {
			break
		}
		for share := range s.shares.of(p.ID) { // one server stands for a group, as they are whole and alike
			q.freed[share.server] += share.processors
			touched = append(touched, share.server)
			if r.server == anyServer && s.free[share.server]+q.freed[share.server] >= width {
				r.atS, r.server = p.EndS, int(share.server)
			}
		}
	}
	r.spare, q.touched = s.free[r.server]+q.freed[r.server]-width, touched
	for _, server := range touched {
		q.freed[server] = 0
	}
}

// awaitWatts puts a reservation off until, by the promises, the head passes the cap too.
// If it never would, the reservation's time is infinite, and so holds no job back.
func (q *easy) awaitWatts(head int, r *reservation) {
	b := &q.s.budget
	own, committedW, firstS := q.s.ownPace(head), b.committedW, r.atS
	limit := b.limitAt(r.atS)
	// putOff moves the reservation to the first time before nextS at which the head passes, or else to nextS.
	putOff := func(nextS float64) (passes bool) {
		atS, c := b.earliest(&limit, head, own, interval{r.atS, nextS}, committedW)
		r.atS = atS
		if atS < nextS {
			limit.At(atS)
			r.spareW = float64(limit.Least(atS+c.lengthS)*capTolerance) - committedW - c.powerW
		}
		return atS < nextS
	}
	// It cannot pass sooner than in an empty room, which saves trying the promises until then.
	r.atS, _ = b.earliest(&limit, head, own, interval{r.atS, math.Inf(1)}, b.idleW)
	if math.IsInf(r.atS, 1) {
		return
	}
	for p := range q.promises.All {
		if p.EndS > r.atS {
			if passes := putOff(p.EndS); passes {
				return
			}
		}
		committedW -= p.PowerW
		if p.EndS > firstS { // earlier ends are in r.spare already
			r.spare += q.covered(r, p.ID, p.Processors)
		}
	}
	putOff(math.Inf(1))
}

// covered returns how many of a job's processors are on the servers of a reservation.
func (q *easy) covered(r *reservation, first, width int32) (processors int32) {
	if r.server == anyServer {
		return width
	}
	for share := range q.s.shares.of(first) {
		if share.group().Has(r.server) {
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
		gap.refresh(head)
		job, next, found := s.line.first(rank, gap) // never the head, which does not fit
		if !found {
			return
		}
		p, _ := s.admit(job, gap.offerTo(job)) // it has just passed
		s.line.remove(job)
		if endS := q.promise(job, p); endS > gap.atS {
			gap.spare -= q.covered(&gap.reservation, p.first, s.jobs[job].Processors)
			gap.spareW -= p.powerW
		}
		if !s.governor.isFormula { // which may give an earlier job another frequency now
			rank = next
		}
	}
}
