// Calibrate fits the built-in room to a measured heat matrix of two rows of
// five racks of five slots, and prints the parameters and their errors.
//
//	go run ./experiments/calibrate -scale 5.7 -transpose room50.txt
//
// The search is deterministic, and that command prints the values of
// thermal.CalibratedAirflow.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

const defaultGenerations = 150

var layout = thermal.Layout{Rows: 2, Racks: 5, Height: 5}

// The errors are reported on the seeds of the paper's figures, which the fit never sees.
var (
	fitSeeds   = []int64{101, 102, 103, 104}
	checkSeeds = []int64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
)

func main() {
	os.Exit(run(context.Background(), os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (exitCode int) {
	flags := flag.NewFlagSet("calibrate", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		fmt.Fprintln(stderr, "usage: calibrate [flags] MATRIX")
		flags.PrintDefaults()
	}
	scale := flags.Float64("scale", 1, "multiply the matrix by this")
	transpose := flags.Bool("transpose", false, "the file has a row for each source")
	generations := flags.Uint("generations", defaultGenerations,
		"length of the search; 0 reports on the built-in room as it is")
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return 2
	case flags.NArg() != 1:
		flags.Usage()
		return 2
	}
	measured, err := readMatrix(flags.Arg(0), *scale, *transpose)
	if err != nil {
		fmt.Fprintln(stderr, "calibrate:", err)
		return 2
	}
	if err := calibrate(ctx, measured, *generations, stdout, stderr); err != nil {
		fmt.Fprintln(stderr, "calibrate:", err)
		return 1
	}
	return 0
}

func calibrate(ctx context.Context, measured *thermal.Matrix, generations uint, stdout, progress io.Writer) error {
	airflow := thermal.CalibratedAirflow()
	if generations > 0 {
		goal, err := newTarget(ctx, measured, fitSeeds)
		if err != nil {
			return err
		}
		if airflow, err = search(ctx, goal, generations, progress); err != nil {
			return err
		}
	}
	check, err := compare(ctx, measured, airflow, checkSeeds)
	if err != nil {
		return err
	}
	return check.write(stdout)
}

func readMatrix(path string, scale float64, transpose bool) (*thermal.Matrix, error) {
	if !(scale > 0) {
		return nil, errors.New("-scale must be positive")
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var entries []float64
	for i, line := range strings.Split(string(text), "\n") {
		for _, field := range strings.Fields(line) {
			entry, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %.20q is not a number", path, i+1, field)
			}
			entries = append(entries, entry*scale)
		}
	}
	n := layout.Slots()
	if len(entries) != n*n {
		return nil, fmt.Errorf("%s has %d numbers, not %d x %d", path, len(entries), n, n)
	}
	if slices.Max(entries) <= 0 {
		return nil, fmt.Errorf("%s has no positive entry, so there is no recirculation to fit", path)
	}
	return thermal.NewMatrix(n, func(inlet, source int) float64 {
		if transpose {
			return entries[source*n+inlet]
		}
		return entries[inlet*n+source]
	})
}
