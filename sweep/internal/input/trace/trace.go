// Package trace reads job traces: the Standard Workload Format, Slurm's
// accounting output, and CSV. It counts every job that it leaves out or repairs.
package trace

import (
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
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
	// Jobs are kept if they are released from FromS and before ToS, in seconds
	// after the whole file's time zero. A ToS of 0 sets no end.
	FromS, ToS float64
	// MaxJobs, unless 0, keeps only so many of those jobs: the earliest.
	MaxJobs int
	// Applications lists the names that a CSV file may use, in any letter case.
	// A job's Application is an index into it.
	Applications []string
}

// Trace is what was understood of a file.
type Trace struct {
	Format string
	// Jobs is in order of release and not empty. In SWF and sacct traces the first is released at 0.
	Jobs []workload.Job
	// Notes has an element for each reason that applied to any job.
	Notes []Count
	// Warnings says what had to be guessed.
	Warnings []string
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
	return parse(file.Lines(), options, maxJobs)
}

func parse(lines *text.Lines, options Options, jobLimit int) (*Trace, error) {
	c := &collector{lines: lines, jobLimit: jobLimit}
	if err := c.read(options); err != nil {
		return nil, err
	}
	if c.counts[unsorted] > 0 {
		c.Jobs = sortByRelease(c.Jobs)
	}
	lastS := c.cut(options)
	if len(c.Jobs) == 0 {
		return nil, c.noJobs(lastS)
	}
	c.countRequests()
	c.Notes = c.notes()
	if startS := c.Jobs[0].ReleaseS; startS > max(secondsPerDay, workload.Span(c.Jobs)) {
		c.warn("the first job is released at %.0f s, and a run's metrics count from 0; subtract that from release_s unless the idle start is meant", startS)
	}
	return &c.Trace, nil
}

func (c *collector) read(options Options) error {
	head := c.lines.Head()
	sacct, csv := sheet.FindHeader(head, sacctColumns), sheet.FindHeader(head, csvColumns)
	// A header in the file goes before Columns, and one known word does not make a header.
	if max(sacct.Known, csv.Known) < 2 && len(options.Columns) > 0 {
		sacct, csv = sheet.GivenHeader(head, options.Columns, sacctColumns), sheet.GivenHeader(head, options.Columns, csvColumns)
	}
	known := max(sacct.Known, csv.Known)
	isSWF, namesRelease := firstSWFRecord(head) >= 0, slices.ContainsFunc(csv.Names, isReleaseColumn)
	switch {
	case isSWF && (known < 2 || !namesRelease && sacct.Separator != '|'):
		return c.readSWF()
	case namesRelease || csv.Known > sacct.Known:
		return c.readCSV(csv, options.Applications)
	case sacct.Known >= 2 || sacct.Known == 1 && sacct.Separator == '|':
		return c.readSacct(sacct)
	case len(options.Columns) > 0:
		return text.Errorf(c.lines.Path(), 0, "workload.columns must name sacct's Submit, Elapsed and NCPUS, or else release_s, processors and runtime_s or application")
	case isAlignedSacct(head):
		return text.Errorf(c.lines.Path(), 1, "this is sacct's table for the screen, which cuts values short; %s", sacctRemedy)
	}
	return sheet.NoHeader(c.lines, "if this is sacct output or CSV without one, set workload.columns to the names of its columns, in order "+
		"(such as JobID,Submit,Elapsed,NCPUS or release_s,processors,runtime_s); a line of SWF has 18 numbers")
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
		c.Jobs = slices.Clone(all[from:end]) // frees the rest
		c.shiftToZero()
	}
	return lastS
}

func (c *collector) shiftToZero() {
	if c.Format == CSV || len(c.Jobs) == 0 {
		return
	}
	zeroS := c.Jobs[0].ReleaseS
	for i := range c.Jobs {
		c.Jobs[i].ReleaseS -= zeroS
	}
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
	return text.Errorf(c.lines.Path(), 0, "%s", message)
}
