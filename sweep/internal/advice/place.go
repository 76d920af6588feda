package advice

import (
	"context"
	"errors"
	"fmt"

	"github.com/heatsweep/heatsweep/placement"
	"github.com/heatsweep/heatsweep/sweep/internal/gauge"
	"github.com/heatsweep/heatsweep/sweep/internal/load"
	"github.com/heatsweep/heatsweep/sweep/internal/plan"
	"github.com/heatsweep/heatsweep/sweep/internal/spec"
	"github.com/heatsweep/heatsweep/sweep/internal/world"
)

// Arrangement is a room with its servers in place, each at its reference power.
type Arrangement struct {
	Placement     string  `json:"placement"` // a method, or a file
	MaxRiseC      float64 `json:"max_rise_c"`
	SupplyTempC   float64 `json:"supply_temp_c"`
	CoolingPowerW float64 `json:"cooling_power_w"`
	Assignment    []Slot  `json:"assignment"`
}

// Slot is one position in a room.
type Slot struct {
	Slot int `json:"slot"`
	// Server is an index into the spec's servers. It and ServerType are nil for an empty slot.
	Server          *int    `json:"server"`
	ServerType      *string `json:"server_type"`
	ReferencePowerW float64 `json:"reference_power_w"`
	RiseC           float64 `json:"rise_c"`
	Row             int     `json:"row"`
	Rack            int     `json:"rack"`
	Level           int     `json:"level"` // 0 is the top
}

// Move swaps the servers of two slots, or takes one to a slot that is empty.
type Move struct {
	From     int     `json:"from_slot"`
	To       int     `json:"to_slot"`
	FromType string  `json:"from_type"`
	ToType   *string `json:"to_type"` // nil if that slot was empty
	MaxRiseC float64 `json:"max_rise_c"`
	// What this move saves after those before it. It is negative if only a later one makes it pay.
	SavedC float64 `json:"saved_c"`
	SavedW float64 `json:"saved_cooling_w"`
}

// Advice is a placement, and how good it is.
type Advice struct {
	Arrangement
	Room string `json:"room"` // a phrase
	// HasHeatModel is false with room.pue alone. Then every rise is 0, and no placement is better than another.
	HasHeatModel bool `json:"heat_model"`
	// LowerBoundC is a peak that no placement can beat.
	LowerBoundC float64 `json:"lower_bound_c"`
	// GapPercent is the most by which MaxRiseC is above the optimum. It is nil if the bound is not positive.
	GapPercent *float64 `json:"gap_percent"`
	// Before is the room as it was, or else under loc.
	Before Arrangement `json:"before"`
	// Others holds the spec's other placements, none of which has a lower peak.
	Others []Arrangement `json:"others,omitempty"`
	// Moves is not nil if the advice is for a room that is already built.
	Moves    []Move   `json:"moves"`
	Warnings []string `json:"warnings,omitempty"`
}

// Place returns the spec's placement with the lowest peak, or opt if the spec
// names none. It takes the first value of every other axis.
func Place(ctx context.Context, p *load.Sweep) (*Advice, error) {
	a, err := newAdvisor(p)
	if err != nil {
		return nil, err
	}
	names := []string{spec.Opt}
	if p.Plan.Spec().GivesPlacement() {
		names = a.first.Scenario.Placements()
	}
	placingS := 0.0
	for _, name := range names {
		placingS += p.World.PlacingS(&a.first, name)
	}
	a.expect(ctx, placingS)
	var advice Advice
	for i, name := range names {
		assignment, err := p.World.Assign(ctx, &a.first, name)
		if err != nil {
			return nil, err
		}
		arrangement := a.arrange(name, assignment)
		if i == 0 || arrangement.MaxRiseC < advice.MaxRiseC {
			arrangement, advice.Arrangement = advice.Arrangement, arrangement
		}
		if i > 0 {
			advice.Others = append(advice.Others, arrangement)
		}
	}
	inOrder, err := placement.LOC(a.problem)
	if err != nil {
		return nil, err
	}
	advice.Before = a.arrange(spec.LOC, inOrder)
	return a.judge(&advice)
}

// Improve returns the best moves, at most maxMoves, for the placement in a file.
func Improve(ctx context.Context, p *load.Sweep, path string, maxMoves int) (*Advice, error) {
	a, err := newAdvisor(p)
	if err != nil {
		return nil, err
	}
	if maxMoves < 0 {
		return nil, load.BadInput(errors.New("the number of moves must not be negative"))
	}
	file, err := world.ReadPlacementFile(path, a.settings.Hardware)
	if err != nil {
		return nil, load.BadInput(err)
	}
	assignment, err := file.Assignment(a.settings, a.problem.Matrix.Slots())
	if err != nil {
		return nil, load.BadInput(err)
	}
	// A pin names a type, and the file says which server of it that is.
	for i, pin := range a.problem.Pins {
		a.problem.Pins[i].Server = assignment[pin.Slot]
	}
	movesS := p.World.BoundS(a.settings) // about as long
	watched := a.problem
	watched.Advanced = gauge.From(ctx).Task(movesS).Reach
	a.expect(ctx, movesS)
	var moves []placement.Move
	if a.settings.HasHeatModel() {
		if moves, err = placement.BestMoves(ctx, watched, assignment, maxMoves); err != nil {
			return nil, err
		}
	}
	advice := Advice{Before: a.arrange(path, assignment), Moves: []Move{}}
	advice.Arrangement = advice.Before
	for i, move := range moves {
		was := advice.Arrangement
		assignment[move.From], assignment[move.To] = assignment[move.To], assignment[move.From]
		advice.Arrangement = a.arrange(fmt.Sprintf("%s after move %d", path, i+1), assignment)
		advice.Moves = append(advice.Moves, Move{
			From: move.From, To: move.To,
			FromType: *was.Assignment[move.From].ServerType, ToType: was.Assignment[move.To].ServerType,
			MaxRiseC: advice.MaxRiseC, SavedC: was.MaxRiseC - advice.MaxRiseC,
			SavedW: was.CoolingPowerW - advice.CoolingPowerW,
		})
	}
	return a.judge(&advice)
}

// advisor is the placement problem of a plan's first run.
type advisor struct {
	*load.Sweep
	first    plan.Group
	problem  placement.Problem
	settings *spec.Settings
}

// expect starts the gauge for work that takes so long, and the bound after it.
func (a *advisor) expect(ctx context.Context, workS float64) {
	boundS := a.World.BoundS(a.settings)
	gauge.From(ctx).Start(workS + boundS)
	a.problem.Advanced = gauge.From(ctx).Task(boundS).Reach
}

func newAdvisor(p *load.Sweep) (a *advisor, err error) {
	a = &advisor{Sweep: p, first: p.Plan.First()}
	a.settings = &a.first.Scenario.Settings
	a.problem, err = p.World.Problem(a.settings)
	return a, err
}

func (a *advisor) arrange(name string, assignment placement.Assignment) Arrangement {
	h, layout, cooling, heatW := a.settings.Hardware, a.World.Layout(a.settings), a.settings.Room.Cooling, 0.0
	arrangement := Arrangement{Placement: name, MaxRiseC: a.problem.Peak(assignment)}
	for index, riseC := range a.problem.Rises(assignment) {
		slot := Slot{Slot: index, RiseC: riseC}
		slot.Row, slot.Rack, slot.Level = layout.Position(index)
		if server := assignment[index]; server != placement.Empty {
			slot.Server, slot.ReferencePowerW = &server, a.problem.PowerW[server]
			slot.ServerType = new(h.Types[h.Servers[server]].Name)
		}
		arrangement.Assignment, heatW = append(arrangement.Assignment, slot), heatW+slot.ReferencePowerW
	}
	arrangement.SupplyTempC = cooling.RedlineC - arrangement.MaxRiseC
	arrangement.CoolingPowerW = cooling.PowerW(heatW, arrangement.MaxRiseC)
	return arrangement
}

func (a *advisor) judge(advice *Advice) (_ *Advice, err error) {
	advice.Room, advice.Warnings = a.DescribeRoom(a.settings), Warnings(a.Sweep).Texts()
	advice.HasHeatModel = a.settings.HasHeatModel()
	if !advice.HasHeatModel {
		advice.Warnings = append(advice.Warnings, "No placement is better than another: "+noHeatModel+". "+toSimulateHeat)
		return advice, nil
	}
	if advice.LowerBoundC, err = placement.LowerBound(a.problem); err != nil {
		return nil, err
	}
	if advice.LowerBoundC > 0 {
		advice.GapPercent = new(100 * (advice.MaxRiseC/advice.LowerBoundC - 1))
	}
	if floorC := a.settings.Room.Cooling.CoP.FloorC(); min(advice.Before.SupplyTempC, advice.SupplyTempC) < floorC {
		advice.Warnings = append(advice.Warnings, fmt.Sprintf("Below %.2f °C of supply air the CoP is held flat, "+
			"so cooling power, and the watts saved, are understated there.", floorC))
	}
	return advice, nil
}
