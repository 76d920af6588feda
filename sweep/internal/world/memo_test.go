package world

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"
)

func TestMemoComputesOnceAndForgetsTheOldest(t *testing.T) {
	m := newMemo[int](4000, func(int) int { return 1000 })
	var calls atomic.Int32
	get := func(key int) {
		if value, err := m.get(key, func() (int, error) { calls.Add(1); return -key, nil }); value != -key || err != nil {
			t.Errorf("key %d gave %d, %v", key, value, err)
		}
	}
	var workers sync.WaitGroup
	for range 8 {
		workers.Go(func() { get(1) })
	}
	workers.Wait()
	for _, step := range []struct{ key, wantCalls int }{{1, 1}, {2, 2}, {3, 3}, {1, 3}, {4, 4}, {2, 4}, {1, 5}} {
		if get(step.key); int(calls.Load()) != step.wantCalls {
			t.Fatalf("%d calls after key %d, want %d", calls.Load(), step.key, step.wantCalls)
		}
	}
	if _, err := m.get(9, func() (int, error) { return 0, errors.New("cancelled") }); err == nil {
		t.Error("the failure was lost")
	}
	get(9)
}
