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
	g := newGenerator(l, a)
	slots := g.slots()
	nearRows := func(inlet int) kernel.Span {
		row, perRow := slots[inlet].row, l.Racks*l.Height
		return kernel.Span{From: max(row-reachRows, 0) * perRow, To: min(row+reachRows+1, l.Rows) * perRow}
	}
	return newBanded(len(slots), nearRows, func(inlet, source int) float64 {
		to, from := &slots[inlet], &slots[source]
		if !from.reaches(to.site) {
			return 0
		}
		return (float64(from.directKPerW*g.nearness(from.site, to.site)) + from.mixedKPerW) * to.intake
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

// slotFactors holds one slot's factors of the matrix.
type slotFactors struct {
	site
	intake      float64 // as an inlet
	directKPerW float64 // as a source, for each unit of intake and nearness
	mixedKPerW  float64 // as a source, for each unit of intake within reach
}

// generator works out the matrix of one layout and airflow.
type generator struct {
	Layout
	Airflow
	byDistance [reachRows + 1][reachRacks + 1]float64 // the nearness
}

// newGenerator works out nearness. That is 1 for a rack and itself, and falls like
// a diffusing plume: geometrically with the square of the distance.
func newGenerator(l Layout, a Airflow) *generator {
	g := &generator{Layout: l, Airflow: a}
	for rows := range g.byDistance {
		for racks := range g.byDistance[rows] {
			nearness := 1.0
			for range rows * rows {
				nearness *= a.AisleCrossing
			}
			for range racks * racks {
				nearness *= a.RackDecay
			}
			g.byDistance[rows][racks] = nearness
		}
	}
	return g
}

// slots works out every slot's factors, such that a column of the matrix sums
// to its source's emission, and the mean of those is RecirculationKPerW.
func (g *generator) slots() []slotFactors {
	slots := make([]slotFactors, g.Slots())
	emissions := make([]float64, len(slots))
	var allEmissions, allLevels float64
	for i := range slots {
		row, rack, level := g.Position(i)
		slots[i].site = site{row, rack}
		emissions[i] = g.emission(slots[i].site, level)
		allEmissions += emissions[i]
	}
	for level := range g.Height {
		allLevels += g.levelIntake(level)
	}
	for i := range slots {
		slot, level := &slots[i], i%g.Height
		emissionKPerW := g.RecirculationKPerW * float64(len(slots)) * emissions[i] / allEmissions
		mixed := float64(g.Mixing * (1 - g.depth(level)))
		near, all := g.intakeAround(slot.site)
		slot.intake = g.rackIntake(slot.rack) * g.levelIntake(level) / allLevels
		slot.directKPerW = emissionKPerW * (1 - mixed) / near
		slot.mixedKPerW = emissionKPerW * mixed / all
	}
	return slots
}

// depth returns how far a slot's underside is from the top, as a share of the rack.
func (g *generator) depth(level int) float64 { return float64(level+1) / float64(g.Height) }

// emission returns the relative heat that a slot sends back to the inlets.
func (g *generator) emission(s site, level int) float64 {
	squared := float64(g.depth(level) * g.depth(level))
	emission := squared
	switch g.racksFromEnd(s.rack) {
	case 0:
		emission += g.EndLeak
	case 1:
		emission *= 1 - float64(g.Shelter*(1-squared))
	}
	return float64(emission * tilt(g.TiltAlong, s.rack, g.Racks) * tilt(g.TiltAcross, s.row, g.Rows))
}

func (g *generator) racksFromEnd(rack int) int { return min(rack, g.Racks-1-rack) }

// tilt runs evenly from 1-share at the first of n places to 1+share at the last.
func tilt(share float64, place, n int) float64 {
	if n == 1 {
		return 1
	}
	return 1 + share*float64(2*place-(n-1))/float64(n-1)
}

// levelIntake is a smooth step from 2 inside the warm layer to 0 below it. It
// is algebraic because exponentials differ in their last bit between CPUs.
func (g *generator) levelIntake(level int) float64 {
	middle := float64(2*level+1) / float64(2*g.Height)
	x := (g.WarmLayer - middle) / g.LayerEdge
	return 1 + x/math.Sqrt(1+float64(x*x))
}

func (g *generator) rackIntake(rack int) float64 {
	intake := tilt(g.Draft, rack, g.Racks)
	if g.racksFromEnd(rack) == 0 {
		return float64(intake * g.EndIntake)
	}
	return intake
}

// nearness is for racks within reach of each other.
func (g *generator) nearness(a, b site) float64 {
	return g.byDistance[distance(a.row, b.row)][distance(a.rack, b.rack)]
}

// intakeAround sums the intake of the racks that a source reaches, weighted by
// nearness and unweighted.
func (g *generator) intakeAround(source site) (near, all float64) {
	for row := max(0, source.row-reachRows); row <= min(g.Rows-1, source.row+reachRows); row++ {
		for rack := max(0, source.rack-reachRacks); rack <= min(g.Racks-1, source.rack+reachRacks); rack++ {
			near += float64(g.rackIntake(rack) * g.nearness(source, site{row, rack}))
			all += g.rackIntake(rack)
		}
	}
	return near, all
}
