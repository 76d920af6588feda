// Package trace reads job traces: the Standard Workload Format, Slurm's accounting output, Batsim's
// workloads, and tables. It counts every job that it leaves out or repairs.
package trace

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// The limits of a trace.
const (
	maxJobs       = 50_000_000
	maxBytes      = 32 << 30
	maxSeconds    = 1e12
	maxProcessors = 1e9
)

// The values of [Trace.Format].
const (
	SWF   = "swf"
	Sacct = "sacct"
	CSV   = "csv"
)

// Trace is what was understood of a file.
type Trace struct {
	Format string
	// Jobs is in order of release and not empty. In SWF and sacct traces the first is released at 0.
	Jobs []workload.Job
	IDs  IDs
	// Values has those of [Options.Values], in their order.
	Values []Values
	// StartS is the time in the file that has become 0: seconds since 1970, if the file has dates.
	StartS float64
	// CutS is the time after the whole file's zero that a window has made the jobs' zero.
	CutS float64
	// Unfinished has the IDs of the jobs that were still running when the log was made.
	Unfinished []string
	// Notes has an element for each reason that applied to any job.
	Notes []Count
	// Warnings says what looks wrong, or was ignored.
	Warnings []string
	// Assumed has what the file does not say and the reader took for granted. Each continues "assumed that".
	Assumed []string
	// UnknownZone is the error for whoever needs StartS, if the file hints at a zone that is not known. The jobs do not depend on it.
	UnknownZone error
	// Recorded is nil unless [Options.Recorded] asks for it.
	Recorded *Recorded
	// HeaderProcessors is an SWF header's MaxProcs, or 0.
	HeaderProcessors int
}

// Read reads a trace, which may be gzipped. It tells the format from the content.
func Read(path string, options Options) (*Trace, error) {
	file, err := text.Open(path, maxBytes)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return parse(file, options, limit{jobLimit: maxJobs, checkAll: func() error { return checkJobCount(path, options, maxJobs) }})
}

func parse(file *text.File, options Options, l limit) (*Trace, error) {
	c := newCollector(file.Path, options, l)
	sample := sampleOf(file)
	if err := c.read(file); err != nil && len(c.Jobs) == 0 {
		return nil, cmp.Or(refuseOtherLog(c.path, sample), err)
	} else if err != nil {
		return nil, err
	}
	if err := c.checkOptions(); err != nil {
		return nil, err
	}
	if c.counts[unsorted] > 0 {
		c.sort()
	}
	lastS := c.cut(options)
	if len(c.Jobs) == 0 {
		return nil, c.noJobs(lastS)
	}
	if err := c.finishValues(); err != nil {
		return nil, err
	}
	c.countRequests()
	for _, message := range c.unmatched() {
		c.warn("%s", message)
	}
	c.noteDates()
	if c.Notes = c.notes(); options.Recorded {
		c.Recorded = c.recorded()
	}
	if startS := c.Jobs[0].ReleaseS; startS > max(secondsPerDay, workload.Span(c.Jobs)) {
		c.warn("the first job is released at %.0f s, and a run's metrics count from 0; subtract that from release_s unless the idle start is meant", startS)
	}
	read := c.Trace // a copy, which lets go of the file's buffers
	return &read, nil
}

// checkOptions refuses a setting that the reader could not follow.
func (c *collector) checkOptions() error {
	switch {
	case len(c.options.Where) > 0 && !c.hasColumns:
		return c.fileErrorf("workload.where is set, but this %s trace has no columns to choose jobs by", c.Format)
	case len(c.values) > 0 && !c.hasValues:
		return c.fileErrorf("%s is set, but this %s trace has no columns to take them from", ValuesKey, c.Format)
	case c.options.ByGPU && !c.hasGPUs:
		return c.fileErrorf("workload.resource is gpu, but this %s trace does not give the jobs' GPUs", c.Format)
	case c.options.FromEligible && !c.hasEligible:
		return c.fileErrorf("workload.release is eligible, but this %s trace does not say when jobs became eligible", c.Format)
	}
	return nil
}

// unmatched describes what the settings look for and no row has.
func (c *collector) unmatched() []string {
	messages := c.filter.Unmatched()
	for _, id := range c.options.SkipJobs {
		if !c.skipped[id] {
			messages = append(messages, "workload.skip_jobs: no job has the ID "+text.Quote(id))
		}
	}
	return messages
}

// cut applies the window and the job limit. It returns the last release before that.
func (c *collector) cut(options Options) (lastS float64) {
	if c.shiftToZero(); len(c.Jobs) == 0 {
		return 0
	}
	all := c.Jobs
	firstFrom := func(timeS float64) int {
		i, _ := slices.BinarySearchFunc(all, timeS, func(job workload.Job, timeS float64) int {
			if job.ReleaseS < timeS {
				return -1
			}
			return 1
		})
		return i
	}
	from, to := firstFrom(options.FromS), len(all)
	if options.ToS > 0 {
		to = max(from, firstFrom(options.ToS))
	}
	end := to
	if options.MaxJobs > 0 {
		end = from + min(to-from, options.MaxJobs)
	}
	c.counts[beforeWindow], c.counts[afterWindow], c.counts[pastMaxJobs] = int64(from), int64(len(all)-to), int64(to-end)
	lastS = all[len(all)-1].ReleaseS
	if end-from < len(all) {
		c.Jobs, c.IDs = slices.Clone(all[from:end]), c.IDs.part(from, end) // frees the rest
		c.extras.keepPart(from, end)
		c.CutS = c.shiftToZero()
	}
	return lastS
}

func (c *collector) shiftToZero() (zeroS float64) {
	if c.keepsZero || len(c.Jobs) == 0 {
		return 0
	}
	zeroS = c.Jobs[0].ReleaseS
	c.StartS += zeroS
	for i := range c.Jobs {
		c.Jobs[i].ReleaseS -= zeroS
	}
	return zeroS
}

func (c *collector) noJobs(lastS float64) error {
	message := "the trace has no jobs"
	if c.counts[beforeWindow]+c.counts[afterWindow] > 0 {
		message = fmt.Sprintf("no job lies between workload.from_s and workload.to_s (the last is released at %.0f s)", lastS)
	}
	for _, note := range c.notes() {
		if note.LeftOut {
			message += fmt.Sprintf("; %d %s", note.Jobs, note.Text)
		}
	}
	if c.counts[noGPU] > 0 && c.Format == Sacct {
		message += " (Slurm records GPUs only if AccountingStorageTRES lists gres/gpu)"
	}
	for _, unmatched := range c.unmatched() {
		message += "; " + unmatched
	}
	return c.fileErrorf("%s", message)
}
