package world

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/gauge"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Placement is a room with its servers in place, each at its reference power.
// Its slices are by slot.
type Placement struct {
	Hardware   *spec.Hardware
	TypeBySlot []int // or sim.EmptySlot
	PowerW     []float64
	RiseC      []float64
}

// Placement returns where the servers of a group stand.
func (w *World) Placement(ctx context.Context, g *plan.Group) (*Placement, error) {
	return w.placements.get(g.PlacementKey(), func() (*Placement, error) {
		assignment, err := w.Assign(ctx, g, g.Variant.Placement)
		if err != nil {
			return nil, err
		}
		problem, err := w.Problem(&g.Scenario.Settings)
		if err != nil {
			return nil, err
		}
		return describe(g.Scenario.Settings.Hardware, problem, assignment), nil
	})
}

// Problem returns the task of placing the servers in a room.
func (w *World) Problem(s *spec.Settings) (problem placement.Problem, err error) {
	s = s.Only(spec.OnPlacement)
	typeW := make([]float64, len(s.Hardware.Types))
	for i, t := range s.Hardware.Types {
		typeW[i] = t.ReferencePowerW(s.Hardware.Applications)
	}
	for _, t := range s.Hardware.Servers {
		problem.PowerW = append(problem.PowerW, typeW[t])
	}
	if problem.Pins, err = w.pins(s); err != nil {
		return problem, err
	}
	problem.Matrix, err = w.Matrix(s)
	return problem, err
}

// Assign places the servers of a group by a method, or by a file of the plan.
func (w *World) Assign(ctx context.Context, g *plan.Group, name string) (placement.Assignment, error) {
	problem, err := w.Problem(&g.Scenario.Settings)
	if err != nil {
		return nil, err
	}
	problem.Advanced = gauge.From(ctx).Task(w.PlacingS(g, name)).Reach
	switch methodIn(&g.Scenario.Settings, name) {
	case spec.LOC:
		return placement.LOC(problem)
	case spec.GSP1:
		return placement.GSP1(problem)
	case spec.GSP2:
		return placement.GSP2(problem)
	case spec.GSP3:
		return placement.GSP3(problem)
	case spec.Opt:
		return w.optimized(ctx, g, problem)
	case spec.Joint:
		return w.joint(ctx, g, problem)
	}
	file, _ := spec.PlacementFile(name)
	s := g.Scenario.Settings.Only(spec.OnPlacement)
	return w.placementFiles[onHardware[spec.File]{file, s.Hardware}].Assignment(s, problem.Matrix.Slots())
}

// methodIn returns the placement that stands for a named one. With no temperatures to go by, every method is loc.
func methodIn(s *spec.Settings, name string) string {
	if _, isFile := spec.PlacementFile(name); isFile || s.HasHeatModel() {
		return name
	}
	return spec.LOC
}

// optimized is shared, because every joint placement of a room starts from it.
func (w *World) optimized(ctx context.Context, g *plan.Group, problem placement.Problem) (placement.Assignment, error) {
	return w.optima.get(g.RoomKey(), func() (placement.Assignment, error) {
		problem.Advanced = gauge.From(ctx).Task(w.PlacingS(g, spec.Opt)).Reach
		return placement.Optimize(ctx, problem, g.Scenario.Settings.Only(spec.OnPlacement).Placement.Steps)
	})
}

// typesBySlot returns the type of the server in each slot, or sim.EmptySlot.
func typesBySlot(h *spec.Hardware, assignment placement.Assignment) []int {
	types := slices.Repeat([]int{sim.EmptySlot}, len(assignment))
	for slot, server := range assignment {
		if server != placement.Empty {
			types[slot] = h.Servers[server]
		}
	}
	return types
}

func describe(h *spec.Hardware, problem placement.Problem, assignment placement.Assignment) *Placement {
	placed := &Placement{
		Hardware: h, TypeBySlot: typesBySlot(h, assignment),
		PowerW: make([]float64, len(assignment)), RiseC: problem.Rises(assignment),
	}
	for slot, server := range assignment {
		if server != placement.Empty {
			placed.PowerW[slot] = problem.PowerW[server]
		}
	}
	return placed
}

// pins gives each pin of the spec the first server of its type that has none yet.
func (w *World) pins(s *spec.Settings) ([]placement.Pin, error) {
	var pins []placement.Pin
	var errs []error
	unpinned := slices.Clone(s.Hardware.Servers)
	for i, pin := range s.Placement.Pins {
		typeIndex, err := s.Hardware.TypeIndex(pin.Type)
		switch server, slots := slices.Index(unpinned, typeIndex), w.Slots(s); {
		case err != nil:
			errs = append(errs, err)
		case pin.Slot >= slots:
			errs = append(errs, fmt.Errorf("there is no slot %d: the room has 0 to %d", pin.Slot, slots-1))
		case i > 0 && s.Placement.Pins[i-1].Slot == pin.Slot:
			errs = append(errs, fmt.Errorf("slot %d is pinned twice", pin.Slot))
		case server < 0:
			errs = append(errs, fmt.Errorf("slot %d: more servers of type %q are pinned than there are",
				pin.Slot, pin.Type))
		default:
			pins, unpinned[server] = append(pins, placement.Pin{Server: server, Slot: pin.Slot}), -1
		}
	}
	return pins, w.atKey("placement.pins", errors.Join(errs...))
}

func (w *World) readPlacementFiles(s *plan.Scenario) error {
	var errs []error
	h := s.Settings.Hardware
	for _, name := range s.Placements() {
		file, isFile := spec.PlacementFile(name)
		key := onHardware[spec.File]{file, h}
		if _, tried := w.placementFiles[key]; isFile && !tried && w.readable(file) {
			read, err := ReadPlacementFile(w.pathOf(file), h)
			w.placementFiles[key], errs = read, append(errs, err)
		}
	}
	return errors.Join(errs...)
}

// checkPlacements checks the pins, and the files among some placements, against a room.
func (w *World) checkPlacements(s *spec.Settings, placements []string) error {
	if _, err := w.pins(s); err != nil {
		return err
	}
	var errs []error
	for _, name := range placements {
		file, _ := spec.PlacementFile(name)
		if read := w.placementFiles[onHardware[spec.File]{file, s.Hardware}]; read != nil {
			_, err := read.Assignment(s, w.Slots(s))
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}
