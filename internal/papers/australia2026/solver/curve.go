package solver

import "math"

// The value of ending a period with a house is linear in saving between the points of the grid,
// so the best saving can be found exactly, as in the endogenous grid method. On each
// segment, spending is such that marginal utility equals the segment's slope; at a
// point between two segments, saving stays put while spending rises. The curve need not
// be concave, so each concave run of it is tried, and the best kept for each level of wealth
// (Iskhakov, Jørgensen, Rust and Schjerning 2017).

// A curve is the expected value of each saving with one house, from the debt limit up.
type curve struct {
	saving, value []float64
	segments      []segment
}

type segment struct {
	slope float64
	// An owner's spending and utility on the segment are multiples of these.
	inverse, inversePower float64
	// A renter's.
	spending, utility float64
	run               uint16 // the first segment of its concave run
	// dominated is set if a buyer of the next larger or smaller house does better for the same outlay.
	dominated bool
}

// A plan is a house, whether it is kept, and the concave run of its curve in which saving lies.
type plan uint16

const (
	runBits      = 10
	keeps   plan = 1 << 15
)

func moveTo(house int) plan { return plan(house << runBits) }
func (p plan) house() int   { return int(p&^keeps) >> runBits }
func (p plan) run() int     { return int(p) & (1<<runBits - 1) }

// measure fills in the segments, once the points are set.
func (c *curve) measure(renter *occupant) {
	const flat = 1e-200 // no one saves on a segment of this slope
	c.segments = c.segments[:len(c.saving)-1]
	run, previous := 0, math.Inf(1)
	for j := range c.segments {
		slope := (c.value[j+1] - c.value[j]) / (c.saving[j+1] - c.saving[j])
		if slope < flat {
			slope = flat
		}
		if slope > previous {
			run = j
		}
		previous = slope
		inverse := renter.goodsInverse.of(slope)
		spending := renter.spendingAt(slope, inverse)
		c.segments[j] = segment{
			slope: slope, inverse: inverse, inversePower: renter.goods.of(inverse),
			spending: spending, utility: renter.utility(spending), run: uint16(run),
		}
	}
}

func (d *occupant) on(s *segment) (spending, utility float64) {
	if d.renter {
		return s.spending, s.utility
	}
	return d.spendingScale * s.inverse, d.utilityScale * s.inversePower
}

// markDominated marks the segments that lie wholly below a rival curve, whose house costs extra more.
func (c *curve) markDominated(rival *curve, extra float64) {
	k, last := 0, len(rival.segments)
	wasBelow := false
	for i, saving := range c.saving {
		saving -= extra
		for ; k < last && rival.saving[k+1] <= saving; k++ {
			// A point of the rival lies within the segment that ends here.
			wasBelow = wasBelow && c.value[i]-c.segments[i-1].slope*(saving-rival.saving[k+1]) < rival.value[k+1]
		}
		if k == last {
			return
		}
		isBelow := saving >= rival.saving[0] && c.value[i] < rival.value[k]+rival.segments[k].slope*(saving-rival.saving[k])
		if wasBelow && isBelow {
			c.segments[i-1].dominated = true
		}
		wasBelow = isBelow
	}
}

// An envelope is the best value and plan so far, at each point of wealth.
type envelope struct {
	values []float64
	plans  []plan
}

// raise offers an envelope a house that takes some outlay.
func (e envelope) raise(wealth *quadraticGrid, c *curve, d *occupant, outlay float64, house plan) {
	values := e.values
	points, plans := wealth.points[:len(values)], e.plans[:len(values)]
	k := wealth.above(outlay + c.saving[0])
	joined := true // k has come along the curve to this segment
	var p plan
	for j := range c.segments {
		s := &c.segments[j]
		if s.dominated && house&keeps == 0 {
			joined = false
			continue
		}
		p = house | plan(s.run)
		spending, utility := d.on(s)
		committed := outlay + c.saving[j]
		start := committed + spending
		if !joined || j > 0 && int(s.run) == j {
			k, joined = wealth.above(start), true
		}
		for ; k < len(points) && points[k] < start; k++ {
			if v := c.value[j] + d.utility(points[k]-committed); v > values[k] {
				values[k], plans[k] = v, p
			}
		}
		end, intercept := outlay+c.saving[j+1]+spending, c.value[j]+utility-s.slope*start
		for ; k < len(points) && points[k] < end; k++ {
			if v := intercept + s.slope*points[k]; v > values[k] {
				values[k], plans[k] = v, p
			}
		}
	}
	top := len(c.segments)
	for ; joined && k < len(points); k++ {
		if v := c.value[top] + d.utility(points[k]-outlay-c.saving[top]); v > values[k] {
			values[k], plans[k] = v, p
		}
	}
}

// best returns the best saving from some cash within one concave run, its value, which is −∞ if the cash is
// too little, and its segment. The search starts from a segment that is known not to lie beyond that one.
func (c *curve) best(run, from int, d *occupant, cash float64) (saving, value float64, segment int) {
	if cash <= c.saving[run] {
		return 0, math.Inf(-1), run
	}
	j := max(run, from)
	for ; j < len(c.segments) && int(c.segments[j].run) == run; j++ {
		s := &c.segments[j]
		spending, utility := d.on(s)
		if saving = cash - spending; saving <= c.saving[j] {
			break
		} else if saving < c.saving[j+1] {
			return saving, c.value[j] + s.slope*(saving-c.saving[j]) + utility, j
		}
	}
	return c.saving[j], c.value[j] + d.utility(cash-c.saving[j]), j
}
