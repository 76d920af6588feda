package output

import (
	"embed"
	"io/fs"
)

//go:embed *.go table/*.go internal/*/*.go
var sourceFiles embed.FS

// Source returns the source files that write and summarize tables.
// A sweep knows by them whether a folder's tables were made by the same code.
func Source() fs.FS { return sourceFiles }
