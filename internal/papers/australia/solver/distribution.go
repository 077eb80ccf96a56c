package solver

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/papers/australia"
	"tenure/internal/param"
)

// The masses without a feasible choice that can be overlooked, and that a reform may catch out before its path is refused.
const (
	maxInsolvent = 1e-5
	maxCaughtOut = 0.01
)

const noDefault = "cannot meet their budget whatever they choose, and the model has no default"

// Check reports a stationary distribution that the grid or the model does not hold.
func Check(p australia.Parameters, t australia.Totals) error {
	if !(t.Insolvent <= maxInsolvent) {
		poorest := p.Units().Format(p.MinRentedSize*p.Solver.StartRent, param.MoneyPerPeriod)
		return fmt.Errorf("%.2g%% of households %s. The poorest must at least pay for the smallest dwelling, about %s: lower min_rented_size, raise transfer or rental_assistance, or narrow the income process",
			100*t.Insolvent, noDefault, poorest)
	}
	return checkTop(p, t)
}

func checkTop(p australia.Parameters, t australia.Totals) error {
	if !(t.AtTop <= p.Solver.MaxMassAtTop) {
		return fmt.Errorf("%.2g%% of households save the most that the grid allows (solver.max_mass_at_top is %g): raise grid.max_saving_aud in the study's parameters, so that the baseline has it too",
			100*t.AtTop, p.Solver.MaxMassAtTop)
	}
	return nil
}

func (t *period) newbornState(income int) int { return t.row(income, 0) + t.zero }

// newborns rent, and have no savings.
func (t *period) newborns() []float64 {
	mass := make([]float64, t.states())
	for z, share := range t.chain.Stationary {
		mass[t.newbornState(z)] = share * t.Life.NewbornShare()
	}
	return mass
}

// act applies a policy to the households of one age and income state. It
// writes where they end the period to their part of ending.
func (t *period) act(age, income int, mass []float64, policy []choice, ending []float64) australia.Totals {
	ending = ending[t.row(income, 0):][:t.perIncome()]
	clear(ending)
	var sum australia.Totals
	for house := range t.housesAt(age) {
		row := mass[t.row(income, house):][:t.points]
		holders := t.countHolders(&sum, house, row)
		for shock := range t.shockCount(house) {
			sum.Depreciation += holders * t.chance(house, shock) * t.depreciation(house, shock) * t.prices.House * t.houses[house]
			t.countChoices(&sum, t.earnings(age, income), house, shock, row, policy[t.shockRow(income, house, shock):], ending)
		}
	}
	for house, size := range t.houses {
		row := ending[house*t.points:][:t.points]
		sum.AtTop += row[t.points-1]
		demand, saved := sum.HousingDemand, sum.Saved
		for saving, m := range row {
			demand += m * size
			saved += m * t.chosen[saving]
		}
		sum.HousingDemand, sum.Saved = demand, saved
	}
	sum.Earnings = sum.Mass * t.earnings(age, income)
	sum.SavingsCarried = t.Life[age].Survival * sum.Saved
	sum.HousingCarried = t.Life[age].Survival * sum.HousingDemand
	t.SetFlatPayments(t.prices, &sum)
	switch years := t.Life[age].Age; {
	case years < australia.YoungUnder:
		sum.Young, sum.YoungOwners = sum.Mass, sum.Owners
	case years >= australia.OldFrom:
		sum.Old, sum.OldOwners = sum.Mass, sum.Owners
	}
	return sum
}

// countHolders counts what follows from the state alone, and returns the mass of the row.
func (t *period) countHolders(sum *australia.Totals, house int, row []float64) float64 {
	var all, debtors, debt, deposits float64
	for saving, m := range row {
		all += m
		if t.carried[saving] < 0 {
			debtors += m
			debt -= m * t.carried[saving]
		} else {
			deposits += m * t.carried[saving]
		}
	}
	sum.Mass += all
	sum.Deposits += deposits
	sum.Debts += debt
	if house > 0 {
		sum.Owners += all
		sum.HousingHeld += all * t.houses[house]
		sum.Debtors += debtors
		sum.LoanToValue += debt / (t.prices.House * t.houses[house])
	}
	return all
}

// countChoices counts what follows from the choices in a row of states, and moves their mass to ending.
func (t *period) countChoices(sum *australia.Totals, earned float64, house, shock int, row []float64, policy []choice, ending []float64) {
	floor, chance := t.floors[house], t.chance(house, shock)
	first, last := t.Grid.DwellingRange(house)
	row, policy = row[floor:], policy[floor:]
	cash, taxable, geared := t.budgets[house].cash[shock*len(row):], t.budgets[house].taxable[shock*len(row):], t.geared[house][shock*len(row):]
	perDwelling := t.shockCount(house) * len(row)
	moving := t.moving[house*len(t.houses):]
	carried, size, brackets := t.carried[floor:][:len(row)], t.houses[house], t.brackets
	var taxes, consumed, let, landlords, landlordTax, losing float64
	for i, m := range row {
		if m == 0 {
			continue
		}
		m *= chance
		saving, next, dwelling := policy[i].saving(), policy[i].house(), policy[i].dwelling()
		ending[next*t.points+saving] += m
		place := (dwelling-first)*perDwelling + i
		tax := taxOn(earned+taxable[place], brackets)
		consumption := earned + cash[place] - tax - t.chosen[saving] - moving[next]
		if consumption < australia.MinConsumption/2 {
			sum.Insolvent += m
		}
		taxes += m * tax
		consumed += m * consumption
		spare := size - t.dwellings[dwelling]
		let += m * spare
		if carried[i] < 0 {
			sum.DebtToIncome -= m * carried[i] / (earned + t.prices.Rent*spare)
		}
		if next != house && next > 0 {
			sum.Buyers += m
			sum.HousingBought += m * t.houses[next]
		}
		if dwelling < last {
			landlords += m
			landlordTax += m * tax
		}
		if geared[place] {
			losing += m
		}
	}
	sum.Payments[australia.IncomeTax] += taxes
	sum.Consumption += consumed
	if house == 0 {
		sum.RentalDemand -= let
		return
	}
	sum.RentalSupply += let
	sum.Landlords += landlords
	sum.LandlordTax += landlordTax
	sum.Geared += losing
}

// survive gathers the survivors of an age who draw one income state next period.
func (t *period) survive(age, income int, ending, next []float64) {
	row := next[t.row(income, 0):][:t.perIncome()]
	clear(row)
	for from := range t.chain.Len() {
		chance := t.Life[age].Survival * t.chain.Transition[from][income]
		floats.AddScaled(row, chance, ending[t.row(from, 0):][:len(row)])
	}
}
