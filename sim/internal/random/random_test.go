package random

import (
	"math"
	"testing"
)

func TestLogAgreesWithTheStandardLibrary(t *testing.T) {
	const tolerance = 1e-15 // a few units in the last place
	for x := 1.0; x > 0x1p-54; x *= 0.9993 {
		if got, want := log(x), math.Log(x); math.Abs(got-want) > tolerance*math.Abs(want) {
			t.Fatalf("log(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestPurposesHaveTheirOwnStreams(t *testing.T) {
	seen := map[int]bool{}
	for seed := range int64(100) {
		for _, purpose := range []Purpose{Arrivals, Ties} {
			stream := New(seed, purpose)
			seen[stream.Below(math.MaxInt32)] = true
		}
	}
	if len(seen) != 200 {
		t.Errorf("200 streams start with only %d different numbers", len(seen))
	}
}
