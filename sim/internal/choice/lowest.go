package choice

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// keepLowestPeak leaves the candidates of least cost under an objective that
// rises with the peak, and returns their number. It prices none of them: it takes
// the cheapest type of server, and of that type those with the least peak.
//
// It fails, and changes nothing, unless that puts all others beyond any doubt.
func (c *Chooser) keepLowestPeak(o *Objective) (count int, ok bool) {
	// Where it keeps failing, as for two types that cost the same, it is tried only now and then.
	const alwaysTried, triedEvery = 3, 256
	if c.doubts++; c.doubts > alwaysTried && c.doubts%triedEvery != 0 {
		return 0, false
	}
	d := &c.Decision
	floorC, ceilingC := d.Room.PeakBounds(&d.Demand.Draw, d.Width)
	server := d.Candidates.First()
	least, rival, greatest := math.Inf(1), math.Inf(1), o.AtPeak(d, server, ceilingC)
	copy(c.lowest, d.Candidates)
	if o.Reads != PeaksOnly && len(d.Fleet.OfType) > 1 {
		for _, ofType := range d.Fleet.OfType {
			if !ofType.Meets(d.Candidates) {
				continue
			}
			first := ofType.First()
			cost := o.AtPeak(d, first, floorC)
			if cost < least {
				server = first
			}
			least, rival = min(least, cost), min(rival, max(least, cost))
			greatest = max(greatest, o.AtPeak(d, first, ceilingC))
		}
		c.lowest.Intersect(d.Fleet.OfType[d.Fleet.Type[server]])
	}
	count, peakC, nextC := d.Room.KeepLowest(&d.Demand.Draw, d.Width, c.lowest)
	least, rival = o.AtPeak(d, server, peakC), min(rival, o.AtPeak(d, server, nextC))
	if ok = rival-least > 2*kernel.Slack(least, greatest, 0); ok {
		copy(d.Candidates, c.lowest)
		c.doubts = 0
	}
	return count, ok
}
