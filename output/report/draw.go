package report

import (
	"path"
	"regexp"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart"
)

// draft is a section whose figures are not yet drawn. One with no title is left out.
type draft struct {
	title      string
	paragraphs []string
	figures    []chart.Figure
	tables     []Table
}

// draw saves the drafts' figures in dir, each with the note, and returns the sections that show them.
func draw(dir string, drafts []draft, note string) ([]Section, error) {
	drafts = slices.DeleteFunc(drafts, func(d draft) bool { return d.title == "" })
	// The findings' figure names whole settings, which would use up the colours of the others.
	styles := stylesOf(drafts[1:])
	isNew := func(name string) bool { return !slices.Contains(styles, name) }
	var figures []chart.Figure
	sections := make([]Section, len(drafts))
	for i, d := range drafts {
		sections[i] = Section{Title: d.title, Paragraphs: d.paragraphs, Tables: d.tables}
		for _, figure := range d.figures {
			figure.Styles, figure.Note = styles, note
			if i == 0 && slices.ContainsFunc(stylesOf(drafts[:1]), isNew) {
				figure.Styles = nil
			}
			figures = append(figures, figure)
			shown := Figure{Name: figure.ID, Title: figure.Title, Caption: figure.Caption, Chart: &figure}
			sections[i].Figures = append(sections[i].Figures, shown)
		}
	}
	return sections, chart.Save(dir, figures...)
}

// stylesOf returns the name of every series on the page, so that each keeps one look throughout.
func stylesOf(drafts []draft) (names []string) {
	for _, d := range drafts {
		for _, figure := range d.figures {
			for _, panel := range figure.Panels {
				plot, _ := panel.(chart.Plot)
				for _, series := range plot.Series {
					if series.Kind != chart.Guide {
						names = append(names, series.Name)
					}
				}
				for _, rule := range plot.Rules {
					if rule.Style != "" {
						names = append(names, rule.Style)
					}
				}
			}
		}
	}
	return distinct(names)
}

var figureName = regexp.MustCompile(`^(saving|metrics|differences|heatmap|pareto|energy|room)[-.]`)

// isSweepFigure reports whether a file of a result folder is one that [Sweep] may have drawn, with some options.
// Those of one run are not among them: they are drawn over, but cannot be drawn again once its details are gone.
func isSweepFigure(name string) bool {
	return path.Dir(name) == figuresDir && figureName.MatchString(path.Base(name))
}
