package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

const (
	// Polls start quick, for a short sweep, and slow down to spare the controller.
	firstPause, longestPause = time.Second, 30 * time.Second
	// mostSilentPolls lets a wait outlast a restart of the controller.
	mostSilentPolls = 20
)

func waitCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "wait DIR",
		Short: "Show a submitted sweep's progress until its jobs have ended",
		Args:  cobra.ExactArgs(1),
		RunE:  func(command *cobra.Command, args []string) error { return waitForSlurm(command, args[0]) },
	}
}

// waitForSlurm shows progress until the folder's jobs have left the queue.
func waitForSlurm(command *cobra.Command, dir string) error {
	manifest, err := output.ReadManifest(dir)
	if err != nil {
		return err
	}
	ctx, stop := interruptible(command.Context())
	defer stop()
	status, err := poll(ctx, newProgress(command.ErrOrStderr()), dir, manifest.Plan)
	switch {
	case ctx.Err() != nil:
		return fmt.Errorf("stopped waiting; the jobs go on. To end them, run: %s", commandLine("cancel", dir))
	case err != nil:
		return err
	case !status.Published:
		return fmt.Errorf("the jobs have ended without the tables, and %d of %d runs are missing; "+
			"their logs are under %s\n%s",
			status.Missing, status.Runs, filepath.Join(dir, "slurm"), howToFinish(dir, &status))
	}
	return printResults(command, dir)
}

// checkStillHolds fails if a plan is named and the folder now has another, whose tables would be taken for its own.
func checkStillHolds(dir, plan string) error {
	if plan == "" {
		return nil
	}
	manifest, err := output.ReadManifest(dir)
	if err == nil && manifest.Plan != plan {
		err = fmt.Errorf("%s has been given a wider or another sweep since this one was submitted; "+
			"its runs stay stored. To see the new one, run: %s", dir, commandLine("status", dir))
	}
	return err
}

func poll(ctx context.Context, meter *progress, dir, plan string) (sweep.Status, error) {
	defer meter.clear()
	start, silent, shown, stuckBefore := time.Now(), 0, "", ""
	for {
		asked := time.Now()
		status, err := sweep.Inspect(ctx, dir)
		if err == nil {
			err = checkStillHolds(dir, plan)
		}
		switch {
		case err != nil || status.Queue == nil:
			return status, err
		// It must be seen twice, since a job may have a reason for only a moment.
		case status.Queue.Stuck != "" && status.Queue.Stuck == stuckBefore:
			return status, errors.New(howToUnstick(dir, status.Queue))
		case status.Queue.Error == "" && len(status.Queue.Jobs) == 0:
			return status, nil
		case status.Queue.Error == "":
			silent = 0
		default:
			silent++
			if silent == mostSilentPolls {
				return status, fmt.Errorf("gave up waiting: %s", status.Queue.Error)
			}
		}
		stuckBefore = status.Queue.Stuck
		if queue := describeQueue(status.Queue); queue != shown {
			meter.clear()
			fmt.Fprintf(meter.out, "%d of %d runs done; Slurm: %s\n", status.Done, status.Runs, queue)
			shown = queue
		}
		meter.show(progressEvent{"progress", status.Done, status.Runs, float64(status.Done) / float64(status.Runs)})
		select {
		case <-ctx.Done():
			return status, ctx.Err()
		case <-time.After(max(min(firstPause+time.Since(start)/20, longestPause), 4*time.Since(asked))):
		}
	}
}
