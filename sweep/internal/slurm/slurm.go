// Package slurm drives Slurm's client commands. It needs no accounting, and
// passes every value as an argument of its own, never through a shell.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// Cluster is the name of the cluster that a command goes to. It is empty for
// this machine's own, since Slurm finds a cluster by name only if it has accounting.
type Cluster string

// flags returns what sends a command to the cluster.
func (c Cluster) flags() []string {
	if c == "" {
		return nil
	}
	return []string{"--clusters=" + string(c)}
}

// adviceTimeout bounds each question whose answer a submission can do without.
const adviceTimeout = 30 * time.Second

// ignoredVariables are the prefixes of a user's defaults that would hide jobs, ask
// questions, change what is printed, or do what only heatsweep may decide.
var ignoredVariables = []string{
	"SQUEUE_", "SINFO_", "SCANCEL_", "SCONTROL_", "SLURM_TIME_FORMAT=", "SLURM_CLUSTERS=", "SBATCH_CLUSTERS=",
	"SBATCH_ARRAY_INX=", "SBATCH_WAIT=", "SBATCH_INPUT=", "SBATCH_ERROR=",
}

// call is one run of a client command.
type call struct {
	*exec.Cmd
	ctx            context.Context
	stdout, stderr bytes.Buffer
}

func newCall(ctx context.Context, name string, args ...string) *call {
	c := &call{Cmd: exec.CommandContext(ctx, name, args...), ctx: ctx}
	c.Stdout, c.Stderr = &c.stdout, &c.stderr
	c.WaitDelay = time.Second // a site's wrapper may leave a child that holds the pipes
	c.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return slices.ContainsFunc(ignoredVariables, func(prefix string) bool { return strings.HasPrefix(entry, prefix) })
	})
	return c
}

// output runs the command, and returns its standard output.
func (c *call) output() (string, error) {
	switch err := c.Run(); {
	case err == nil || errors.Is(err, exec.ErrWaitDelay):
		return c.stdout.String(), nil
	case errors.Is(err, exec.ErrNotFound):
		return "", &Error{Unreachable, c.Args[0] + " is not on the PATH; run this on a login node of the cluster"}
	default:
		said := strings.TrimSpace(c.stderr.String())
		if c.ctx.Err() != nil {
			err = context.Cause(c.ctx)
		}
		return "", &Error{faultIn(said), fmt.Sprintf("%s failed (%v): %s", c.Args[0], err, said)}
	}
}

// ask runs a command for advice.
func ask(ctx context.Context, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, adviceTimeout)
	defer cancel()
	return newCall(ctx, name, args...).output()
}
