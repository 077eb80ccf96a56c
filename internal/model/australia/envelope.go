package australia

import "math"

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

// merge appends to out, by rising cost, the options of two sorted lists that
// no cheaper one beats. It adds shift to the costs of b and stops at a cost of limit.
func merge(out, a, b []option, shift, limit float64) []option {
	best := math.Inf(-1)
	for i, j := 0, 0; i < len(a) || j < len(b); {
		var next *option
		var cost float64
		if j == len(b) || i < len(a) && a[i].cost <= b[j].cost+shift {
			next, cost = &a[i], a[i].cost
			i++
		} else {
			next, cost = &b[j], b[j].cost+shift
			j++
		}
		if cost >= limit {
			break
		}
		if next.value > best {
			if n := len(out); n > 0 && out[n-1].cost == cost {
				out = out[:n-1]
			}
			best = next.value
			out = append(out, option{cost: cost, value: best, choice: next.choice})
		}
	}
	return out
}

// compare fills in an option's gap and gain over a cheaper one.
func (c *curves) compare(cheaper, o *option) {
	o.gap = o.cost - cheaper.cost
	o.gain = (o.value - cheaper.value) / c.anyPower(o.gap)
}

// overtakes returns the cash at which a compared option starts to win.
func (c *curves) overtakes(o *option, perWeight float64) float64 {
	consumption := o.gap * c.switchPoint(o.gain*perWeight)
	if consumption < minConsumption {
		consumption = minConsumption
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
	options[0].from = options[0].cost + minConsumption
	top := 0
	for k := 1; k < len(options); k++ {
		o := &options[k]
		o.from = c.overtakes(o, perWeight)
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
