package cluster

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/heatsweep/heatsweep/sweep/internal/folder"
)

const recordName = "cluster.json"

// record is what a folder remembers of Slurm as a whole. The first release wrote none.
type record struct {
	// Cluster names where the folder's jobs are. It is written before they are queued, and is empty if unknown.
	Cluster string   `json:"cluster"`
	Failure *failure `json:"failure,omitempty"`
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
	}
	if err == nil && json.Unmarshal(encoded, &r) != nil {
		err = fmt.Errorf("%s is damaged; remove it", path)
	}
	return r, err
}

func writeRecord(root string, r record) error {
	encoded, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return writeText(filepath.Join(root, slurmDir, recordName), string(encoded)+"\n")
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
