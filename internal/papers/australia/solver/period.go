package solver

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/econ/markov"
	"tenure/internal/papers/australia"
)

// A period is what households face at one date, tabulated once for all ages.
type period struct {
	australia.Parameters
	prices australia.Prices

	chain             markov.Chain
	incomeLevels      []float64
	shocks, chances   []float64 // ω
	houses, dwellings []float64
	carried, chosen   []float64 // savings grids at the start and the end of the period
	points            int       // on either grid
	floors            []int     // by house, the index of its borrowing limit
	zero              int       // the index of no saving

	bequest   []float64 // utility, by house and chosen saving
	moving    []float64 // cost, by house held and house chosen
	insolvent float64   // utility

	// Utility is -weight·c^-exponent, with weights by dwelling.
	ownerWeights, renterWeights []float64
	curves                      *curves
	budgets                     []budgets // by house, before earnings and tax; see budgetsOf
	needs                       []float64 // by chosen saving, the least taxable income that equation 7 asks for
	debtNeeds                   []float64 // the same by steps of debt, as starts for locate
	geared                      [][]bool  // laid out as budgets
	richest                     []float64 // the most cash of each house, before earnings and tax
	brackets                    []bracket
}

// budgets are the cash and the taxable income of some states.
type budgets struct{ cash, taxable []float64 }

func (b budgets) slice(from, to int) budgets { return budgets{b.cash[from:to], b.taxable[from:to]} }

// Above a bracket's from, and up to the next's, tax is intercept + rate·income.
type bracket struct{ from, intercept, rate float64 }

// maxStates keeps one solution under about 2 GB.
const maxStates = 200_000_000

// newPeriod takes the savings grid of the date before, or nil in a steady state.
func newPeriod(e australia.Parameters, prices australia.Prices, carried []float64) (*period, error) {
	if err := e.Validate(); err != nil {
		return nil, err
	}
	if err := e.Life.Validate(); err != nil {
		return nil, err
	}
	if !(prices.House > 0 && prices.Rent > 0) {
		return nil, fmt.Errorf("price %g and rent %g must be positive", prices.House, prices.Rent)
	}
	chain, err := e.IncomeChain()
	if err != nil {
		return nil, err
	}
	t := &period{
		Parameters: e, prices: prices, chain: chain, incomeLevels: chain.Levels(),
		houses: e.Houses(), dwellings: e.Dwellings(), carried: carried, chosen: e.SavingsGrid(prices.House),
		insolvent: e.InsolventUtility(), curves: curvesFor(e.ConsumptionShare * (e.Curvature() - 1)),
	}
	t.shocks, t.chances = e.HouseShocks()
	t.points, t.zero = len(t.chosen), e.Grid.Floor(0)
	if carried == nil || e.DebtsInTransition == "grid_point" {
		t.carried = t.chosen
	}
	if states := len(e.Life) * t.states() * len(t.shocks); states > maxStates {
		return nil, fmt.Errorf("the grids have %d states, and memory allows %d: make them coarser in the study's parameters", states, maxStates)
	}
	for _, dwelling := range t.dwellings {
		t.ownerWeights = append(t.ownerWeights, -t.Utility(1, dwelling, true))
		t.renterWeights = append(t.renterWeights, -t.Utility(1, dwelling, false))
	}
	for h, house := range t.houses {
		t.floors = append(t.floors, e.Grid.Floor(h))
		for _, next := range t.houses {
			t.moving = append(t.moving, t.MovingCost(prices, house, next))
		}
		for _, saving := range t.chosen {
			t.bequest = append(t.bequest, t.BequestUtility(saving+t.Sale(prices, house)))
		}
	}
	for _, saving := range t.chosen {
		t.needs = append(t.needs, t.IncomeNeeded(saving))
	}
	t.debtNeeds = slices.Clone(t.needs[:t.zero+1])
	slices.Reverse(t.debtNeeds)
	t.debtNeeds = append(t.debtNeeds, beyondReach...)
	t.tabulateTax()
	return t, t.tabulateBudgets()
}

func (t *period) tabulateTax() {
	for _, b := range t.TaxSchedule {
		rate := t.TaxScale * b.Rate
		t.brackets = append(t.brackets, bracket{b.From, t.TaxAtThreshold(b.From) - rate*b.From, rate})
	}
}

func taxOn(taxable float64, brackets []bracket) float64 {
	for i := len(brackets) - 1; i >= 0; i-- {
		if b := &brackets[i]; taxable > b.from {
			return b.intercept + float64(b.rate*taxable)
		}
	}
	return 0
}

func (t *period) tabulateBudgets() error {
	for h, house := range t.houses {
		richest := math.Inf(-1)
		first, last := t.Grid.DwellingRange(h)
		carried := t.carried[t.floors[h]:]
		n := (last - first + 1) * t.shockCount(h) * len(carried)
		rows, geared := budgets{make([]float64, 0, n), make([]float64, 0, n)}, make([]bool, 0, n)
		for _, dwelling := range t.dwellings[first : last+1] {
			for w := range t.shockCount(h) {
				for _, saving := range carried {
					b := t.BeforeTax(t.prices, australia.Position{Saving: saving, House: house, Depreciation: t.depreciation(h, w), Dwelling: dwelling})
					rows.cash, rows.taxable = append(rows.cash, b.Cash), append(rows.taxable, b.TaxableIncome)
					geared = append(geared, b.NetRentalIncome < 0)
					richest = max(richest, b.Cash)
				}
			}
		}
		t.budgets = append(t.budgets, rows)
		t.geared = append(t.geared, geared)
		t.richest = append(t.richest, richest)
	}
	richest := slices.Max(t.richest) + t.Purchase(t.prices, slices.Max(t.houses)) - t.chosen[0]
	for a := range t.Life {
		if cash := richest + t.earnings(a, t.chain.Len()-1); !(cash < powerTableEnd) {
			return fmt.Errorf("households would hold %.3g times median income: prices, incomes or the savings grid are out of scale", cash)
		}
	}
	return nil
}

// budgetsOf lists budgets by shock, then by carried saving from the house's floor up.
func (t *period) budgetsOf(house, dwelling int) budgets {
	first, _ := t.Grid.DwellingRange(house)
	n := t.shockCount(house) * (t.points - t.floors[house])
	return t.budgets[house].slice((dwelling-first)*n, (dwelling-first+1)*n)
}

// earnings is equation 3.
func (t *period) earnings(age, income int) float64 {
	return t.IncomeLevel * t.Life[age].Income * t.incomeLevels[income]
}

// housesAt counts the houses that anyone of an age can hold. The rest are not solved.
func (t *period) housesAt(age int) int {
	if age == 0 { // newborns rent
		return 1
	}
	return len(t.houses)
}

// Renters draw no house shock.
func (t *period) shockCount(house int) int {
	if house == 0 {
		return 1
	}
	return len(t.shocks)
}

func (t *period) chance(house, shock int) float64 {
	if house == 0 {
		return 1
	}
	return t.chances[shock]
}

func (t *period) depreciation(house, shock int) float64 {
	if house == 0 {
		return 0
	}
	return t.DepreciationRate + t.shocks[shock]
}

func (t *period) weights(house int) []float64 {
	if house == 0 {
		return t.renterWeights
	}
	return t.ownerWeights
}

// Arrays over one age's states are indexed by income, house and saving. Those
// that also depend on the house shock have it between house and saving.

func (t *period) perIncome() int { return len(t.houses) * t.points }
func (t *period) states() int    { return t.chain.Len() * t.perIncome() }

func (t *period) row(income, house int) int {
	return income*t.perIncome() + house*t.points
}

func (t *period) shockRow(income, house, shock int) int {
	return t.row(income, house)*len(t.shocks) + shock*t.points
}
