package placement

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sort"
)

// Move swaps the servers of two slots, or takes one to a slot that is empty.
type Move struct {
	From, To int     // slots; From is never empty
	PeakC    float64 // the peak after this move and those before it
}

// The beam of a search is as wide as so many additions allow, up to a limit.
const beamWork, widestBeam = 6e9, 2000

// BestMoves returns at most maxMoves moves that together lower the peak of an
// assignment as far as it can find, and no move that this does not need. One
// move may pay off only with the next.
//
// It keeps the most promising rooms after each move. The best single move is
// always found, and in rooms of up to about 60 slots so is the best pair.
func BestMoves(ctx context.Context, p Problem, from Assignment, maxMoves int) ([]Move, error) {
	t, err := p.check()
	if err != nil {
		return nil, err
	}
	if !t.allows(from) {
		return nil, errors.New("the assignment must have each server once, and keep to the pins")
	}
	maxMoves, n := min(maxMoves, len(t.slots)), float64(len(from))
	width := int(max(1, min(widestBeam, beamWork/(float64(max(maxMoves, 2))*n*n*n/2))))
	start := &room{now: from, risesC: t.Rises(from)}
	start.PeakC = peakOf(from, start.risesC)

	best, beam, noiseC := start, []*room{start}, t.roundingC()
	for move := range maxMoves {
		next := shortlist{width: width, listed: map[uint64]bool{start.hash: true}}
		for i, r := range beam {
			t.advance(move*len(beam)+i, maxMoves*len(beam))
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t.offerMoves(r, &next)
		}
		beam = next.rooms
		for _, r := range beam {
			r.now, r.risesC = slices.Clone(r.before.now), slices.Clone(r.before.risesC)
			t.swap(r.now, r.risesC, r.From, r.To)
		}
		if len(beam) > 0 && beam[0].PeakC < best.PeakC-noiseC {
			best = beam[0]
		}
	}
	var moves []Move
	for r := best; r != start; r = r.before {
		moves = append(moves, Move{r.From, r.To, t.Peak(r.now)})
	}
	slices.Reverse(moves)
	return moves, nil
}

func (t *task) allows(a Assignment) bool {
	servers := slices.DeleteFunc(slices.Sorted(slices.Values(a)), func(server int) bool { return server == Empty })
	return len(a) == len(t.pinned) && slices.Equal(servers, upTo(len(t.PowerW))) &&
		!slices.ContainsFunc(t.Pins, func(pin Pin) bool { return a[pin.Slot] != pin.Server })
}

// room is the state after a move.
type room struct {
	Move
	before *room
	warmth float64 // the sum of the rises' fourth powers, which ranks rooms of equal peak
	hash   uint64  // of the powers in the slots, so that no room is listed twice
	now    Assignment
	risesC []float64
}

// offerMoves offers each move that relieves the warmest inlet. Any sequence
// that lowers the peak has one, and can be arranged to start with it.
func (t *task) offerMoves(r *room, next *shortlist) {
	inlets := sortedBy(upTo(len(r.now)), r.risesC, descending)
	warmest := inlets[slices.IndexFunc(inlets, func(inlet int) bool { return r.now[inlet] != Empty })]
	warmestRow, coolestC := t.Matrix.Row(warmest), r.risesC[inlets[len(inlets)-1]]
	for _, from := range t.slots {
		for _, to := range t.slots {
			leaving, coming := r.now[from], r.now[to]
			if leaving == Empty || (coming != Empty && to < from) || t.alike(leaving, coming) {
				continue
			}
			gainW, vacates := t.powerW(coming)-t.powerW(leaving), coming == Empty
			if (warmestRow[from]-warmestRow[to])*gainW >= 0 && (!vacates || from != warmest) {
				continue
			}
			gaining, losing, cutoffC := t.Matrix.Column(from), t.Matrix.Column(to), next.cutoffC()
			peakC, warmth := math.Inf(-1), 0.0
			for i := 0; i < len(inlets) && peakC <= cutoffC; i++ {
				if inlet := inlets[i]; inlet == to || (r.now[inlet] != Empty && (!vacates || inlet != from)) {
					riseC := r.risesC[inlet] + float64((gaining[inlet]-losing[inlet])*gainW)
					square := float64((riseC - coolestC) * (riseC - coolestC))
					peakC, warmth = max(peakC, riseC), warmth+float64(square*square)
				}
			}
			if peakC <= cutoffC {
				hash := r.hash + t.hash(from, coming) + t.hash(to, leaving) - t.hash(from, leaving) - t.hash(to, coming)
				next.add(&room{Move: Move{from, to, peakC}, before: r, warmth: warmth, hash: hash})
			}
		}
	}
}

// hash returns bits that look random, for what a slot holds.
func (t *task) hash(slot, server int) uint64 {
	if server == Empty {
		return 0
	}
	x := math.Float64bits(t.PowerW[server]) ^ uint64(slot+1)*0x9E3779B97F4A7C15
	x = (x ^ x>>32) * 0xD6E8FEB86659FD93
	x = (x ^ x>>32) * 0xD6E8FEB86659FD93
	return x ^ x>>32
}

// shortlist keeps the coolest rooms that it is offered, the coolest first.
type shortlist struct {
	width  int
	rooms  []*room
	listed map[uint64]bool
}

// cutoffC returns the peak above which a room has no chance.
func (s *shortlist) cutoffC() float64 {
	if len(s.rooms) < s.width {
		return math.Inf(1)
	}
	return s.rooms[s.width-1].PeakC
}

func (s *shortlist) add(r *room) {
	at := sort.Search(len(s.rooms), func(i int) bool {
		return cmp.Or(cmp.Compare(r.PeakC, s.rooms[i].PeakC), cmp.Compare(r.warmth, s.rooms[i].warmth)) < 0
	})
	if at < s.width && !s.listed[r.hash] {
		s.listed[r.hash] = true
		s.rooms = slices.Insert(s.rooms[:min(len(s.rooms), s.width-1)], at, r)
	}
}
