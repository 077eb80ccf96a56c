package australia

import "fmt"

// Ages that bound the paper's "under 35" and "65+".
const (
	youngUnder = 35
	oldFrom    = 65
)

// Totals are sums over a population of one. They are linear in the
// distribution, so the totals of a mix are the mix of the totals.
type Totals struct {
	Mass          float64 `col:"mass"`
	HousingDemand float64 `col:"housing_demand" doc:"houses carried out of the period, equation B.1"`
	RentalDemand  float64 `col:"rental_demand"`
	RentalSupply  float64 `col:"rental_supply"`
	Consumption   float64 `col:"consumption"`
	Tax           float64 `col:"tax"`
	Benefits      float64 `col:"benefits"`

	Owners      float64 `col:"owners"`
	Young       float64 `col:"under_35"`
	YoungOwners float64 `col:"owners_under_35"`
	Old         float64 `col:"over_64"`
	OldOwners   float64 `col:"owners_over_64"`
	Landlords   float64 `col:"landlords"`
	Geared      float64 `col:"negatively_geared"`
	LandlordTax float64 `col:"landlord_tax"`

	Debtors      float64 `col:"debtors"`
	LoanToValue  float64 `col:"loan_to_value" doc:"summed over debtors"`
	DebtToIncome float64 `col:"debt_to_income" doc:"debt over earnings, summed over debtors"`

	AtTop     float64 `col:"at_top" doc:"mass that picks the top of the savings grid"`
	Insolvent float64 `col:"insolvent" doc:"mass that can afford no choice"`
}

func (t *Totals) fields() [20]*float64 {
	return [...]*float64{
		&t.Mass, &t.HousingDemand, &t.RentalDemand, &t.RentalSupply, &t.Consumption, &t.Tax, &t.Benefits,
		&t.Owners, &t.Young, &t.YoungOwners, &t.Old, &t.OldOwners, &t.Landlords, &t.Geared, &t.LandlordTax,
		&t.Debtors, &t.LoanToValue, &t.DebtToIncome, &t.AtTop, &t.Insolvent,
	}
}

func (t *Totals) add(weight float64, other Totals) {
	from := other.fields()
	for i, to := range t.fields() {
		*to += weight * *from[i]
	}
}

// NetRevenue is what revenue-neutral reforms hold constant.
func (t Totals) NetRevenue() float64 { return t.Tax - t.Benefits }

// maxInsolvent is the mass without a feasible choice that can be overlooked.
const maxInsolvent = 1e-5

// Check reports a distribution that the grid or the model does not hold.
func (p *Parameters) Check(t Totals) error {
	if !(t.AtTop <= p.Solver.MaxMassAtTop) {
		return fmt.Errorf("%.3g of households save the most that the grid allows (solver.max_mass_at_top is %g): raise grid.max_saving_aud", t.AtTop, p.Solver.MaxMassAtTop)
	}
	if !(t.Insolvent <= maxInsolvent) {
		return fmt.Errorf("%.3g of households cannot meet their budget whatever they choose, and the model has no default", t.Insolvent)
	}
	return nil
}

func (t *period) newbornState(income int) int { return t.row(income, 0) + t.Grid.debtPoints() }

// newborns rent, and have no savings.
func (t *period) newborns() []float64 {
	mass := make([]float64, t.states())
	for z, share := range t.chain.Stationary {
		mass[t.newbornState(z)] = share * t.Life.newbornShare()
	}
	return mass
}

// act applies a policy to the households of one age and income state. It
// writes where they end the period to their part of ending.
func (t *period) act(age, income int, mass []float64, policy []choice, ending []float64) Totals {
	ending = ending[t.row(income, 0):][:t.perIncome()]
	clear(ending)
	var sum Totals
	for house := range t.houses {
		row := mass[t.row(income, house):][:t.points]
		sum.addHolders(t, t.earnings(age, income), house, row)
		for shock := range t.shockCount(house) {
			sum.addChoices(t, t.earnings(age, income), house, shock, row, policy[t.shockRow(income, house, shock):], ending)
		}
	}
	for house, size := range t.houses {
		row := ending[house*t.points:][:t.points]
		sum.AtTop += row[t.points-1]
		for _, m := range row {
			sum.HousingDemand += m * size
		}
	}
	sum.Benefits = t.Transfer*sum.Mass + t.RentalAssistance*(sum.Mass-sum.Owners)
	switch years := t.Life.Age(age); {
	case years < youngUnder:
		sum.Young, sum.YoungOwners = sum.Mass, sum.Owners
	case years >= oldFrom:
		sum.Old, sum.OldOwners = sum.Mass, sum.Owners
	}
	return sum
}

// addHolders counts what follows from the state alone.
func (sum *Totals) addHolders(t *period, earned float64, house int, row []float64) {
	var all, debtors, debt float64
	for saving, m := range row {
		if all += m; t.carried[saving] < 0 {
			debtors, debt = debtors+m, debt-m*t.carried[saving]
		}
	}
	if sum.Mass += all; house > 0 {
		sum.Owners += all
		sum.Debtors += debtors
		sum.LoanToValue += debt / (t.prices.House * t.houses[house])
		sum.DebtToIncome += debt / earned
	}
}

// addChoices counts what follows from the choices in a row of states, and moves their mass to ending.
func (sum *Totals) addChoices(t *period, earned float64, house, shock int, row []float64, policy []choice, ending []float64) {
	floor, chance := t.Grid.floor(house), t.chance(house, shock)
	first, last := t.Grid.dwellingRange(house)
	row, policy = row[floor:], policy[floor:]
	ledger, geared := t.ledgers[house][shock*len(row):], t.geared[house][shock*len(row):]
	perDwelling, moving := t.shockCount(house)*len(row), t.moving[house*len(t.houses):]
	var taxes, consumed, unlet, letting, lettingTax, losing float64
	for i, m := range row {
		if m == 0 {
			continue
		}
		m, c := chance*m, policy[i]
		ending[c.house()*t.points+c.saving()] += m
		place := (c.dwelling()-first)*perDwelling + i
		tax := t.tax(earned + ledger[place].taxable)
		consumption := earned + ledger[place].cash - tax - t.chosen[c.saving()] - moving[c.house()]
		if consumption < minConsumption/2 {
			sum.Insolvent += m
		}
		lets := m * float64(count(c.dwelling() < last))
		taxes, consumed, unlet = taxes+m*tax, consumed+m*consumption, unlet+m*(t.houses[house]-t.dwellings[c.dwelling()])
		letting, lettingTax, losing = letting+lets, lettingTax+lets*tax, losing+m*float64(count(geared[place]))
	}
	sum.Tax, sum.Consumption = sum.Tax+taxes, sum.Consumption+consumed
	if house == 0 {
		sum.RentalDemand -= unlet
		return
	}
	sum.RentalSupply, sum.Landlords = sum.RentalSupply+unlet, sum.Landlords+letting
	sum.LandlordTax, sum.Geared = sum.LandlordTax+lettingTax, sum.Geared+losing
}

// survive gathers the survivors of an age who draw one income state next period.
func (t *period) survive(age, income int, ending, next []float64) {
	row := next[t.row(income, 0):][:t.perIncome()]
	clear(row)
	for from := range t.chain.Len() {
		chance := t.Life.Survival[age] * t.chain.Transition[from][income]
		for i, m := range ending[t.row(from, 0):][:len(row)] {
			row[i] += chance * m
		}
	}
}
