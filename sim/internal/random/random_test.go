package random

import (
	"math"
	"testing"
)

func TestPurposesHaveTheirOwnStreams(t *testing.T) {
	seen := map[int]bool{}
	for seed := range int64(100) {
		for _, purpose := range []Purpose{Arrivals, Ties} {
			stream := New(seed, purpose)
			seen[stream.Next().Below(math.MaxInt32)] = true
		}
	}
	if len(seen) != 200 {
		t.Errorf("200 streams start with only %d different numbers", len(seen))
	}
}
