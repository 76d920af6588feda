// Package suggest finds the name that a user most likely meant.
package suggest

import (
	"fmt"
	"slices"
	"strings"
)

// Unknown returns the error for a name that is not among the known ones.
func Unknown(what, name string, known []string) error {
	if len(known) == 0 {
		return fmt.Errorf("unknown %s %q", what, name)
	}
	return fmt.Errorf("unknown %s %q; %s", what, name, Hint(name, known))
}

// Hint returns the end of a sentence that says what a name could have been:
// a known one that is close, or else all of them.
func Hint(name string, known []string) string {
	if meant, isClose := nearest(name, known); isClose {
		return fmt.Sprintf("did you mean %q?", meant)
	}
	const mostListed = 40
	choices := neighbours(name, known)
	if len(choices) > mostListed {
		choices = append(choices[:mostListed], fmt.Sprintf("and %d more", len(choices)-mostListed))
	}
	return "the choices are " + strings.Join(choices, ", ") + "."
}

// neighbours returns the known names, once each. Where they are dotted keys,
// it returns only what the deepest known section of name holds.
func neighbours(name string, known []string) (names []string) {
	section := name[:strings.LastIndexByte(name, '.')+1]
	for _, candidate := range known {
		if rest, inSection := strings.CutPrefix(candidate, section); inSection {
			if first, _, dotted := strings.Cut(rest, "."); dotted && isSection(section+first, known) {
				candidate = section + first
			}
			if !slices.Contains(names, candidate) {
				names = append(names, candidate)
			}
		}
	}
	if len(names) == 0 && section != "" {
		return neighbours(section[:len(section)-1], known)
	}
	return names
}

// isSection tells a section of keys from a name that happens to have a dot in it.
func isSection(name string, known []string) bool {
	inside := func(candidate string) bool { return strings.HasPrefix(candidate, name+".") }
	first := slices.IndexFunc(known, inside)
	return slices.Contains(known, name) || slices.ContainsFunc(known[first+1:], inside)
}

// nearest returns the known name that is the fewest edits away, ignoring case, if
// one is close: about one edit in four letters, or else it starts with name.
// A dotted name is also close if only its last part is, as for a key in the wrong section.
func nearest(name string, known []string) (meant string, isClose bool) {
	const longest = 200 // bounds the work on a name that is not one
	name = strings.ToLower(name[:min(len(name), longest)])
	last := lastPart(name)
	allowed, best := (len(last)+1)/4, 0
	for _, candidate := range known {
		consider := func(near bool, score int) {
			if near && (!isClose || score < best) {
				meant, isClose, best = candidate, true, score
			}
		}
		lower := strings.ToLower(candidate)
		edits, lastEdits := distance(name, lower), distance(last, lastPart(lower))
		consider(edits <= max(1, allowed) && edits < len(last), 2*edits)
		consider(len(last) >= 3 && strings.HasPrefix(lower, name), 3)
		consider(lastEdits <= allowed, 4*lastEdits+3)
		consider(strings.HasPrefix(lastPart(lower), last+"_"), 5) // it lacks its unit
	}
	return meant, isClose
}

func lastPart(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// distance counts the letters inserted, deleted, replaced or swapped with a neighbour that turn a into b.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			row[j+1] = min(old[j]+1, old[j+1]+1, row[j]+1)
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
