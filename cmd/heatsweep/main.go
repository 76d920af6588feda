// Heatsweep runs sweeps of energy- and thermal-aware scheduling simulations.
// See "heatsweep help".
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/sweep"
)

// The exit codes other than success.
const (
	exitFailure  = 1
	exitBadInput = 2
)

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

// usageError is a wrong call.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// run is the whole program, and returns its exit code.
func run(args []string, stdout, stderr io.Writer) (code int) {
	defer func() {
		if fault := recover(); fault != nil {
			fmt.Fprintf(stderr, "heatsweep: internal error: %v\nPlease report it, with the command and its spec.\n", fault)
			code = exitFailure
		}
	}()
	root, started := newRoot(), false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(context.Background())
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, "heatsweep:", strings.TrimSpace(err.Error()))
	if !started { // cobra has refused the call
		fmt.Fprintf(stderr, "See '%s --help'.\n", command.CommandPath())
		return exitBadInput
	}
	if errors.As(err, new(usageError)) || errors.As(err, new(*sweep.InputError)) || errors.As(err, new(*output.FolderError)) {
		return exitBadInput
	}
	return exitFailure
}

func newRoot() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "heatsweep",
		Short: "Sweep energy- and thermal-aware datacenter scheduling experiments",
		Long: `Heatsweep expands a grid of loads, heuristics, fuzzy factors, placements and seeds
into deterministic simulations, runs them in parallel, and writes Parquet.
It implements Sun, Stolf, Pierson and Da Costa, arXiv 1410.3104.`,
		Example: `  heatsweep paper
  heatsweep init sweep.yaml && heatsweep run sweep.yaml --out results/mine`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		paperCommand(),
		initCommand(),
		planCommand(),
		traceCommand(),
		roomCommand(),
		runCommand(),
		statusCommand(),
		mergeCommand(),
		submitCommand(),
		cancelCommand(),
		taskCommand(),
		reportCommand(),
		placeCommand(),
		exportCommand(),
	)
	return root
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
