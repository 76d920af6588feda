package trace

import "github.com/heatsweep/heatsweep/sim/workload"

// The values of SWF's status field for the parts of a preempted job.
const (
	swfToBeContinued = 2
	swfLastFailed    = 4
)

// splitJob is a preempted job that is listed in parts. Only the first has the submit time.
type splitJob struct {
	id      string
	submitS float64
	job     int // its index, or -1 until a part has been kept
	parts   int64
}

// addPart adds a part's processor-seconds to its job.
func (r *swfReader) addPart(part record, isLast bool) error {
	if r.onlyCounts {
		return nil
	}
	split := r.open[string(part.id)]
	if split == nil {
		split = &splitJob{id: string(part.id), submitS: part.submitS, job: -1}
		r.splits, r.open[split.id] = append(r.splits, split), split
	}
	if isLast {
		delete(r.open, split.id)
	}
	if split.job < 0 {
		part.submitS = split.submitS
		kept, err := r.add(part)
		if kept {
			split.job = len(r.Jobs) - 1
		}
		return err
	}
	job := &r.Jobs[split.job]
	if part.allocated > 0 {
		part.runtimeS = part.runtimeS * part.allocated / float64(job.Processors)
	}
	job.RuntimeS, split.parts = job.RuntimeS+max(part.runtimeS, 0), split.parts+1
	return nil
}

// endLog settles the preempted jobs of the log that was read last. A record of the whole goes before the parts.
func (r *swfReader) endLog() {
	if len(r.splits) > 0 {
		isSplit, hasWhole := map[int]bool{}, map[string]bool{}
		for _, split := range r.splits {
			isSplit[split.job], hasWhole[split.id] = true, false
		}
		for job := r.firstJob; job < len(r.Jobs); job++ {
			if _, wanted := hasWhole[string(r.IDs.bytes(job))]; wanted && !isSplit[job] {
				hasWhole[r.IDs.Of(job)] = true
			}
		}
		for _, split := range r.splits {
			if split.job >= 0 && hasWhole[split.id] {
				r.Jobs[split.job].Processors = 0
				r.counts[partialRecord] += 1 + split.parts
			} else {
				r.counts[joinedPart] += split.parts
			}
		}
	}
	r.splits, r.open, r.firstJob, r.lastWhole = nil, map[string]*splitJob{}, len(r.Jobs), -1
}

// startLog follows a UnixStartTime. All times count from the earliest, since none may be negative.
func (r *swfReader) startLog(unixS float64) {
	if r.isDated && unixS == r.logStartS {
		return
	}
	r.endLog()
	switch {
	case !r.isDated && len(r.Jobs) > 0:
		return
	case !r.isDated:
		r.isDated, r.StartS = true, unixS
	case unixS < r.StartS:
		for i := range r.Jobs {
			r.Jobs[i].ReleaseS += r.StartS - unixS
		}
		r.latestS, r.StartS = r.latestS+r.StartS-unixS, unixS
	}
	r.logStartS, r.startedAt = unixS, len(r.Jobs)
}

// releaseS turns a submit time of the current log into one of the whole file.
func (r *swfReader) releaseS(submitS float64) float64 {
	switch {
	case submitS < 0:
		return submitS
	case r.logStartS > earliestUnixS && submitS >= r.logStartS: // it counts from 1970, whatever the header says
		return submitS - r.StartS
	}
	return submitS + (r.logStartS - r.StartS)
}

// dropRepeats leaves out the jobs that are listed again, as where overlapping parts of a log were joined.
// It returns the first job that takes up the number of another in its own log and goes back in time, or -1.
func (r *swfReader) dropRepeats() (renumbered int) {
	type listing struct {
		id  string
		job workload.Job
	}
	seen, firstID, latestS := map[listing]bool{}, "", 0.0
	renumbered = -1
	for i, job := range r.Jobs {
		id := r.IDs.Of(i)
		switch {
		case id == "" || job.Processors == 0:
		case seen[listing{id, job}]:
			r.Jobs[i].Processors = 0
			r.counts[duplicate]++
		default:
			if i == r.startedAt {
				firstID, latestS = id, 0
			} else if id == firstID && job.ReleaseS < latestS && renumbered < 0 {
				renumbered = i
			}
			seen[listing{id, job}], latestS = true, max(latestS, job.ReleaseS)
		}
	}
	return renumbered
}
