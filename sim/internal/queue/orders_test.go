package queue

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Few distinct times make equals span several pieces.
func TestPromisesKeepTheOrderOfAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var promises Promises
	for _, times := range []int{3, 40, 100_000} {
		promises.Reset()
		var want []Promise
		for id := range int32(3000) {
			added := Promise{EndS: float64(random.IntN(times)), ID: id}
			promises.Add(added)
			want = append(want, added)
			for len(want) > 0 && random.IntN(3000) < int(id)*2/3 { // so that the list grows, and then empties
				at := random.IntN(len(want))
				promises.Remove(want[at].ID)
				want = slices.Delete(want, at, at+1)
			}
			if id%10 != 0 {
				continue
			}
			slices.SortStableFunc(want, func(a, b Promise) int { return cmp.Compare(a.EndS, b.EndS) })
			if !slices.EqualFunc(slices.Collect(promises.All), want, func(a *Promise, b Promise) bool { return *a == b }) {
				t.Fatalf("with %d times, the order is wrong after promise %d", times, id)
			}
		}
	}
}

func TestBatchesComeByTimeAndThenByServer(t *testing.T) {
	const servers = 300
	random := rand.New(rand.NewPCG(1, 2))
	var batches Batches
	batches.Reset(servers)
	dueS, nowS := map[int]float64{}, 0.0
	for range 200 {
		for _, server := range random.Perm(servers)[:40] {
			if _, has := dueS[server]; !has {
				dueS[server] = nowS + float64(1+random.IntN(3))
				batches.Push(dueS[server], kernel.GroupOf(server))
			}
		}
		nowS = slices.Min(slices.Collect(maps.Values(dueS)))
		want := slices.DeleteFunc(slices.Sorted(maps.Keys(dueS)), func(server int) bool { return dueS[server] > nowS })
		var got []int
		nextS := batches.NextS()
		batches.PopAll(func(g kernel.Group) {
			for server := range g.All {
				got = append(got, server)
				delete(dueS, server)
			}
		})
		if nextS != nowS || !slices.Equal(got, want) {
			t.Fatalf("got %v at %v s, want %v at %v s", got, nextS, want, nowS)
		}
	}
}
