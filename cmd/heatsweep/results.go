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

	"github.com/heatsweep/heatsweep/output/table"
)

// headline lists the metrics of the short table that ends a run.
var headline = []struct{ metric, heading, format string }{
	{"mean_response_s", "response (s)", "%.0f"},
	{"total_energy_kwh", "energy (kWh)", "%.1f"},
	{"cooling_energy_kwh", "cooling (kWh)", "%.1f"},
	{"mean_supply_temp_c", "supply (°C)", "%.1f"},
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
	fmt.Fprintf(command.OutOrStdout(), "For figures, run: heatsweep report %s\n", dir)
	return nil
}

func printFiles(out io.Writer, dir string) {
	var present []string
	for _, name := range []string{"runs.parquet", "summary.parquet", "summary.csv", "placements.parquet", "jobs/", "timeline/", "manifest.json"} {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			present = append(present, name)
		}
	}
	fmt.Fprintf(out, "\nIn %s: %s\n", dir, strings.Join(present, ", "))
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
	columns := summary.Columns()
	find := func(name string) int {
		return slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == name })
	}
	lines := make([][]string, len(rows)+1)
	for axis := range find("count") {
		if !slices.ContainsFunc(rows, func(row []table.Value) bool { return !row[axis].IsNull() }) {
			continue
		}
		lines[0] = append(lines[0], columns[axis].Name)
		for i, row := range rows {
			lines[i+1] = append(lines[i+1], row[axis].String())
		}
	}
	for _, h := range headline {
		lines[0] = append(lines[0], h.heading)
		for i, row := range rows {
			lines[i+1] = append(lines[i+1], formatEstimate(h.format, row[find(h.metric+"_mean")], row[find(h.metric+"_ci95_high")]))
		}
	}
	aligned := newColumns(out)
	for _, line := range lines {
		fmt.Fprintln(aligned, strings.Join(line, "\t"))
	}
	if more := summary.Len() - int64(len(rows)); more > 0 {
		fmt.Fprintf(aligned, "... and %d more grid points\n", more)
	}
	return aligned.Flush()
}

func formatEstimate(format string, mean, high table.Value) string {
	switch {
	case mean.IsNull():
		return "-"
	case high.IsNull():
		return fmt.Sprintf(format, mean.Float())
	}
	return fmt.Sprintf(format+" ± "+format, mean.Float(), high.Float()-mean.Float())
}
