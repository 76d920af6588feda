package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
)

// headline lists the metrics of the short table that ends a run. The last are the first to go when room is short.
var headline = []struct {
	metric, heading, unit string
	decimals              int
	needed                bool
}{
	{"facility_energy_kwh", "facility", "energy (kWh)", 1, true},
	{"carbon_kg", "carbon", "(kg)", 1, true},
	{"electricity_cost", "cost", "", 2, true},
	{"mean_response_s", "response", "(s)", 0, true},
	{"total_energy_kwh", "dynamic", "energy (kWh)", 1, true},
	{"cooling_energy_kwh", "cooling", "(kWh)", 1, false},
	{"mean_supply_temp_c", "supply", "(°C)", 1, false},
}

// printResults prints the start of a finished folder's summary, and where its files are.
func printResults(command *cobra.Command, dir string) error {
	summary, err := table.Open(filepath.Join(dir, "summary.parquet"))
	if err != nil {
		return err
	}
	if err := errors.Join(printSummary(command.OutOrStdout(), summary), summary.Close()); err != nil {
		return err
	}
	printFiles(command.OutOrStdout(), dir)
	fmt.Fprintln(command.OutOrStdout(), "For findings and figures, run:", output.ShellCommand("heatsweep", "report", dir))
	return nil
}

func printFiles(out io.Writer, dir string) {
	var present []string
	for _, name := range []string{
		"runs.parquet", "summary.parquet", "summary.csv", "periods.parquet", "placements.parquet",
		"jobs/", "states/", "timeline/", "manifest.json",
	} {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			present = append(present, name)
		}
	}
	fmt.Fprintln(out)
	printList(out, "In "+dir+":", present)
}

func printSummary(out io.Writer, summary *table.Reader) error {
	const mostRows = 20
	var rows [][]table.Value
	for row, err := range summary.Rows() {
		if err != nil {
			return err
		}
		if rows = append(rows, slices.Clone(row)); len(rows) == mostRows {
			break
		}
	}
	find := func(name string) int {
		return slices.IndexFunc(summary.Columns(), func(c table.Column) bool { return c.Name == name })
	}
	hasValues := func(column int) bool {
		return column >= 0 && slices.ContainsFunc(rows, func(row []table.Value) bool { return !row[column].IsNull() })
	}
	var t textTable
	for axis, column := range summary.Columns()[:find("count")] {
		if hasValues(axis) {
			t.addAxis(column.Name, mapped(rows, func(row []table.Value) string { return row[axis].String() }))
		}
	}
	for _, h := range headline {
		mean, high := find(h.metric+"_mean"), find(h.metric+"_ci95_high")
		if hasValues(mean) {
			cells := mapped(rows, func(row []table.Value) string { return formatEstimate(h.decimals, row[mean], row[high]) })
			t.figures = append(t.figures, textColumn{append([]string{h.heading, h.unit}, cells...), h.needed})
		}
	}
	t.print(out)
	if more := summary.Len() - int64(len(rows)); more > 0 {
		fmt.Fprintf(out, "... and %d more grid points\n", more)
	}
	return nil
}

func mapped[T any](items []T, text func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return texts
}

// formatEstimate leaves out the decimals of a large number.
func formatEstimate(decimals int, mean, high table.Value) string {
	if mean.IsNull() {
		return "-"
	}
	if whole, _, _ := strings.Cut(fmt.Sprintf("%f", mean.Float()), "."); len(whole) > 3 {
		decimals = 0
	}
	text := fmt.Sprintf("%.*f", decimals, mean.Float())
	if !high.IsNull() {
		text += fmt.Sprintf(" ± %.*f", decimals, high.Float()-mean.Float())
	}
	return text
}
