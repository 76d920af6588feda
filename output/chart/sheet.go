package chart

import (
	"fmt"
	"math"
	"slices"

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

// sheet holds what the panels of a figure have in common.
type sheet struct {
	looks  look.Book
	legend []layout.Entry
	shared map[string]scale.Extent // by the title of the axis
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
	s := &sheet{shared: map[string]scale.Extent{}}
	for _, panel := range f.Panels {
		panel.measure(s)
	}
	width := (p.Width - 2*border - gutter*float64(columns-1)) / float64(columns)
	views := make([]view, len(f.Panels))
	for i, panel := range f.Panels {
		views[i] = panel.view(s, width)
		if len(views) > 1 && len(views) <= 26 {
			views[i].frame.Title = fmt.Sprintf("(%c) %s", 'a'+i, views[i].frame.Title)
		}
	}
	y := arrange(views, columns, width, layout.Legend(p, s.legend, border, p.Width-border, border))
	for _, v := range views {
		v.draw(p)
	}
	for _, line := range page.Wrap(f.Note, layout.SmallSize, p.Width-2*border) {
		y += layout.SmallSize * page.Leading
		p.Text(page.Text{Text: line, At: page.Point{X: border, Y: y - 1}, Size: layout.SmallSize, Colour: look.Grey})
	}
	p.Height = math.Ceil(y + border)
	return p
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

// arrange gives all frames one width, aligns them, and returns where they end.
func arrange(views []view, columns int, width, top float64) (bottom float64) {
	margins := make([]layout.Margins, len(views))
	var left, right float64
	for i, v := range views {
		margins[i] = v.frame.Fit(width)
		left, right = max(left, margins[i].Left), max(right, margins[i].Right)
	}
	bottom = top
	for first := 0; first < len(views); first += columns {
		row := margins[first:min(first+columns, len(views))]
		for _, m := range row {
			top = max(top, bottom+m.Top+2)
		}
		for i, m := range row {
			frame, x := views[first+i].frame, border+float64(i)*(width+gutter)
			frame.Area = page.Rect{Left: x + left, Top: top, Right: x + max(width-right, left+1), Bottom: top + frame.Height}
			bottom = max(bottom, frame.Area.Bottom+m.Bottom)
		}
	}
	return bottom
}

func (s *sheet) addEntry(entry layout.Entry) {
	if entry.Name != "" && !slices.ContainsFunc(s.legend, func(e layout.Entry) bool { return e.Name == entry.Name }) {
		s.legend = append(s.legend, entry)
	}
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
