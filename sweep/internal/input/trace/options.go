package trace

import (
	"time"

	"github.com/heatsweep/heatsweep/sweep/internal/input/sheet"
	"github.com/heatsweep/heatsweep/sweep/internal/input/stamp"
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
	if f.Nodes = ""; f.End == "" {
		f.Start = ""
	}
	return f
}
