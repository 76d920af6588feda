// Package shell writes command lines that a POSIX shell reads back word for word.
package shell

import (
	"regexp"
	"strings"
)

var plain = regexp.MustCompile(`^[A-Za-z0-9_./:,@%+=-]+$`)

// Join quotes the words that need it, and joins them.
func Join(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		// A first word with = in it would be taken for an assignment.
		if quoted[i] = word; !plain.MatchString(word) || (i == 0 && strings.Contains(word, "=")) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
