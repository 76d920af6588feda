// Heatsweep runs sweeps of energy- and thermal-aware scheduling simulations.
// See "heatsweep help".
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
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

func main() {
	delayFirstCollection()
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// usageError is a wrong call.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// run is the whole program, and returns its exit code.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) (code int) {
	root, started, mode, events := newRoot(), false, progressAuto, newEventStream(stderr)
	fail := func(message string) {
		if mode == progressJSON {
			_ = events.send(messageEvent{"error", message}) // the exit code still tells
		} else {
			fmt.Fprintln(stderr, "heatsweep:", message)
		}
	}
	defer func() {
		if fault := recover(); fault != nil {
			fail(fmt.Sprintf("internal error: %v\nPlease report it, with the command and its spec.", fault))
			code = exitFailure
		}
	}()
	root.PersistentFlags().Var(&mode, "progress", "auto, or json for progress and messages as JSON lines")
	addCompletions(root)
	root.PersistentPreRun = func(*cobra.Command, []string) {
		started = true
		if mode == progressJSON {
			root.SetErr(events)
		}
		log.SetFlags(0) // some packages log which files they have moved
		log.SetOutput(root.ErrOrStderr())
	}
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(context.Background())
	if err == nil {
		return 0
	}
	message := strings.TrimSpace(err.Error())
	if !started { // cobra has refused the call
		fail(fmt.Sprintf("%s\nSee '%s --help'.", message, command.CommandPath()))
		return exitBadInput
	}
	fail(message)
	if errors.As(err, new(usageError)) || errors.As(err, new(*sweep.InputError)) ||
		errors.As(err, new(*output.FolderError)) {
		return exitBadInput
	}
	return exitFailure
}

func newRoot() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "heatsweep",
		Short: "Sweep energy- and thermal-aware datacenter scheduling experiments",
		Long: `Heatsweep simulates jobs in a datacenter, to show what a way of scheduling them costs
in energy and in waiting. It runs every combination of the settings in a spec, in
parallel, and writes tables and a report.
Its model is that of Sun, Stolf, Pierson and Da Costa, arXiv 1410.3104.`,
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
		calibrateCommand(),
		runCommand(),
		statusCommand(),
		mergeCommand(),
		submitCommand(),
		waitCommand(),
		cancelCommand(),
		taskCommand(),
		reportCommand(),
		placeCommand(),
		exportCommand(),
		schemaCommand(),
	)
	return root
}

// releaseVersion is set by the linker, in the build of a wheel or an archive.
var releaseVersion string

func version() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
