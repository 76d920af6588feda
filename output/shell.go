package output

import (
	"regexp"
	"strings"
)

var plainWord = regexp.MustCompile(`^[A-Za-z0-9_./:,@%+=-]+$`)

// ShellCommand joins words into a command that a POSIX shell reads back word for
// word, as in [Manifest.Command]. Every command that is shown to a user goes through it.
func ShellCommand(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		// A first word with = in it would be taken for an assignment.
		if quoted[i] = word; !plainWord.MatchString(word) || (i == 0 && strings.Contains(word, "=")) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
