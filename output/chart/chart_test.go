package chart

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

func written(t *testing.T, f Figure, format string) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := f.Write(&file, format); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestNoTextIsClippedOrCoversAnother(t *testing.T) {
	for _, f := range gallery() {
		p := f.draw()
		texts := p.Texts()
		for i, text := range texts {
			if !(page.Rect{Right: p.Width, Bottom: p.Height}).Holds(text.Bounds()) {
				t.Errorf("%s: %q leaves the page", f.ID, text.Text)
			}
			for _, other := range texts[:i] {
				// The upright bounds of slanted neighbours overlap where their letters do not.
				if (text.Degrees != 45 || other.Degrees != 45) && text.Bounds().Overlaps(other.Bounds()) {
					t.Errorf("%s: %q covers %q", f.ID, text.Text, other.Text)
				}
			}
		}
	}
}

func TestSaveGivesTheSameBytesAsWrite(t *testing.T) {
	dir, figures := filepath.Join(t.TempDir(), "new"), gallery()
	if err := Save(dir, figures...); err != nil {
		t.Fatal(err)
	}
	for _, f := range figures {
		for _, format := range formats {
			saved, err := os.ReadFile(filepath.Join(dir, f.ID+"."+format))
			if err != nil || !bytes.Equal(saved, written(t, f, format)) {
				t.Errorf("%s.%s differs from a second drawing (error: %v)", f.ID, format, err)
			}
			if format == "svg" && (bytes.Contains(saved, []byte("NaN,")) || bytes.Contains(saved, []byte("Inf,"))) {
				t.Errorf("%s.svg has a coordinate that is not finite", f.ID)
			}
		}
	}
}

func TestPDFHasItsFontAndNoClock(t *testing.T) {
	file := written(t, Figure{Panels: []Panel{lines()}}, "pdf")
	for _, want := range []string{"/FontFile2", "/ToUnicode", "/CreationDate (D:19700101", "/ModDate (D:19700101"} {
		if !bytes.Contains(file, []byte(want)) {
			t.Errorf("the PDF has no %s", want)
		}
	}
}

func TestPNGShowsHighValuesAtTheTopAndInTheirColour(t *testing.T) {
	plot := points(Markers, 0, 0, 1, 1)
	plot.Series[0].Name, plot.Series[0].Style = "", "perf-aware"
	img, err := png.Decode(bytes.NewReader(written(t, Figure{Panels: []Panel{plot}}, "png")))
	if err != nil {
		t.Fatal(err)
	}
	size := img.Bounds().Size()
	if size.X != 1050 {
		t.Errorf("%d pixels wide, want 3.5 inches at 300 dpi", size.X)
	}
	var quarters [4]bool
	for y := range size.Y {
		for x := range size.X {
			if r, g, b, _ := img.At(x, y).RGBA(); r>>8 == 0xd5 && g>>8 == 0x5e && b == 0 {
				quarters[2*y/size.Y*2+2*x/size.X] = true
			}
		}
	}
	if want := [4]bool{false, true, true, false}; quarters != want {
		t.Errorf("markers in the quarters %v, want %v", quarters, want)
	}
}

func TestTextStaysTextInSVG(t *testing.T) {
	f := Figure{Title: markup, Note: markup, Wide: true, Panels: []Panel{named(markup)}}
	decoder := xml.NewDecoder(bytes.NewReader(written(t, f, "svg")))
	whole := 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "rect", "g", "path", "circle", "text"}, token.Name.Local) {
				t.Errorf("the SVG has a <%s>", token.Name.Local)
			}
		case xml.CharData:
			whole += strings.Count(string(token), `</text><script>alert("ρ°")</script> & ]]>`)
		}
	}
	if whole < 5 {
		t.Errorf("the text stands whole %d times, want it in the titles, the legend and the note", whole)
	}
}

func TestCSVHoldsThePlottedNumbers(t *testing.T) {
	f := Figure{Panels: []Panel{
		Plot{
			Title: "=A1", X: Axis{Label: "x", Ticks: []Tick{{2, "two"}}}, Y: Axis{Label: "y", Unit: "s"}, Right: Axis{Label: "r"},
			Series: []Series{
				{Name: "@a", Points: []Point{{X: -1, Y: 1.0 / 3, YInterval: Interval{0.25, 0.5}, Key: "k"}, {X: 3, Y: math.NaN()}}},
				{Name: "b", Right: true, Points: []Point{{X: 2, Y: 5, XInterval: Interval{1, 3}}}},
			},
			Rules: []Rule{{Y: 7, Name: "limit"}},
		},
		HeatMap{Colour: Axis{Label: "c"}, Blocks: []string{"Row 0"}, Cells: []Cell{{Column: 1, Row: 2, Value: 4}}},
		Occupancy{Spans: []Span{{Lane: 3, Start: 1, End: 2, Amount: 8}}},
	}}
	got, err := csv.NewReader(bytes.NewReader(written(t, f, "csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	want := [][]string{
		{"panel", "title", "series", "point", "x_axis", "x", "x_low", "x_high", "y_axis", "y", "y_low", "y_high", "value_axis", "value"},
		{"1", "'=A1", "'@a", "k", "x", "-1", "", "", "y (s)", "0.3333333333333333", "0.25", "0.5", "", ""},
		{"1", "'=A1", "b", "two", "x", "2", "1", "3", "r", "5", "", "", "", ""},
		{"1", "'=A1", "limit", "line", "", "", "", "", "y (s)", "7", "", "", "", ""},
		{"2", "", "Row 0", "", "", "1", "", "", "", "2", "", "", "c", "4"},
		{"3", "", "", "", "", "", "1", "2", "", "3", "", "", "", "8"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestOccupancyAveragesOverEachBin(t *testing.T) {
	o := Occupancy{Spans: []Span{{Lane: 1, Start: 0.5, End: 2, Amount: 4}, {Lane: 1, Start: 1, End: 2.25, Amount: 8}}}
	means := o.binned(2, scale.Between(0, timeBins, nil), Awake)
	if want := []float64{0, 2, 12, 2, 0}; !slices.Equal(means[timeBins-1:timeBins+4], want) {
		t.Errorf("got %v, want %v", means[timeBins-1:timeBins+4], want)
	}
}

func TestThinningKeepsSpikes(t *testing.T) {
	line := make([]page.Point, 10000)
	for i := range line {
		line[i].X = float64(i) / 1000
	}
	line[1234].Y, line[5678].Y = -5, 7
	thin := thinned(line)
	has := func(y float64) bool { return slices.ContainsFunc(thin, func(p page.Point) bool { return p.Y == y }) }
	if len(thin) > 200 || !has(-5) || !has(7) {
		t.Errorf("%d points are left; spikes kept: %v, %v", len(thin), has(-5), has(7))
	}
}

func TestBadCallsAreErrors(t *testing.T) {
	dir := t.TempDir()
	for want, err := range map[string]error{
		`"../up" is not a file name`: Save(dir, Figure{ID: "../up"}),
		`"" is not a file name`:      Save(dir, Figure{}),
		`two figures have the ID`:    Save(dir, Figure{ID: "a"}, Figure{ID: "a"}),
		`no figure format is named`:  Figure{}.Write(io.Discard, "gif"),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if files, _ := os.ReadDir(dir); len(files) > 0 {
		t.Errorf("a refused call wrote %v", files)
	}
}
