package look

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"
)

// spareColours are mostly from Paul Tol's palettes, and all dark enough for a thin line.
var spareColours = []color.RGBA{
	rgb(0x004488), rgb(0xaa4499), rgb(0xddaa33), rgb(0x117733), rgb(0x33bbee), rgb(0xbb5566),
	rgb(0x222222), rgb(0x9970dd), rgb(0x882255), rgb(0x999933), rgb(0xee3377), rgb(0x44aa99),
	rgb(0xee7733), rgb(0x332288), rgb(0x8c510a), rgb(0xcc3311), rgb(0x77bb22), rgb(0x6699cc),
	rgb(0xee99aa), rgb(0x225555), rgb(0x663333), rgb(0x2244ee), rgb(0xdd44ee),
}

var (
	spareMarkers = []Marker{circle, square, triangleUp, diamond, triangleDown, star, triangleLeft, triangleRight}
	spareDashes  = [][]float64{nil, dashed, dashDotted, dotted, longDashed, dashDotDot, shortDashed}
)

// Book hands out looks.
type Book struct {
	given map[string]Look
	taken []Look
	led   map[string]bool // objectives whose look a chain has taken
}

// NewBook returns a book in which these names have their looks already, each
// in a colour of its own. Books of the same names agree on them.
func NewBook(names []string) *Book {
	b := &Book{given: map[string]Look{}, led: map[string]bool{}}
	for _, name := range names {
		if l, ok := builtIn(name); ok && b.clearance(l.Colour) >= leastDistance && b.uses(l.sameMarker) == 0 {
			b.give(name, l)
		}
	}
	for _, name := range names {
		if _, ok := b.given[name]; !ok {
			b.give(name, b.spare())
		}
	}
	return b
}

// Of returns the look of a name: always the same, and that of no other name.
func (b *Book) Of(name string) Look {
	if _, ok := b.given[name]; !ok {
		b.give(name, b.choose(name))
	}
	return b.given[name]
}

func (b *Book) give(name string, l Look) { b.given[name], b.taken = l, append(b.taken, l) }

func builtIn(name string) (Look, bool) {
	if l, ok := heuristics[name]; ok {
		return l, true
	}
	l, ok := placements[name]
	return l, ok
}

// choose lets the first chain of an objective be its hollow twin.
func (b *Book) choose(name string) Look {
	if l, ok := builtIn(name); ok {
		return l
	}
	if end := strings.IndexAny(name, "/@"); end > 0 && !b.led[name[:end]] {
		if l, ok := heuristics[name[:end]]; ok {
			b.led[name[:end]] = true
			l.Hollow = true
			if l.Marker == cross {
				l.Marker = square // a cross cannot be hollow
			}
			return l
		}
	}
	return b.spare()
}

// spare returns the colour, the marker and the dashes that are most unlike those taken.
func (b *Book) spare() Look {
	const plenty = 150 // beyond this distance, the palette's own order decides
	l := Look{Colour: first(spareColours, func(c color.RGBA) float64 {
		return b.uses(func(t Look) bool { return t.Colour == c }) - min(b.clearance(c), plenty)
	})}
	// What shares the colour counts most.
	weight := func(same func(Look) bool) float64 {
		return b.uses(same) + 100*b.uses(func(t Look) bool { return t.Colour == l.Colour && same(t) })
	}
	var shapes []Look
	for _, hollow := range []bool{false, true} {
		for _, marker := range spareMarkers {
			shapes = append(shapes, Look{Marker: marker, Hollow: hollow})
		}
	}
	shape := first(shapes, func(s Look) float64 { return weight(s.sameMarker) })
	l.Marker, l.Hollow = shape.Marker, shape.Hollow
	l.Dashes = first(spareDashes, func(d []float64) float64 {
		return weight(func(t Look) bool { return slices.Equal(t.Dashes, d) })
	})
	return l
}

func (l Look) sameMarker(other Look) bool {
	return l.Marker == other.Marker && l.Hollow == other.Hollow
}

// first returns the first of the choices that cost least.
func first[T any](choices []T, cost func(T) float64) T {
	return slices.MinFunc(choices, func(p, q T) int { return cmp.Compare(cost(p), cost(q)) })
}

func (b *Book) uses(same func(Look) bool) (n float64) {
	for _, l := range b.taken {
		if same(l) {
			n++
		}
	}
	return n
}

// leastDistance is how far apart two colours must be for thin lines to differ at a glance.
const leastDistance = 90

// clearance returns the distance to the nearest colour that is taken.
func (b *Book) clearance(c color.RGBA) float64 {
	nearest := math.Inf(1)
	for _, l := range b.taken {
		nearest = min(nearest, distance(c, l.Colour))
	}
	return nearest
}

// distance weighs red, green and blue roughly as the eye does. Black to white is 765.
func distance(p, q color.RGBA) float64 {
	r, g, b := int(p.R)-int(q.R), int(p.G)-int(q.G), int(p.B)-int(q.B)
	return math.Sqrt(float64(3*r*r + 4*g*g + 2*b*b))
}
