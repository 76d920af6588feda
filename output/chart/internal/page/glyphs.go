package page

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Lacks reports whether the font has no glyph for a printable character.
func Lacks(r rune) bool {
	if r < utf8.RuneSelf {
		return false
	}
	glyph, err := typeface().GlyphIndex(nil, r)
	return err != nil || glyph == 0
}

// LacksGlyphs reports whether any text has a character that the font lacks. An
// SVG leaves those to the viewer's fonts. In PDF and PNG each is a box with its
// Unicode number, so that different names still look different.
func (p *Page) LacksGlyphs() bool {
	return slices.ContainsFunc(p.Texts(), func(t Text) bool { return strings.ContainsFunc(t.Text, Lacks) })
}

// printedMarks returns the marks, with a box for each character that the font lacks.
func (p *Page) printedMarks() []any {
	var printed Page
	for _, mark := range p.marks {
		if t, ok := mark.(Text); ok && strings.ContainsFunc(t.Text, Lacks) {
			printed.textWithBoxes(t)
		} else {
			printed.marks = append(printed.marks, mark)
		}
	}
	return printed.marks
}

func (p *Page) textWithBoxes(t Text) {
	along := -t.Align * Width(t.Text, t.Size)
	for _, r := range t.Text {
		part := Text{Text: string(r), At: t.offset(along, 0), Size: t.Size, Degrees: t.Degrees, Colour: t.Colour}
		if along += Width(part.Text, t.Size); Lacks(r) {
			p.numberedBox(part, r)
		} else {
			p.Text(part)
		}
	}
}

// numberedBox fills the square of one character with two lines of hexadecimal digits.
func (p *Page) numberedBox(t Text, r rune) {
	corners := Rect{0.04 * t.Size, -0.48 * t.Size, 0.96 * t.Size, 0.48 * t.Size}.Corners()
	for i, corner := range corners {
		corners[i] = t.offset(corner.X, corner.Y)
	}
	p.Polygon(Pen{Stroke: t.Colour, Width: 0.25}, corners...)
	digits := fmt.Sprintf("%04X", r)
	for i, line := range []string{digits[:len(digits)/2], digits[len(digits)/2:]} {
		at := t.offset(t.Size/2, (float64(i)-0.5)*0.42*t.Size)
		p.Text(Text{Text: line, At: at, Size: round(0.44 * t.Size), Align: Centre, Degrees: t.Degrees, Colour: t.Colour})
	}
}
