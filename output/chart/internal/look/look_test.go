package look

import (
	"fmt"
	"image/color"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestBuiltInNamesDifferInColourAndInGrey(t *testing.T) {
	for _, family := range []map[string]Look{heuristics, placements} {
		for a, first := range family {
			for b, second := range family {
				if a < b && (first.Colour == second.Colour || first.Marker == second.Marker || slices.Equal(first.Dashes, second.Dashes)) {
					t.Errorf("%s and %s share a colour, a marker or dashes", a, b)
				}
			}
		}
	}
}

func TestEveryNameHasItsOwnLook(t *testing.T) {
	names := slices.AppendSeq([]string{"min-hr/perf-aware", "min-hr@0.2/energy-aware", "uniform/min-hr"}, maps.Keys(heuristics))
	for i := range 50 {
		names = append(names, fmt.Sprint(i))
	}
	book := NewBook(nil)
	for i, a := range names {
		own := book.Of(a)
		for _, b := range names[:i] {
			if reflect.DeepEqual(own, book.Of(b)) {
				t.Errorf("%s looks like %s", a, b)
			}
		}
	}
	if book.Of("min-hr/perf-aware").Colour != NewBook(nil).Of("min-hr").Colour {
		t.Error("a chain does not have the colour of its first objective")
	}
}

func TestHeatDarkensSteadily(t *testing.T) {
	last := 256
	for i := range 21 {
		fill, _ := Heat(float64(i) / 20)
		grey := int(color.GrayModel.Convert(fill).(color.Gray).Y)
		if grey >= last {
			t.Errorf("step %d has grey level %d, after %d", i, grey, last)
		}
		last = grey
	}
}

func TestNoTwoSeriesOfAPageLookAlike(t *testing.T) {
	for _, names := range [][]string{
		{"energy-aware/perf-aware", "energy-aware", "energy-aware/thermal-aware", "gsp1", "thermal-aware"},
		slices.AppendSeq([]string{"a", "b", "min-hr/perf-aware", "d"}, maps.Keys(heuristics)),
		strings.Fields("a b c d e f g h i j k l"),
	} {
		book := NewBook(names)
		for i, a := range names {
			for _, b := range names[:i] {
				p, q := book.Of(a), book.Of(b)
				if distance(p.Colour, q.Colour) < leastDistance || p.Marker == q.Marker && p.Hollow == q.Hollow {
					t.Errorf("%s looks like %s: %v, %v", a, b, p, q)
				}
			}
		}
	}
}
