package output

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/heatsweep/heatsweep/output/table"
)

// FormatVersion is the version of the result folder's format that this
// program writes. It opens this and every earlier one.
const FormatVersion = 1

// Manifest is the content of manifest.json: what a result folder holds and how
// it was made. Wall-clock times and host names stand here and nowhere else.
type Manifest struct {
	FormatVersion  int    `json:"format_version"`
	ModelVersion   int    `json:"model_version"`
	ProgramVersion string `json:"program_version"`

	// Experiment is "paper" for the paper's sweep and empty for a user's.
	Experiment string `json:"experiment,omitempty"`
	// Command is the command line that repeats the sweep, quoted for a POSIX shell.
	Command string `json:"command"`
	// Spec holds every setting, defaults included, nested as in a spec file.
	// Where a sweep joins several specs, Grids holds the grid of each, and Spec has none.
	Spec  map[string]any   `json:"spec"`
	Grids []map[string]any `json:"grids,omitempty"`
	// Room says in a sentence which room was simulated.
	Room   string      `json:"room"`
	Inputs []InputFile `json:"inputs"`
	// Plan is a hash of the planned runs and their order.
	Plan string `json:"plan"`
	Runs int64  `json:"runs"`

	// Complete says whether the final tables hold every planned run.
	Complete bool `json:"complete"`
	// Tables gives the SHA-256 of each final table, by file name.
	Tables   map[string]string `json:"tables,omitempty"`
	Warnings []string          `json:"warnings,omitempty"`

	Host      string    `json:"host"`
	WrittenAt time.Time `json:"written_at"`
}

// InputFile records one file that the spec names.
type InputFile struct {
	Key    string `json:"key"`
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
	// Counts says, for a trace, how many jobs were kept, and how many were
	// left out or repaired for each reason.
	Counts map[string]int64 `json:"counts,omitempty"`
	// Warnings says what the reader guessed or ignored.
	Warnings []string `json:"warnings,omitempty"`
}

// ReadManifest reads the manifest of a result folder, finished or not. Its
// errors are of type [*FolderError]; a missing file also matches [fs.ErrNotExist].
func ReadManifest(dir string) (Manifest, error) {
	path := filepath.Join(dir, manifestFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Manifest{}, &FolderError{Path: path, Problem: "is missing, so this is not a result folder", Remedy: runAgain(dir), Err: err}
	} else if err != nil {
		return Manifest{}, unreadable(path, err, "name a result folder that you may read")
	}
	// A newer format may have changed the other fields' types.
	var m Manifest
	err = json.Unmarshal(data, &m)
	if m.FormatVersion > FormatVersion {
		problem := fmt.Sprintf("has format_version %d, and this heatsweep reads up to %d", m.FormatVersion, FormatVersion)
		return Manifest{FormatVersion: m.FormatVersion}, &FolderError{Path: path, Problem: problem, Remedy: "use a newer heatsweep"}
	}
	if err == nil && m.FormatVersion < 1 {
		err = errors.New("it has no format_version")
	}
	if err != nil {
		return Manifest{}, unreadable(path, err, "remove it, and "+runAgain(dir))
	}
	return m, nil
}

// WriteManifest replaces the manifest of a result folder in one step.
func WriteManifest(dir string, m Manifest) error {
	return table.WriteFile(filepath.Join(dir, manifestFile), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(m)
	})
}
