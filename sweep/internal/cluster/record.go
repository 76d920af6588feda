package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/slurm"
)

const recordName = "cluster.json"

// record is what a folder remembers of Slurm as a whole. The first release wrote none.
type record struct {
	// Cluster names where the folder's jobs are. It is written before they are queued, and is empty if unknown.
	Cluster string `json:"cluster"`
	// The limits of the last submission's jobs, which may be defaults of the site. They are empty if unknown.
	TimeLimit string   `json:"time_limit,omitempty"`
	Memory    string   `json:"memory,omitempty"`
	Failure   *failure `json:"failure,omitempty"`
}

// failure is why the last submit failed, kept so that status does not advise the same again.
type failure struct {
	Command      string `json:"command"`
	Message      string `json:"message"`
	FittingTasks int    `json:"fitting_tasks,omitempty"`
}

func readRecord(root string) (r record, err error) {
	path := filepath.Join(root, slurmDir, recordName)
	encoded, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return r, nil
	} else if err != nil {
		return r, err
	}
	if err := json.Unmarshal(encoded, &r); err != nil {
		return r, fmt.Errorf("%s is damaged; remove it", path)
	}
	return r, nil
}

func writeRecord(root string, r record) error {
	return writeJSON(filepath.Join(root, slurmDir, recordName), r)
}

// noteLimits records the limits that Slurm has given the new jobs, for advice after they have met one.
func (s *submitter) noteLimits(ctx context.Context) {
	sent, _ := list(ctx, s.cluster, []*submission{&s.submission})
	r, err := readRecord(s.root)
	if err != nil || len(sent.jobs) == 0 {
		return
	}
	r.TimeLimit = sent.jobs[0].TimeLimit
	if slurm.HasOption(&s.settings, "mem") { // without it, squeue may show the memory of one CPU
		r.Memory = sent.jobs[0].Memory
	}
	_ = writeRecord(s.root, r) // the jobs are queued, and only advice depends on it
}

// noteFailure records an error in a folder that has been submitted, and returns it.
func (s *submitter) noteFailure(cause error) error {
	if cause == nil {
		return nil
	}
	r, err := readRecord(s.root)
	if submissions, _ := readSubmissions(s.root); err != nil || len(submissions) == 0 {
		return cause
	}
	r.Failure = &failure{Command: folder.Command(s.sweep), Message: cause.Error()}
	if limit, ok := errors.AsType[*limitError](cause); ok {
		r.Failure.FittingTasks = max(limit.fitting, 0)
	}
	return errors.Join(cause, writeRecord(s.root, r))
}
