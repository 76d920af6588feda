package page

import (
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
)

// Shares of the font's size.
const (
	capHeight = 0.72
	// Leading is the distance between lines of text.
	Leading = 1.2
)

// The alignments of a text: the share of it that comes before its place.
const (
	Start  = 0
	Centre = 0.5
	End    = 1
)

var typeface = sync.OnceValue(func() *opentype.Font {
	parsed, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is part of the program
	}
	return parsed
})

func face(size float64) font.Face {
	name := font.Font{Typeface: "Liberation", Variant: "Sans", Size: font.Length(size)}
	return font.Face{Font: name, Face: typeface()}
}

// Text is one line of text, centred in height on its place.
type Text struct {
	Text    string
	At      Point
	Size    float64
	Align   float64
	Degrees float64    // anticlockwise
	Colour  color.RGBA // the zero value is black
}

// Text draws a line of text.
func (p *Page) Text(t Text) {
	if t.Text = printable(t.Text); t.Text != "" {
		t.Colour.A = 255
		p.marks = append(p.marks, t)
	}
}

// offset returns the place that lies along and below the text's own.
func (t Text) offset(along, below float64) Point {
	sin, cos := math.Sincos(t.Degrees * math.Pi / 180)
	return Point{round(t.At.X + along*cos + below*sin), round(t.At.Y - along*sin + below*cos)}
}

// origin returns the start of the baseline.
func (t Text) origin() Point { return t.offset(-t.Align*Width(t.Text, t.Size), capHeight*t.Size/2) }

// Bounds returns the least upright rectangle that holds the text.
func (t Text) Bounds() Rect {
	width := Width(t.Text, t.Size)
	bounds := t.At.Around(0)
	for _, corner := range (Rect{-t.Align * width, -t.Size / 2, (1 - t.Align) * width, t.Size / 2}).Corners() {
		p := t.offset(corner.X, corner.Y)
		bounds = Rect{min(bounds.Left, p.X), min(bounds.Top, p.Y), max(bounds.Right, p.X), max(bounds.Bottom, p.Y)}
	}
	return bounds
}

// Width returns the length of a line of text. A character that the font lacks takes a square.
func Width(text string, size float64) float64 {
	squares := 0.0
	text = strings.Map(func(r rune) rune {
		if Lacks(r) {
			squares++
			return -1
		}
		return r
	}, printable(text))
	f := face(size)
	return f.Width(text).Points() + float64(squares*size)
}

// Shorten cuts the middle out of a text that is too wide. Long names, such as
// paths and chains, tend to differ at their ends.
func Shorten(text string, size, width float64) string {
	if Width(text, size) <= width {
		return text
	}
	runes := []rune(text)
	for keep := min(len(runes)/2, int(2*width/size)); keep > 0; keep-- {
		if short := string(runes[:keep]) + "…" + string(runes[len(runes)-keep:]); Width(short, size) <= width {
			return short
		}
	}
	return "…"
}

// Wrap breaks a text at spaces into at most so many lines of the given width.
func Wrap(text string, size, width float64, maxLines int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		last := len(lines) - 1
		if last >= 0 && (len(lines) == maxLines || Width(lines[last]+" "+word, size) <= width) {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i, line := range lines {
		lines[i] = Shorten(line, size, width)
	}
	return lines
}

// printable replaces what XML forbids, and what would not show.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsPrint(r) || r == unicode.ReplacementChar:
			return '?'
		}
		return r
	}, text)
}
