package solver

import (
	"cmp"
	"context"
	"slices"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	model "tenure/internal/papers/australia2026"
	"tenure/internal/parallel"
)

// newbornsGains returns what a reform is worth to those born under it, and the mean.
func (g *grid) newbornsGains(p *parameters, before, after []newborn) (economy.Population, economy.Summary) {
	byIncome := economy.Split{Dimension: "starting_income_third", Parts: 3, Rank: func(c *economy.Cell) float64 { return c.Income }}
	population, mean := economy.Population{Name: "newborns", Splits: append(g.byTaste(), byIncome)}, 0.0
	for income, share := range g.earnings.Shares {
		cell := economy.Cell{Age: p.Life[0].Age, Income: g.earnings.Levels[income], Class: residents.Renters, Kind: g.earnings.Tastes[income]}
		cell.Add(share, p.Gain(before[income].Value, after[income].Value), before[income].Spending)
		population.Cells = append(population.Cells, cell)
		mean += cell.Gain
	}
	return population, economy.Summary{{Name: "cev_pct", Value: 100 * mean}}
}

// byTaste groups cells by their Kind, if there are several tastes. Gains are each household's own, so they compare best within a taste.
func (g *grid) byTaste() []economy.Split {
	if slices.Max(g.earnings.Tastes) == 0 {
		return nil
	}
	split := economy.Split{Dimension: "taste_for_owning"}
	for taste, key := range []string{"weak", "middling", "strong"} {
		split.Groups = append(split.Groups, economy.Group{Key: key, Has: func(c *economy.Cell) bool { return c.Kind == taste }})
	}
	return []economy.Split{split}
}

var tenureKeys = [tenures]string{residents.Renters, residents.OwnerOccupiers, residents.Landlords}

// entryLayer is the layer in which a household of the baseline meets a reform.
func (g *grid) entryLayer(layer, house int) int {
	if house > 0 && g.layers > g.lossLayers {
		return g.lossLayers
	}
	return layer
}

// livingGains returns what it is worth to the baseline's households of one age to have another
// cohort's values. In money, it is measured by the mean spending of their age, income and tenure.
// paidBefore, if given, are their payments before the baseline was assessed under another law.
func livingGains(baseline *cohort, d *date, reformed *cohort, age int, paidBefore [][tenures]float64) (cells []economy.Cell) {
	for income := range baseline.groups[age] {
		before, after := &baseline.groups[age][income], &reformed.groups[age][income]
		who := d.Earner(&baseline.earnings, age, income)
		var byTenure [tenures]economy.Cell
		for layer := range baseline.layers {
			for house := range baseline.houses {
				for point := range baseline.savings[house] {
					state := baseline.offsets[house] + point
					baseline.eachDwelling(before, d, layer, house, point, func(dwelling int, mass float64, from, to int) {
						gain := d.Gain(before.value[layer*baseline.states+state], after.value[reformed.entryLayer(layer, house)*reformed.states+state])
						tenure := tenureOf(house, dwelling)
						for _, chance := range baseline.shockChances[from:to] {
							byTenure[tenure].Add(mass*chance, gain, before.spending[tenure]/max(before.households[tenure], negligible))
						}
					})
				}
			}
		}
		for tenure, cell := range byTenure {
			if cell.Mass > 0 {
				cell.Age, cell.Income, cell.Class = who.Age, who.Earnings, tenureKeys[tenure]
				cell.Kind = baseline.earnings.Tastes[income]
				if paidBefore != nil {
					cell.Tax = before.paid[tenure] - paidBefore[income][tenure]
				}
				cells = append(cells, cell)
			}
		}
	}
	return cells
}

// Compare implements economy.Comparer. Nothing is grandfathered in it, and before anyone responds no new loss has yet been carried forward.
func (Model) Compare(ctx context.Context, run parallel.Runner, baseline, reform economy.Equilibrium[parameters], unbalanced parameters) (c economy.Comparison, err error) {
	from, err := originOf(&baseline)
	if err != nil {
		return c, err
	}
	prices := from.prices(&baseline.Parameters, baseline.Prices)
	before, was, err := solveSteady(ctx, run, baseline.Parameters, prices)
	if err != nil {
		return c, err
	}
	// The baseline is a mix of solves near this one, so the change in the accounts is added to its own.
	oldLaw := model.Sum(before.totals().byAge)
	paidBefore := before.payments()
	before.distribute(was, before.newDate(unbalanced.At(prices), newPowers(&unbalanced)))
	newLaw := model.Sum(before.totals().byAge)
	c.Static = slices.Clone(baseline.Accounts)
	c.Static.AddScaled(1, newLaw.Accounts())
	c.Static.AddScaled(-1, oldLaw.Accounts())

	p := &reform.Parameters
	g, err := newGrid(p, p.Carries() || baseline.Parameters.Carries(), false)
	if err != nil || !slices.Equal(g.houses, before.houses) {
		return c, err
	}
	after, is := newCohort(g, run), g.newDate(from.period(p, reform.Prices), newPowers(p))
	after.reach = g.reachUnder(is.Period).with(before.reach)
	if err := after.solveValues(ctx, is); err != nil {
		return c, err
	}
	if err := cmp.Or(before.chargeLostRent(ctx, was), after.chargeLostRent(ctx, is)); err != nil {
		return c, err
	}
	c.Living.Splits = g.byTaste()
	for age := range g.ages() {
		c.Living.Cells = append(c.Living.Cells, livingGains(before, was, after, age, paidBefore[age])...)
	}
	c.Living.Standard, c.Living.Taxed = residents.Splits(), true
	return c, nil
}

// payments lists the groups' net payments to the government, by age, income and tenure.
func (c *cohort) payments() [][][tenures]float64 {
	paid := make([][][tenures]float64, c.ages())
	for age, groups := range c.groups {
		for i := range groups {
			paid[age] = append(paid[age], groups[i].paid)
		}
	}
	return paid
}
