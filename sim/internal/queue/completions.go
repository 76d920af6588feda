package queue

import (
	"math"
	"math/bits"

	"github.com/heatsweep/heatsweep/sim/internal/kernel"
)

const (
	// ticksPerGap divides the mean time between jobs so finely that few ends share a tick.
	ticksPerGap = 16
	// The wheel has this many ticks for each job that can be running, within bounds.
	ticksPerJob, leastTicks, mostTicks = 8, 1 << 6, 1 << 20
)

var never = entry{math.Float64bits(math.Inf(1)), math.MaxUint64}

// Completions holds the running jobs by their end, and then by their turn.
//
// Time is cut into ticks, and a wheel has room for one job in each of the ticks
// ahead, which makes adding and removing a job a few steps. A job whose tick is
// taken, or lies beyond the wheel, goes to a heap. The length of a tick thus
// bears on speed, and never on order.
type Completions struct {
	count         int
	overflow      heap
	overflowFirst entry // or never

	ticksPerS float64
	wheel     []entry  // by tick, modulo its length, which is a power of two
	taken     []uint64 // a bit for each place of the wheel
	inWheel   int
	nowTick   int64 // of the last job removed; none in the wheel is earlier
	firstTick int64 // the earliest in the wheel
	first     entry // its job, or never
}

// Reset empties the collection, and tunes it for at most mostJobs at a time,
// starting about meanGapS apart.
func (c *Completions) Reset(mostJobs int, meanGapS float64) {
	ticks := 1 << bits.Len(uint(min(max(mostJobs*ticksPerJob, leastTicks), mostTicks)-1))
	*c = Completions{
		overflow: kernel.Unshared(c.overflow, 1)[:0], overflowFirst: never,
		ticksPerS: ticksPerGap / meanGapS, first: never,
		wheel: kernel.Unshared(c.wheel, ticks), taken: kernel.Unshared(c.taken, ticks/64),
	}
	clear(c.taken)
}

// Len returns the number of jobs.
func (c *Completions) Len() int { return c.count }

// Push adds the job known as id, to which turn others were given servers before.
// It must not end before the last job removed.
func (c *Completions) Push(endS float64, turn, id int32) {
	e := entry{math.Float64bits(endS), tagOf(turn, id)}
	c.count++
	tick, finite := c.tick(endS)
	place := uint(tick) & uint(len(c.wheel)-1)
	word, bit := &c.taken[place/64], uint64(1)<<(place%64)
	if !finite || tick-c.nowTick >= int64(len(c.wheel)) || *word&bit != 0 {
		c.overflow.push(e)
		c.overflowFirst = c.overflow[0]
		return
	}
	*word |= bit
	c.wheel[place] = e
	c.inWheel++
	if e.key <= c.first.key {
		c.first, c.firstTick = e, tick
	}
}

// tick returns the tick of a time, unless it is too large to have one.
func (c *Completions) tick(timeS float64) (tick int64, finite bool) {
	ticks := timeS * c.ticksPerS
	return int64(ticks), ticks < 1<<62
}

// NextS returns the earliest end, which is infinite if there is no job.
func (c *Completions) NextS() float64 {
	return math.Float64frombits(min(c.first.key, c.overflowFirst.key))
}

// Pop removes the job that ends first. There must be one.
func (c *Completions) Pop() (id int32) {
	c.count--
	if c.overflowFirst.before(c.first) == 1 {
		return c.popOverflow()
	}
	id, tick, last := c.first.id(), c.firstTick, uint(len(c.wheel)-1)
	place := uint(tick) & last
	c.taken[place/64] &^= 1 << (place % 64)
	c.nowTick = tick
	c.inWheel--
	if c.inWheel == 0 {
		c.first = never
		return id
	}
	for ; ; tick += 64 {
		// Looking a whole 64 ticks ahead, from two words, seldom needs a second try.
		place = uint(tick) & last
		ahead := c.taken[place/64]>>(place%64) | c.taken[(place+64)&last/64]<<1<<(^place%64)
		if ahead != 0 {
			c.firstTick = tick + int64(bits.TrailingZeros64(ahead))
			c.first = c.wheel[uint(c.firstTick)&last]
			return id
		}
	}
}

func (c *Completions) popOverflow() (id int32) {
	e := c.overflow.pop()
	c.overflowFirst = never
	if len(c.overflow) > 0 {
		c.overflowFirst = c.overflow[0]
	}
	if tick, finite := c.tick(e.timeS()); finite {
		c.nowTick = tick
	}
	return e.id()
}
