package study

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
)

// Decision is one job's choice of a server.
type Decision struct {
	Application               string
	Processors                int64
	TimeS                     float64
	Fuzzy, Constraint, Weight float64 // the parameters of the approaches
	Candidates                []Candidate
}

// Candidate is a server with room for the job, and the approaches that pick it.
type Candidate struct {
	Slot                                int64
	ServerType                          string
	Costs                               Costs // in kilowatt-hours and seconds
	Fuzzy, Simple, Constraint, Weighted bool
}

func (s *Study) readDecision(f *output.Folder) error {
	columns := []string{
		"application", "processors", "time_s", "fuzzy", "constraint", "weight",
		"slot", "server_type", "energy_cost_kwh", "duration_s",
		"picked_fuzzy", "picked_simple", "picked_constraint", "picked_weighted",
	}
	return readOptional(f, "decision.parquet", columns, func(row []table.Value) {
		if s.Decision == nil {
			s.Decision = &Decision{
				Application: row[0].Text(), Processors: row[1].Int(), TimeS: row[2].Float(),
				Fuzzy: row[3].Float(), Constraint: row[4].Float(), Weight: row[5].Float(),
			}
		}
		s.Decision.Candidates = append(s.Decision.Candidates, Candidate{
			Slot: row[6].Int(), ServerType: row[7].Text(), Costs: Costs{row[8].Float(), row[9].Float()},
			Fuzzy: row[10].Flag(), Simple: row[11].Flag(), Constraint: row[12].Flag(), Weighted: row[13].Flag(),
		})
	})
}

func (s *Study) readProcessors(f *output.Folder) error {
	return readOptional(f, "processors.parquet", []string{"name", "passmark", "tdp_w"}, func(row []table.Value) {
		s.Others = append(s.Others, Processor{row[0].Text(), row[1].Float(), row[2].Float()})
	})
}

// readOptional passes on the named columns of each row of a table, if the folder has it.
// A file that the manifest does not list is somebody else's; format 1 listed none.
func readOptional(f *output.Folder, name string, columns []string, add func([]table.Value)) error {
	if f.Manifest.Files[name] == "" && len(f.Manifest.Build.Fingerprints) > 0 {
		return nil
	}
	path := filepath.Join(f.Dir, name)
	r, err := table.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err == nil {
		err = errors.Join(readColumns(r, columns, add), r.Close())
	}
	if err != nil {
		return &output.FolderError{
			Path: path, Problem: fmt.Sprintf("cannot be read (%v)", err), Err: err,
			Remedy: fmt.Sprintf("remove it, and repeat `%s`", f.Manifest.Command),
		}
	}
	return nil
}

func readColumns(r *table.Reader, names []string, add func([]table.Value)) error {
	places := make([]int, len(names))
	for i, name := range names {
		places[i] = slices.IndexFunc(r.Columns(), func(c table.Column) bool { return c.Name == name })
		if places[i] < 0 {
			return fmt.Errorf("it has no column %s", name)
		}
	}
	values := make([]table.Value, len(names))
	for row, err := range r.Rows() {
		if err != nil {
			return err
		}
		for i, place := range places {
			values[i] = row[place]
		}
		add(values)
	}
	return nil
}
