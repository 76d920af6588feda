package world

import (
	"math"

	"github.com/heatsweep/heatsweep/sweep/internal/input/series"
	"github.com/heatsweep/heatsweep/sweep/internal/input/trace"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// The terms of the expected peak of resident memory, in bytes, with the garbage
// that Go lets stand. They are measured on whole commands.
const (
	programBytes      = 28e6
	runBytes          = 1500 // for each run that is being saved or merged
	mostBufferedBytes = 1e8
	tracedJobBytes    = 120 // as it is read
	sacctJobBytes     = 270 // whose reader also keeps the runs that it has seen
	simulatedJobBytes = 70
	jobRowBytes       = 170
	timelineRowBytes  = 220 // about twice a sim.Sample
	detailFileBytes   = 6e6
	// The pages of a built-in room's matrix that hold only zeros are never touched, unless they are used again.
	builtInSlotBytes = 28e3
	fileEntryBytes   = 28
	// With no heat model: for each server of the datacenter and its placement, and in each worker.
	unheatedServerBytes, simulatedServerBytes = 500, 150
)

// Memory is the expected peak of a process's memory.
type Memory struct {
	SharedBytes float64
	WorkerBytes float64 // for each worker, with the largest run
}

// With returns the peak with so many workers.
func (m Memory) With(workers int) float64 {
	return m.SharedBytes + float64(float64(workers)*m.WorkerBytes)
}

// WorkersWithin returns how many workers fit in so many bytes.
func (m Memory) WorkersWithin(bytes float64) int {
	return int(min(max(0, bytes-m.SharedBytes)/max(1, m.WorkerBytes), math.MaxInt32))
}

// Memory looks at what is missing in some ranges.
func (w *World) Memory(done *plan.Set, ranges ...plan.Range) (m Memory) {
	var roomBytes, denseBytes, runs float64
	var scenario *plan.Scenario
	rooms := map[matrixKey]bool{}
	for g := range w.plan.Pending(done, ranges...) {
		s := &g.Scenario.Settings
		if g.Scenario != scenario {
			scenario, rooms[matrixKey{s.Room.Heat, w.Layout(s)}] = g.Scenario, true
			roomBytes, denseBytes = max(roomBytes, w.roomBytes(s)), max(denseBytes, float64(w.modelBytes(s)))
		}
		m.WorkerBytes, runs = max(m.WorkerBytes, w.simulationBytes(s, g.Load)), runs+float64(g.Len())
	}
	m.SharedBytes = programBytes + min(runBytes*runs, mostBufferedBytes) + roomBytes
	if len(rooms) > 1 { // each worker may be in a room of its own, and the last few are kept
		m.SharedBytes, m.WorkerBytes = m.SharedBytes+denseBytes, m.WorkerBytes+max(roomBytes, denseBytes/2)
	}
	for _, t := range w.TracesRead() {
		jobBytes := tracedJobBytes
		if t.Format == trace.Sacct {
			jobBytes = sacctJobBytes
		}
		m.SharedBytes += float64(jobBytes * len(t.Jobs))
	}
	return m
}

// simulationBytes returns what one simulation takes, with the rows that it keeps for the optional tables.
func (w *World) simulationBytes(s *spec.Settings, load float64) float64 {
	jobs, wanted := w.ExpectedJobs(s, load), w.plan.Spec().Settings.Output
	bytes := float64(simulatedJobBytes*jobs) + float64(simulatedServerBytes*len(s.Hardware.Servers))
	if wanted.Jobs {
		bytes += detailFileBytes + float64(jobRowBytes*jobs*w.picksPerJob(s))
	}
	if wanted.Timeline {
		bytes += detailFileBytes + float64(timelineRowBytes*w.timelineRows(s, load))
	}
	return bytes
}

// timelineRows counts a row for each job's release and end, and for each step of a signal.
func (w *World) timelineRows(s *spec.Settings, load float64) float64 {
	perJob := 2.0
	if s.Sleeps() {
		perJob = 3 // with shutdowns and boots, runs had from 2.05 to 3.5
	}
	steps := 0.0 // of the finest signal, since the others' mostly fall on its own
	for _, q := range series.Quantities {
		read := w.SeriesOf(s, q)
		if read == nil {
			continue
		}
		plays := w.releasesAt(s, load).lastS / (read.EndS - read.TimesS[0])
		if !s.Electricity.Repeat {
			plays = min(plays, 1)
		}
		steps = max(steps, plays*float64(len(read.TimesS)))
	}
	return float64(perJob*w.ExpectedJobs(s, load)) + steps
}

// TracesRead returns the traces that are in memory. Kinds of hardware that play the same jobs share one.
func (w *World) TracesRead() (read []*trace.Trace) {
	seen := map[*trace.Trace]bool{}
	for _, t := range w.Traces() {
		if !seen[t.Trace] {
			read, seen[t.Trace] = append(read, t.Trace), true
		}
	}
	return read
}

func (w *World) roomBytes(s *spec.Settings) float64 {
	slots := w.Slots(s)
	if s.HasMatrix() {
		return fileEntryBytes * w.entries(s)
	}
	return min(builtInSlotBytes*float64(slots), 1.5*float64(w.modelBytes(s)))
}
