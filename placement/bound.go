package placement

import (
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/placement/internal/relax"
)

// A relaxation takes at most so many steps, and so many multiplications.
const relaxSteps, relaxWork = 4000, 3e9

// LowerBound returns a peak, in kelvin, that no assignment can beat. For a
// small problem it is the optimum; otherwise it is proved by the linear
// relaxation, and loosens as more slots are empty.
func LowerBound(p Problem) (float64, error) {
	t, err := p.check()
	if err != nil {
		return 0, err
	}
	if t.isSmall() {
		return t.Peak(t.exact()) - t.roundingC(), nil
	}
	return t.relaxedBound(), nil
}

// relaxedBound splits the inlets of the open slots into one group more than
// there are empty slots. Some group then has a server in every slot, so the
// least of the groups' bounds holds.
func (t *task) relaxedBound() float64 {
	groups := make([][]int, len(t.slots)-len(t.servers)+1)
	for i, inlet := range sortedBy(t.slots, t.leastRises(), descending) {
		groups[i%len(groups)] = append(groups[i%len(groups)], inlet)
	}
	boundC := math.Inf(1)
	for i, inlets := range groups {
		part := t.part(float64(i)/float64(len(groups)), float64(i+1)/float64(len(groups)))
		inlets = append(inlets, t.pinnedSlots()...)
		boundC = min(boundC, part.relax(inlets, t.slots, relaxWork/float64(len(groups))).BoundC)
	}
	return boundC - t.roundingC()
}

func (t *task) pinnedSlots() (slots []int) {
	for slot, server := range t.pinned {
		if server != Empty {
			slots = append(slots, slot)
		}
	}
	return slots
}

// relaxation returns the problem of keeping some inlets cool with the open servers in some slots.
func (t *task) relaxation(inlets, slots []int) relax.Problem {
	p := relax.Problem{PowerW: t.powers(t.contents()[:len(slots)])}
	for _, inlet := range inlets {
		row, baseC := t.Matrix.Row(inlet), 0.0
		for _, pin := range t.Pins {
			baseC += float64(row[pin.Slot] * t.PowerW[pin.Server])
		}
		if len(slots) < len(row) {
			whole := row
			row = make([]float64, len(slots))
			for i, slot := range slots {
				row[i] = whole[slot]
			}
		}
		p.Rows, p.BaseC = append(p.Rows, row), append(p.BaseC, baseC)
	}
	return p
}

// relax solves a relaxation, whose slots ascend, within a number of multiplications.
func (t *task) relax(inlets, slots []int, work float64) relax.Solution {
	const sortWork = 100 // for each slot, in multiplications
	steps := int(min(relaxSteps, work/float64((2*len(inlets)+sortWork)*len(slots))))
	return relax.Solve(t.relaxation(inlets, slots), steps, t.advance)
}

// leastRises returns the least rise that each inlet could have.
func (t *task) leastRises() []float64 {
	p := t.relaxation(upTo(len(t.pinned)), t.slots)
	for inlet, row := range p.Rows {
		p.BaseC[inlet] += relax.LeastSum(row, p.PowerW)
	}
	return p.BaseC
}

// roundingC is more than rounding can change any sum of rises.
func (t *task) roundingC() float64 {
	largestKPerW := 0.0
	for inlet := range t.pinned {
		sumKPerW := 0.0
		for _, coupling := range t.Matrix.Row(inlet) {
			sumKPerW += math.Abs(coupling)
		}
		largestKPerW = max(largestKPerW, sumKPerW)
	}
	return float64(largestKPerW * slices.Max(t.PowerW) * float64(len(t.pinned)) * 0x1p-48)
}
