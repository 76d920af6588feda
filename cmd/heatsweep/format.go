package main

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"
)

// newColumns returns a writer that aligns tab-separated columns when flushed.
func newColumns(out io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(out, 0, 0, 2, ' ', 0) }

// printAnswer prints JSON, or else what describe writes, with its tabs aligned as columns.
func printAnswer[T any](command *cobra.Command, asJSON bool, answer T, describe func(io.Writer, T)) error {
	if asJSON {
		return printJSON(command.OutOrStdout(), answer)
	}
	out := newColumns(command.OutOrStdout())
	describe(out, answer)
	return out.Flush()
}

func printJSON(out io.Writer, value any) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func formatSeconds(seconds float64) string {
	switch {
	case seconds < 0.01:
		return "0.01 s"
	case seconds < 10:
		return fmt.Sprintf("%.2f s", seconds)
	case seconds < 120:
		return fmt.Sprintf("%.0f s", seconds)
	case seconds < 2*3600:
		return fmt.Sprintf("%.0f min", seconds/60)
	}
	return fmt.Sprintf("%.1f h", seconds/3600)
}

func formatBytes(bytes float64) string {
	units := []string{"kB", "MB", "GB", "TB"}
	for bytes /= 1000; bytes >= 999.5 && len(units) > 1; bytes /= 1000 {
		units = units[1:]
	}
	return fmt.Sprintf("%.0f %s", max(bytes, 1), units[0])
}

func mapped[T any](items []T, text func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return texts
}
