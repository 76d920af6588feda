package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"
)

const warningPrefix = "Warning: "

// notifier returns a function that prints a message on standard error.
func notifier(command *cobra.Command) func(string) {
	return func(message string) { fmt.Fprintln(command.ErrOrStderr(), message) }
}

// printedNotes is the key under which a command's context holds what load has printed.
type printedNotes struct{}

// printWarnings leaves out those that were printed when the spec was loaded.
func printWarnings(command *cobra.Command, warnings []string) {
	printed, _ := command.Context().Value(printedNotes{}).([]string)
	for _, warning := range warnings {
		if !slices.Contains(printed, warningPrefix+warning) {
			fmt.Fprintln(command.ErrOrStderr(), warningPrefix+warning)
		}
	}
}
