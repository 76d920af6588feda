package chart

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// reading says a value on the axis in words, such as "Energy: 3.2 kWh (3.1 to 3.3)".
func (a Axis) reading(value float64, within Interval) string {
	text := cmp.Or(a.nameOf(value), strings.TrimSpace(brief(value)+" "+a.Unit))
	if within.usable() {
		text += " (" + brief(within.Low) + " to " + brief(within.High) + ")"
	}
	if a.Label == "" {
		return text
	}
	return a.Label + ": " + text
}

// brief writes a number to five digits, or whole.
func brief(x float64) string {
	if size := math.Abs(x); size >= 1e5 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 5, 64)
}

// tipLines describes a point. Its key stands in for a place on an axis of names.
func (t trace) tipLines(p Point) []string {
	lines := []string{t.Name}
	name := cmp.Or(p.Key, p.Label)
	if name != t.Name {
		lines = append(lines, name)
	}
	if name == "" || len(t.x.Ticks) == 0 {
		lines = append(lines, t.x.reading(p.X, p.XInterval))
	}
	if name == "" || len(t.y.Ticks) == 0 {
		lines = append(lines, t.y.reading(p.Y, p.YInterval))
	}
	return lines
}

// addTips leaves out the points of a line that are too close to aim at.
func (t trace) addTips() {
	const reach, leastStep = 4, 3
	if !t.on.Interactive || t.Kind == Guide {
		return
	}
	lastX := math.Inf(-1)
	for _, p := range t.Points {
		if !p.usable() {
			continue
		}
		if at := t.at(p.X, p.Y); t.radius > 0 || math.Abs(at.X-lastX) >= leastStep {
			t.on.Tip(at.Around(reach), t.tipLines(p)...)
			lastX = at.X
		}
	}
}
