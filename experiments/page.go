package experiments

import (
	"slices"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/experiments/internal/claims"
	"github.com/heatsweep/heatsweep/experiments/internal/figures"
	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/output/report"
)

const (
	pageTitle = "The paper's evaluation, repeated"
	pageIntro = "The figures and claims of Sun, Stolf, Pierson and Da Costa (arXiv 1410.3104), on energy-efficient and " +
		"thermal-aware resource management for heterogeneous datacenters, simulated by heatsweep."
	verdictKey = "A claim is reproduced if its test passes, and differs if it fails. " +
		"It is fitted if its test passes but the claim was used to choose a parameter or a reading of the paper. " +
		"The tests were fixed before any result, and compare means over the seeds. " +
		"Brackets hold 95% intervals; those of differences are paired by seed. " +
		"A lead is how much higher the nearest rival is: if negative, the rival wins."
)

var verdictStyles = map[Verdict]report.Style{Reproduced: report.Good, Fitted: report.Caution, Differs: report.Bad}

func (r *Report) savePage(dir string, folder *output.Folder, drawn []chart.Figure, unjudged []claims.Result) error {
	verdicts := report.Section{
		Title: "Claims", Paragraphs: append([]string{r.Tally() + " " + verdictKey}, r.Notes...),
		Tables: []report.Table{r.claimsTable()},
	}
	if len(unjudged) > 0 {
		verdicts.Tables = append(verdicts.Tables, unjudgedTable(unjudged))
	}
	gallery := report.Section{Title: "Figures"}
	for _, f := range drawn {
		f.Note = "" // the page names the room once, at its top
		figure := report.Figure{Name: f.ID, Title: f.Title, Caption: f.Caption, Chart: &f}
		gallery.Figures = append(gallery.Figures, figure)
	}
	page := report.Page{Title: pageTitle, Intro: pageIntro, Manifest: folder.Manifest}
	page.Sections, page.Manifest.Room = []report.Section{verdicts, gallery}, r.Room
	return page.Save(dir)
}

func (r *Report) claimsTable() report.Table {
	t := report.Table{
		Caption: "Verdicts, as in claims.csv",
		Header:  []string{"No.", "Verdict", "The paper says", "We find", "Test", "Shown in"},
	}
	for _, c := range r.Claims {
		finding := c.Finding
		if c.Verdict == Fitted {
			finding = strings.TrimSuffix(finding, ".") + ". " + c.Fitting
		}
		t.Rows = append(t.Rows, []report.Cell{
			numberCell(c.Number), {Text: string(c.Verdict), Style: verdictStyles[c.Verdict]},
			{Text: c.Statement}, {Text: finding}, {Text: c.Test}, r.figureLinks(c.Number),
		})
	}
	return t
}

func numberCell(n int) report.Cell { return report.Cell{Text: strconv.Itoa(n), Style: report.Number} }

// figureLinks leads to those of a claim's figures that were drawn.
func (r *Report) figureLinks(claim int) report.Cell {
	cell := report.Cell{Style: "figures"} // the page's template makes a link of each name
	for _, number := range claims.FiguresOf(claim) {
		if slices.Contains(r.Figures, number) {
			cell.Text += figures.ID(number) + " "
		}
	}
	return cell
}

func unjudgedTable(unjudged []claims.Result) report.Table {
	t := report.Table{
		Caption: "Claims not judged", Header: []string{"No.", "The paper says", "The tables lack, among others"},
	}
	for _, c := range unjudged {
		t.Rows = append(t.Rows, []report.Cell{numberCell(c.Number), {Text: c.Statement}, {Text: c.Lacks}})
	}
	return t
}
