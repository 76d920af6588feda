package report

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/heatsweep/heatsweep/output/chart"
	"github.com/heatsweep/heatsweep/sim"
)

// draw saves the drafts' figures in dir, and returns the sections that show them.
func draw(dir string, drafts []draft) ([]Section, error) {
	var figures []chart.Figure
	for _, d := range drafts {
		figures = append(figures, d.figures...)
	}
	if err := chart.Save(dir, figures...); err != nil {
		return nil, err
	}
	sections := make([]Section, len(drafts))
	for i, d := range drafts {
		sections[i] = Section{Title: d.title, Paragraphs: d.paragraphs, Tables: d.tables}
		for _, figure := range d.figures {
			svg, err := os.ReadFile(filepath.Join(dir, figure.ID+".svg"))
			if err != nil {
				return nil, err
			}
			sections[i].Figures = append(sections[i].Figures, Figure{Name: figure.ID, Title: figure.Title, Caption: figure.Caption, SVG: svg})
		}
	}
	return sections, removeStale(dir, figures)
}

// columnsFor returns the panels in a row: up to three, but four make a square.
func columnsFor(panels int) int {
	if panels == 4 {
		return 2
	}
	return min(panels, 3)
}

// removeStale removes what a report with other options drew, and no file of the user's.
func removeStale(dir string, current []chart.Figure) error {
	ids := []string{"metrics", "differences", "pareto", "run-occupancy", "run-timeline"}
	for _, metric := range sim.Metrics() {
		ids = append(ids, "metrics-"+metric.Name, "differences-"+metric.Name)
	}
	for _, id := range ids {
		if slices.ContainsFunc(current, func(f chart.Figure) bool { return f.ID == id }) {
			continue
		}
		for _, extension := range []string{".svg", ".pdf", ".png", ".csv"} {
			if err := os.Remove(filepath.Join(dir, id+extension)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}
