package store

import (
	"math/rand/v2"
	"os"
	"testing"

	"github.com/heatsweep/heatsweep/output"
)

func TestScratchGivesBackWhatWasPutInAnyOrder(t *testing.T) {
	const batch = 700 // more than a window
	for _, batches := range []int{3, 1 + inMemoryBytes/int(recordBytes)/batch} {
		s := In(t.TempDir(), output.Build{})
		if err := s.Create(); err != nil {
			t.Fatal(err)
		}
		scratch, err := s.NewScratch(int64(batches * batch))
		if err != nil {
			t.Fatal(err)
		}
		source, values := rand.New(rand.NewPCG(1, 2)), make([]float64, len(metrics))
		last := len(values) - 1
		inShuffledBatches := func(visit func(simulation int64) error) {
			for _, first := range source.Perm(batches) {
				for i := range batch {
					if err := visit(int64(first*batch + i)); err != nil {
						t.Fatal(err)
					}
				}
			}
		}
		inShuffledBatches(func(simulation int64) error {
			values[0], values[last] = float64(simulation), -float64(simulation)
			return scratch.Put(simulation, values)
		})
		inShuffledBatches(func(simulation int64) error {
			err := scratch.Get(simulation, values)
			if values[0] != float64(simulation) || values[last] != -values[0] {
				t.Fatalf("simulation %d has %v", simulation, values)
			}
			return err
		})
		err = scratch.Close()
		if left, _ := os.ReadDir(s.dir); err != nil || len(left) > 0 || (scratch.file != nil) != (batches > 3) {
			t.Errorf("%d batches: closing gave %v and left %v", batches, err, left)
		}
	}
}
