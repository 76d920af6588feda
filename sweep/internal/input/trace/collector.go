package trace

import (
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// Count is the number of jobs that were left out or repaired for one reason.
type Count struct {
	Key     string // for the manifest
	Text    string // for people; it follows the number
	Jobs    int64
	LeftOut bool
}

type reason int

const (
	jobStep reason = iota
	partialRecord
	duplicate
	unreadable
	notMatching
	skipped
	noSubmitTime
	noRunTime
	noWidth
	noGPU
	beforeWindow
	afterWindow
	pastMaxJobs
	unsorted // the first reason that keeps the job
	joinedPart
	rerun
	widthFromRequest
	stillRunning
	brokenText
	killedAtWalltime
	noRequest
	shortRequest
	reasonCount
)

var reasons = [reasonCount]struct{ key, text string }{
	jobStep:          {"job_steps", "left out: job steps"},
	partialRecord:    {"partial_records", "left out: parts of a preempted job that has a record of its own"},
	duplicate:        {"duplicates", "left out: listed before, with the same ID and times"},
	unreadable:       {"unreadable", "left out: rows that could not be read"},
	notMatching:      {"not_matching", "left out: do not match workload.where"},
	skipped:          {"skipped", "left out: listed in workload.skip_jobs"},
	noGPU:            {"no_gpu", "left out: used no GPU"},
	noSubmitTime:     {"no_submit_time", "left out: no submit time"},
	noRunTime:        {"no_run_time", "left out: no positive run time"},
	noWidth:          {"no_width", "left out: no positive number of processors"},
	beforeWindow:     {"before_window", "left out: released before workload.from_s"},
	afterWindow:      {"after_window", "left out: released at or after workload.to_s"},
	pastMaxJobs:      {"past_max_jobs", "left out: past workload.max_jobs"},
	unsorted:         {"unsorted", "sorted: listed after a job that was submitted later"},
	joinedPart:       {"joined_parts", "joined to their job: further parts of a heterogeneous, preempted or truncated one"},
	rerun:            {"further_runs", "count as jobs: further runs of a requeued or resized one"},
	widthFromRequest: {"width_from_request", "took the requested processors: none were recorded as allocated"},
	stillRunning:     {"still_running", "took the run time so far: still running"},
	brokenText:       {"broken_text", "fixed: a separator or a line break inside a name or comment"},
	killedAtWalltime: {"killed_at_walltime", "took their walltime as the run time: Batsim would end them there"},
	noRequest:        {"no_requested_time", "have no requested time: easy takes the run time"},
	shortRequest:     {"short_requested_time", "ran past their requested time: easy takes the run time"},
}

// record is a job as a file gives it. What is unknown is not positive, or for submitS negative.
type record struct {
	submitS, runtimeS, requestedS float64
	allocated, requested          float64 // processors, or with Options.ByGPU GPUs
	application                   int32
	id                            []byte // the trace's own, if any; it is copied
}

// collector gathers the jobs of any format.
type collector struct {
	Trace
	limit
	path    string
	options Options

	// What a reader sets.
	lines     *text.Lines                            // nil unless the file is text
	errorf    func(format string, args ...any) error // an error at the record being read
	keepsZero bool                                   // times count from the file's own zero, not from the first job
	hasGPUs   bool                                   // it follows Options.ByGPU

	dates   dateReader
	extras  extras // those of Options.Recorded; then, with Options.Values, the job's line and its values
	values  []valueReader
	nodes   *nodeLists // nil without Options.Recorded
	filter  *sheet.Filter
	skipped map[string]bool // for each ID of Options.SkipJobs, whether it was met
	counts  [reasonCount]int64
	latestS float64
}

func newCollector(path string, options Options, l limit) *collector {
	c := &collector{path: path, options: options, limit: l, skipped: map[string]bool{}}
	c.errorf, c.dates = c.fileErrorf, dateReader{order: options.DateOrder, zone: options.Zone}
	c.filter = sheet.NewFilter("workload.where", options.Where)
	for _, value := range options.Values {
		c.values = append(c.values, valueReader{Values: Values{Value: value}})
	}
	forValues := len(c.values) + min(len(c.values), 1)
	c.extras = newExtras(forValues)
	if options.Recorded {
		c.extras, c.nodes = newExtras(recordedExtras+forValues), newNodeLists()
		c.extras.next[extraWait] = math.NaN()
	}
	for _, id := range options.SkipJobs {
		c.skipped[id] = false
	}
	return c
}

func (c *collector) fileErrorf(format string, args ...any) error {
	return text.Errorf(c.path, 0, format, args...)
}

// add keeps a job, or counts why not.
func (c *collector) add(r record) (kept bool, err error) {
	width := r.allocated
	if width <= 0 {
		width = r.requested
	}
	switch {
	case c.skips(r.id):
		c.counts[skipped]++
	case r.submitS < 0:
		c.counts[noSubmitTime]++
	case r.runtimeS <= 0 && r.application == workload.NoApplication:
		c.counts[noRunTime]++
	case width <= 0 && c.options.ByGPU:
		c.counts[noGPU]++
	case width <= 0:
		c.counts[noWidth]++
	case width != math.Trunc(width) || width > maxProcessors:
		return false, c.errorf("a job has %g processors; want a whole number up to %.0f", width, maxProcessors)
	case max(r.submitS, r.runtimeS) > maxSeconds:
		return false, c.errorf("a time of %g s is over the limit of %g; times must be in seconds",
			max(r.submitS, r.runtimeS), maxSeconds)
	default:
		if kept, err = c.admit(); kept {
			c.keep(r, int32(width))
		}
		return kept, err
	}
	return false, nil
}

func (c *collector) keep(r record, width int32) {
	if r.allocated <= 0 {
		c.counts[widthFromRequest]++
	}
	if r.submitS < c.latestS {
		c.counts[unsorted]++
	}
	c.latestS = max(c.latestS, r.submitS)
	c.IDs.add(len(c.Jobs), r.id)
	c.extras.add()
	c.Jobs = append(withRoom(c.Jobs, 1), workload.Job{
		ReleaseS: math.Abs(r.submitS), // not -0, which would sort last
		RuntimeS: r.runtimeS, RequestedS: min(max(r.requestedS, 0), maxSeconds),
		Processors: width, Application: r.application,
	})
}

// countRequests counts the kept jobs whose requested time backfilling cannot use.
func (c *collector) countRequests() {
	for _, job := range c.Jobs {
		if job.RequestedS == 0 {
			c.counts[noRequest]++
		} else if job.RequestedS < job.RuntimeS {
			c.counts[shortRequest]++
		}
	}
	if c.Format != SWF && c.Format != Sacct && c.counts[noRequest] == int64(len(c.Jobs)) {
		c.counts[noRequest] = 0 // the column is optional
	}
}

func (c *collector) notes() (notes []Count) {
	for why, jobs := range c.counts {
		if jobs > 0 {
			r := reasons[why]
			notes = append(notes, Count{Key: r.key, Text: r.text, Jobs: jobs, LeftOut: reason(why) < unsorted})
		}
	}
	return notes
}

func (c *collector) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, c.path+": "+fmt.Sprintf(format, args...))
}

func (c *collector) assume(format string, args ...any) {
	c.Assumed = append(c.Assumed, fmt.Sprintf(format, args...))
}
