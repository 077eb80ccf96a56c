package solver

import (
	"math"
	"testing"

	"tenure/internal/papers/australia"
	model "tenure/internal/papers/australia2026"
	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

// bruteForce solves the same problem on the same grids with the plain economics: it tries
// every dwelling and house, and searches every segment of saving by golden section.
type bruteForce struct {
	*grid
	t    *model.Period
	next [][]float64 // values by income state, then by layer and state
}

func between(points []float64, x float64, value func(k int) float64) float64 {
	x = min(max(x, points[0]), points[len(points)-1])
	k := 0
	for points[k+1] < x {
		k++
	}
	return value(k) + (x-points[k])/(points[k+1]-points[k])*(value(k+1)-value(k))
}

func goldenMaximum(f func(float64) float64, low, high float64) float64 {
	ends := max(f(low), f(high))
	left, right := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	atLeft, atRight := f(left), f(right)
	for range 18 {
		if atLeft >= atRight {
			high, right, atRight = right, left, atLeft
			left = high - (high-low)/math.Phi
			atLeft = f(left)
		} else {
			low, left, atLeft = left, right, atRight
			right = low + (high-low)/math.Phi
			atRight = f(right)
		}
	}
	return max(ends, atLeft, atRight)
}

func (b bruteForce) ending(age, income, layer, house, point int) float64 {
	survival := b.t.Life[age].Survival
	value := (1 - survival) * b.t.BequestUtility(b.houses[house], b.savings[house][point])
	for next := range b.next {
		value += survival * b.earnings.Transition[income][next] * b.next[next][layer*b.states+b.offsets[house]+point]
	}
	return b.t.DiscountFactor() * value
}

func (b bruteForce) withWealth(age, income, layer, house, dwelling int, wealth float64) float64 {
	t, who, best := b.t, b.t.Earner(&b.earnings, age, income), math.Inf(-1)
	utility := func(spending float64) float64 {
		if house > 0 {
			return t.Utility(spending, b.houses[dwelling]*t.Premiums()[b.earnings.Tastes[income]])
		}
		rented := t.Rented(spending)
		return t.Utility(spending-t.Rent*(rented-t.SmallestRented), rented)
	}
	try := func(layer, next int, cash float64) {
		savings := b.savings[next]
		for k := range len(savings) - 1 {
			low, high := max(savings[k], -t.DebtLimit(&who, b.houses[next])), min(savings[k+1], cash-1)
			if low > high {
				continue
			}
			below, above := b.ending(age, income, layer, next, k), b.ending(age, income, layer, next, k+1)
			best = max(best, goldenMaximum(func(s float64) float64 {
				return utility(cash-s) + below + (s-savings[k])/(savings[k+1]-savings[k])*(above-below)
			}, low, high))
		}
	}
	if house > 0 {
		try(layer, house, wealth-t.Proceeds(b.houses[house]))
	}
	if b.grandfathered(layer) {
		layer = 0
	}
	for next, size := range b.houses {
		cash := wealth - t.PurchaseCost(size)
		if house == 0 && next > 0 {
			grant, dutyRelief := t.FirstHomeAid(&who, size)
			cash += grant + dutyRelief
		}
		try(layer, next, cash)
	}
	return best
}

func (b bruteForce) values(age, income int) (values []float64) {
	t, who, known := b.t, b.t.Earner(&b.earnings, age, income), map[[4]int]float64{}
	living := func(layer, house, dwelling, point int, shock float64) float64 {
		h := b.holding(layer, house, dwelling, point)
		budget := t.Budget(h)
		onIncome, onGains := t.Taxes(&who, &budget.Taxable)
		wealth := who.Earnings + budget.Cash - onIncome - onGains + shock*t.HouseShockSD/100*t.Price*h.House
		inLayer := func(layer int) float64 {
			return between(b.wealth.points, wealth, func(k int) float64 {
				key := [4]int{layer, house, dwelling, k}
				if _, ok := known[key]; !ok {
					known[key] = b.withWealth(age, income, layer, house, dwelling, b.wealth.points[k])
				}
				return known[key]
			})
		}
		switch {
		case !h.Grandfathered:
			return between(b.losses.points, budget.NextLoss, inLayer)
		case dwelling < house:
			return t.SaleChance*inLayer(0) + (1-t.SaleChance)*inLayer(layer)
		}
		return inLayer(layer)
	}
	for layer := range b.layers {
		for house := range b.houses {
			for point := range b.savings[house] {
				mayLet, value := t.MayLet(b.holding(layer, house, house, point), b.debtStep(house)), 0.0
				for i, shock := range b.shocks {
					unlet := living(layer, house, house, point, shock)
					best := unlet
					for dwelling := 1; dwelling < house; dwelling++ {
						best = max(best, living(layer, house, dwelling, point, shock))
					}
					value += b.shockChances[i] * (mayLet*best + (1-mayLet)*unlet)
				}
				values = append(values, value)
			}
		}
	}
	return values
}

func TestValuesMatchBruteForce(t *testing.T) {
	for _, riskAversion := range []float64{1, 3} {
		p := coarse(t)
		act(&p)
		p.Life = australia.LifeCycle{{Age: 19, Income: 1, Survival: 1}, {Age: 21, Income: 1, Survival: 0.99}, {Age: 23, Income: 1.5, Survival: 0.9}, {Age: 25, Income: 0.7}}
		p.RiskAversion, p.BequestIntensity, p.OwnershipPremium, p.LandlordCost = riskAversion, 2, 1.3, 500
		p.SmallestOwned, p.LargestOwned, p.OwnedSizes = 450_000, 1_500_000, 4
		p.FirstHomeGrant, p.InvestorMaxLTV, p.LandTax, p.RepaidByAge = 20_000, 60, 0.1, 37
		p.Grid.DebtSteps, p.Grid.SavingPoints, p.Grid.WealthPoints, p.Grid.IncomeStates, p.Grid.LossPoints = 4, 5, 14, 2, 3
		p.DutyRelief, p.RentalAssistance = 100, 1000
		if riskAversion > 1 {
			p.PremiumSD = 0.5
		}
		p.Grid.MaxSaving, p.Grid.MaxWealth = 800_000, 2_500_000
		g, err := newGrid(&p, true, true)
		if err != nil {
			t.Fatal(err)
		}
		c, d := newCohort(g, parallel.Serial{}), g.newDate(p.At(model.Prices{House: 1.03, Rent: 4.2, LettingCost: -0.1}), newPowers(&p))
		if err := c.solve(t.Context(), d); err != nil {
			t.Fatal(err)
		}
		slow, worst, letting := bruteForce{grid: g, t: d.Period}, 0.0, 0
		for age := g.ages() - 1; age >= 0; age-- {
			var now [][]float64
			for income := range g.incomes() {
				now = append(now, slow.values(age, income))
			}
			slow.next = now
			layers, houses := c.heldAt(age)
			for income, values := range slow.next {
				for layer := range layers {
					for house := range houses {
						for point := c.reach[age][house]; point < len(g.savings[house]); point++ {
							state, fast := layer*g.states+g.offsets[house]+point, &c.groups[age][income]
							worst = max(worst, math.Abs(p.Gain(values[state], fast.value[state])))
							if int(fast.dwellings[state*len(g.shocks)]) < house {
								letting++
							}
						}
					}
				}
			}
		}
		testenv.Near(t, "the largest gap in value, as a share of consumption", worst, 0, 5e-6)
		if letting == 0 {
			t.Error("no one lets, so the tax rules were not tried")
		}
	}
}

// What an age group earns and has must equal what it spends, pays and keeps. The
// sums here come from the distribution and the parameters, and use no budget.
func TestEveryDollarIsAccountedFor(t *testing.T) {
	p := coarse(t)
	act(&p)
	p.FirstHomeGrant, p.InvestorMaxLTV, p.LandTax, p.Transfer = 20_000, 60, 0.1, 300
	p.Grid.MaxSaving, p.Grid.MaxWealth = 2e7, 4e7 // so that no one is held back at the top
	prices := model.Prices{House: 0.98, Rent: 4}
	c, d, err := solveSteady(t.Context(), parallel.Serial{}, p, prices)
	if err != nil {
		t.Fatal(err)
	}
	type sums struct{ mass, earnings, deposits, debts, housing float64 }
	at := func(age int) (s sums) {
		for income := range c.groups[age] {
			for layer := range c.layers {
				for house, size := range c.houses {
					for point, saving := range c.savings[house] {
						mass := c.groups[age][income].mass[layer*c.states+c.offsets[house]+point]
						s.mass += mass
						s.earnings += mass * d.Earner(&c.earnings, age, income).Earnings
						s.deposits += mass * max(saving, 0)
						s.debts += mass * max(-saving, 0)
						s.housing += mass * size
					}
				}
			}
		}
		return s
	}
	twoYears := func(percent float64) float64 { return (1 + percent/100) * (1 + percent/100) }
	trend, kept := twoYears(p.Inflation)*twoYears(p.RealGrowth), (1-p.SellingCost/100)*prices.House
	for age, totals := range c.totals().byAge[:c.ages()-1] {
		now, next, survival := at(age), at(age+1), p.Life[age].Survival
		testenv.Near(t, "the mass of an age", now.mass, c.earnings.Population[age], 1e-8)
		var spending, landlordCosts float64
		for _, g := range c.groups[age] {
			spending += g.spending[renters] + g.spending[occupiers] + g.spending[landlords]
			landlordCosts += g.households[landlords] * 2 * p.LandlordCost
		}
		bought := totals.Accounts().Get("stamp_duty") / (p.StampDuty / 100 * prices.House)
		upkeep := 2 * (p.RunningCost + p.NetHoldingCost + p.RealGrowth) / 100 * prices.House
		in := now.earnings + (twoYears(p.DepositRate)*now.deposits-twoYears(p.MortgageRate)*now.debts)/trend + (kept+2*prices.Rent/100-upkeep)*now.housing
		out := spending + landlordCosts + totals.Accounts().Sum() + (next.deposits-next.debts)/survival + kept*(next.housing/survival-bought) + prices.House*bought
		testenv.Near(t, "dollars unaccounted for, a household", (in-out)/now.mass, 0, 1)
	}
}
