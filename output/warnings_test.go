package output_test

import (
	"slices"
	"testing"

	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/warning"
)

func TestWarningsKeepTheirKindsInAManifest(t *testing.T) {
	var list warning.List
	list.Add(warning.UnequalSpans, "in any words", "", "in any words")
	list.Assume("prices.csv", "its zone is UTC", "a time marks a start")
	list.Assume("jobs.csv")
	written, dir := output.Manifest{FormatVersion: output.FormatVersion}, t.TempDir()
	written.Notices, written.Warnings = list, list.Texts()
	if err := output.WriteManifest(dir, written); err != nil {
		t.Fatal(err)
	}
	read, err := output.ReadManifest(dir)
	if err != nil {
		t.Fatal(err)
	}
	want := warning.List{
		{Kind: warning.UnequalSpans, Text: "in any words"},
		{Kind: warning.Assumed, Text: "prices.csv: assumed that its zone is UTC; a time marks a start"},
	}
	if got := read.WarningList(); !slices.Equal(got, want) || !slices.Equal(read.Warnings, []string{"in any words"}) {
		t.Errorf("got %q, and the warnings %q", got, read.Warnings)
	}
}

func TestWarningsOfOlderReleasesGetKinds(t *testing.T) {
	const spans = "Runs with the same jobs are metered over spans that differ by more than 1%, so their facility energy"
	const cold = "The supply air falls below the CoP curve's lowest point"
	m := output.Manifest{
		Warnings: []string{spans, cold, "workload.trace: a guess"},
		Inputs:   []output.InputFile{{Path: "jobs.txt", Warnings: []string{"a guess", "another"}}},
	}
	want := warning.List{
		{Kind: warning.UnequalSpans, Text: spans},
		{Kind: warning.ColdSupply, Text: cold},
		{Kind: warning.Unknown, Text: "workload.trace: a guess"},
		{Kind: warning.Input, Text: "jobs.txt: another"},
	}
	if got := m.WarningList(); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
