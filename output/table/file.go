package table

import (
	"io"

	"github.com/heatsweep/heatsweep/output/internal/atomicfile"
)

// Option changes how [Create] and [WriteFile] make a file.
type Option func(*fileSettings)

type fileSettings struct{ tempDir string }

// TempDir keeps the unfinished file in dir, which must be on the same file
// system as its destination. A killed process then leaves nothing in the
// destination's folder.
func TempDir(dir string) Option {
	return func(s *fileSettings) { s.tempDir = dir }
}

// WriteFile makes a file of any content appear whole or not at all. It gives
// write a buffered file with a unique name that starts with ".tmp-", syncs it,
// and renames it to path. The folder must exist. On any error, even a write
// error that write ignored, an older file at path stays as it was.
func WriteFile(path string, write func(io.Writer) error, options ...Option) error {
	f, err := createFile(path, options)
	if err != nil {
		return err
	}
	defer f.Abort()
	if err := write(f); err != nil {
		return err
	}
	return f.Commit()
}

func createFile(path string, options []Option) (*atomicfile.File, error) {
	var settings fileSettings
	for _, option := range options {
		option(&settings)
	}
	return atomicfile.Create(path, settings.tempDir)
}
