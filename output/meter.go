package output

import (
	"fmt"
	"math"
)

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
	return fmt.Sprintf("Runs with the same jobs are metered over spans that differ by more than 1%%, so their facility "+
		"energy, carbon and cost cannot be compared, except period by period. To compare whole runs, run the sweep again "+
		"with --set workload.horizon_s=%.0f", math.Ceil(longestS))
}
