// Package suggest finds the name that a user most likely meant.
package suggest

import (
	"fmt"
	"strings"
)

// Unknown returns the error for a name that is not among the known ones.
func Unknown(what, name string, known []string) error {
	if len(known) == 0 {
		return fmt.Errorf("unknown %s %q", what, name)
	}
	return fmt.Errorf("unknown %s %q; did you mean %q?", what, name, Nearest(name, known))
}

// Nearest returns the known name that is the fewest edits away, ignoring case.
// A dotted name is also near if only its last part is, as for a key in the wrong section.
func Nearest(name string, known []string) string {
	const longest = 200 // bounds the work on a name that is not one
	name = strings.ToLower(name[:min(len(name), longest)])
	best, bestScore := "", 0
	for _, candidate := range known {
		lower := strings.ToLower(candidate)
		score := min(2*distance(name, lower), 4*distance(lastPart(name), lastPart(lower))+3)
		if strings.HasPrefix(lower, name) {
			score = min(score, 3)
		}
		if best == "" || score < bestScore {
			best, bestScore = candidate, score
		}
	}
	return best
}

func lastPart(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// distance is Levenshtein's.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j+1]+1, row[j]+1)
		}
	}
	return row[len(b)]
}
