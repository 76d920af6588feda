package sweep

import (
	"context"

	"github.com/heatsweep/heatsweep/sweep/internal/advice"
)

type (
	// Outline describes a sweep before it runs: its axes, its size and rough estimates.
	Outline = advice.Outline
	// Axis is one dimension of a grid.
	Axis = advice.Axis

	// RoomSummary describes a heat matrix, as "heatsweep room --json" prints it.
	RoomSummary = advice.RoomSummary

	// TraceSummary says what was understood of a trace, as "heatsweep trace --json" prints it.
	TraceSummary = advice.TraceSummary
	// WidthClass counts the jobs whose processors range from Least to Most.
	WidthClass = advice.WidthClass
	// OfferedLoad is a trace's work divided by what some processors can do over its span.
	OfferedLoad = advice.OfferedLoad
	// TraceCount is the number of jobs that were left out or repaired for one reason.
	TraceCount = advice.TraceCount

	// Advice is a placement and how good it is, as "heatsweep place --json" prints it.
	Advice = advice.Advice
	// Arrangement is a room with its servers in place, each at its reference power.
	Arrangement = advice.Arrangement
	// Slot is one position in a room.
	Slot = advice.Slot
	// Move swaps the servers of two slots, or takes one to a slot that is empty.
	Move = advice.Move
)

// Outline describes the sweep, and runs nothing.
func (p *Plan) Outline() Outline { return advice.Describe(p.sweep) }

// Notes returns what a user should know of how the inputs were understood, such as
// the jobs left out of a trace, and then each of [Plan.Warnings] after "Warning: ".
func (p *Plan) Notes() []string { return advice.Notes(p.sweep) }

// Warnings returns what looks wrong in the inputs, what a reader guessed, and the keys
// that have no effect. The manifest of a result folder keeps them.
func (p *Plan) Warnings() []string { return advice.Warnings(p.sweep).Texts() }

// InspectRoom describes the room of a sweep's first run. It reads no trace,
// and the servers need not fit. Its error is an [*InputError].
func InspectRoom(source Source) (*RoomSummary, error) { return advice.InspectRoom(source) }

// InspectTrace describes the trace of the sweep's first run. Its error is an [*InputError].
func (p *Plan) InspectTrace() (*TraceSummary, error) { return advice.InspectTrace(p.sweep) }

// Place returns the spec's placement with the lowest peak, or opt if the spec
// names none. It takes the first value of every other axis.
func (p *Plan) Place(ctx context.Context) (*Advice, error) { return advice.Place(ctx, p.sweep) }

// Improve returns the best moves, at most maxMoves, for the placement in a file.
func (p *Plan) Improve(ctx context.Context, path string, maxMoves int) (*Advice, error) {
	return advice.Improve(ctx, p.sweep, path, maxMoves)
}
