// Package trace reads job traces: the Standard Workload Format, Slurm's accounting output, Batsim's
// workloads, and tables. It counts every job that it leaves out or repairs.
package trace

import (
	"cmp"
	"time"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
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

// Options says how to read a trace, and which part of it.
type Options struct {
	// Columns names the columns of a sacct or CSV file that has no header.
	Columns []string
	// Fields says which columns of a table hold what.
	Fields Fields
	// DateOrder is for a file whose first dates do not show whether the day or the month is first.
	DateOrder stamp.Order
	// Zone is that of the dates that name none. If nil, it is the one that the file gives, or else UTC.
	Zone *time.Location
	// Where keeps only the rows that meet every condition.
	Where []sheet.Condition
	// SkipJobs lists the IDs of jobs to leave out.
	SkipJobs []string
	// ByGPU takes a job's width from its GPUs, and leaves out the jobs that have none.
	ByGPU bool
	// FromEligible releases a job when it became eligible to run, rather than when it was submitted.
	FromEligible bool
	// Jobs are kept if they are released from FromS and before ToS, in seconds
	// after the whole file's time zero. A ToS of 0 sets no end.
	FromS, ToS float64
	// MaxJobs, unless 0, keeps only so many of those jobs: the earliest.
	MaxJobs int
	// Applications lists the names that a CSV file may use, in any letter case.
	// A job's Application is an index into it.
	Applications []string
	// Values asks for [Trace.Values].
	Values []Value
	// Recorded asks for [Trace.Recorded]. It changes no job.
	Recorded bool
}

// Fields names the columns of a table. An empty name leaves that column to be recognised.
type Fields struct {
	Release, Runtime, Processors, Requested, ID string
	// End, with Start, stands in place of Runtime.
	Start, End string
	// Nodes may also name a column of sacct's, or the number of a field of SWF.
	Nodes string
}

// ofJobs leaves out the fields that only [Trace.Recorded] is made from.
func (f Fields) ofJobs() Fields {
	f.Nodes = ""
	if f.End == "" {
		f.Start = ""
	}
	return f
}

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
	// UnknownZone is the error for whoever needs StartS, if the file hints at a zone that is not known.
	// The jobs do not depend on it.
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
	checkAll := func() error { return checkJobCount(path, options, maxJobs) }
	return parse(file, options, limit{jobLimit: maxJobs, checkAll: checkAll})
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
	lastS := c.cut()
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
	c.Notes = c.notes()
	if options.Recorded {
		c.Recorded = c.recorded()
	}
	if startS := c.Jobs[0].ReleaseS; startS > max(stamp.DayS, workload.Span(c.Jobs)) {
		c.warn("the first job is released at %.0f s, and a run's metrics count from 0; "+
			"subtract that from release_s unless the idle start is meant", startS)
	}
	read := c.Trace // a copy, which lets go of the file's buffers
	return &read, nil
}

// checkOptions refuses a setting that the reader could not follow.
func (c *collector) checkOptions() error {
	switch {
	case len(c.values) > 0 && c.Format == batsim:
		return c.fileErrorf("%s is set, but this %s trace has no columns to take them from", ValuesKey, c.Format)
	case c.options.ByGPU && !c.hasGPUs:
		return c.fileErrorf("workload.resource is gpu, but this %s trace does not give the jobs' GPUs", c.Format)
	case c.options.FromEligible && c.Format != Sacct:
		return c.fileErrorf("workload.release is eligible, but this %s trace does not say when jobs became eligible",
			c.Format)
	}
	return nil
}
