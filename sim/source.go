package sim

import (
	"embed"
	"io/fs"
)

//go:embed *.go */*.go */*/*.go */*/*.[sh]
var sourceFiles embed.FS

// Source returns the source files of this package and those below it, for every processor.
// A sweep knows by them whether stored runs were computed by the same code.
func Source() fs.FS { return sourceFiles }
