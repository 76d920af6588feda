package store

import (
	"math/rand/v2"
	"os"
	"strconv"
	"testing"
)

func TestScratchGivesBackWhatWasPutInAnyOrder(t *testing.T) {
	const batch = 700 // more than a page
	large := 1 + inMemoryBytes/int(recordBytes)/batch
	for _, test := range []struct {
		batches    int
		hasPeriods bool
	}{{3, false}, {3, true}, {large, false}, {large, true}} {
		dir := t.TempDir()
		scratch := NewScratchIn(dir, int64(test.batches*batch))
		source, values := rand.New(rand.NewPCG(1, 2)), make([]float64, len(metrics))
		last := len(values) - 1
		periodsOf := func(simulation int64) PackedPeriods {
			if !test.hasPeriods || simulation%101 != 0 {
				return ""
			}
			return PackedPeriods(strconv.FormatInt(simulation, 10))
		}
		inShuffledBatches := func(visit func(simulation int64) error) {
			for _, first := range source.Perm(test.batches) {
				for i := range batch {
					if err := visit(int64(first*batch + i)); err != nil {
						t.Fatal(err)
					}
				}
			}
		}
		inShuffledBatches(func(simulation int64) error {
			values[0], values[last] = float64(simulation), -float64(simulation)
			return scratch.Put(simulation, values, periodsOf(simulation))
		})
		inShuffledBatches(func(simulation int64) error {
			periods, err := scratch.Get(simulation, values)
			if values[0] != float64(simulation) || values[last] != -values[0] || periods != periodsOf(simulation) {
				t.Fatalf("%+v: simulation %d has %v and the periods %q", test, simulation, values, periods)
			}
			return err
		})
		scratch.Close()
		needsFile := test.batches == large || test.hasPeriods
		if left, _ := os.ReadDir(dir); len(left) > 0 || (scratch.file != nil) != needsFile {
			t.Errorf("%+v: the file is %v, and %v is left", test, scratch.file, left)
		}
	}
}
