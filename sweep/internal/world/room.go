package world

import (
	"errors"
	"fmt"

	"github.com/heatsweep/heatsweep/sim/thermal"
	"github.com/heatsweep/heatsweep/sweep/internal/input/matrix"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

func matrixBytes(slots int) int { return 2 * 8 * slots * slots }

// Slots returns the number of rack slots in a room.
func (w *World) Slots(s *spec.Settings) int {
	if !s.HasMatrix() {
		return s.Layout(0).Slots()
	}
	return w.matrixFiles[s.Room.Heat.Matrix].Size
}

// Layout returns how the slots of a room are arranged.
func (w *World) Layout(s *spec.Settings) thermal.Layout { return s.Layout(w.Slots(s)) }

func (w *World) checkRoom(s *spec.Settings, placements []string) error {
	heat := s.Room.Heat
	errs := []error{w.atKey("room.cop", s.Room.Cooling.CoP.Validate())}
	if s.HasMatrix() {
		if _, tried := w.matrixFiles[heat.Matrix]; !tried && w.readable(heat.Matrix) {
			dense, err := matrix.Read(w.pathOf(heat.Matrix))
			w.matrixFiles[heat.Matrix], errs = dense, append(errs, w.atKey(heat.Matrix.Key, err))
		}
		if w.matrixFiles[heat.Matrix] == nil {
			return errors.Join(errs...)
		}
	}
	if err := w.checkSlots(s); err != nil {
		return errors.Join(append(errs, err)...)
	}
	if s.HasMatrix() {
		_, err := w.Matrix(s)
		errs = append(errs, w.atKey(heat.Matrix.Key, err))
	}
	return errors.Join(append(errs, w.checkPlacements(s, placements))...)
}

func (w *World) checkSlots(s *spec.Settings) error {
	const layoutKeys = "room.rows, room.racks and room.height"
	heat := s.Room.Heat
	slots, servers := w.Slots(s), len(s.Hardware.Servers)
	switch laidOut := w.Layout(s).Slots(); {
	case slots < servers && s.HasMatrix():
		return w.atKey(heat.Matrix.Key, fmt.Errorf("%s has %d slots, too few for the %d servers; list fewer under servers",
			heat.Matrix.Name, slots, servers))
	case slots < servers:
		return fmt.Errorf("%s make %d slots, too few for the %d servers", layoutKeys, slots, servers)
	case !s.HasHeatModel():
	case servers > spec.MaxSlots:
		return w.atKey("servers", fmt.Errorf("there are %d, and the limit with a heat model is %d; "+
			"for up to %d, set room.pue and give no matrix or shape of room", servers, spec.MaxSlots, spec.MaxServers))
	case slots > spec.MaxSlots:
		return fmt.Errorf("%s make %d slots, and the limit is %d", layoutKeys, slots, spec.MaxSlots)
	case laidOut < slots:
		return fmt.Errorf("%s make %d slots, but %s has %d", layoutKeys, laidOut, heat.Matrix.Name, slots)
	}
	return nil
}

// modelBytes returns the most memory that a room's matrix takes, or without one its datacenter.
func (w *World) modelBytes(s *spec.Settings) int {
	if !s.HasHeatModel() {
		return unheatedServerBytes * w.Slots(s)
	}
	return matrixBytes(w.Slots(s))
}

type matrixKey struct {
	heat   spec.Heat
	layout thermal.Layout
}

// Matrix returns a room's heat matrix, scaled and turned as the spec says.
func (w *World) Matrix(s *spec.Settings) (*thermal.Matrix, error) {
	if !s.HasHeatModel() {
		return thermal.NoHeatModel(w.Slots(s)), nil
	}
	heat, layout := s.Room.Heat, w.Layout(s)
	return w.matrices.get(matrixKey{heat, layout}, func() (*thermal.Matrix, error) {
		if heat.Matrix != (spec.File{}) {
			return w.matrixFromFile(heat)
		}
		m, err := thermal.Generate(layout, thermal.CalibratedAirflow())
		if err != nil || (heat.Scale == 1 && !heat.Transpose) {
			return m, err
		}
		return adjusted(heat, m.Slots(), func(row, column int) float64 { return m.Row(row)[column] })
	})
}

func (w *World) matrixFromFile(heat spec.Heat) (m *thermal.Matrix, err error) {
	dense := w.matrixFiles[heat.Matrix]
	if heat.Kind == spec.CrossInterference {
		dense, err = matrix.FromCrossInterference(dense, []float64{heat.FlowM3S}, heat.DensityKgM3, heat.HeatCapacityJKgK)
		if err != nil {
			return nil, err
		}
	}
	return adjusted(heat, dense.Size, func(row, column int) float64 { return dense.Values[row*dense.Size+column] })
}

// maxCouplingKW is a million times any real room's, and keeps temperatures from overflowing.
const maxCouplingKW = 1e6

func adjusted(heat spec.Heat, slots int, entry func(row, column int) float64) (*thermal.Matrix, error) {
	greatest := 0.0
	m, err := thermal.NewMatrix(slots, func(inlet, source int) float64 {
		if heat.Transpose {
			inlet, source = source, inlet
		}
		coupling := entry(inlet, source) * heat.Scale
		greatest = max(greatest, coupling, -coupling)
		return coupling
	})
	if err == nil && greatest > maxCouplingKW {
		return nil, fmt.Errorf("scaled by %v, the matrix has an entry of %g kelvin per watt; real ones are near 0.001",
			heat.Scale, greatest)
	}
	return m, err
}
