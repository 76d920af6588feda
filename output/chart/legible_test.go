package chart

import (
	"bytes"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/output/chart/internal/look"
)

func drawnText(f Figure) string {
	var texts []string
	for _, text := range f.draw().Texts() {
		texts = append(texts, text.Text)
	}
	return strings.Join(texts, " ")
}

func TestSeriesThatCoincideAreNamed(t *testing.T) {
	apart := Plot{Series: []Series{rising("a", 1), rising("b", 2), rising("c", 1.1)}}
	hidden := Plot{Series: []Series{rising("a", 1), rising("b", 2), rising("c", 1.001)}, Rules: []Rule{{Y: 5, Name: "d"}, {Y: 5, Name: "e"}}}
	f := Figure{Panels: []Panel{apart, hidden, hidden}}
	const want = "“a” and “c” coincide in (b), (c). “d” and “e” coincide in (b), (c)."
	if text := drawnText(f); !strings.HasSuffix(text, want) || !bytes.Contains(written(t, f, "html"), []byte(want)) {
		t.Errorf("got %q", text)
	}
	if text := drawnText(Figure{Panels: []Panel{apart}}); strings.Contains(text, "coincide") {
		t.Errorf("got %q", text)
	}
}

func TestOnePointOnACurveDoesNotCoincideWithIt(t *testing.T) {
	curve := rising("curve", 1)
	text := drawnText(Figure{Panels: []Panel{Plot{Series: []Series{curve, {Name: "dot", Points: curve.Points[:1]}}}}})
	if !strings.HasSuffix(text, "“dot” lies on “curve”.") || strings.Contains(text, "coincide") {
		t.Errorf("got %q", text)
	}
}

func TestCharactersThatTheFontLacksStillShow(t *testing.T) {
	figure := func(name string) Figure { return Figure{Panels: []Panel{Plot{Series: []Series{rising(name, 1)}}}} }
	for _, format := range []string{"png", "pdf"} {
		if bytes.Equal(written(t, figure("高速"), format), written(t, figure("低速"), format)) {
			t.Errorf("two names look alike in %s", format)
		}
	}
	if svg := written(t, figure("高速😀"), "svg"); !bytes.Contains(svg, []byte(">高速😀<")) || !bytes.Contains(svg, []byte("The font lacks")) {
		t.Errorf("the SVG lacks the name or the note:\n%s", svg)
	}
	if text := drawnText(figure("é ρ Ж")); strings.Contains(text, "lacks") {
		t.Errorf("got %q", text)
	}
}

func TestStylesHoldFromFigureToFigure(t *testing.T) {
	styles := []string{"mine", "yours"}
	both := Figure{Styles: styles, Panels: []Panel{Plot{Series: []Series{rising("mine", 1), rising("yours", 2)}}}}
	one := Figure{Styles: styles, Panels: []Panel{Plot{Series: []Series{rising("yours", 2)}}}}
	if first, second := both.newSheet().looks, one.newSheet().looks; first.Of("yours").Colour != second.Of("yours").Colour {
		t.Error("a series changes its colour when another is absent")
	}
}

// shares returns how much of a figure's PNG is near each colour.
func shares(t *testing.T, panel Panel, colours ...color.RGBA) []float64 {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(written(t, Figure{Panels: []Panel{panel}}, "png")))
	if err != nil {
		t.Fatal(err)
	}
	near := func(got uint32, want uint8) bool { return max(int(got>>8)-int(want), int(want)-int(got>>8)) < 16 }
	size, found := img.Bounds().Size(), make([]float64, len(colours))
	for y := range size.Y {
		for x := range size.X {
			r, g, b, _ := img.At(x, y).RGBA()
			if i := slices.IndexFunc(colours, func(c color.RGBA) bool { return near(r, c.R) && near(g, c.G) && near(b, c.B) }); i >= 0 {
				found[i] += 1 / float64(size.X*size.Y)
			}
		}
	}
	return found
}

// Three quarters of the time are busy and the rest asleep, in every one of these.
func TestAreasAreInProportion(t *testing.T) {
	const plainShade = 4 // a job in its type's own colour
	asleep := Span{Start: 75_000, End: 100_000, State: Asleep}
	long := Gantt{Servers: []Server{{"n", "node", 1}}, Spans: []Span{asleep}, Tasks: []Task{{Job: plainShade, Processors: 1, End: 75_000}}}
	many := Gantt{Servers: long.Servers, Spans: long.Spans}
	for job := range 75_000 {
		many.Tasks = append(many.Tasks, Task{Job: plainShade, Processors: 1, Start: float64(job), End: float64(job + 1)})
	}
	hottest, _ := look.Heat(1)
	for name, test := range map[string]struct {
		panel       Panel
		most, other color.RGBA
	}{
		"one job":     {long, look.Area(0), look.Asleep},
		"tiny jobs":   {many, look.Area(0), look.Asleep},
		"occupancy":   {Occupancy{Spans: []Span{{End: 75_000, Amount: 1}, asleep}}, hottest, look.Asleep},
		"stacked bar": {Bars{Parts: []string{"", " "}, Bars: slices.Repeat([]Bar{{Values: []float64{3, 1}}}, 5)}, look.Area(0), look.Area(1)},
	} {
		if got := shares(t, test.panel, test.most, test.other); !(got[0] > 2.7*got[1] && got[0] < 3.3*got[1]) {
			t.Errorf("%s: the colours cover %v of the picture, want 3 to 1", name, got)
		}
	}
}

func TestHTMLKeepsTextAsTextAndGivesValues(t *testing.T) {
	f := Figure{Title: markup, Note: markup, Wide: true, Columns: 1, Panels: []Panel{named(markup), bars(markup), lines()}}
	html := string(written(t, f, "html"))
	if strings.Contains(html, "<script") || strings.Contains(html, `("ρ`) {
		t.Errorf("text has become markup:\n%s", html)
	}
	if want := "<title>min-hr\nLoad ρ: 0.2\nTemperature: 8 °C (7.2 to 8.8)</title>"; strings.Count(html, want) != 2 {
		t.Errorf("want %q for a screen and for a phone", want)
	}
}
