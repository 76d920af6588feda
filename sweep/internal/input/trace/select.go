package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sim/workload"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

// This file chooses the jobs: by workload.where, skip_jobs, from_s, to_s and max_jobs.

// startFilter finds the columns of workload.where among a file's.
func (c *collector) startFilter(names []string) error {
	if err := c.filter.Locate(names); err != nil {
		return c.fileErrorf("%w", err)
	}
	return nil
}

// meetsWhere reports whether a row meets every condition of workload.where, and counts it if not.
func (c *collector) meetsWhere(cellAt func(position int) []byte) bool {
	meets := len(c.options.Where) == 0 || c.filter.Keeps(func(position int) []byte {
		cell := cellAt(position)
		if bytes.HasPrefix(cell, []byte("CANCELLED by ")) || string(cell) == "CANCELLED+" {
			return cell[:len("CANCELLED")]
		}
		return cell
	})
	if !meets {
		c.counts[notMatching]++
	}
	return meets
}

// skips reports whether workload.skip_jobs lists an ID, or the array or heterogeneous job that it is a part of.
func (c *collector) skips(id []byte) bool {
	if len(c.skipped) == 0 {
		return false
	}
	whole := id
	if mark := bytes.IndexAny(id, "_+"); mark > 0 && c.Format == Sacct {
		whole = id[:mark]
	}
	found := false
	for _, each := range [...][]byte{id, whole} {
		if _, listed := c.skipped[string(each)]; listed {
			c.skipped[string(each)], found = true, true
		}
	}
	return found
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
func (c *collector) cut() (lastS float64) {
	c.shiftToZero()
	if len(c.Jobs) == 0 {
		return 0
	}
	all := c.Jobs
	firstFrom := func(timeS float64) int {
		i, _ := slices.BinarySearchFunc(all, timeS, func(job workload.Job, timeS float64) int {
			return cmp.Compare(job.ReleaseS, timeS)
		})
		return i
	}
	from, to := firstFrom(c.options.FromS), len(all)
	if c.options.ToS > 0 {
		to = max(from, firstFrom(c.options.ToS))
	}
	end := to
	if c.options.MaxJobs > 0 {
		end = from + min(to-from, c.options.MaxJobs)
	}
	c.counts[beforeWindow], c.counts[afterWindow] = int64(from), int64(len(all)-to)
	c.counts[pastMaxJobs] = int64(to - end)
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
		message = fmt.Sprintf("no job lies between workload.from_s and workload.to_s (the last is released at %.0f s)",
			lastS)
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
