package sweep

import (
	"context"

	"github.com/heatsweep/heatsweep/sweep/internal/folder"
)

// Snapshot writes the runs that the sweep in dir has saved so far into an empty
// folder, and returns their number. That folder reads as a finished one, with
// dir as the PartOf of its manifest. Nothing changes in dir, so the sweep may go on meanwhile.
func Snapshot(ctx context.Context, dir, into string) (runs int64, err error) {
	f, err := folder.Open(dir, nil)
	if err != nil {
		return 0, err
	}
	return f.Snapshot(ctx, into)
}
