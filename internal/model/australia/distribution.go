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
	Mass          float64
	HousingDemand float64 // houses carried out of the period, equation B.1
	RentalDemand  float64
	RentalSupply  float64
	Consumption   float64
	Tax           float64
	Benefits      float64

	Owners             float64
	Young, YoungOwners float64
	Old, OldOwners     float64
	Landlords, Geared  float64
	LandlordTax        float64

	Debtors      float64
	LoanToValue  float64 // summed over debtors
	DebtToIncome float64 // over earnings, summed over debtors

	AtTop     float64 // mass that picks the top of the savings grid
	Insolvent float64 // mass that can afford no choice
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

// position and consumption spell out a choice made in a state.
func (t *period) position(age, income, house, shock, saving int, c choice) Position {
	return Position{t.earnings(age, income), t.carried[saving], t.houses[house], t.depreciation(house, shock), t.dwellings[c.dwelling]}
}

func (t *period) consumption(cash float64, house int, c choice) float64 {
	return cash - t.chosen[c.saving] - t.MovingCost(t.prices, t.houses[house], t.houses[c.house])
}

// act applies a policy to the households of one age and income state. It
// writes where they end the period to their part of ending.
func (t *period) act(age, income int, mass []float64, policy []choice, ending []float64) Totals {
	ending = ending[t.row(income, 0):][:t.perIncome()]
	clear(ending)
	var sum Totals
	for house := range t.houses {
		floor := t.Grid.floor(house)
		row := mass[t.row(income, house):][:t.points]
		for shock := range t.shockCount(house) {
			chance, choices := t.chance(house, shock), policy[t.shockRow(income, house, shock):][:t.points]
			for saving := floor; saving < len(row); saving++ {
				if row[saving] == 0 {
					continue
				}
				m, c := chance*row[saving], choices[saving]
				ending[int(c.house)*t.points+int(c.saving)] += m
				sum.addHousehold(t, m, t.position(age, income, house, shock, saving, c), house, c)
			}
		}
	}
	switch years := t.Life.Age(age); {
	case years < youngUnder:
		sum.Young, sum.YoungOwners = sum.Mass, sum.Owners
	case years >= oldFrom:
		sum.Old, sum.OldOwners = sum.Mass, sum.Owners
	}
	return sum
}

func (sum *Totals) addHousehold(t *period, mass float64, x Position, house int, c choice) {
	b := t.Budget(t.prices, x)
	consumption := t.consumption(b.Cash, house, c)
	sum.Mass += mass
	sum.HousingDemand += mass * t.houses[c.house]
	sum.Consumption += mass * consumption
	sum.Tax += mass * b.Tax
	sum.Benefits += mass * b.Benefits
	if int(c.saving) == t.points-1 {
		sum.AtTop += mass
	}
	if consumption < minConsumption/2 {
		sum.Insolvent += mass
	}
	if house == 0 {
		sum.RentalDemand += mass * x.Dwelling
		return
	}
	sum.Owners += mass
	if x.Saving < 0 {
		sum.Debtors += mass
		sum.LoanToValue -= mass * x.Saving / (t.prices.House * x.House)
		sum.DebtToIncome -= mass * x.Saving / x.Earnings
	}
	if x.Dwelling < x.House {
		sum.Landlords += mass
		sum.RentalSupply += mass * x.Let()
		sum.LandlordTax += mass * b.Tax
		if b.NetRentalIncome < 0 {
			sum.Geared += mass
		}
	}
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
