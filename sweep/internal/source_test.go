package internal

import (
	"bytes"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

// builtFiles asks the go command for every file, for any processor, of the module's packages that
// package local needs. That package is all that runs between a loaded spec and the tables.
func builtFiles(t *testing.T) (files []string) {
	const module = "github.com/heatsweep/heatsweep/"
	format := "{{.ImportPath}}"
	for _, kind := range []string{"GoFiles", "IgnoredGoFiles", "SFiles", "HFiles", "IgnoredOtherFiles", "EmbedFiles"} {
		format += ` {{join .` + kind + ` " "}}`
	}
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", format, "./local").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		if inModule, ok := strings.CutPrefix(line, module); ok {
			fields := strings.Fields(inModule)
			for _, name := range fields[1:] {
				files = append(files, path.Join(fields[0], name))
			}
		}
	}
	slices.Sort(files)
	return slices.Compact(files)
}

func TestAnEditToAnyFileThatComputesChangesTheHash(t *testing.T) {
	files, built := computingFiles(), builtFiles(t)
	if !slices.Contains(built, "sim/internal/kernel/kernel_amd64.s") || !slices.Contains(built, "sim/internal/kernel/kernel_other.go") {
		t.Fatalf("the files were listed as %q", built)
	}
	for _, name := range built {
		if !computes(name) || name == "sweep/internal/source.go" {
			continue
		}
		content := files[name]
		if onDisk, err := os.ReadFile("../../" + name); err != nil || !bytes.Equal(content, onDisk) {
			t.Errorf("%s is not in the hash: add it to a go:embed line of a source.go above it, or its folder to notComputing", name)
			continue
		}
		files[name] = append(bytes.Clone(content[:len(content)-1]), content[len(content)-1]^1)
		if hashOf(files) == SourceHash() {
			t.Errorf("an edit to %s leaves the hash as it is", name)
		}
		files[name] = content
	}
}

// A source archive has neither tests nor stray files, and must give the hash of a checkout.
func TestOnlyWhatIsCompiledCounts(t *testing.T) {
	for _, name := range []string{"sim/easy_test.go", "sim/.#easy.go", "sim/_old.go", "sim/testdata/a.go", "sweep/internal/slurm/queue.go"} {
		if computes(name) {
			t.Errorf("%s counts", name)
		}
	}
}
