// Beyond prints the tables of docs/beyond.md from the result folders of the two
// specs beside it:
//
//	go run ./experiments/beyond PLACEMENTS_DIR TRADEOFFS_DIR
package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/heatsweep/heatsweep/output"
)

const (
	totalEnergy   = "total_energy_kwh"
	coolingEnergy = "cooling_energy_kwh"
	response      = "mean_response_s"
)

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "beyond:", err)
		os.Exit(1)
	}
}

func run(args []string, out io.Writer) error {
	if len(args) != 2 {
		return errors.New("give the result folders of placements.yaml and tradeoffs.yaml")
	}
	for i, tabulate := range []func(io.Writer, *output.Folder) error{comparePlacements, compareFronts} {
		folder, err := output.Open(args[i])
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%s\n\n", folder.Manifest.Room)
		if err := tabulate(out, folder); err != nil {
			return fmt.Errorf("%s: %w", args[i], err)
		}
		fmt.Fprintln(out)
	}
	return nil
}

// change formats the paired difference from a baseline, in percent of its mean, with half its 95% interval.
func change(values, baseline []float64) string {
	differences := make([]float64, len(values))
	for seed := range values {
		differences[seed] = values[seed] - baseline[seed]
	}
	difference, percent := output.Mean(differences), 100/output.Mean(baseline).Mean
	return fmt.Sprintf("%+.1f ± %.1f", percent*difference.Mean, percent*(difference.High-difference.Mean))
}

func printRow(out io.Writer, cells ...string) {
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}

func printHeader(out io.Writer, cells ...string) {
	printRow(out, cells...)
	fmt.Fprintf(out, "|%s\n", strings.Repeat("---|", len(cells)))
}

func comparePlacements(out io.Writer, folder *output.Folder) error {
	printHeader(out, "Heuristic", "Load", "`opt`: cooling",
		"`joint`: cooling", "`joint`: total", "`joint`: response", "`joint`: total, against `loc`")
	for _, heuristic := range []string{"perf-aware", "energy-aware", "energy-marginal", "thermal-aware", "min-hr"} {
		for _, load := range []float64{0.2, 0.5, 1} {
			under := map[string]output.Point{}
			for _, placement := range []string{"loc", "gsp1", "opt", "joint"} {
				point, found := folder.Find(load, heuristic, math.NaN(), placement)
				if !found {
					return fmt.Errorf("no runs of %s under %s at load %v", heuristic, placement, load)
				}
				under[placement] = point
			}
			cell := func(placement, baseline, metric string) string {
				return change(under[placement].Values(metric), under[baseline].Values(metric))
			}
			printRow(out, "`"+heuristic+"`", fmt.Sprint(load),
				cell("opt", "gsp1", coolingEnergy), cell("joint", "gsp1", coolingEnergy),
				cell("joint", "gsp1", totalEnergy), cell("joint", "gsp1", response), cell("joint", "loc", totalEnergy))
		}
	}
	return nil
}
