package sweep

import (
	"context"

	"github.com/heatsweep/heatsweep/sweep/internal/cluster"
	"github.com/heatsweep/heatsweep/sweep/internal/folder"
)

type (
	// SubmitOptions says how to submit a sweep. Resources come from the spec's section "slurm".
	SubmitOptions = cluster.SubmitOptions
	// Submitted says what a call of [Plan.Submit] queued.
	Submitted = cluster.Submitted
	// Queue is what Slurm holds of a sweep.
	Queue = folder.Queue
)

// Submit has Slurm run what dir neither holds nor has in the queue, and then
// merge it. If it fails half-way, it takes back what it queued, and the result names any array that it could not.
func (p *Plan) Submit(ctx context.Context, dir string, options SubmitOptions) (Submitted, error) {
	return cluster.Submit(ctx, p.sweep, dir, options)
}

// RunTask runs one task of a submission. It is what the scripts of [Plan.Submit] call.
func RunTask(ctx context.Context, dir, submissionID string, task int, options Options) (Outcome, error) {
	return cluster.RunTask(ctx, dir, submissionID, task, options)
}

// Cancel takes the jobs of dir out of Slurm's queue, and returns their
// identifiers. Tasks that are running save what they have done.
func Cancel(ctx context.Context, dir string) ([]string, error) { return cluster.Cancel(ctx, dir) }
