package cluster

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/sweep/internal/disk"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
)

const (
	slurmDir       = "slurm"
	submissionName = "submission.json"
)

// submission is one call of submit, frozen before its first job is queued. It
// has a folder of its own, with a copy of the manifest, its scripts and its logs.
type submission struct {
	ID        string         `json:"id"`
	ArraySize int            `json:"array_size"`
	Tasks     [][]plan.Range `json:"tasks"` // the simulations of each, in ascending order
	opened    *folder.Folder
}

func (s *submission) dir(root string) string { return filepath.Join(root, slurmDir, s.ID) }

func (s *submission) arrays() int { return (len(s.Tasks) + s.ArraySize - 1) / s.ArraySize }

func (s *submission) arrayName(array int) string { return fmt.Sprintf("heatsweep-%s-%d", s.ID, array) }

func (s *submission) mergeName() string { return "heatsweep-" + s.ID + "-merge" }

// freeze copies all that tasks read into the folder, so that no later edit can reach them.
func freeze(p *load.Sweep, f *folder.Folder, s *submission) error {
	for file, path := range p.Paths {
		hash := p.Plan.Hashes[file]
		if err := copyInput(path, load.CopyPath(f.Dir, file.Name, hash), hash); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(s.dir(f.Dir), 0o777); err != nil {
		return err
	}
	planned := f.Manifest
	planned.Complete, planned.Tables, planned.Files = false, nil, nil
	if err := folder.WriteManifest(s.dir(f.Dir), planned); err != nil {
		return err
	}
	return writeJSON(filepath.Join(s.dir(f.Dir), submissionName), s)
}

func writeJSON(path string, value any) error {
	encoded, _ := json.Marshal(value) // numbers and strings cannot fail
	return disk.Write(path, append(encoded, '\n'))
}

func copyInput(from, to, hash string) error {
	if checkHash(to, hash) == nil {
		return nil
	}
	parts, err := load.Parts(from)
	if err != nil {
		return err
	}
	for _, part := range parts {
		if err := disk.Copy(filepath.Join(from, part), filepath.Join(to, part)); err != nil {
			return err
		}
	}
	return checkHash(to, hash)
}

func checkHash(path, want string) error {
	hash, err := load.Hash(path)
	if err == nil && hash != want {
		err = fmt.Errorf("%s has changed since the sweep was planned; submit it again", path)
	}
	return err
}

func readSubmission(root, id string) (*submission, error) {
	path := filepath.Join(root, slurmDir, id, submissionName)
	encoded, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s := &submission{}
	if err := json.Unmarshal(encoded, s); err != nil || s.ID != id || s.ArraySize < 1 {
		return nil, fmt.Errorf("%s is damaged; cancel its jobs and remove its folder", path)
	}
	return s, nil
}

func readSubmissions(root string) ([]*submission, error) {
	entries, err := disk.List(filepath.Join(root, slurmDir))
	var submissions []*submission
	for _, entry := range entries {
		if !entry.IsDir() {
			continue
		}
		switch s, err := readSubmission(root, entry.Name()); {
		case err == nil:
			submissions = append(submissions, s)
		case !errors.Is(err, fs.ErrNotExist): // with no record, no job was queued
			return nil, err
		}
	}
	return submissions, err
}

// open returns the result folder with the plan that the submission froze.
func (s *submission) open(root string, notify func(string)) (*folder.Folder, error) {
	f, err := folder.OpenAs(root, s.dir(root), notify)
	if err != nil {
		return nil, err
	}
	isOutside := func(r plan.Range) bool { return r.From < 0 || r.To > f.Plan.Simulations }
	for _, task := range s.Tasks {
		if len(task) == 0 || slices.ContainsFunc(task, isOutside) {
			return nil, fmt.Errorf("%s does not match its manifest", filepath.Join(s.dir(root), submissionName))
		}
	}
	return f, nil
}

// frozen is open for a reader of the queue, who meets a submission once for each of its tasks.
func (s *submission) frozen(root string) (f *folder.Folder, err error) {
	if s.opened == nil {
		s.opened, err = s.open(root, nil)
	}
	return s.opened, err
}
