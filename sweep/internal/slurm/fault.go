package slurm

import (
	"errors"
	"regexp"
)

// Fault is why a command failed. Slurm tells that only in words.
type Fault int

// The faults that heatsweep can do something about.
const (
	Unknown       Fault = iota
	Unreachable         // no client, or no controller
	SubmitLimit         // the user, the account or the QOS may have no more jobs in the queue
	QueueFull           // the cluster has MaxJobCount jobs, counting those that ended a moment ago
	ArrayTooLarge       // above MaxArraySize or max_array_tasks
	NoSuchNode          // no node that is in service has what the job asks for
	BadRequest          // an option that sbatch or the site does not accept
)

// faultWords holds the words of Slurm 22.05 and of 26.05. The first that match count.
var faultWords = []struct {
	fault Fault
	words *regexp.Regexp
}{
	{Unknown, regexp.MustCompile(`test-only`)}, // a site's wrapper that does not know it
	{Unreachable, regexp.MustCompile(`Unable to contact slurm controller|can't be reached now`)},
	{SubmitLimit, regexp.MustCompile(`(Max|Grp)SubmitJob`)},
	{QueueFull, regexp.MustCompile(`MaxJobCount|job queue full|temporarily unable to accept job|` +
		`allocation failure: Resource temporarily`)},
	{ArrayTooLarge, regexp.MustCompile(`Invalid job array specification`)},
	{NoSuchNode, regexp.MustCompile(`node configuration is not available|More processors requested than permitted`)},
	{BadRequest, regexp.MustCompile(`(failure|failed|error): Invalid |time limit is invalid|PerJobLimit|` +
		`unrecognized option|is ambiguous|allow an argument`)},
}

func faultIn(said string) Fault {
	for _, known := range faultWords {
		if known.words.MatchString(said) {
			return known.fault
		}
	}
	return Unknown
}

// Error is the failure of a command.
type Error struct {
	fault Fault
	text  string
}

func (e *Error) Error() string { return e.text }

// FaultOf returns the fault behind an error, which may be nil.
func FaultOf(err error) Fault {
	if failure, ok := errors.AsType[*Error](err); ok {
		return failure.fault
	}
	return Unknown
}

// IsJobLimit reports whether fewer jobs might be accepted.
func (f Fault) IsJobLimit() bool { return f == SubmitLimit || f == QueueFull }
