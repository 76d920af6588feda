package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/sweep"
)

// specFlags holds what every command that reads a spec has in common.
type specFlags struct{ overrides []string }

func (f *specFlags) register(command *cobra.Command) {
	command.Flags().StringArrayVar(&f.overrides, "set", nil, "override a key of the spec, as `key=value` (repeatable)")
}

// source returns the sweep of the spec in args, or of the defaults if there is none.
func (f *specFlags) source(args []string) sweep.Source {
	source := sweep.Source{Environment: os.Environ(), Overrides: f.overrides, ProgramVersion: version()}
	for _, path := range args {
		source.Specs = append(source.Specs, sweep.SpecFile{Path: path})
	}
	return source
}

// repeat returns the command that repeats a sweep into dir.
func (f *specFlags) repeat(dir string, words ...string) []string {
	command := append([]string{"heatsweep"}, words...)
	for _, override := range f.overrides {
		command = append(command, "--set", override)
	}
	return append(command, "--out", dir)
}

// load checks a sweep, and tells how its inputs were understood.
func load(command *cobra.Command, source sweep.Source) (*sweep.Plan, error) {
	plan, err := sweep.Load(source)
	if err != nil {
		return nil, err
	}
	for _, note := range plan.Notes() {
		notifier(command)(note)
	}
	return plan, nil
}

// notifier returns a function that prints a message on standard error.
func notifier(command *cobra.Command) func(string) {
	return func(message string) { fmt.Fprintln(command.ErrOrStderr(), message) }
}

const outHelp = "the result folder `DIR` (default results/ and the spec's name)"

// outDir returns the result folder that was asked for, or the spec's own.
func outDir(asked, specPath string) string {
	if asked != "" {
		return asked
	}
	return filepath.Join("results", strings.TrimSuffix(filepath.Base(specPath), filepath.Ext(specPath)))
}
