package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
)

const warningPrefix = "Warning: "

// tell prints a line on standard error.
func tell(command *cobra.Command, format string, args ...any) {
	fmt.Fprintf(command.ErrOrStderr(), format+"\n", args...)
}

// notifier is tell, for the packages that take a function for their messages.
func notifier(command *cobra.Command) func(string) {
	return func(message string) { tell(command, "%s", message) }
}

// printedNotes is the key under which a command's context holds what load has printed.
type printedNotes struct{}

// printWarnings leaves out those that were printed when the spec was loaded.
func printWarnings(command *cobra.Command, warnings []string) {
	printed, _ := command.Context().Value(printedNotes{}).([]string)
	for _, warning := range warnings {
		if !slices.Contains(printed, warningPrefix+warning) {
			tell(command, "%s", warningPrefix+warning)
		}
	}
}

// commandLine returns a call of this program that can be pasted into a shell.
func commandLine(args ...string) string {
	return output.ShellCommand(append([]string{"heatsweep"}, args...)...)
}
