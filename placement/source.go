package placement

import (
	"embed"
	"io/fs"
)

//go:embed *.go */*/*.go
var sourceFiles embed.FS

// Source returns the source files of this package and those below it.
// A sweep knows by them whether stored runs were computed by the same code.
func Source() fs.FS { return sourceFiles }
