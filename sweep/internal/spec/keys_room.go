package spec

import (
	"errors"
	"fmt"
	"slices"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

// The values of room.matrix_kind.
const (
	HeatDistribution  = "heat-distribution"
	CrossInterference = "cross-interference"
)

func builtInRoom(s *Settings) bool { return !s.HasMatrix() }
func hasAirflow(s *Settings) bool  { return s.HasMatrix() && s.Room.Heat.Kind == CrossInterference }

var paperCooling = thermal.PaperCooling()

var roomKeys = allAs(condition, []*key{
	fileSetting("room.matrix", OnPlacement,
		"A heat matrix in kelvin per watt: row = inlet, column = source. Omit it for the built-in room.",
		func(s *Settings) *File { return &s.Room.Heat.Matrix }).holding(matrixFile),
	setting("room.matrix_kind", OnPlacement, HeatDistribution, aChoice(HeatDistribution, CrossInterference),
		"What the matrix file holds.",
		func(s *Settings) *string { return &s.Room.Heat.Kind }).when((*Settings).HasMatrix),
	setting("room.scale", OnPlacement, 1, anAmount,
		"Multiplies the heat matrix.",
		func(s *Settings) *float64 { return &s.Room.Heat.Scale }).when((*Settings).HasHeatModel),
	setting("room.transpose", OnPlacement, false, aFlag,
		"Swaps the matrix's inlets and sources.",
		func(s *Settings) *bool { return &s.Room.Heat.Transpose }).when((*Settings).HasHeatModel),
	setting("room.rows", OnPlacement, 0, aWholeNumber(0, MaxSlots),
		"Rows of racks; 0 is to fit.",
		func(s *Settings) *int { return &s.Room.Heat.Layout.Rows }).when(builtInRoom).orForPictures(),
	setting("room.racks", OnPlacement, 0, aWholeNumber(0, MaxSlots),
		"Racks in a row; 0 is to fit.",
		func(s *Settings) *int { return &s.Room.Heat.Layout.Racks }).when(builtInRoom).orForPictures(),
	setting("room.height", OnPlacement, 0, aWholeNumber(0, MaxSlots),
		"Slots in a rack; 0 is to fit.",
		func(s *Settings) *int { return &s.Room.Heat.Layout.Height }).when(builtInRoom).orForPictures(),
	setting("room.flow_m3_s", OnPlacement, 0.1, aPositiveNumber,
		"Each server's airflow, for converting a cross-interference matrix.",
		func(s *Settings) *float64 { return &s.Room.Heat.FlowM3S }).when(hasAirflow),
	setting("room.density_kg_m3", OnPlacement, 1.168, aPositiveNumber,
		"The air's density, for converting a cross-interference matrix.",
		func(s *Settings) *float64 { return &s.Room.Heat.DensityKgM3 }).when(hasAirflow),
	setting("room.heat_capacity_j_kg_k", OnPlacement, 1004, aPositiveNumber,
		"The air's heat capacity, for converting a cross-interference matrix.",
		func(s *Settings) *float64 { return &s.Room.Heat.HeatCapacityJKgK }).when(hasAirflow),
	setting("room.redline_c", OnRuns, paperCooling.RedlineC, aNumber(-273.15, 1000),
		"The warmest that an inlet may be.",
		func(s *Settings) *float64 { return &s.Room.Cooling.RedlineC }).as(choice),
	setting("room.cop.a", OnRuns, paperCooling.CoP.A, aNumber(0, 1000),
		"a in CoP(T) = aT² + bT + c.",
		func(s *Settings) *float64 { return &s.Room.Cooling.CoP.A }).when(hasCurve),
	setting("room.cop.b", OnRuns, paperCooling.CoP.B, aNumber(-1000, 1000),
		"b in CoP(T) = aT² + bT + c.",
		func(s *Settings) *float64 { return &s.Room.Cooling.CoP.B }).when(hasCurve),
	setting("room.cop.c", OnRuns, paperCooling.CoP.C, aNumber(-1e6, 1e6),
		"c in CoP(T) = aT² + bT + c.",
		func(s *Settings) *float64 { return &s.Room.Cooling.CoP.C }).when(hasCurve),
	setting(PUEKey, OnPlacement, 0, aPUE,
		"Cooling takes PUE - 1 times the servers' power. With no matrix or shape of room, no temperatures are simulated.",
		func(s *Settings) *PUE { return &s.Room.PUE }),
})

var (
	aSlot    = aWholeNumber(0, MaxSlots-1)
	somePins = form[[]Pin]{parsePins, map[string]any{
		"type": "array", "items": objectOf(map[string]any{"slot": aSlot.schema, "type": aText.schema}, "slot", "type"),
	}}
)

var placementKeys = allAs(choice, []*key{
	setting("placement.steps", OnPlacement, 0, aWholeNumber(0, 1<<31-1),
		"The budget of opt; 0 is automatic.",
		func(s *Settings) *int { return &s.Placement.Steps }),
	setting("placement.pins", OnPlacement, nil, somePins,
		"Servers that may not move.",
		func(s *Settings) *[]Pin { return &s.Placement.Pins }),
})

// PUEKey is the key that gives cooling as a constant share of the servers' power.
const PUEKey = "room.pue"

const greatestPUE = 100

var aPUE = form[PUE]{schema: aNumber(1, greatestPUE).schema, parse: func(raw any) (PUE, error) {
	pue, err := aNumber(1, greatestPUE).parse(raw)
	return PUE(pue), err
}}

func hasCurve(s *Settings) bool { return s.Room.PUE == 0 }

// CheckCooling refuses a PUE beside a curve in one run's settings. The default curve may stand, as it does in a manifest.
func (s *Spec) CheckCooling(settings *Settings) error {
	if settings.Room.PUE != 0 && settings.Room.Cooling.CoP != paperCooling.CoP {
		return s.AtKey(PUEKey, errors.New("it excludes room.cop, since both say what cooling costs; leave one out"))
	}
	return nil
}

func parsePins(raw any) ([]Pin, error) {
	list, ok := raw.([]any)
	if !ok {
		return nil, fmt.Errorf("want a list such as [{slot: 0, type: e5-2697v2}], got %s", describe(raw))
	}
	pins, err := parseEach(list, func(raw any) (pin Pin, err error) {
		r := newRecord(raw, "slot", "type")
		r.require("slot", "type")
		field(r, "slot", aSlot.parse, &pin.Slot)
		field(r, "type", parseText, &pin.Type)
		return pin, r.err()
	})
	slices.SortStableFunc(pins, func(a, b Pin) int { return a.Slot - b.Slot })
	return pins, err
}
