package output

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/output/warning"
)

// FormatVersion is the version of the result folder's format that this
// program writes. It opens this and every earlier one.
const FormatVersion = 3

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
	// Conditions names the axes whose keys are conditions: see [Manifest.IsCondition]. Formats 1 and 2 lack it.
	Conditions []string `json:"conditions,omitempty"`
	// Scenarios gives, for each axis of scenarios, the keys that they set. But for seeds, each is a column too.
	Scenarios map[string][]string `json:"scenarios,omitempty"`
	// Room says in a sentence which room was simulated.
	Room   string      `json:"room"`
	Inputs []InputFile `json:"inputs"`
	// Currency is that of electricity_cost, such as EUR or $. It is empty unless the prices name one, and the same.
	Currency string `json:"currency,omitempty"`
	// Plan is a hash of the planned runs and their order.
	Plan  string `json:"plan"`
	Runs  int64  `json:"runs"`
	Build Build  `json:"build,omitzero"`

	// Complete says whether the final tables hold every planned run.
	Complete bool `json:"complete"`
	// PartOf is set only in a snapshot: the folder of the unfinished sweep, of which it has some runs.
	PartOf string `json:"part_of,omitempty"`
	// Tables gives the SHA-256 of each final table, by file name.
	Tables map[string]string `json:"tables,omitempty"`
	// Files gives that of every other file that heatsweep has published here, such as jobs/ID.parquet.
	Files map[string]string `json:"files,omitempty"`
	// Notices has the warnings with their kinds, and what was assumed; Warnings has the warnings' texts alone.
	// [Manifest.WarningList] reads them in every format.
	Notices  warning.List `json:"notices,omitempty"`
	Warnings []string     `json:"warnings,omitempty"`

	Host      string    `json:"host"`
	WrittenAt time.Time `json:"written_at"`
}

// Build is what the program that planned a sweep computes. It is zero in a folder of format 1.
type Build struct {
	// Columns names the metrics of "runs", and the columns of "periods" and of each optional table.
	Columns map[string][]string `json:"columns"`
	// Fingerprints holds hashes of what was read from the sweep's files and, under
	// "source", of the source code that computes. Format 2 has hashes of test runs in its place.
	Fingerprints map[string]string `json:"fingerprints"`
}

// ColumnsOf returns [Build.Columns] for a table, with the metrics of "runs" known in format 1 too.
func (b Build) ColumnsOf(table string) []string {
	if b.Columns == nil && table == "runs" {
		return slices.Clone(metricsOfFormat1)
	}
	return b.Columns[table]
}

var metricsOfFormat1 = []string{
	"jobs", "mean_response_s", "mean_wait_s", "p95_response_s", "makespan_s", "utilization", "computing_energy_kwh",
	"cooling_energy_kwh", "total_energy_kwh", "static_computing_energy_kwh", "static_cooling_energy_kwh", "pue",
	"mean_supply_temp_c", "min_supply_temp_c", "mean_bounded_slowdown", "rejected_jobs",
}

// SameSweep reports whether two manifests stand for the same tables.
func (m *Manifest) SameSweep(other *Manifest) bool {
	return m.Plan == other.Plan && reflect.DeepEqual(m.Build, other.Build)
}

// hashOf returns the hash of a file that the manifest lists, or else "".
func (m *Manifest) hashOf(name string) string { return cmp.Or(m.Tables[name], m.Files[name]) }

// InputFile records one file that the spec names.
type InputFile struct {
	Key    string `json:"key"`
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
	// Location is the absolute path at which it was read, where a resumed sweep looks for it.
	Location string `json:"location,omitempty"`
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
		const problem = "is missing, so this is not a result folder"
		return Manifest{}, &FolderError{Path: path, Problem: problem, Remedy: runAgain(dir), Err: err}
	} else if err != nil {
		return Manifest{}, unreadable(path, err, "name a result folder that you may read")
	}
	// A newer format may have changed the other fields' types.
	var m Manifest
	err = json.Unmarshal(data, &m)
	if m.FormatVersion > FormatVersion {
		problem := fmt.Sprintf("has format_version %d, and this heatsweep reads up to %d", m.FormatVersion, FormatVersion)
		err = &FolderError{Path: path, Problem: problem, Remedy: "use a newer heatsweep"}
		return Manifest{FormatVersion: m.FormatVersion}, err
	}
	if err == nil && m.FormatVersion < 1 {
		err = errors.New("it has no format_version")
	}
	for _, name := range slices.Concat(slices.Collect(maps.Keys(m.Tables)), slices.Collect(maps.Keys(m.Files))) {
		if !filepath.IsLocal(name) {
			err = errors.New("it lists a file outside its folder")
		}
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
