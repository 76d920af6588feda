// Package internal tells one build of heatsweep from another, by the source files that compute.
// The compiler embeds them, so every route of building gives the same hash and nothing has to be
// generated. It stands here because a package can embed only what lies below it.
package internal

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sim"
)

//go:embed */*.go */*/*.go
var sourceFiles embed.FS

// notComputing lists the folders whose code cannot change a table. Any other counts.
var notComputing = []string{
	"sweep/internal/advice", "sweep/internal/cluster", "sweep/internal/slurm", "sweep/internal/gauge",
	"sweep/internal/suggest", "sweep/internal/calibration", "sweep/internal/input/inputtest",
	"output/internal/schedule", "output/warning",
}

// SourceHash returns a hash of the source files that compute.
var SourceHash = sync.OnceValue(func() string { return hashOf(computingFiles()) })

// computingFiles returns the content of each file by its path in the module.
func computingFiles() map[string][]byte {
	files := map[string][]byte{}
	trees := map[string]fs.FS{
		"sim": sim.Source(), "placement": placement.Source(), "output": output.Source(), "sweep/internal": sourceFiles,
	}
	for root, tree := range trees {
		// Embedded files cannot fail to be read.
		_ = fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, _ error) error {
			if inModule := path.Join(root, name); !entry.IsDir() && computes(inModule) {
				files[inModule], _ = fs.ReadFile(tree, name)
			}
			return nil
		})
	}
	return files
}

// computes leaves out all that the compiler ignores, such as an editor's lock file, and that a source archive may lack.
func computes(file string) bool {
	ignored := strings.Contains(file, "/.") || strings.Contains(file, "/_") || strings.Contains(file, "/testdata/")
	return !ignored && !strings.HasSuffix(file, "_test.go") && !slices.Contains(notComputing, path.Dir(file))
}

func hashOf(files map[string][]byte) string {
	sum := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fmt.Fprintln(sum, name, len(files[name]))
		sum.Write(files[name])
	}
	return fmt.Sprintf("%.16x", sum.Sum(nil))
}
