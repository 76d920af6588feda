package slurm

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Batch is one call of sbatch.
type Batch struct {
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

// Args returns the arguments of sbatch. The user's come first, so that none
// can undo those on which the sweep depends.
func (b *Batch) Args() []string {
	s := &b.Settings
	args := []string{"--requeue"}
	for _, option := range [][2]string{{"partition", s.Partition}, {"account", s.Account}, {"time", s.Time}, {"mem", s.Memory}} {
		if option[1] != "" {
			args = append(args, "--"+option[0]+"="+option[1])
		}
	}
	args = append(args, s.Options...)
	log, cpus := "merge-%j.log", 1
	if b.Tasks > 0 {
		array := fmt.Sprintf("--array=0-%d", b.Tasks-1)
		if s.Throttle > 0 {
			array += fmt.Sprintf("%%%d", s.Throttle)
		}
		args, log, cpus = append(args, array), "task-%A_%a.log", s.CPUs
	}
	if len(b.After) > 0 {
		// Not afterok, which waits for ever after a failure: only the files say what is complete.
		args = append(args, "--dependency=afterany:"+strings.Join(b.After, ":"))
	}
	return append(args,
		"--parsable", "--job-name="+b.Name, "--nodes=1", "--ntasks=1", fmt.Sprint("--cpus-per-task=", cpus),
		"--open-mode=append", "--output="+filepath.Join(strings.ReplaceAll(b.Dir, "%", "%%"), log), b.Path())
}

// reserved lists the options of sbatch that heatsweep sets itself or cannot work with.
var reserved = []string{"array", "clusters", "cpus-per-task", "job-name", "nodes", "ntasks", "output", "test-only", "wait", "wrap"}

// CheckOption reports whether a user's option can be passed to sbatch.
func CheckOption(option string) error {
	name, _, _ := strings.Cut(option, "=")
	name, isLong := strings.CutPrefix(name, "--")
	if !isLong || name == "" || strings.ContainsFunc(name, unicode.IsSpace) {
		return fmt.Errorf("%q: write each option as --name or --name=value", option)
	}
	for _, taken := range reserved {
		if name == taken {
			return fmt.Errorf("--%s cannot be given to sbatch here: heatsweep must decide it", name)
		}
	}
	return nil
}

// CheckPath refuses what Slurm cannot carry: a backslash turns off the job
// numbers in a log's name, and sbatch rejects some line ends in a script.
func CheckPath(path string) error {
	if strings.ContainsFunc(path, func(r rune) bool { return r == '\\' || unicode.IsControl(r) }) {
		return fmt.Errorf("%q: a path for Slurm cannot hold a backslash, a newline or another control character", path)
	}
	return nil
}

// NodeLocal reports whether an absolute path is in space that each node usually has to itself.
func NodeLocal(path string) bool {
	existing, rest := path, ""
	for existing != filepath.Dir(existing) {
		if resolved, err := filepath.EvalSymlinks(existing); err == nil {
			path = filepath.Join(resolved, rest)
			break
		}
		existing, rest = filepath.Dir(existing), filepath.Join(filepath.Base(existing), rest)
	}
	for _, dir := range []string{"/tmp", "/var/tmp", "/dev/shm", "/run", os.Getenv("TMPDIR"), os.Getenv("SLURM_TMPDIR")} {
		if dir != "" && strings.HasPrefix(path+"/", filepath.Clean(dir)+"/") {
			return true
		}
	}
	return false
}
