package advice

import (
	"errors"
	"math"
	"math/bits"

	"github.com/heatsweep/heatsweep/output/warning"
	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// TraceSummary says what was understood of a trace.
type TraceSummary struct {
	Format string  `json:"format"` // swf, sacct or csv
	Jobs   int     `json:"jobs"`   // those kept
	SpanS  float64 `json:"span_s"` // from the first release to the last

	// Run times are at speed 1.
	ShortestS float64 `json:"shortest_s"`
	MeanS     float64 `json:"mean_s"`
	LongestS  float64 `json:"longest_s"`
	// Widths counts the jobs in classes that end at powers of two.
	Widths []WidthClass `json:"widths"`

	// Loads has the offered load on the spec's servers, and then on the
	// processors that an SWF header names. It is empty if SpanS is 0.
	Loads   []OfferedLoad `json:"loads"`
	TooWide int64         `json:"wider_than_datacenter"`
	// OnPaperServers reports whether the spec's servers are the paper's fifty.
	OnPaperServers bool `json:"-"`

	Counts   []TraceCount `json:"counts"`
	Warnings []string     `json:"warnings,omitempty"`
	Assumed  []string     `json:"assumed,omitempty"` // what the file leaves unsaid, in one line
}

// WidthClass counts the jobs whose processors range from Least to Most.
type WidthClass struct {
	Least     int32   `json:"least"`
	Most      int32   `json:"most"`
	Jobs      int     `json:"jobs"`
	WorkShare float64 `json:"work_share"` // of all processor-seconds
}

// OfferedLoad is the work of the jobs that fit some processors, divided by what those can do over the jobs' span.
type OfferedLoad struct {
	Processors int     `json:"processors"`
	Load       float64 `json:"load"`
}

// TraceCount is the number of jobs that were left out or repaired for one reason.
type TraceCount struct {
	Key     string `json:"key"`  // as in the manifest
	Text    string `json:"text"` // reads on from the number
	Jobs    int64  `json:"jobs"`
	LeftOut bool   `json:"left_out"`
}

// InspectTrace describes the trace of the sweep's first run that has one. Its error is an [*load.InputError].
func InspectTrace(p *load.Sweep) (*TraceSummary, error) {
	for s := range p.Plan.Scenarios() {
		if read := p.World.Trace(&s.Settings); read != nil {
			return summarizeTrace(read, s.Loads()), nil
		}
	}
	return nil, load.BadInput(errors.New("the spec has no workload.trace"))
}

func summarizeTrace(read *world.Trace, loads []float64) *TraceSummary {
	var w warningList
	checkTrace(&w, read, loads)
	t := &TraceSummary{
		Format: read.Format, Jobs: len(read.Jobs), SpanS: workload.Span(read.Jobs), TooWide: read.TooWide,
		OnPaperServers: read.Hardware.HasPaperServers(), Loads: []OfferedLoad{}, Counts: []TraceCount{},
		Warnings: w.Texts(), Assumed: w.Of(warning.Assumed),
	}
	for _, note := range read.Notes {
		t.Counts = append(t.Counts, TraceCount(note))
	}
	t.measureJobs(read.Jobs, read.Hardware)
	if t.SpanS > 0 {
		t.Loads = append(t.Loads, offeredLoad(read, read.Hardware.Processors()))
		if own := read.HeaderProcessors; own > 0 {
			t.Loads = append(t.Loads, offeredLoad(read, own))
		}
	}
	return t
}

// offeredLoad gives 0 where the jobs that can run span no time.
func offeredLoad(read *world.Trace, processors int) OfferedLoad {
	if load := read.LoadOn(processors).OfferedLoad; load < math.Inf(1) {
		return OfferedLoad{processors, load}
	}
	return OfferedLoad{Processors: processors}
}

func (t *TraceSummary) measureJobs(jobs []workload.Job, hardware *spec.Hardware) {
	var classes [32]WidthClass
	processorS := 0.0
	for i, job := range jobs {
		runtimeS := hardware.RuntimeS(job)
		if i == 0 || runtimeS < t.ShortestS {
			t.ShortestS = runtimeS
		}
		t.MeanS, t.LongestS = t.MeanS+runtimeS, max(t.LongestS, runtimeS)

		class, work := &classes[bits.Len32(uint32(job.Processors-1))], float64(float64(job.Processors)*runtimeS)
		class.Jobs++
		if class.Jobs == 1 || job.Processors < class.Least {
			class.Least = job.Processors
		}
		class.Most, class.WorkShare = max(class.Most, job.Processors), class.WorkShare+work
		processorS += work
	}
	t.MeanS /= float64(len(jobs))
	for _, class := range classes {
		if class.Jobs > 0 {
			class.WorkShare /= processorS
			t.Widths = append(t.Widths, class)
		}
	}
}
