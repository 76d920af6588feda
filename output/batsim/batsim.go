// Package batsim writes a run's jobs in the CSV format of the Batsim simulator, which evalys plots.
package batsim

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/internal/schedule"
	"github.com/heatsweep/heatsweep/output/table"
)

var columns = []string{
	"job_id", "workload_name", "profile", "submission_time", "requested_number_of_resources", "requested_time",
	"success", "final_state", "starting_time", "execution_time", "finish_time", "waiting_time", "turnaround_time",
	"stretch", "allocated_resources", "consumed_energy",
}

// Write gives a row to each job of a run, from the folder's table "jobs". A
// resource is a processor; they are numbered from 0, slot after slot. Times are
// in seconds, and consumed_energy is the job's own, in joules.
func Write(w io.Writer, f *output.Folder, run output.Run) error {
	s, err := schedule.Read(f, &run)
	if err != nil {
		return err
	}
	firstResource := make([]int, len(s.Servers)+1)
	for slot, server := range s.Servers {
		firstResource[slot+1] = firstResource[slot] + server.Processors
	}
	var partialName, partialValue []string
	if f.Manifest.PartOf != "" {
		partialName, partialValue = []string{"partial"}, []string{"true"}
	}
	out := csv.NewWriter(w)
	_ = out.Write(slices.Concat(columns, partialName)) // a failed write sticks, and Error reports it
	slices.SortFunc(s.Pieces, func(p, q schedule.Piece) int { return cmp.Or(p.Job-q.Job, p.Slot-q.Slot) })
	for first, next := 0, 0; first < len(s.Pieces); first = next {
		for next < len(s.Pieces) && s.Pieces[next].Job == s.Pieces[first].Job {
			next++
		}
		_ = out.Write(append(record(run.ID, s.Pieces[first:next], firstResource), partialValue...))
	}
	out.Flush()
	return out.Error()
}

func record(runID string, pieces []schedule.Piece, firstResource []int) []string {
	job := pieces[0]
	var resources []schedule.Range
	var processors int
	var energyJ float64
	for _, p := range pieces {
		job.StartS, job.EndS = min(job.StartS, p.StartS), max(job.EndS, p.EndS)
		processors += p.Processors
		energyJ += float64(p.PowerW * (p.EndS - p.StartS))
		for _, r := range p.Ranges {
			r.First += firstResource[p.Slot]
			if last := len(resources) - 1; last >= 0 && resources[last].First+resources[last].Count == r.First {
				resources[last].Count += r.Count
			} else {
				resources = append(resources, r)
			}
		}
	}
	number := func(x float64) string { return table.Float(x).String() }
	executionS, turnaroundS, stretch := job.EndS-job.StartS, job.EndS-job.ReleaseS, ""
	if executionS > 0 {
		stretch = number(turnaroundS / executionS)
	}
	const noRequestedTime = "-1" // as Batsim says it
	return []string{
		strconv.Itoa(job.Job), runID, job.Application, number(job.ReleaseS), strconv.Itoa(processors), noRequestedTime,
		"1", "COMPLETED_SUCCESSFULLY", number(job.StartS), number(executionS), number(job.EndS),
		number(job.StartS - job.ReleaseS), number(turnaroundS), stretch, intervalSet(resources), number(energyJ),
	}
}

// intervalSet writes ranges as "0-3 7".
func intervalSet(ranges []schedule.Range) string {
	texts := make([]string, len(ranges))
	for i, r := range ranges {
		if texts[i] = strconv.Itoa(r.First); r.Count > 1 {
			texts[i] += "-" + strconv.Itoa(r.First+r.Count-1)
		}
	}
	return strings.Join(texts, " ")
}
