package netherlands

import (
	"errors"
	"math"
)

// A Gain is what a reform does for a group of households.
type Gain struct {
	Mass float64
	// ConsumptionEquivalent is Δ of A.6: the one rise in the whole group's
	// baseline consumption that would do as much for its mean lifetime utility.
	ConsumptionEquivalent float64
	ShareGaining          float64
	TaxChange             float64 // in mean lifetime taxes, discounted at β
}

// gainSum gathers a group's households.
type gainSum struct{ mass, gaining, value, valueGain, flowUtility, taxChange float64 }

// add takes in households whose baseline value includes bequestValue.
func (s *gainSum) add(mass, before, after, bequestValue float64) {
	s.mass += mass
	s.value += mass * before
	s.valueGain += mass * (after - before)
	s.flowUtility += mass * (before - bequestValue)
	// Rounding must not make winners of those whom a reform leaves alone.
	if after-before > 1e-12*math.Abs(before) {
		s.gaining += mass
	}
}

func (s *gainSum) merge(o gainSum) {
	*s = gainSum{s.mass + o.mass, s.gaining + o.gaining, s.value + o.value, s.valueGain + o.valueGain, s.flowUtility + o.flowUtility, s.taxChange + o.taxChange}
}

func (s gainSum) gain(consumptionExponent float64) Gain {
	return Gain{s.mass, consumptionEquivalent(s.valueGain, s.flowUtility, consumptionExponent), s.gaining / s.mass, s.taxChange / s.mass}
}

// ErrIncomparable is returned for steady states whose newborns do not pair up.
var ErrIncomparable = errors.New("welfare compares each newborn with itself, so a scenario cannot change grid.assets, grid.max_assets, grid.incomes or grid.income_copies; change them for the whole study")

// Comparable reports whether the newborns of two economies pair up.
func (p Parameters) Comparable(reform Parameters) bool {
	a, b := p.Grid, reform.Grid
	return a.Assets == b.Assets && a.MaxAssets == b.MaxAssets && a.Incomes == b.Incomes && a.IncomeCopies == b.IncomeCopies
}

// NewbornGain compares being born into a reform with being born into the
// baseline, whose ConsumptionExponent is given, for the newborns that belong to a group.
// The two economies must be Comparable. A group with no mass has NaN for its means.
func NewbornGain(consumptionExponent float64, baseline, reform []Newborn, belongs func(Newborn) bool) Gain {
	var sum gainSum
	for i, b := range baseline {
		if belongs(b) {
			sum.add(b.Mass, b.Value, reform[i].Value, b.BequestValue)
			sum.taxChange += b.Mass * (reform[i].Taxes - b.Taxes)
		}
	}
	return sum.gain(consumptionExponent)
}

// LifetimeConsumption is the present value at r of a newborn's expected
// non-durable consumption, which turns a consumption equivalent into money.
func (e *Equilibrium) LifetimeConsumption() float64 {
	return e.Lifetime(Consumption, 1/(1+e.realReturn()))
}
