package slurm

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Batch is one call of sbatch.
type Batch struct {
	Cluster Cluster
	Name    string
	Dir     string // holds its script and its logs
	Command []string
	// Tasks is the size of the array, or 0 for a plain job. Each task gets its
	// index plus Offset as a last argument.
	Tasks, Offset int
	After         []string // the jobs that must have ended, however they end
	Settings      spec.Slurm
}

// Path returns where the script belongs.
func (b *Batch) Path() string { return filepath.Join(b.Dir, b.Name+".sh") }

// Script returns the batch script. It replaces its shell, so that Slurm's signals reach the program.
func (b *Batch) Script() string {
	command := output.ShellCommand(b.Command...)
	if b.Tasks > 0 {
		command += fmt.Sprintf(` "$((%d + SLURM_ARRAY_TASK_ID))"`, b.Offset)
	}
	return "#!/bin/sh\nexec " + command + "\n"
}

// Args returns the arguments of sbatch.
func (b *Batch) Args() []string { return append(b.options(), b.Path()) }

// options puts the user's first, so that none can undo those on which the sweep depends.
func (b *Batch) options() []string {
	s := &b.Settings
	var args []string
	if _, forbidden := os.LookupEnv("SBATCH_NO_REQUEUE"); !forbidden { // an option would win over it
		args = append(args, "--requeue")
	}
	settings := [][2]string{{"partition", s.Partition}, {"account", s.Account}, {"time", s.Time}, {"mem", s.Memory}}
	for _, option := range settings {
		if option[1] != "" {
			args = append(args, "--"+option[0]+"="+option[1])
		}
	}
	_, theirs := valueOf(s.Options, "clusters", clustersLetters)
	for _, option := range theirs {
		args = append(args, option)
		if !strings.Contains(option, "=") {
			args = append(args, "--parsable") // if it wants a value after all, it takes this one, which comes again
		}
	}
	log, cpus := "merge-%j.log", 1
	if b.Tasks > 0 {
		array := fmt.Sprintf("--array=0-%d", b.Tasks-1)
		if s.Throttle > 0 {
			array += fmt.Sprintf("%%%d", s.Throttle)
		}
		args, log, cpus = append(args, array), "task-%A_%a.log", s.CPUs
	}
	if len(b.After) > 0 {
		args = append(args, "--dependency="+b.dependency())
	}
	return append(append(args, b.Cluster.flags()...),
		"--parsable", "--job-name="+b.Name, "--nodes=1", "--ntasks=1", fmt.Sprint("--cpus-per-task=", cpus),
		"--open-mode=append", "--output="+filepath.Join(strings.ReplaceAll(b.Dir, "%", "%%"), log))
}

func (b *Batch) dependency() string {
	// Not afterok, which waits for ever after a failure: only the files say what is complete.
	ours := "afterany:" + strings.Join(b.After, ":")
	// A submission's first array keeps the user's own, and the rest follow it.
	theirs, _ := valueOf(b.Settings.Options, "dependency", dependencyLetters)
	if b.Tasks > 0 && b.Offset == 0 && theirs != "" && CanWaitForOurs(&b.Settings) {
		return ours + "," + theirs
	}
	return ours
}
