package thermal

import (
	"errors"
	"fmt"
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// Exhaust air reaches no further than this, so that recirculation stays local
// in a room of any size.
const (
	reachRows  = 2
	reachRacks = 4
)

// maxGeneratedSlots bounds the memory of a matrix, 16 bytes an entry, at 16 GiB.
const maxGeneratedSlots = 1 << 15

// Generate builds the heat matrix of a room. Each source sends back an amount
// of heat that grows towards the floor; the racks within reach share it by
// distance; and within a rack the upper inlets take most of it.
//
// The matrix has the same bits on every CPU.
func Generate(l Layout, a Airflow) (*Matrix, error) {
	if err := errors.Join(l.validate(), a.validate()); err != nil {
		return nil, err
	}
	r := newAiryRoom(l, a)
	slots := r.slots()
	nearRows := func(inlet int) kernel.Span {
		row, perRow := slots[inlet].row, l.Racks*l.Height
		return kernel.Span{From: max(row-reachRows, 0) * perRow, To: min(row+reachRows+1, l.Rows) * perRow}
	}
	return newBanded(len(slots), nearRows, func(inlet, source int) float64 {
		to, from := &slots[inlet], &slots[source]
		if !from.reaches(to.site) {
			return 0
		}
		return (float64(from.directKPerW*r.nearness(from.site, to.site)) + from.mixedKPerW) * to.intake
	})
}

func (l Layout) validate() error {
	if min(l.Rows, l.Racks, l.Height) < 1 {
		return fmt.Errorf("a room needs at least one row, rack and level, not %d x %d x %d", l.Rows, l.Racks, l.Height)
	}
	if l.Rows > maxGeneratedSlots/l.Racks/l.Height {
		return fmt.Errorf("a room of %d x %d x %d has more than the %d slots that can be generated",
			l.Rows, l.Racks, l.Height, maxGeneratedSlots)
	}
	return nil
}

// site is where a rack stands.
type site struct{ row, rack int }

func (s site) reaches(other site) bool {
	return distance(s.row, other.row) <= reachRows && distance(s.rack, other.rack) <= reachRacks
}

func distance(a, b int) int { return max(a-b, b-a) }

// airySlot holds one slot's factors of the matrix.
type airySlot struct {
	site
	intake      float64 // as an inlet
	directKPerW float64 // as a source, for each unit of intake and nearness
	mixedKPerW  float64 // as a source, for each unit of intake within reach
}

type airyRoom struct {
	Layout
	Airflow
	byDistance [reachRows + 1][reachRacks + 1]float64 // the nearness
}

// newAiryRoom works out nearness. That is 1 for a rack and itself, and falls like
// a diffusing plume: geometrically with the square of the distance.
func newAiryRoom(l Layout, a Airflow) *airyRoom {
	r := &airyRoom{Layout: l, Airflow: a}
	for rows := range r.byDistance {
		for racks := range r.byDistance[rows] {
			nearness := 1.0
			for range rows * rows {
				nearness *= a.AisleCrossing
			}
			for range racks * racks {
				nearness *= a.RackDecay
			}
			r.byDistance[rows][racks] = nearness
		}
	}
	return r
}

// slots works out every slot's factors, such that a column of the matrix sums
// to its source's emission, and the mean of those is RecirculationKPerW.
func (r *airyRoom) slots() []airySlot {
	slots := make([]airySlot, r.Slots())
	emissions := make([]float64, len(slots))
	var allEmissions, allLevels float64
	for i := range slots {
		row, rack, level := r.Position(i)
		slots[i].site = site{row, rack}
		emissions[i] = r.emission(slots[i].site, level)
		allEmissions += emissions[i]
	}
	for level := range r.Height {
		allLevels += r.levelIntake(level)
	}
	for i := range slots {
		slot, level := &slots[i], i%r.Height
		emissionKPerW := r.RecirculationKPerW * float64(len(slots)) * emissions[i] / allEmissions
		mixed := float64(r.Mixing * (1 - r.depth(level)))
		near, all := r.intakeAround(slot.site)
		slot.intake = r.rackIntake(slot.rack) * r.levelIntake(level) / allLevels
		slot.directKPerW = emissionKPerW * (1 - mixed) / near
		slot.mixedKPerW = emissionKPerW * mixed / all
	}
	return slots
}

// depth returns how far a slot's underside is from the top, as a share of the rack.
func (r *airyRoom) depth(level int) float64 { return float64(level+1) / float64(r.Height) }

// emission returns the relative heat that a slot sends back to the inlets.
func (r *airyRoom) emission(s site, level int) float64 {
	squared := float64(r.depth(level) * r.depth(level))
	emission := squared
	switch r.racksFromEnd(s.rack) {
	case 0:
		emission += r.EndLeak
	case 1:
		emission *= 1 - float64(r.Shelter*(1-squared))
	}
	return float64(emission * tilt(r.TiltAlong, s.rack, r.Racks) * tilt(r.TiltAcross, s.row, r.Rows))
}

func (r *airyRoom) racksFromEnd(rack int) int { return min(rack, r.Racks-1-rack) }

// tilt runs evenly from 1-share at the first of n places to 1+share at the last.
func tilt(share float64, place, n int) float64 {
	if n == 1 {
		return 1
	}
	return 1 + share*float64(2*place-(n-1))/float64(n-1)
}

// levelIntake is a smooth step from 2 inside the warm layer to 0 below it. It
// is algebraic because exponentials differ in their last bit between CPUs.
func (r *airyRoom) levelIntake(level int) float64 {
	middle := float64(2*level+1) / float64(2*r.Height)
	x := (r.WarmLayer - middle) / r.LayerEdge
	return 1 + x/math.Sqrt(1+float64(x*x))
}

func (r *airyRoom) rackIntake(rack int) float64 {
	intake := tilt(r.Draft, rack, r.Racks)
	if r.racksFromEnd(rack) == 0 {
		return float64(intake * r.EndIntake)
	}
	return intake
}

// nearness is for racks within reach of each other.
func (r *airyRoom) nearness(a, b site) float64 {
	return r.byDistance[distance(a.row, b.row)][distance(a.rack, b.rack)]
}

// intakeAround sums the intake of the racks that a source reaches, weighted by
// nearness and unweighted.
func (r *airyRoom) intakeAround(source site) (near, all float64) {
	for row := max(0, source.row-reachRows); row <= min(r.Rows-1, source.row+reachRows); row++ {
		for rack := max(0, source.rack-reachRacks); rack <= min(r.Racks-1, source.rack+reachRacks); rack++ {
			near += float64(r.rackIntake(rack) * r.nearness(source, site{row, rack}))
			all += r.rackIntake(rack)
		}
	}
	return near, all
}
