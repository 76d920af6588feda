package advice

import (
	"cmp"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sweep/internal/input/matrix"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// RoomSummary describes a heat matrix, as scaled and turned by the spec, apart from any placement.
type RoomSummary struct {
	Room  string `json:"room"` // a phrase
	Slots int    `json:"slots"`
	// HasHeatModel is false with room.pue alone. Then there is no matrix, and every rise is 0.
	HasHeatModel bool `json:"heat_model"`
	// Layout is zero for a matrix file whose racks the spec does not give.
	Layout thermal.Layout `json:"-"`

	LeastKW    float64 `json:"least_k_w"`
	GreatestKW float64 `json:"greatest_k_w"`
	Negative   int     `json:"negative_entries"`

	// PowerW is the mean reference power of the servers. RiseC gives each
	// inlet's rise, and SupplyC the supply temperature, if every slot draws it.
	PowerW  float64   `json:"power_w"`
	RiseC   []float64 `json:"rise_c"`
	SupplyC float64   `json:"supply_temp_c"`
	// SourceKW gives each slot's column sum: what a watt there adds to all inlets together.
	SourceKW []float64 `json:"source_k_w"`
	// These list up to five slots, the worst first.
	WorstInlets  []int `json:"worst_inlets"`
	WorstSources []int `json:"worst_sources"`

	Warnings []string `json:"warnings,omitempty"`

	matrix *thermal.Matrix
}

// InspectRoom describes the room of a sweep's first run. It reads no trace,
// and the servers need not fit. Its error is an [*load.InputError].
func InspectRoom(source load.Source) (*RoomSummary, error) {
	p, s, hardware, err := load.RoomOnly(source)
	if err != nil {
		return nil, load.BadInput(err)
	}
	settings := &p.Plan.First().Scenario.Settings
	m, err := p.World.Matrix(settings)
	if err != nil {
		return nil, load.BadInput(err)
	}
	withServers := *settings // RoomOnly may have cut them down
	withServers.Hardware = hardware
	r := measureRoom(m, &withServers)
	r.Room = p.DescribeRoom(settings)
	if heat := settings.Room.Heat; !settings.HasMatrix() || heat.Layout != (thermal.Layout{}) {
		r.Layout = p.World.Layout(settings)
	}
	var w warningList
	checkSpec(&w, s)
	checkHardware(&w, &withServers)
	checkRedline(&w, settings.Room.Cooling.RedlineC)
	r.checkUnits(&w, &withServers)
	r.Warnings = w.Texts()
	return r, nil
}

func measureRoom(m *thermal.Matrix, s *spec.Settings) *RoomSummary {
	r, h := &RoomSummary{Slots: m.Slots(), HasHeatModel: s.HasHeatModel(), matrix: m}, s.Hardware
	for _, t := range h.Servers {
		r.PowerW += h.Types[t].ReferencePowerW(h.Applications) / float64(len(h.Servers))
	}
	r.LeastKW, r.GreatestKW, r.SourceKW = math.Inf(1), math.Inf(-1), make([]float64, r.Slots)
	for source := range r.Slots {
		from, to := m.Reach(source)
		column := m.Column(source)[from:to]
		r.LeastKW, r.GreatestKW = min(r.LeastKW, slices.Min(column)), max(r.GreatestKW, slices.Max(column))
		if len(column) < r.Slots {
			r.LeastKW, r.GreatestKW = min(r.LeastKW, 0), max(r.GreatestKW, 0)
		}
		for _, coupling := range column {
			r.SourceKW[source] += coupling
			if coupling < 0 {
				r.Negative++
			}
		}
	}
	r.RiseC = m.Rises(slices.Repeat([]float64{r.PowerW}, r.Slots))
	r.SupplyC = s.Room.Cooling.RedlineC - slices.Max(r.RiseC)
	r.WorstInlets, r.WorstSources = greatestFew(r.RiseC), greatestFew(r.SourceKW)
	return r
}

func greatestFew(values []float64) (indices []int) {
	const few = 5
	for i := range values {
		indices = append(indices, i)
	}
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return indices[:min(few, len(indices))]
}

// Coarse returns the matrix with at most the given number of rows and of
// columns, each element the mean of a square block, and the side of those blocks.
func (r *RoomSummary) Coarse(most int) (meansKW [][]float64, side int) {
	side = (r.Slots + most - 1) / most
	length := func(block int) float64 { return float64(min(side, r.Slots-block*side)) }
	for inlet := range r.Slots {
		if inlet%side == 0 {
			meansKW = append(meansKW, make([]float64, (r.Slots+side-1)/side))
		}
		for source, coupling := range r.matrix.Row(inlet) {
			meansKW[inlet/side][source/side] += coupling / (length(inlet/side) * length(source/side))
		}
	}
	return meansKW, side
}

// WriteMatrix writes the matrix so that room.matrix reads back the same bits.
// The extension chooses the format: .npy, .mtx, .csv, .tsv, or else text; a further .gz packs it.
func (r *RoomSummary) WriteMatrix(path string) error {
	dense := &matrix.Dense{Size: r.Slots, Values: make([]float64, 0, r.Slots*r.Slots)}
	for inlet := range r.Slots {
		dense.Values = append(dense.Values, r.matrix.Row(inlet)...)
	}
	return matrix.Write(path, dense)
}
