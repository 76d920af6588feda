package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sweep"
)

const (
	fromStdin = "-"
	// stdinName stands for the spec's path in messages. It has no folder, so paths are relative to the current one.
	stdinName     = "<stdin>"
	maxStdinBytes = 16 << 20 // as for a file
)

// specFlags holds what every command that reads a spec has in common.
type specFlags struct {
	overrides []string
	files     map[string]string
	kept      []keptFile
	resume    bool
}

func (f *specFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVar(&f.overrides, "set", nil, "override a key of the spec, as `key=value` (repeatable)")
	flags.Func("file", "read the file that the spec calls NAME from PATH, as `NAME=PATH` (repeatable)", f.addFile)
}

func (f *specFlags) addFile(text string) error {
	name, path, _ := strings.Cut(text, "=")
	if name == "" || path == "" {
		return errors.New("want NAME=PATH")
	}
	if info, err := os.Stat(path); err != nil {
		return err
	} else if !info.Mode().IsRegular() {
		return errors.New("want a plain file, which can be read more than once")
	}
	if f.files == nil {
		f.files = map[string]string{}
	}
	f.files[name] = path
	return nil
}

// source returns the sweep of the spec in args, or of the defaults if there is none.
func (f *specFlags) source(args []string) sweep.Source {
	source := sweep.Source{Environment: os.Environ(), Overrides: f.overrides, Files: f.files, ProgramVersion: version()}
	for _, path := range args {
		source.Specs = append(source.Specs, sweep.SpecFile{Path: path})
	}
	return source
}

// read is like source, and takes the spec from standard input if args is "-".
func (f *specFlags) read(command *cobra.Command, args []string) (sweep.Source, error) {
	source := f.source(args)
	if len(args) == 0 || args[0] != fromStdin {
		return source, nil
	}
	text, err := io.ReadAll(io.LimitReader(command.InOrStdin(), maxStdinBytes+1))
	if err != nil {
		return source, usagef("%s: %w", stdinName, err)
	} else if len(text) > maxStdinBytes {
		return source, usagef("%s: a spec may have at most %d MiB", stdinName, maxStdinBytes>>20)
	}
	source.Specs[0] = sweep.SpecFile{Path: stdinName, Text: text}
	return source, nil
}

// specOrOverrides accepts one spec, or none if --set says what to sweep.
func (f *specFlags) specOrOverrides(command *cobra.Command, args []string) error {
	if len(args) == 0 && len(f.overrides) == 0 {
		return errors.New("give a spec file, - for a spec on standard input, or --set")
	}
	return cobra.MaximumNArgs(1)(command, args)
}

// load checks a sweep, and tells how its inputs were understood.
func load(command *cobra.Command, source sweep.Source) (*sweep.Plan, error) {
	plan, err := sweep.Load(source)
	if err != nil {
		return nil, err
	}
	notes := plan.Notes()
	for _, note := range notes {
		tell(command, "%s", note)
	}
	command.SetContext(context.WithValue(command.Context(), printedNotes{}, notes))
	return plan, nil
}

const outHelp = "the result folder `DIR` (default results/ and the spec's name)"

// defaultDir returns the result folder of the spec in args.
func defaultDir(args []string) string {
	name := "sweep"
	if len(args) > 0 && args[0] != "" && args[0] != fromStdin {
		name = strings.TrimSuffix(filepath.Base(args[0]), filepath.Ext(args[0]))
	}
	return filepath.Join("results", name)
}
