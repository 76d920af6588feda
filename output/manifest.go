package output

import "time"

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
}
