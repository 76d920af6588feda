package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/heatsweep/heatsweep/experiments"
)

// The widths of the table of claims.
const (
	statementWidth = 36
	findingWidth   = 45
	verdictsWidth  = 100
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
	for _, paragraph := range append([]string{report.Tally() + " Brackets hold 95% intervals.", "Room: " + report.Room}, report.Notes...) {
		fmt.Fprintln(out, strings.Join(wrapWords(paragraph, verdictsWidth), "\n"))
	}
	fmt.Fprintf(out, "\nReport:  %s\nClaims:  %s\nFigures: %s (%d of 13; SVG, PDF, PNG and CSV)\n",
		filepath.Join(dir, "report.html"), filepath.Join(dir, "claims.csv"), filepath.Join(dir, "figures"), len(report.Figures))
	return nil
}

func printClaims(out io.Writer, claims []experiments.Claim) {
	row := func(number, verdict, statement, finding string) {
		line := fmt.Sprintf("%3s  %-10s  %-*s  %s", number, verdict, statementWidth, statement, finding)
		fmt.Fprintln(out, strings.TrimRight(line, " "))
	}
	row("No.", "Verdict", "The paper says", "We find")
	for _, claim := range claims {
		statement, finding := wrapWords(claim.Statement, statementWidth), wrapWords(claim.Finding, findingWidth)
		lines := max(len(statement), len(finding))
		statement, finding = append(statement, make([]string, lines)...), append(finding, make([]string, lines)...)
		row(fmt.Sprint(claim.Number), string(claim.Verdict), statement[0], finding[0])
		for i := 1; i < lines; i++ {
			row("", "", statement[i], finding[i])
		}
	}
}

// wrapWords breaks text into lines at spaces, but not within an interval in brackets.
func wrapWords(text string, width int) (lines []string) {
	var words []string
	for word := range strings.FieldsSeq(text) {
		if last := len(words) - 1; last >= 0 && strings.HasPrefix(words[last], "[") && !strings.Contains(words[last], "]") {
			words[last] += " " + word
		} else {
			words = append(words, word)
		}
	}
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
