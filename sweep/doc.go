// Package sweep expands a grid of experiments into simulations, runs them on a
// bounded pool of workers or on Slurm, and publishes their tables.
//
// Data flows one way:
//
//	spec -> plan -> room, placement, workload -> simulation -> parts -> tables
//
// [Load] reads and checks a spec and every file that it names, and numbers the
// simulations without listing them. [Plan.Run] does those that the result
// folder does not hold yet, saving them in immutable parts every few seconds,
// so that it can be stopped and repeated at any moment. [Merge] then streams the
// parts into the final tables, in the order of the plan, which makes their
// bytes independent of workers, shards and interruptions. [Plan.Submit] has
// Slurm do the same, and [Inspect] says how far a folder has come.
package sweep
