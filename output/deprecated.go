package output

import (
	"errors"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/output/internal/busy"
	"github.com/heatsweep/heatsweep/output/internal/staging"
)

// Hold keeps other sweeps out of a folder until release is called or the process
// ends, however it ends. Any number of processes may hold it for one plan.
// If another sweep is at work there, the error is a [*FolderError].
// A planID of "*" stands for work that can go on beside any sweep.
//
// The last process to release a folder removes the temporary files of those that were killed.
//
// Deprecated: It is for heatsweep's own use. Package sweep holds a folder while it works there.
func Hold(dir, planID string) (release func(), err error) {
	release, err = busy.Hold(dir, planID, func() bool {
		// The Slurm tasks of earlier releases write without holding the folder.
		m, err := ReadManifest(dir)
		return err == nil && (m.FormatVersion >= 3 || m.Complete)
	})
	if errors.Is(err, busy.ErrInUse) {
		const remedy = "wait until that has ended, or choose another folder"
		err = &FolderError{Path: dir, Problem: "is in use by another sweep", Remedy: remedy}
	}
	return release, err
}

// HashFile returns the SHA-256 of a file, as a manifest gives it.
//
// Deprecated: It is for heatsweep's own use. [Open] checks the hashes, which crypto/sha256 gives too.
func HashFile(path string) (string, error) { return staging.Hash(path) }

// Publish adds files to a result folder, and lists them in its manifest. It
// replaces or deletes only what the manifest lists with that very content.
// Anything else that is in the way is moved into previous/.
//
// Deprecated: It is for heatsweep's own use. Files of your own need no entry in the manifest.
func Publish(dir string, p Publication) error { return p.publish(dir) }

// UnequalSpans reports whether runs that share their jobs, of which these are
// the shortest and longest metered_s, cannot be compared on the metered columns.
//
// Deprecated: Reports no longer go by a tolerance. Read the verdict in ranking.csv.
func UnequalSpans(shortestS, longestS float64) bool {
	const tolerance = 0.01
	return longestS-shortestS > tolerance*shortestS
}

// SpanWarning says that spans are unequal, and how to fix that, given the
// longest metered_s of the sweep.
//
// Deprecated: Take the warnings of the kind unequal_spans from [Manifest.WarningList].
func SpanWarning(longestS float64) string {
	return fmt.Sprintf("Runs with the same jobs are metered over spans that differ by more than 1%%, "+
		"so their facility energy, carbon and cost cannot be compared, except period by period. "+
		"To compare whole runs, run the sweep again with --set workload.horizon_s=%.0f", math.Ceil(longestS))
}
