package output

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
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

// shellWord matches a word as [ShellCommand] writes it.
var shellWord = regexp.MustCompile(`(?:[^ '\\]|'[^']*'|\\')+`)

// CommandFor returns [Manifest.Command] for the folder as it is now at dir. After a move
// or a copy, the recorded command would fill another folder, and start from nothing.
func (m *Manifest) CommandFor(dir string) string {
	unquote := strings.NewReplacer(`'\''`, "'", "'", "").Replace
	words := shellWord.FindAllString(m.Command, -1)
	out := slices.Index(words, "--out") + 1
	if out == 0 || out == len(words) || sameFolder(unquote(words[out]), dir) {
		return m.Command
	}
	// The folder's copies of standard input and of the files of --file have moved with it.
	oldInputs, newInputs := filepath.Join(unquote(words[out]), "inputs")+"/", filepath.Join(dir, "inputs")+"/"
	for i := 1; i < len(words); i++ {
		word := unquote(words[i])
		name, path, _ := strings.Cut(word, "=")
		if rest, moved := strings.CutPrefix(word, oldInputs); moved && words[i-1] == "<" {
			words[i] = ShellCommand(newInputs + rest)
		} else if rest, moved := strings.CutPrefix(path, oldInputs); moved && words[i-1] == "--file" {
			words[i] = ShellCommand(name + "=" + newInputs + rest)
		}
	}
	words[out] = ShellCommand(dir)
	return strings.Join(words, " ")
}

func sameFolder(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
