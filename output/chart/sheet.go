package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/chart/internal/layout"
	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

// In points: a journal's column is 3.5 inches wide, and its page 7.
const (
	columnWidth = 252
	pageWidth   = 504
	border      = 4
	gutter      = 8
	maxColumns  = 4
)

const mostNoteLines = 12

// sheet holds what the panels of a figure have in common.
type sheet struct {
	looks    *look.Book
	areas    []string // the names of filled areas, in the order of their colours
	legend   []layout.Entry
	shared   map[string]scale.Extent // by the title of the axis
	overlaps []overlap
	panel    int // the one being laid out
}

// view is a panel, ready to be given a place.
type view struct {
	frame *layout.Frame
	draw  func(*page.Page)
}

func (f Figure) draw() *page.Page {
	columns := f.columns()
	p := &page.Page{Title: f.Title, Width: pageWidth}
	if columns == 1 && !f.Wide {
		p.Width = columnWidth
	}
	s := f.newSheet()
	width := (p.Width - 2*border - gutter*float64(columns-1)) / float64(columns)
	views := f.views(s, width)
	y := arrange(views, columns, width, layout.Legend(p, s.legend, border, p.Width-border, border))
	for _, v := range views {
		v.draw(p)
	}
	for _, note := range f.notes(s, p.LacksGlyphs()) {
		for _, line := range page.Wrap(note, layout.SmallSize, p.Width-2*border, mostNoteLines) {
			y += layout.SmallSize * page.Leading
			p.Text(page.Text{Text: line, At: page.Point{X: border, Y: y - 1}, Size: layout.SmallSize, Colour: look.Grey})
		}
	}
	p.Height = math.Ceil(y + border)
	return p
}

func (f Figure) newSheet() *sheet {
	s := &sheet{looks: look.NewBook(f.Styles), shared: map[string]scale.Extent{}}
	for _, panel := range f.Panels {
		panel.measure(s)
	}
	return s
}

func (f Figure) views(s *sheet, width float64) []view {
	views := make([]view, len(f.Panels))
	for i, panel := range f.Panels {
		s.panel = i
		views[i] = panel.view(s, width)
		if len(views) > 1 {
			views[i].frame.Title = panelMark(i) + " " + views[i].frame.Title
		}
	}
	return views
}

// panelMark returns (a) for the first panel, and after (z) goes on with (27).
func panelMark(index int) string {
	if index > 'z'-'a' {
		return fmt.Sprintf("(%d)", index+1)
	}
	return fmt.Sprintf("(%c)", 'a'+index)
}

// notes returns what stands below the panels, once those are laid out.
func (f Figure) notes(s *sheet, lacksGlyphs bool) []string {
	notes := []string{f.Note, s.overlapNote(len(f.Panels))}
	if lacksGlyphs || strings.ContainsFunc(f.Note, page.Lacks) ||
		slices.ContainsFunc(s.legend, func(e layout.Entry) bool { return strings.ContainsFunc(e.Name, page.Lacks) }) {
		notes = append(notes, "The font lacks some characters: in PDF and PNG, each is a box with its Unicode number.")
	}
	return slices.DeleteFunc(notes, func(note string) bool { return note == "" })
}

func (f Figure) columns() int {
	switch {
	case f.Columns > 0:
		return min(f.Columns, maxColumns)
	case len(f.Panels) == 4:
		return 2
	}
	return min(max(len(f.Panels), 1), 3)
}

// fit returns the margins that each frame needs, and the greatest on each side.
func fit(views []view, width float64) (margins []layout.Margins, most layout.Margins) {
	for _, v := range views {
		m := v.frame.Fit(width)
		margins = append(margins, m)
		most.Left, most.Top, most.Right = max(most.Left, m.Left), max(most.Top, m.Top), max(most.Right, m.Right)
	}
	return margins, most
}

// arrange gives all frames one width, aligns them, and returns where they end.
func arrange(views []view, columns int, width, top float64) (bottom float64) {
	margins, most := fit(views, width)
	left, right := most.Left, max(width-most.Right, most.Left+1)
	bottom = top
	for first := 0; first < len(views); first += columns {
		row := margins[first:min(first+columns, len(views))]
		for _, m := range row {
			top = max(top, bottom+m.Top+2)
		}
		for i, m := range row {
			frame, x := views[first+i].frame, border+float64(i)*(width+gutter)
			frame.Area = page.Rect{Left: x + left, Top: top, Right: x + right, Bottom: top + frame.Height}
			bottom = max(bottom, frame.Area.Bottom+m.Bottom)
		}
	}
	return bottom
}

func (s *sheet) addEntry(entry layout.Entry) {
	if entry.Name != "" && s.number(entry.Name) == page.NoSeries {
		s.legend = append(s.legend, entry)
	}
}

// number returns the place of a name in the legend, from 1, or [page.NoSeries].
func (s *sheet) number(name string) int {
	return 1 + slices.IndexFunc(s.legend, func(e layout.Entry) bool { return e.Name == name })
}

func (s *sheet) share(a Axis, e scale.Extent) {
	if a.Shared && e.Filled {
		all := s.shared[a.title()]
		all.Add(e.Low, e.High)
		s.shared[a.title()] = all
	}
}

func (s *sheet) axis(a Axis, e scale.Extent, padding float64) layout.Axis {
	if a.Shared {
		e = s.shared[a.title()]
	}
	options := scale.Options{Zero: a.Zero, Log: a.Log, Whole: a.Whole, Even: a.Even, Ticks: a.ticks(), Padding: padding}
	return layout.Axis{Title: a.title(), Scale: scale.Fit(e, options)}
}

func (a Axis) ticks() []scale.Tick {
	ticks := make([]scale.Tick, len(a.Ticks))
	for i, tick := range a.Ticks {
		ticks[i] = scale.Tick(tick)
	}
	return ticks
}

func (a Axis) title() string {
	if a.Unit == "" {
		return a.Label
	}
	return a.Label + " (" + a.Unit + ")"
}
