package choice

import (
	"math"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

// keepByPeak leaves the candidates of least cost under an objective that rises
// with the peak, and returns their number. It prices types and not servers: it
// takes the cheapest type, and of that type the servers with the least peak.
//
// It returns 0, and changes nothing, unless all others cost clearly more.
func (c *Chooser) keepByPeak(o *Objective) (count int) {
	d := &c.Decision
	floorC, ceilingC := d.Room.PeakBounds(&d.Demand.Draw, d.Width)
	server := d.Candidates.First()
	least, rival, greatest := o.AtPeak(d, server, floorC), math.Inf(1), o.AtPeak(d, server, ceilingC)
	copy(c.cheapest, d.Candidates)
	if o.Reads != PeaksOnly && len(d.Fleet.OfType) > 1 {
		clear(c.cheapest)
		for _, ofType := range d.Fleet.OfType {
			if !ofType.Meets(d.Candidates) {
				continue
			}
			other := ofType.First()
			greatest = max(greatest, o.AtPeak(d, other, ceilingC))
			switch cost := o.AtPeak(d, other, floorC); {
			case cost < least:
				server, least, rival = other, cost, least
				copy(c.cheapest, ofType)
			case d.DurationOn(other) == d.DurationOn(server) && d.PowerW(other) == d.PowerW(server):
				c.cheapest.Unite(ofType)
			default:
				rival = min(rival, cost)
			}
		}
		c.cheapest.Intersect(d.Candidates)
	}
	if least == o.AtPeak(d, server, ceilingC) { // peaks do not matter, as under a constant CoP
		count = c.cheapest.Count()
	} else {
		var peakC, nextC float64
		count, peakC, nextC = d.Room.KeepLeastPeak(&d.Demand.Draw, d.Width, c.cheapest)
		least, rival = o.AtPeak(d, server, peakC), min(rival, o.AtPeak(d, server, nextC))
	}
	if !(rival-least > 2*kernel.Slack(least, greatest, 0)) {
		return 0
	}
	copy(d.Candidates, c.cheapest)
	return count
}
