// Package gauge tells how far some work has come, by the share of its expected time that is behind it.
package gauge

import (
	"context"
	"sync"
)

// Gauge sums what tasks have done. Goroutines may share it, and nil is one that nobody watches.
type Gauge struct {
	mutex            sync.Mutex
	report           func(share float64)
	expectedS, doneS float64
}

type key struct{}

// With returns a context whose work is reported to a function, by one goroutine at a time.
func With(ctx context.Context, report func(share float64)) context.Context {
	return context.WithValue(ctx, key{}, &Gauge{report: report})
}

// From returns the gauge of a context, or nil.
func From(ctx context.Context) *Gauge {
	g, _ := ctx.Value(key{}).(*Gauge)
	return g
}

// Start begins again, with work that is expected to take so long.
func (g *Gauge) Start(expectedS float64) {
	if g != nil {
		g.mutex.Lock()
		defer g.mutex.Unlock()
		g.expectedS, g.doneS = expectedS, 0
	}
}

// Task is a part of the work, for one goroutine.
type Task struct {
	gauge            *Gauge
	expectedS, share float64
}

// Task begins a part that is expected to take so long.
func (g *Gauge) Task(expectedS float64) *Task { return &Task{gauge: g, expectedS: expectedS} }

// Reach says that a share of the task is done.
func (t *Task) Reach(share float64) {
	g := t.gauge
	if g == nil || share <= t.share {
		return
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.doneS, t.share = g.doneS+float64((share-t.share)*t.expectedS), share
	if g.expectedS > 0 {
		g.report(min(g.doneS/g.expectedS, 1))
	}
}
