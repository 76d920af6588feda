package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

// garbagePercent is by how much the heap may outgrow what is live, once garbage has been collected for the first time.
var garbagePercent atomic.Int64

// delayFirstCollection lets the heap reach some 36 MB, and not 4, before garbage is first
// collected. A small sweep then ends without a collection, and a fifth sooner.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		garbagePercent.Store(int64(debug.SetGCPercent(900)))
		runtime.AddCleanup(new([64]byte), func(struct{}) { debug.SetGCPercent(int(garbagePercent.Load())) }, struct{}{})
	}
}

// collectOften saves memory, in work whose time hardly depends on the collector.
// It must come before the first collection.
func collectOften() { garbagePercent.Store(50) }

// collectBefore has garbage collected in time for a limit at which the process would be killed.
func collectBefore(limitBytes int64) {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(limitBytes / 4 * 3) // the program's code and Slurm's own process count too
	}
}
