package world

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sim"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
)

// Placement is a room with its servers in place, each at its reference power.
// Its slices are by slot.
type Placement struct {
	TypeBySlot []int // or sim.EmptySlot
	PowerW     []float64
	RiseC      []float64
}

// Placement returns where the servers of a group stand.
func (w *World) Placement(ctx context.Context, g *plan.Group) (*Placement, error) {
	return w.placements.get(g.PlacementKey(), func() (*Placement, error) {
		problem, err := w.Problem(&g.Scenario.Settings)
		if err != nil {
			return nil, err
		}
		assignment, err := w.assign(ctx, g, problem)
		if err != nil {
			return nil, err
		}
		return w.describe(problem, assignment), nil
	})
}

// Problem returns the task of placing the servers in a room.
func (w *World) Problem(s *spec.Settings) (problem placement.Problem, err error) {
	typeW := make([]float64, len(w.hardware.Types))
	for i, t := range w.hardware.Types {
		typeW[i] = t.ReferencePowerW(w.hardware.Applications)
	}
	for _, t := range w.hardware.Servers {
		problem.PowerW = append(problem.PowerW, typeW[t])
	}
	if problem.Pins, err = w.pins(s); err != nil {
		return problem, err
	}
	problem.Matrix, err = w.Matrix(s.Room.Heat)
	return problem, err
}

func (w *World) assign(_ context.Context, g *plan.Group, problem placement.Problem) (placement.Assignment, error) {
	switch g.Variant.Placement {
	case spec.LOC:
		return placement.LOC(problem)
	case spec.GSP1:
		return placement.GSP1(problem)
	case spec.GSP2:
		return placement.GSP2(problem)
	case spec.GSP3:
		return placement.GSP3(problem)
	}
	return nil, fmt.Errorf("placement %q is not available", g.Variant.Placement)
}

func (w *World) describe(problem placement.Problem, assignment placement.Assignment) *Placement {
	placed := &Placement{
		TypeBySlot: slices.Repeat([]int{sim.EmptySlot}, len(assignment)),
		PowerW:     make([]float64, len(assignment)),
		RiseC:      problem.Rises(assignment),
	}
	for slot, server := range assignment {
		if server != placement.Empty {
			placed.TypeBySlot[slot], placed.PowerW[slot] = w.hardware.Servers[server], problem.PowerW[server]
		}
	}
	return placed
}

// pins gives each pin of the spec the first server of its type that has none yet.
func (w *World) pins(s *spec.Settings) ([]placement.Pin, error) {
	var pins []placement.Pin
	var errs []error
	unpinned := slices.Clone(w.hardware.Servers)
	for i, pin := range s.Placement.Pins {
		typeIndex, err := w.hardware.TypeIndex(pin.Type)
		switch server, slots := slices.Index(unpinned, typeIndex), w.Slots(s.Room.Heat); {
		case err != nil:
			errs = append(errs, err)
		case pin.Slot >= slots:
			errs = append(errs, fmt.Errorf("there is no slot %d: the room has 0 to %d", pin.Slot, slots-1))
		case i > 0 && s.Placement.Pins[i-1].Slot == pin.Slot:
			errs = append(errs, fmt.Errorf("slot %d is pinned twice", pin.Slot))
		case server < 0:
			errs = append(errs, fmt.Errorf("slot %d: more servers of type %q are pinned than there are", pin.Slot, pin.Type))
		default:
			pins, unpinned[server] = append(pins, placement.Pin{Server: server, Slot: pin.Slot}), -1
		}
	}
	return pins, w.blame("placement.pins", errors.Join(errs...))
}

type placementFile struct{}

func (w *World) readPlacementFiles() error { return nil }

func (w *World) checkPlacements(s *spec.Settings) error {
	_, err := w.pins(s)
	return err
}
