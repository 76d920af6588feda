package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
)

// interruptible returns a context that a stop signal cancels. After one, a
// second Ctrl-C ends the process at once; repeats from a batch system do not.
func interruptible(parent context.Context) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, stopSignals...)
	go func() {
		select {
		case received := <-signals:
			signal.Reset(os.Interrupt)
			cancel(fmt.Errorf("signal: %v", received))
		case <-ctx.Done():
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		cancel(nil)
	}
}
