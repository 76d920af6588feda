// Package output writes and reads the result folder of a sweep.
//
// [CreateResults] streams runs into runs.parquet and their summary over the
// seeds; [HashTables] and [WriteManifest] then mark the folder as finished.
// [Open] checks a finished folder and loads it for charts and reports, and
// [Export] prints any of its tables as CSV.
package output

const (
	manifestFile   = "manifest.json"
	runsFile       = "runs.parquet"
	summaryFile    = "summary.parquet"
	summaryCSVFile = "summary.csv"
	placementsFile = "placements.parquet"
	periodsFile    = "periods.parquet"
)
