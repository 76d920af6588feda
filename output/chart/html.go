package chart

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/heatsweep/heatsweep/output/chart/internal/page"
)

// The widths of a panel on a screen, in points, and the most pixels that a point takes.
const (
	phoneWidth     = 225
	screenWidth    = 620
	pixelsPerPoint = 1.62
)

// writeHTML draws each panel on its own, so that a page can stack them. One
// that fills a screen's width is drawn again for a phone.
func (f Figure) writeHTML(w io.Writer) error {
	var out, panels bytes.Buffer
	columns := f.columns()
	widths, classes := []float64{phoneWidth}, []string{"panel"}
	switch {
	case columns == 1 && f.Wide:
		widths, classes = []float64{screenWidth, phoneWidth}, []string{"panel wide", "panel narrow"}
	case columns <= 2:
		widths[0] = columnWidth
	}
	var sheets []*sheet
	lacksGlyphs := false
	for i, width := range widths {
		sheets = append(sheets, f.newSheet())
		for _, p := range f.drawApart(sheets[i], width) {
			p.WriteElement(&panels, classes[i], pixelsPerPoint)
			lacksGlyphs = lacksGlyphs || p.LacksGlyphs()
		}
	}
	sheets[0].writeLegend(&out)
	fmt.Fprintf(&out, "<div class=\"panels columns-%d\">\n%s</div>\n", columns, &panels)
	for _, note := range f.notes(sheets[0], lacksGlyphs) {
		fmt.Fprintf(&out, "<p class=\"remark\">%s</p>\n", page.Escape(note))
	}
	_, err := out.WriteTo(w)
	return err
}

// drawApart gives each panel a page, with the same margins.
func (f Figure) drawApart(s *sheet, width float64) []*page.Page {
	views := f.views(s, width-2*border)
	margins, most := fit(views, width-2*border)
	pages := make([]*page.Page, len(views))
	for i, v := range views {
		left, top := border+most.Left, most.Top+2
		right := max(width-border-most.Right, left+1)
		v.frame.Area = page.Rect{Left: left, Top: top, Right: right, Bottom: top + v.frame.Height}
		height := math.Ceil(v.frame.Area.Bottom + margins[i].Bottom + border)
		pages[i] = &page.Page{Title: cmp.Or(v.frame.Title, f.Title), Width: width, Height: height, Interactive: true}
		v.draw(pages[i])
	}
	return pages
}

// writeLegend writes buttons that are off until a script gives them a use.
func (s *sheet) writeLegend(out *bytes.Buffer) {
	if len(s.legend) == 0 {
		return
	}
	out.WriteString("<div class=\"legend\">\n")
	for i, entry := range s.legend {
		sample := &page.Page{Width: 22, Height: 10}
		entry.Sample(sample, page.Point{X: 1, Y: 5}, page.Point{X: 21, Y: 5})
		fmt.Fprintf(out, `<button type="button" value="%d" disabled><span aria-hidden="true">`, i+1)
		sample.WriteElement(out, "sample", pixelsPerPoint)
		fmt.Fprintf(out, "</span>%s</button>\n", page.Escape(entry.Name))
	}
	out.WriteString("</div>\n")
}
