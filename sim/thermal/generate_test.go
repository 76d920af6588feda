package thermal_test

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

func builtIn(tb testing.TB, l thermal.Layout) *thermal.Matrix {
	tb.Helper()
	m, err := thermal.Generate(l, thermal.CalibratedAirflow())
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestRoomsOfEveryShapeAreAboutAsWarm(t *testing.T) {
	layouts := []thermal.Layout{layout(1, 60, 5), layout(60, 1, 5), layout(6, 10, 20)}
	for _, servers := range []int{1, 2, 3, 7, 12, 26, 50, 101, 500, 2000} {
		layouts = append(layouts, thermal.LayoutFor(servers))
	}
	for height := 1; height <= 42; height++ {
		layouts = append(layouts, layout(2, 5, height))
	}
	const serverW = 1000
	wantMeanC := serverW * thermal.CalibratedAirflow().RecirculationKPerW
	for _, l := range layouts {
		risesC := builtIn(t, l).Rises(slices.Repeat([]float64{serverW}, l.Slots()))
		if meanC := floats.Sum(risesC) / float64(l.Slots()); math.Abs(meanC/wantMeanC-1) > 1e-9 {
			t.Errorf("%+v: the mean rise is %v, want %v", l, meanC, wantMeanC)
		}
		if least, peak := slices.Min(risesC), slices.Max(risesC); least <= 0 || peak > 2.5*wantMeanC {
			t.Errorf("%+v: rises run from %v to %v about a mean of %v", l, least, peak, wantMeanC)
		}
	}
}

func TestLowSlotsEmitMoreAndHighSlotsTakeInMore(t *testing.T) {
	for _, l := range []thermal.Layout{layout(2, 5, 5), layout(1, 3, 42)} {
		m := builtIn(t, l)
		for slot := range l.Slots() {
			if _, _, level := l.Position(slot); level == 0 {
				continue
			}
			if floats.Sum(m.Column(slot)) <= floats.Sum(m.Column(slot-1)) {
				t.Errorf("%+v: slot %d emits no more than the one above", l, slot)
			}
			if floats.Sum(m.Row(slot)) >= floats.Sum(m.Row(slot-1)) {
				t.Errorf("%+v: slot %d takes in no less than the one above", l, slot)
			}
		}
	}
}

func TestHeatReachesTwoRowsAndFourRacks(t *testing.T) {
	l := layout(7, 11, 2)
	m := builtIn(t, l)
	for source := range l.Slots() {
		sourceRow, sourceRack, _ := l.Position(source)
		for inlet, coupling := range m.Column(source) {
			row, rack, _ := l.Position(inlet)
			near := max(row-sourceRow, sourceRow-row) <= 2 && max(rack-sourceRack, sourceRack-rack) <= 4
			if coupling < 0 || (coupling > 0) != near {
				t.Fatalf("slot %d gives %v to slot %d", source, coupling, inlet)
			}
		}
	}
}

// Finished sweeps stay valid only while these bits do.
func TestTheBuiltInRoomHasTheSameBitsEverywhere(t *testing.T) {
	for l, want := range map[thermal.Layout]string{
		layout(2, 5, 5):  "8ffacf15a38b2864",
		layout(4, 11, 7): "2688b13ab2144ecf",
	} {
		m, hash := builtIn(t, l), sha256.New()
		for inlet := range l.Slots() {
			if err := binary.Write(hash, binary.LittleEndian, m.Row(inlet)); err != nil {
				t.Fatal(err)
			}
		}
		if got := fmt.Sprintf("%.8x", hash.Sum(nil)); got != want {
			t.Errorf("%+v hashes to %s, want %s", l, got, want)
		}
	}
}

func TestGenerateRefuses(t *testing.T) {
	good := thermal.CalibratedAirflow()
	notANumber, negative := good, good
	notANumber.Mixing, negative.RackDecay = math.NaN(), -0.5
	for _, c := range []struct {
		layout  thermal.Layout
		airflow thermal.Airflow
		want    string
	}{
		{layout(2, 0, 5), good, "not 2 x 0 x 5"},
		{layout(-2, -5, 5), good, "not -2 x -5 x 5"},
		{layout(100, 100, 100), good, "more than the 32768 slots"},
		{layout(math.MaxInt, math.MaxInt, 1), good, "more than the 32768 slots"},
		{layout(2, 5, 5), notANumber, "Mixing is NaN"},
		{layout(2, 5, 5), negative, "RackDecay is -0.5"},
		{layout(2, 5, 5), thermal.Airflow{}, "LayerEdge is 0"},
	} {
		if _, err := thermal.Generate(c.layout, c.airflow); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got error %v, want %q", err, c.want)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, servers := range []int{50, 500, 5000} {
		b.Run(fmt.Sprint("servers=", servers), func(b *testing.B) {
			for b.Loop() {
				builtIn(b, thermal.LayoutFor(servers))
			}
		})
	}
}
