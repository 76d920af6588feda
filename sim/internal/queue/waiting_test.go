package queue

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/heatsweep/heatsweep/sim/workload"
)

// someValues has both signs and both zeros. They are few, so that many jobs are equal.
var someValues = []float64{-1e300, -7, -2.5, -2, -1e-300, math.Copysign(0, -1), 0, 1e-300, 2, 2.5, 7, 1e300}

type waiting struct {
	job   int
	width int32
	value float64
}

// drawWaiting numbers the jobs downwards, so that equals cannot come in order by their numbers.
func drawWaiting(random *rand.Rand, turn int) waiting {
	return waiting{10_000 - turn, int32(1 + random.IntN(8)), someValues[random.IntN(len(someValues))]}
}

func byValue(a, b waiting) int { return cmp.Compare(a.value, b.value) }

func TestALineKeepsTheOrderOfAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var line Line
	for range 20 {
		line.Reset()
		var want []waiting
		for turn := range 200 {
			added := drawWaiting(random, turn)
			line.Push(added.job, added.value)
			want = append(want, added)
			slices.SortStableFunc(want, byValue)
			for ; len(want) > 0 && random.IntN(5) < 2; want = want[1:] {
				if line.Head() != want[0].job {
					t.Fatalf("the head is job %d, want %+v", line.Head(), want[0])
				}
				line.Pop()
			}
			if line.Empty() != (len(want) == 0) {
				t.Fatalf("with %d jobs, Empty is %v", len(want), line.Empty())
			}
		}
	}
}

func TestByWidthGivesTheFirstJobThatFits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var queue ByWidth
	for range 20 {
		queue.Reset()
		var want []waiting
		for turn := range 200 {
			added := drawWaiting(random, turn)
			queue.Push(added.job, added.width, added.value)
			want = append(want, added)
			if turn%3 == 0 {
				continue
			}
			space := Space{WidestServer: 4, OnOneServer: int32(random.IntN(5))}
			space.OnAllServers = space.OnOneServer + int32(random.IntN(6))
			slices.SortStableFunc(want, byValue)
			at := slices.IndexFunc(want, func(w waiting) bool {
				return w.width <= space.OnOneServer || (w.width > space.WidestServer && w.width <= space.OnAllServers)
			})
			job, found := queue.Pop(space)
			if found != (at >= 0) || (found && job != want[at].job) {
				t.Fatalf("with %+v: got job %d, %v; want number %d of %+v", space, job, found, at, want)
			}
			if found {
				want = slices.Delete(want, at, at+1)
			}
		}
	}
}

func TestResortedKeepsEqualsAsTheyWereAdded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var queue Resorted
	queue.Add(1)
	queue.Reset()
	var added []waiting
	for turn := range 200 {
		added = append(added, drawWaiting(random, turn))
		queue.Add(added[len(added)-1].job)
		values := map[int]float64{}
		for i := range added {
			added[i].value = drawWaiting(random, 0).value
			values[added[i].job] = added[i].value
		}
		queue.Sort(func(job int) float64 { return values[job] })
		for rank, want := range slices.SortedStableFunc(slices.Values(added), byValue) {
			if queue.Len() != len(added) || queue.At(rank) != want.job || queue.Rank(want.job) != rank {
				t.Fatalf("job %d of %d has rank %d, want %+v", queue.At(rank), queue.Len(), rank, want)
			}
		}
		if at := random.IntN(2 * len(added)); at < len(added) {
			queue.Remove(added[at].job)
			added = slices.Delete(added, at, at+1)
		}
	}
}

// shortAndEven passes the jobs whose area is small enough, and whose number is even.
type shortAndEven struct{ mostArea float64 }

func (s shortAndEven) MayPass(width, application int32, declaredS float64) bool {
	return float64(width+application)*declaredS <= s.mostArea
}

func (shortAndEven) Passes(job int) bool { return job%2 == 0 }

func TestABacklogFindsWhatAWalkWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var backlog Backlog
	for _, count := range []int{200, 1, 17, 64} {
		jobs, order, isWaiting := make([]workload.Job, count), make([]int32, count), make([]bool, count)
		for rank, job := range random.Perm(count) {
			order[rank] = int32(job)
			jobs[job] = workload.Job{
				Processors: int32(1 + random.IntN(4)), Application: int32(random.IntN(2)), RequestedS: float64(1 + random.IntN(9)),
			}
		}
		backlog.Reset(jobs, order)
		for range 2000 {
			changed := random.IntN(count)
			if backlog.Has(changed) != isWaiting[changed] {
				t.Fatalf("job %d is waiting: %v, want %v", changed, backlog.Has(changed), isWaiting[changed])
			}
			if isWaiting[changed] {
				backlog.Remove(changed)
			} else {
				backlog.Add(changed, jobs[changed].RequestedS)
			}
			isWaiting[changed] = !isWaiting[changed]

			width, from, test := int32(random.IntN(5)), random.IntN(count), shortAndEven{float64(random.IntN(20))}
			isWithin := func(job int32) bool { return isWaiting[job] && jobs[job].Processors <= width }
			at := slices.IndexFunc(order[from:], func(index int32) bool {
				job := jobs[index]
				return isWithin(index) && test.MayPass(job.Processors, job.Application, job.RequestedS) && test.Passes(int(index))
			})
			job, found := backlog.First(width, int32(from), test)
			if found != (at >= 0) || (found && int(backlog.Rank(job)) != from+at) {
				t.Fatalf("from rank %d: got job %d, %v; want the one %d ranks on", from, job, found, at)
			}
			if want := slices.ContainsFunc(order, isWithin); backlog.AnyWithin(width) != want {
				t.Fatalf("some job is within %d processors: %v, want %v", width, !want, want)
			}
		}
	}
}
