package solver

import (
	"math"

	model "tenure/internal/papers/australia2026"
)

// A power raises positive numbers to one exponent, to about one part in a million, many
// times faster than math.Pow. It looks up a number's binary exponent, and interpolates its mantissa.
type power struct {
	ofExponent [1 << 11]float64
	ofMantissa [1<<mantissaBits + 1]float64
}

const mantissaBits = 9

func newPower(exponent float64) *power {
	p := new(power)
	for e := range p.ofExponent {
		p.ofExponent[e] = math.Exp2(exponent * float64(e-1023))
	}
	for k := range p.ofMantissa {
		p.ofMantissa[k] = math.Pow(1+float64(k)/(1<<mantissaBits), exponent)
	}
	return p
}

func (p *power) of(x float64) float64 {
	const rest = 52 - mantissaBits
	bits := math.Float64bits(x)
	k := bits >> rest & (1<<mantissaBits - 1)
	low := p.ofMantissa[k]
	return p.ofExponent[bits>>52&(1<<11-1)] * (low + (p.ofMantissa[k+1]-low)*float64(int64(bits&(1<<rest-1)))*(1.0/(1<<rest)))
}

// powers are those of utility and of the inverse of marginal utility: in goods, for
// a given dwelling, and in all spending, for a renter who picks the best dwelling.
type powers struct{ goods, goodsInverse, spending, spendingInverse *power }

func newPowers(p *model.Parameters) powers {
	ofGoods := p.GoodsShare() * p.Curvature()
	return powers{newPower(ofGoods), newPower(1 / (ofGoods - 1)), newPower(p.Curvature()), newPower(1 / (p.Curvature() - 1))}
}

// An occupant is the utility of spending in one dwelling. A renter's spending is what
// exceeds the rent of the smallest dwelling, and beyond some level it buys a larger one too.
type occupant struct {
	powers
	weight float64 // utility is weight·goods(spending)
	// Where a dollar saved is worth m, spending is spendingScale·goodsInverse(m), and its utility is utilityScale·goods(goodsInverse(m)).
	spendingScale, utilityScale float64

	renter                  bool
	leastRent, upsizingFrom float64
	freeWeight, freeScale   float64 // weight and spendingScale when the dwelling is chosen freely
}

func newOwner(t *model.Period, pow powers, size, premium float64) occupant {
	return newOccupant(t, pow, t.Utility(1, size*premium))
}

func newOccupant(t *model.Period, pow powers, weight float64) occupant {
	exponent := t.GoodsShare() * t.Curvature()
	scale := math.Pow(weight*exponent, 1/(1-exponent))
	return occupant{powers: pow, weight: weight, spendingScale: scale, utilityScale: weight * math.Pow(scale, exponent), upsizingFrom: math.Inf(1)}
}

func newRenter(t *model.Period, pow powers) occupant {
	d, share := newOccupant(t, pow, t.Utility(1, t.SmallestRented)), t.GoodsShare()
	d.renter = true
	d.leastRent = t.Rent * t.SmallestRented
	d.upsizingFrom = d.leastRent * share / (1 - share)
	d.freeWeight = t.Utility(share, (1-share)/t.Rent)
	d.freeScale = math.Pow(d.freeWeight*t.Curvature(), 1/(1-t.Curvature()))
	return d
}

func (d *occupant) utility(spending float64) float64 {
	if spending > d.upsizingFrom {
		return d.freeWeight * d.spending.of(spending+d.leastRent)
	}
	return d.weight * d.goods.of(spending)
}

// spendingAt returns the spending at which marginal utility is slope, given goodsInverse of that slope.
func (d *occupant) spendingAt(slope, inverse float64) float64 {
	if spending := d.spendingScale * inverse; spending <= d.upsizingFrom {
		return spending
	}
	return d.freeScale*d.spendingInverse.of(slope) - d.leastRent
}
