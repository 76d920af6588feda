package sim_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sim/workload"
)

// naiveCap follows the rules of the cap word for word, on one pool of processors that draw 10 W each.
// It walks the whole queue, and looks at every row of the limit.
type naiveCap struct {
	jobs           []workload.Job
	uses           []float64
	limit          limit
	queue          sim.Queue
	order          func(job workload.Job, nowS float64) float64
	processors     int32
	idleW, slowest float64

	nowS             float64
	waiting, running []int
	startsS, shares  []float64 // by job; the start of a rejected job is -1
	reservedS        []float64 // the earliest reservation that each job has had
}

func (n *naiveCap) claimW(j int, share float64) float64 {
	return 10 * float64(n.jobs[j].Processors) * n.uses[j] * share * share
}

func (n *naiveCap) estimateS(j int, share float64) float64 {
	return max(n.jobs[j].RuntimeS, n.jobs[j].RequestedS) * (1 + (1/share - 1))
}

func (n *naiveCap) endS(j int) float64 {
	return n.startsS[j] + n.jobs[j].RuntimeS*(1+(1/n.shares[j]-1))
}

func (n *naiveCap) promisedS(j int) float64 { return n.startsS[j] + n.estimateS(j, n.shares[j]) }

// passes returns the highest frequency at which a job would start beside others, or 0, and what it would leave.
func (n *naiveCap) passes(j int, atS float64, others []int) (share, spareW float64, spare int32) {
	committedW, spare := n.idleW, n.processors-n.jobs[j].Processors
	for _, other := range others {
		committedW, spare = committedW+n.claimW(other, n.shares[other]), spare-n.jobs[other].Processors
	}
	for step := 20.0; spare >= 0 && step/20 >= n.slowest; step-- {
		share = step / 20
		if spareW = (1+1e-9)*n.limit.least(atS, atS+n.estimateS(j, share)) - committedW - n.claimW(j, share); spareW >= 0 {
			return share, spareW, spare
		}
	}
	return 0, 0, 0
}

// timesAhead returns now, and the rows until a whole cycle after fromS.
func (n *naiveCap) timesAhead(fromS float64) (timesS []float64) {
	for atS := n.nowS; atS <= fromS+float64(len(n.limit.watts))*n.limit.stepS; atS = n.limit.nextRowS(atS) {
		timesS = append(timesS, atS)
	}
	return timesS
}

func (n *naiveCap) isHopeless(j int) bool {
	return !slices.ContainsFunc(n.timesAhead(n.nowS), func(atS float64) bool {
		share, _, _ := n.passes(j, atS, nil)
		return share > 0
	})
}

func (n *naiveCap) reserve(head int) (atS, spareW float64, spare int32) {
	timesS := []float64{n.nowS}
	for _, j := range n.running {
		timesS = append(timesS, n.promisedS(j))
	}
	for _, atS := range slices.Sorted(slices.Values(append(timesS, n.timesAhead(slices.Max(timesS))...))) {
		holding := slices.DeleteFunc(slices.Clone(n.running), func(j int) bool { return n.promisedS(j) <= atS })
		if share, spareW, spare := n.passes(head, atS, holding); share > 0 {
			n.reservedS[head] = min(n.reservedS[head], atS)
			return atS, spareW, spare
		}
	}
	return math.Inf(1), 0, 0
}

func (n *naiveCap) start(j int, share float64) {
	n.startsS[j], n.shares[j], n.running = n.nowS, share, append(n.running, j)
	n.waiting = slices.DeleteFunc(n.waiting, func(other int) bool { return other == j })
}

func (n *naiveCap) pass() {
	isBlocked, atS, spareW, spare := false, math.Inf(1), 0.0, int32(0)
	for _, j := range slices.SortedStableFunc(slices.Values(n.waiting), func(a, b int) int {
		return cmp.Compare(n.order(n.jobs[a], n.nowS), n.order(n.jobs[b], n.nowS))
	}) {
		switch share, _, _ := n.passes(j, n.nowS, n.running); {
		case share == 0 && n.queue == sim.FCFS:
			return
		case share == 0 && n.queue == sim.EASY && !isBlocked:
			isBlocked = true
			atS, spareW, spare = n.reserve(j)
		case share == 0:
		case n.nowS+n.estimateS(j, share) <= atS:
			n.start(j, share)
		case n.jobs[j].Processors <= spare && n.claimW(j, share) <= spareW:
			spare, spareW = spare-n.jobs[j].Processors, spareW-n.claimW(j, share)
			n.start(j, share)
		}
	}
}

func (n *naiveCap) run() {
	count := len(n.jobs)
	n.startsS, n.shares = slices.Repeat([]float64{-1}, count), make([]float64, count)
	n.reservedS = slices.Repeat([]float64{math.Inf(1)}, count)
	for next, rowS := 0, n.limit.nextRowS(0); next < count || len(n.running)+len(n.waiting) > 0; {
		endS, releaseS := math.Inf(1), math.Inf(1)
		if slices.SortStableFunc(n.running, func(a, b int) int { return cmp.Compare(n.endS(a), n.endS(b)) }); len(n.running) > 0 {
			endS = n.endS(n.running[0])
		}
		if next < count {
			releaseS = n.jobs[next].ReleaseS
		}
		n.nowS = min(endS, rowS, releaseS)
		isArrival := releaseS < min(endS, rowS)
		switch {
		case isArrival:
			n.waiting, next = append(n.waiting, next), next+1
		case endS == n.nowS:
			n.running = n.running[1:]
		default:
			rowS = n.limit.nextRowS(rowS)
		}
		n.waiting = slices.DeleteFunc(n.waiting, n.isHopeless)
		if !isArrival || n.queue != sim.SJF {
			n.pass()
		} else if share, _, _ := n.passes(next-1, n.nowS, n.running); share > 0 {
			n.start(next-1, share)
		}
	}
}

func TestTheCapEqualsANaiveVersion(t *testing.T) {
	orders := []struct {
		text  string
		value func(workload.Job, float64) float64
	}{
		{"0", func(workload.Job, float64) float64 { return 0 }},
		{"-processors", func(j workload.Job, _ float64) float64 { return -float64(j.Processors) }},
		{"(release_s - now_s) * processors", func(j workload.Job, nowS float64) float64 {
			return (j.ReleaseS - nowS) * float64(j.Processors)
		}},
	}
	reserved := 0
	rapid.Check(t, func(t *rapid.T) {
		const processors = 12
		s := scenario{room: plainRoom(1, processors), jobs: drawJobs(t, processors)}
		s.jobs = s.jobs[:min(len(s.jobs), 25)]
		isPool := rapid.Bool().Draw(t, "one processor a server")
		for i := range s.jobs {
			if s.jobs[i].Application = workload.NoApplication; isPool { // where only a job that spans reserves from the pool
				s.room, s.jobs[i].Processors = plainRoom(processors, 1), max(2, s.jobs[i].Processors)
			}
		}
		order := rapid.SampledFrom(orders).Draw(t, "order")
		n := naiveCap{
			jobs: s.jobs, uses: s.drawIntensity(t), limit: drawLimit(t, s.idleW(), s.idleW()+10*processors), order: order.value,
			processors: processors, idleW: s.idleW(), slowest: rapid.SampledFrom([]float64{1, 0.7}).Draw(t, "slowest"),
		}
		s.scheduler.Heuristic, s.scheduler.Order = heuristic("uniform"), orderFormula(order.text)
		s.scheduler.Frequency, s.scheduler.Cap = sim.Frequency{Alpha: 2, Beta: 1}, sim.Cap{LimitW: n.limit.signal(), LeastFrequency: n.slowest}
		for n.queue = sim.SJF; n.queue <= sim.EASY; n.queue++ {
			s.scheduler.Queue = n.queue
			got := slices.Repeat([]float64{-1}, len(s.jobs))
			for _, a := range s.runUnlessStuck(t).allocations {
				got[a.Job] = a.StartS
			}
			if n.run(); !slices.Equal(got, n.startsS) {
				t.Fatalf("under queue %d the starts are\n%v, want\n%v", n.queue, got, n.startsS)
			}
		}
		for job, reservedS := range n.reservedS {
			if order.text == "0" && !math.IsInf(reservedS, 1) {
				if reserved++; n.startsS[job] < 0 || n.startsS[job] > reservedS {
					t.Fatalf("job %d had a reservation for %v s, and started at %v s", job, reservedS, n.startsS[job])
				}
			}
		}
	})
	if reserved == 0 {
		t.Error("no job ever had a reservation")
	}
}
