package plan

import (
	"fmt"
	"math"

	"tenure/internal/study"
)

// These checks set the appendix against Table 6's lump sum, which is also Table D-5's at an elasticity of 2.

func headlineContradiction(row, format string, args ...any) []study.Contradiction {
	return []study.Contradiction{{Exhibit: "table-6", Row: row, Column: "lump_sum", Finding: fmt.Sprintf(format, args...)}}
}

// priceAgainstSupply uses that a change of supply alone traces out demand, which is much the same however the revenue is returned.
func (p printed) priceAgainstSupply() []study.Contradiction {
	const table, manyTimes = "table-d-5", 5
	demandElasticity := func(reform string, bound, opposite func(exhibit, row, column string) float64) float64 {
		fall := -math.Log(bound(table, "housing_supply", reform+"_eps_2")) // from a fixed stock of 1
		rise := math.Log(bound(table, "price", reform+"_eps_2") / opposite(table, "price", reform+"_eps_0"))
		return fall / rise
	}
	lumpSum, assistance := demandElasticity("lump_sum", p.most, p.least), demandElasticity("rental_assistance", p.least, p.most)
	if !(assistance > 0 && lumpSum > manyTimes*assistance) {
		return nil
	}
	return headlineContradiction("price", "As supply goes from fixed to Table 6's, Table D-5's stock and price imply an elasticity of demand "+
		"of at least %.0f with the lump sum, and of at most %.1f with rental assistance.", lumpSum, assistance)
}

// rentAgainstSupply uses that the price rises steadily with the elasticity of supply, and with it landlords' costs.
func (p printed) rentAgainstSupply() []study.Contradiction {
	const table = "table-d-5"
	fixed, elastic := p.least(table, "rent", "lump_sum_eps_0"), p.least(table, "rent", "lump_sum_eps_4_5")
	between := p.most(table, "rent", "lump_sum_eps_2")
	if !(between < min(fixed, elastic)) {
		return nil
	}
	return headlineContradiction("rent", "In Table D-5 the rent is at least %.4f with fixed supply and %.4f with very elastic supply, "+
		"but at most %.4f at Table 6's elasticity, which lies between the two.", fixed, elastic, between)
}

// gainWithoutATransfer compares the headline gain with that of a reform which has almost nothing to hand back.
func (p printed) gainWithoutATransfer() []study.Contradiction {
	const table, column = "table-d-8", "lump_sum"
	gain, transfer := p.least(table, "cev_pct", column), p.most(table, "transfer", column)
	headlineGain, headlineTransfer := p.most("table-6", "cev_pct", column), p.least("table-6", "transfer", column)
	if !(gain > headlineGain && transfer < headlineTransfer/4) {
		return nil
	}
	rentFall := 100 * (1 - p.least(table, "rent", column)/p.most(table, "rent", "baseline"))
	return headlineContradiction("cev_pct", "Table D-8 has a gain of at least %.3f%% from a transfer of at most %.4f, more than Table 6's from one of "+
		"at least %.4f. That is weak evidence, since its rent also falls, by up to %.1f%%.", gain, transfer, headlineTransfer, rentFall)
}
