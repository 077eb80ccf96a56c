package solver

import (
	"math"
	"slices"

	"tenure/internal/papers/australia"
)

// Given its dwelling, a household with cash x takes the option that maximises
//
//	value - weight·(x - cost)^-exponent.
//
// Any two options cross once, the dearer winning above, so the best option is
// a step function of cash: the upper envelope. It is built once and shared by
// every state with the same age, income, house and dwelling.

// An option is a house and a saving to carry forward.
type option struct {
	cost, value float64
	// from is the cash at which it overtakes the option before it on an envelope.
	from float64
	// gap is the extra cost over that option, and gain the extra value times gap^exponent.
	gap, gain float64
	choice    choice
}

// merge lists in out, by rising cost, the options of two sorted lists that no
// cheaper one beats. It adds shift to the costs of b.
func merge(out, a, b []option, shift float64) []option {
	out = slices.Grow(out[:0], len(a)+len(b))[:len(a)+len(b)]
	n, best, dearest := 0, math.Inf(-1), math.Inf(-1)
	keep := func(o *option, cost float64) {
		if o.value > best {
			if cost > dearest {
				n++
			}
			best, dearest = o.value, cost
			out[n-1].cost, out[n-1].value, out[n-1].choice = cost, best, o.choice
		}
	}
	i := 0
	for j := range b {
		cost := b[j].cost + shift
		for ; i < len(a) && a[i].cost <= cost; i++ {
			keep(&a[i], a[i].cost)
		}
		keep(&b[j], cost)
	}
	for ; i < len(a); i++ {
		keep(&a[i], a[i].cost)
	}
	return out[:n]
}

// affordable drops the options that cost more than anyone has.
func affordable(options []option, cash float64) []option {
	for len(options) > 1 && options[len(options)-1].cost > cash {
		options = options[:len(options)-1]
	}
	return options
}

// compare fills in an option's gap and gain over a cheaper one.
func (c *curves) compare(cheaper, o *option) {
	o.gap = o.cost - cheaper.cost
	o.gain = (o.value - cheaper.value) / c.anyPower(o.gap)
}

// overtakes returns the cash at which a compared option starts to win.
func (c *curves) overtakes(o *option, perWeight float64) float64 {
	consumption := o.gap * c.switchPoint(o.gain*perWeight)
	if consumption < australia.MinConsumption {
		consumption = australia.MinConsumption
	}
	return o.cost + consumption
}

// link prepares merged options for envelope.
func (c *curves) link(options []option) []option {
	for k := 1; k < len(options); k++ {
		c.compare(&options[k-1], &options[k])
	}
	return options
}

// envelope drops, in place, the linked options that never win at this weight.
// A greater weight flattens utility at any given slope, so what is dropped
// stays dropped: the result can be passed in again for a smaller dwelling.
func (c *curves) envelope(options []option, weight float64) []option {
	if len(options) == 0 {
		return options
	}
	perWeight := 1 / weight
	options[0].from = options[0].cost + australia.MinConsumption
	for k := 1; k < len(options); k++ { // overtakes, written out because it is too big to be inlined
		o := &options[k]
		gain := o.gain * perWeight
		if cell := math.Float64bits(gain)>>cellShift - switchFirstCell; cell < switchCells {
			if consumption := o.gap * c.switches[cell].at(gain); consumption >= australia.MinConsumption {
				o.from = o.cost + consumption
				continue
			}
		}
		o.from = c.overtakes(o, perWeight)
	}
	top := 0
	for k := 1; k < len(options); k++ {
		o := &options[k]
		for top > 0 && o.from <= options[top].from {
			top--
			c.compare(&options[top], o)
			o.from = c.overtakes(o, perWeight)
		}
		if top++; top != k {
			options[top] = *o
		}
	}
	return options[:top+1]
}
