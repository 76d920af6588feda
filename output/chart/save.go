package chart

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/table"
)

// formats has the slowest first, so that workers finish together.
var formats = []string{"png", "pdf", "svg", "csv"}

// Save writes each figure into dir, which it creates, as ID.svg, ID.pdf, ID.png
// (300 dpi) and ID.csv. It works in parallel, and each file appears whole or not at all.
func Save(dir string, figures ...Figure) error {
	pages := make([]func() *page.Page, len(figures))
	for i, f := range figures {
		if !filepath.IsLocal(f.ID) || f.ID != filepath.Base(f.ID) {
			return fmt.Errorf("the figure's ID %q is not a file name", f.ID)
		}
		if slices.ContainsFunc(figures[:i], func(other Figure) bool { return other.ID == f.ID }) {
			return fmt.Errorf("two figures have the ID %q", f.ID)
		}
		pages[i] = sync.OnceValue(f.draw)
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	var workers errgroup.Group
	workers.SetLimit(min(runtime.GOMAXPROCS(0)+1, 8)) // one may wait for the disk; each holds an image
	for _, format := range formats {
		for i, f := range figures {
			workers.Go(func() error {
				path := filepath.Join(dir, f.ID+"."+format)
				return table.WriteFile(path, func(w io.Writer) error { return f.write(w, format, pages[i]) })
			})
		}
	}
	return workers.Wait()
}

// Write writes the figure in one format: "svg", "pdf", "png" or "csv". The
// format "html" is a fragment for the report's page, whose style sheet and
// script stack its panels, show values under the pointer and hide series.
func (f Figure) Write(w io.Writer, format string) error { return f.write(w, format, f.draw) }

func (f Figure) write(w io.Writer, format string, drawn func() *page.Page) error {
	switch format {
	case "svg":
		return drawn().WriteSVG(w)
	case "pdf":
		return drawn().WritePDF(w)
	case "png":
		return drawn().WritePNG(w)
	case "html":
		return f.writeHTML(w)
	case "csv":
		return f.writeCSV(w)
	}
	return fmt.Errorf("no figure format is named %q: use svg, pdf, png or csv", format)
}
