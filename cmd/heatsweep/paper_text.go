package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/experiments"
)

// finishPaper draws the figures and judges the claims from the finished tables in dir.
func finishPaper(command *cobra.Command, dir string, figures []int) error {
	report, err := experiments.ReportPaper(dir, figures...)
	if err != nil {
		return err
	}
	out := command.OutOrStdout()
	printClaims(out, report.Claims)
	fmt.Fprintln(out)
	printParagraph(out, report.Tally()+" Brackets hold 95% intervals.")
	printParagraph(out, "Room: "+report.Room)
	for _, note := range report.Notes {
		printParagraph(out, note)
	}
	fmt.Fprintf(out, "\nReport:  %s\nClaims:  %s\nFigures: %s (%d of 13; SVG, PDF, PNG and CSV)\n",
		filepath.Join(dir, "report.html"), filepath.Join(dir, "claims.csv"), filepath.Join(dir, "figures"), len(report.Figures))
	return nil
}

func printClaims(out io.Writer, claims []experiments.Claim) {
	rows := [][]string{{"No.", "Verdict", "The paper says", "We find"}}
	for _, claim := range claims {
		rows = append(rows, []string{fmt.Sprintf("%3d", claim.Number), string(claim.Verdict), claim.Statement, claim.Finding})
	}
	printTable(out, rows)
}
