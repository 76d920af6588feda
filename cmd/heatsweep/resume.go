package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sweep"
)

func (f *specFlags) registerResume(command *cobra.Command) {
	command.Flags().BoolVar(&f.resume, "resume", false,
		"go on with the sweep in --out, from the folder's own copy of the spec")
}

// specOrResume accepts one spec, or none if --set says what to sweep or --out where to go on.
func (f *specFlags) specOrResume(command *cobra.Command, args []string) error {
	hasOut := command.Flags().Changed("out")
	f.resume = f.resume || (hasOut && len(args) == 0 && len(f.overrides) == 0)
	if !f.resume {
		return f.specOrOverrides(command, args)
	}
	if len(args) > 0 || !hasOut {
		return usagef("--resume takes no spec, and needs the folder as --out DIR")
	}
	for _, override := range f.overrides {
		if key := strings.TrimSpace(override); !strings.HasPrefix(key, "slurm.") && !strings.HasPrefix(key, "output.") {
			return usagef("--set %s: --resume goes on with the same runs, "+
				"so only slurm.* and output.* can change; for others give the spec", override)
		}
	}
	return nil
}

// resolve returns the sweep of run or submit, and its folder. The caller must run it through keep.
func (f *specFlags) resolve(command *cobra.Command, args []string, out string) (sweep.Source, string, error) {
	source, err := f.read(command, args)
	if err != nil {
		return source, "", err
	}
	dir := cmp.Or(out, defaultDir(args))
	if f.resume {
		source.Resume = dir
	}
	err = f.record(&source, dir, append([]string{command.Name()}, args...)...)
	return source, dir, err
}
