package slurm

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// reserved lists the options of sbatch that heatsweep sets itself, or after which sbatch would
// queue nothing, name no job or not return. No other option's name is the beginning of one of these.
var reserved = []string{
	"array", "cpus-per-task", "job-name", "nodes", "ntasks", "output",
	"autocomplete", "external", "help", "quiet", "test-only", "usage", "version", "wait", "wrap",
}

// CheckOption reports whether a user's option can be passed to sbatch, which
// takes any beginning of an option's name for the option.
func CheckOption(ctx context.Context, option string) error {
	name, _, hasValue := strings.Cut(option, "=")
	name, isLong := strings.CutPrefix(name, "--")
	if !isLong || name == "" || strings.ContainsFunc(name, unicode.IsSpace) {
		return fmt.Errorf("%q: write each option as --name or --name=value", option)
	}
	for _, taken := range reserved {
		if strings.HasPrefix(taken, name) {
			return fmt.Errorf("%s: --%s cannot be given to sbatch here, as heatsweep must decide it; leave it out",
				option, taken)
		}
	}
	if hasValue {
		return nil
	}
	// Only sbatch knows the options of its version and of the site's plugins. It is given no script.
	_, err := ask(ctx, "sbatch", "--test-only", option)
	if err != nil && strings.Contains(err.Error(), "requires an argument") {
		return fmt.Errorf("%s needs a value: write %[1]s=VALUE", option)
	}
	return nil
}

// CheckStreams refuses an --error or --input that no job could open. Slurm would
// accept it, and each job would then fail before its script, with no word in any log.
func CheckStreams(s *spec.Slurm) error {
	workDir, _ := valueOf(s.Options, "chdir", len("ch"))
	resolve := func(pattern string) string {
		if me, err := user.Current(); err == nil {
			pattern = strings.NewReplacer("%%", "%", "%u", me.Username).Replace(pattern)
		}
		if filepath.IsAbs(pattern) {
			return pattern
		}
		return filepath.Join(workDir, pattern)
	}
	if pattern, _ := valueOf(s.Options, "error", len("er")); pattern != "" {
		dir := filepath.Dir(resolve(pattern))
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return fmt.Errorf("--error=%s: there is no folder %s, and Slurm makes none; "+
				"make it, or leave the option out", pattern, dir)
		}
	}
	pattern, _ := valueOf(s.Options, "input", len("in"))
	if pattern != "" && pattern != "none" && !strings.Contains(pattern, "%") {
		if _, err := os.Stat(resolve(pattern)); err != nil {
			return fmt.Errorf("--input=%s: there is no such file; the tasks read no input, so leave the option out",
				pattern)
		}
	}
	return nil
}

// HasOption reports whether the user's options give a value to the one of exactly this name.
func HasOption(s *spec.Slurm, name string) bool {
	value, _ := valueOf(s.Options, name, len(name))
	return value != ""
}

// valueOf returns the value that the options give last to the named one, or to a
// beginning of its name of at least so many letters, and the other options.
func valueOf(options []string, name string, letters int) (value string, others []string) {
	others = slices.DeleteFunc(slices.Clone(options), func(option string) bool {
		given, text, hasValue := strings.Cut(strings.TrimPrefix(option, "--"), "=")
		if !hasValue || len(given) < letters || !strings.HasPrefix(name, given) {
			return false
		}
		value = text
		return true
	})
	return value, others
}

// The fewest letters by which sbatch knows these options.
const clustersLetters, partitionLetters, dependencyLetters = len("cluster"), len("part"), len("dep")

// AskedClusters returns the clusters that sbatch would choose from, which may be "all".
func AskedClusters(s *spec.Slurm) []string {
	option, _ := valueOf(s.Options, "clusters", clustersLetters)
	return splitList(cmp.Or(option, os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS")))
}

// AskedPartitions returns the partitions that sbatch would ask for.
func AskedPartitions(s *spec.Slurm) []string {
	option, _ := valueOf(s.Options, "partition", partitionLetters)
	return splitList(cmp.Or(option, s.Partition, os.Getenv("SBATCH_PARTITION")))
}

// CanWaitForOurs reports whether a dependency of ours can be added to the user's. Slurm cannot join "and" to "or".
func CanWaitForOurs(s *spec.Slurm) bool {
	theirs, _ := valueOf(s.Options, "dependency", dependencyLetters)
	return !strings.Contains(theirs, "?")
}

func splitList(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
}
