package main

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sweep"
)

const (
	// Polls start quick, for a short sweep, and slow down to spare the controller.
	firstPause, longestPause = time.Second, 30 * time.Second
	// mostSilentPolls lets a wait outlast a restart of the controller.
	mostSilentPolls = 20
)

// waitForSlurm shows progress until the folder's jobs have left the queue.
func waitForSlurm(command *cobra.Command, dir string) error {
	ctx, stop := interruptible(command.Context())
	defer stop()
	status, err := poll(ctx, newProgress(command.ErrOrStderr()), dir)
	switch {
	case ctx.Err() != nil:
		return fmt.Errorf("stopped waiting; the jobs go on. To end them, run: heatsweep cancel %s", dir)
	case err != nil:
		return err
	case !status.Published:
		return fmt.Errorf("the jobs have ended without the tables, and %d of %d runs are missing; their logs are under %s\n%s",
			status.Missing, status.Runs, filepath.Join(dir, "slurm"), howToGoOn(&status))
	}
	return printResults(command, dir)
}

func poll(ctx context.Context, meter *progress, dir string) (sweep.Status, error) {
	defer meter.clear()
	start, silent, shown := time.Now(), 0, ""
	for {
		asked := time.Now()
		status, err := sweep.Inspect(ctx, dir)
		switch {
		case err != nil || status.Queue == nil:
			return status, err
		case status.Queue.Error == "" && len(status.Queue.Jobs) == 0:
			return status, nil
		case status.Queue.Error == "":
			silent = 0
		default:
			if silent++; silent == mostSilentPolls {
				return status, fmt.Errorf("gave up waiting: %s", status.Queue.Error)
			}
		}
		if queue := describeQueue(status.Queue); queue != shown {
			meter.clear()
			fmt.Fprintf(meter.out, "%d of %d runs done; Slurm: %s\n", status.Done, status.Runs, queue)
			shown = queue
		}
		meter.update(status.Done, status.Runs)
		select {
		case <-ctx.Done():
			return status, ctx.Err()
		case <-time.After(max(min(firstPause+time.Since(start)/20, longestPause), 4*time.Since(asked))):
		}
	}
}
