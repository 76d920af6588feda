package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
)

// headline is a metric of the short table that ends a run.
type headline struct {
	metric, heading, unit string
	decimals              int
	needed                bool // if not, it is left out where the terminal is too narrow
}

var (
	bill = []headline{
		{"facility_energy_kwh", "facility", "energy (kWh)", 1, true},
		{"carbon_kg", "carbon", "(kg)", 1, true},
		{"electricity_cost", "cost", "", 2, true},
	}
	terminalHeadlines = append(slices.Clone(bill), []headline{
		{"mean_response_s", "response", "(s)", 0, true},
		{"total_energy_kwh", "dynamic", "energy (kWh)", 1, true},
		{"cooling_energy_kwh", "cooling", "(kWh)", 1, false},
		{"mean_supply_temp_c", "supply", "(°C)", 1, false},
	}...)
	// Scripts may count on these, in this order after the axes.
	pipedHeadlines = []headline{
		{"mean_response_s", "response", "(s)", 0, true},
		{"total_energy_kwh", "energy", "(kWh)", 1, true},
		{"cooling_energy_kwh", "cooling", "(kWh)", 1, true},
		{"mean_supply_temp_c", "supply", "(°C)", 1, true},
	}
)

// printResults prints the start of a finished folder's summary, and where its files are.
func printResults(command *cobra.Command, dir string) error {
	out := command.OutOrStdout()
	s, err := readSummary(dir)
	if err != nil {
		return err
	}
	s.print(out, isTerminal(out))
	fmt.Fprintln(out)
	if isTerminal(out) {
		printList(out, "In "+dir+":", filesIn(dir))
	} else {
		fmt.Fprintf(out, "In %s: %s\n", dir, strings.Join(filesIn(dir), ", "))
	}
	fmt.Fprintln(out, "For findings and figures, run:", commandLine("report", dir))
	return nil
}

func filesIn(dir string) []string {
	return slices.DeleteFunc([]string{
		"runs.parquet", "summary.parquet", "summary.csv", "periods.parquet", "placements.parquet",
		"jobs/", "states/", "timeline/", "manifest.json",
	}, func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err != nil
	})
}

// summaryStart is the first rows of a folder's summary.
type summaryStart struct {
	columns   []string
	rows      [][]table.Value
	more      int64
	scenarios map[string][]string // see [output.Manifest.Scenarios]
	// The seeds of a trace only break ties, so an interval over them says nothing of how sure a figure is.
	hasTrace bool
}

func readSummary(dir string) (s *summaryStart, err error) {
	const mostRows = 20
	manifest, err := output.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	summary, err := table.Open(filepath.Join(dir, "summary.parquet"))
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, summary.Close()) }()
	isTrace := func(f output.InputFile) bool { return strings.HasSuffix(f.Key, "workload.trace") }
	s = &summaryStart{
		columns:   columnNames(summary),
		scenarios: manifest.Scenarios,
		hasTrace:  slices.ContainsFunc(manifest.Inputs, isTrace),
	}
	for row, err := range summary.Rows() {
		if err != nil {
			return nil, err
		}
		s.rows = append(s.rows, slices.Clone(row))
		if len(s.rows) == mostRows {
			break
		}
	}
	s.more = summary.Len() - int64(len(s.rows))
	return s, nil
}

func columnNames(t *table.Reader) []string {
	return mapped(t.Columns(), func(c table.Column) string { return c.Name })
}

func (s *summaryStart) hasValues(name string) bool {
	column := slices.Index(s.columns, name)
	return column >= 0 && slices.ContainsFunc(s.rows, func(row []table.Value) bool { return !row[column].IsNull() })
}

// axes yields the name and the cells of each axis that has values.
func (s *summaryStart) axes(yield func(string, []string) bool) {
	for axis, name := range s.columns[:slices.Index(s.columns, "count")] {
		cells := mapped(s.rows, func(row []table.Value) string { return row[axis].String() })
		if s.hasValues(name) && !yield(name, cells) {
			return
		}
	}
}

// isImplied reports whether a column follows from the names of the scenarios that set it.
// Scenarios that have only numbers imply nothing.
func (s *summaryStart) isImplied(name string, cells []string) bool {
	for column, axis := range s.columns {
		if slices.Contains(s.scenarios[axis], name) {
			byName := map[string]string{}
			for i, row := range s.rows {
				scenario := row[column].Text()
				if earlier, seen := byName[scenario]; scenario == "" || seen && earlier != cells[i] {
					return false
				}
				byName[scenario] = cells[i]
			}
			return true
		}
	}
	return false
}

// figures gives a metric's means, with half their intervals. If short, large numbers have no decimals.
func (s *summaryStart) figures(h headline, short bool) []string {
	means, highs := slices.Index(s.columns, h.metric+"_mean"), slices.Index(s.columns, h.metric+"_ci95_high")
	return mapped(s.rows, func(row []table.Value) string {
		if means < 0 || row[means].IsNull() {
			return "-"
		}
		mean, decimals := row[means].Float(), h.decimals
		if short && math.Abs(mean) >= 1000 {
			decimals = 0
		}
		if s.hasTrace || row[highs].IsNull() {
			return fmt.Sprintf("%.*f", decimals, mean)
		}
		return fmt.Sprintf("%.*f ± %.*f", decimals, mean, decimals, row[highs].Float()-mean)
	})
}

func (s *summaryStart) print(out io.Writer, isTerminal bool) {
	if isTerminal {
		s.printFitted(out)
	} else {
		s.printPiped(out)
	}
	if s.more > 0 {
		fmt.Fprintf(out, "... and %d more grid points\n", s.more)
	}
}

func (s *summaryStart) printFitted(out io.Writer) {
	var t textTable
	for name, cells := range s.axes {
		if !s.isImplied(name, cells) {
			t.addAxis(name, cells)
		}
	}
	for _, h := range terminalHeadlines {
		if s.hasValues(h.metric + "_mean") {
			lines := append([]string{h.heading, h.unit}, s.figures(h, true)...)
			t.figures = append(t.figures, textColumn{lines, h.needed})
		}
	}
	t.print(out)
}

// printPiped gives one line to the header and one to each grid point, however wide.
// The bill comes last, and only where there is a price, carbon or sleep for it to show.
func (s *summaryStart) printPiped(out io.Writer) {
	lines := make([][]string, len(s.rows)+1)
	add := func(heading string, cells []string) {
		for i, cell := range append([]string{heading}, cells...) {
			lines[i] = append(lines[i], cell)
		}
	}
	for name, cells := range s.axes {
		add(name, cells)
	}
	for _, h := range pipedHeadlines {
		add(h.heading+" "+h.unit, s.figures(h, false))
	}
	if slices.ContainsFunc([]string{"carbon_kg_mean", "electricity_cost_mean", "power.sleep_after_s"}, s.hasValues) {
		for _, h := range bill {
			if s.hasValues(h.metric + "_mean") {
				add(strings.TrimSpace(h.heading+" "+h.unit), s.figures(h, false))
			}
		}
	}
	aligned := newColumns(out)
	for _, line := range lines {
		fmt.Fprintln(aligned, strings.Join(line, "\t"))
	}
	_ = aligned.Flush() // like the lines around it, which are not checked either
}
