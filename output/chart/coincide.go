package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/heatsweep/heatsweep/output/chart/internal/layout"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
)

// overlap is a set of series that hide one another, and the panels where that is so.
type overlap struct {
	names   []string
	beneath string // if set, a longer series, on a part of which they lie
	panels  []int
}

// outline is where a series or a rule lies, in shares of the panel's sides.
type outline struct {
	name   string
	points []page.Point
	level  bool // a rule, which has every x
}

// covers reports whether each point of other is within about a line's width of one of o's.
func (o outline) covers(other outline) bool {
	const near = 0.008
	if other.level && !o.level {
		return false
	}
	for i, q := range other.points {
		hides := func(p page.Point) bool { return math.Abs(p.Y-q.Y) < near && (o.level || math.Abs(p.X-q.X) < near) }
		if !hides(o.points[min(i, len(o.points)-1)]) && !slices.ContainsFunc(o.points, hides) {
			return false
		}
	}
	return true
}

func (p Plot) outlines(frame *layout.Frame) (outlines []outline) {
	for _, series := range p.Series {
		// The other kinds are meant to lie on or behind a series.
		if series.Name == "" || series.Kind == Rings || series.Kind == Backdrop || series.Kind == Guide {
			continue
		}
		o, y := outline{name: series.Name}, uprightOf(series, frame)
		for _, point := range series.Points {
			if point.usable() {
				o.points = append(o.points, page.Point{X: frame.X.Scale.Share(point.X), Y: y.Scale.Share(point.Y)})
			}
		}
		if len(o.points) > 0 {
			outlines = append(outlines, o)
		}
	}
	for _, rule := range p.Rules {
		if rule.Name != "" && !math.IsNaN(rule.Y) {
			outlines = append(outlines, outline{rule.Name, []page.Point{{Y: frame.Y.Scale.Share(rule.Y)}}, true})
		}
	}
	return outlines
}

// findOverlaps notes the series of the present panel that coincide, and those that lie on a part of another.
func (s *sheet) findOverlaps(outlines []outline) {
	for rest := slices.Clone(outlines); len(rest) > 0; {
		first := rest[0]
		found := overlap{names: []string{first.name}}
		rest = slices.DeleteFunc(rest[1:], func(o outline) bool {
			coincides := o.name != first.name && first.covers(o) && o.covers(first)
			if coincides {
				found.names = append(found.names, o.name)
			}
			return coincides
		})
		isLonger := func(o outline) bool { return o.name != first.name && o.covers(first) && !first.covers(o) }
		if i := slices.IndexFunc(outlines, isLonger); i >= 0 {
			found.beneath = outlines[i].name
		} else if len(found.names) == 1 {
			continue
		}
		i := slices.IndexFunc(s.overlaps, func(o overlap) bool {
			return slices.Equal(o.names, found.names) && o.beneath == found.beneath
		})
		if i < 0 {
			i, s.overlaps = len(s.overlaps), append(s.overlaps, found)
		}
		s.overlaps[i].panels = append(s.overlaps[i].panels, s.panel)
	}
}

func (o overlap) String() string {
	last := len(o.names) - 1
	if last == 0 {
		return "“" + o.names[0] + "” lies on “" + o.beneath + "”"
	}
	names := "“" + strings.Join(o.names[:last], "”, “") + "” and “" + o.names[last] + "”"
	if o.beneath == "" {
		return names + " coincide"
	}
	return names + " lie on “" + o.beneath + "”"
}

// overlapNote says which series coincide, in a figure of so many panels.
func (s *sheet) overlapNote(panels int) string {
	const mostSets = 8
	var sentences []string
	for _, o := range s.overlaps[:min(len(s.overlaps), mostSets)] {
		sentence := o.String()
		if len(o.panels) < panels {
			var letters []string
			for _, panel := range o.panels {
				letters = append(letters, panelMark(panel))
			}
			sentence += " in " + strings.Join(letters, ", ")
		}
		sentences = append(sentences, sentence+".")
	}
	if more := len(s.overlaps) - mostSets; more > 0 {
		sentences = append(sentences, fmt.Sprintf("So do other series (%d more cases).", more))
	}
	return strings.Join(sentences, " ")
}
