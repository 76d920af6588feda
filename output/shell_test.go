//go:build unix

package output

import (
	"os/exec"
	"strings"
	"testing"
)

func TestAShellReadsBackEachWord(t *testing.T) {
	words := []string{"", "plain", "a b", "it's", `"`, `\`, "$HOME", "`x`", "$(x)", "*", "~", "#", "a\nb", "!", "{a,b}", "é", "-n", "a=b"}
	printed, err := exec.Command("sh", "-c", ShellCommand(append([]string{"printf", "%s|"}, words...)...)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(printed) != want {
		t.Errorf("got %q, %v; want %q", printed, err, want)
	}
}
