package sim

import (
	"math"
	"slices"
	"sort"

	"github.com/heatsweep/heatsweep/sim/internal/queue"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// backfill is the state of EASY backfilling.
type backfill struct {
	waiting  queue.Arrivals
	promises []promise // of the running jobs, earliest first

	// Scratch space, by server and by type.
	allowed     []int32
	roomiest    []int32
	freeOfType  []int32
	reservation reservation
}

// promise is the time by which a running job will have ended.
type promise struct {
	endS  float64
	first int32 // the job's shares
}

// reservation is when and where the head of the queue can start at the latest.
type reservation struct {
	atS    float64
	server int   // or anyServer for a job that spans
	spare  int32 // the processors there that it will not need
}

const anyServer = -1

// declaredS is the time that the scheduler is told for a job, at speed 1.
func declaredS(job *workload.Job) float64 {
	if job.Application == workload.NoApplication {
		return max(job.RequestedS, job.RuntimeS)
	}
	return job.RequestedS
}

// promisedEndS returns when a job that started now on a type of server would
// end at the latest. It never falls as declaredS rises.
func (s *Simulator) promisedEndS(application int32, declaredS float64, serverType int32) float64 {
	estimateS := declaredS / s.dc.types[serverType].Speed
	if application != workload.NoApplication {
		estimateS = max(estimateS, s.dc.typeDurationS[application][serverType])
	}
	return s.nowS + estimateS
}

func (s *Simulator) resetBackfill() {
	b := &s.inOrder.easy
	b.waiting.Reset(s.jobs)
	b.promises = b.promises[:0]
	b.allowed = append(b.allowed[:0], s.free...)
	types := len(s.dc.types)
	b.roomiest, b.freeOfType = slices.Grow(b.roomiest[:0], types)[:types], slices.Grow(b.freeOfType[:0], types)[:types]
}

// promise moves a job that has started from the queue to the promises, and returns its promised end.
func (s *Simulator) promise(index int, first int32) float64 {
	b, job := &s.inOrder.easy, &s.jobs[index]
	b.waiting.Remove(index)
	endS := 0.0
	for id := first; id != noShare; id = s.shares.at(id).next {
		endS = max(endS, s.promisedEndS(job.Application, declaredS(job), s.dc.typeOf[s.shares.at(id).server]))
	}
	at := sort.Search(len(b.promises), func(i int) bool { return b.promises[i].endS > endS })
	b.promises = slices.Insert(b.promises, at, promise{endS, first})
	return endS
}

func (b *backfill) forget(first int32) {
	at := slices.IndexFunc(b.promises, func(p promise) bool { return p.first == first })
	b.promises = slices.Delete(b.promises, at, at+1)
}

// reserve finds the earliest promised moment at which a job of this width fits.
func (s *Simulator) reserve(width int32) reservation {
	b := &s.inOrder.easy
	free, allFree := b.allowed, int32(s.allFree)
	copy(free, s.free)
	r := reservation{atS: math.Inf(1), server: anyServer}
	for _, p := range b.promises {
		if p.endS > r.atS {
			break
		}
		for id := p.first; id != noShare; id = s.shares.at(id).next {
			share := s.shares.at(id)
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

// backfillBehind starts, in order of arrival, each job that cannot delay the head.
func (s *Simulator) backfillBehind(head int) {
	b := &s.inOrder.easy
	if s.queued < 2 || !b.waiting.AnyWithin(int32(s.allFree)) {
		return
	}
	b.reservation = s.reserve(s.jobs[head].Processors)
	for s.allFree > 0 {
		job, found := s.nextBackfill()
		if !found {
			return
		}
		first := s.startBackfill(job)
		if s.promise(job, first) <= b.reservation.atS {
			continue
		}
		for id := first; id != noShare; id = s.shares.at(id).next {
			if share := s.shares.at(id); b.reservation.covers(int(share.server)) {
				b.reservation.spare -= share.processors
			}
		}
	}
}

func (r *reservation) covers(server int) bool { return r.server == anyServer || r.server == server }

// allowance returns how many of a server's free processors a job may keep past
// the reservation. Where that covers all servers, their sum is bounded too.
func (r *reservation) allowance(server int, free int32) int32 {
	if r.covers(server) {
		return min(free, r.spare)
	}
	return free
}

// lastingWidths returns the widest job that may run past the reservation on
// one server, and the widest on several.
func (s *Simulator) lastingWidths() (single, spanning int32) {
	r := &s.inOrder.easy.reservation
	for server := range s.dc.typeOf {
		allowance := r.allowance(server, s.free[server])
		single, spanning = max(single, allowance), spanning+allowance
	}
	if r.server == anyServer {
		spanning = min(spanning, r.spare)
	}
	return single, spanning
}

// nextBackfill returns the first waiting job that either leaves the reserved
// processors alone or ends before they are needed. The head is neither.
func (s *Simulator) nextBackfill() (job int, found bool) {
	b := &s.inOrder.easy
	clear(b.roomiest)
	clear(b.freeOfType)
	for server, t := range s.dc.typeOf {
		b.roomiest[t] = max(b.roomiest[t], s.free[server])
		b.freeOfType[t] += s.free[server]
	}
	single, spanning := s.lastingWidths()
	return b.waiting.First(int32(s.allFree), func(width, application int32, declaredS float64) bool {
		spans := s.dc.spans(width)
		if width <= single || (spans && width <= spanning) {
			return true
		}
		inTime := int32(0)
		for t, free := range b.freeOfType {
			if free == 0 || s.promisedEndS(application, declaredS, int32(t)) > b.reservation.atS {
				continue
			}
			if inTime += free; b.roomiest[t] >= width || (spans && inTime >= width) {
				return true
			}
		}
		return false
	})
}

// startBackfill starts a job that nextBackfill found, and returns its first share.
func (s *Simulator) startBackfill(index int) int32 {
	b, job := &s.inOrder.easy, &s.jobs[index]
	_, spanning := s.lastingWidths()
	spans := s.dc.spans(job.Processors)
	// A job that spans runs at the pace of its slowest server, so it must rely
	// either on the allowance everywhere or on ending in time everywhere.
	mayLast, mayHurry := !spans || job.Processors <= spanning, !spans || job.Processors > spanning
	for server, t := range s.dc.typeOf {
		switch {
		case mayHurry && s.promisedEndS(job.Application, declaredS(job), t) <= b.reservation.atS:
			b.allowed[server] = s.free[server]
		case mayLast:
			b.allowed[server] = b.reservation.allowance(server, s.free[server])
		default:
			b.allowed[server] = 0
		}
	}
	if spans {
		return s.startSpanning(index, b.allowed)
	}
	candidates := s.chooser.Candidates.SetAtLeast(b.allowed, job.Processors)
	return s.startOn(index, s.choose(index, job.Processors, candidates))
}
