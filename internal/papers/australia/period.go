package australia

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/econ/markov"
)

// A period is what households face at one date, tabulated once for all ages.
type period struct {
	Economy
	prices Prices

	chain             markov.Chain
	incomeLevels      []float64
	shocks, chances   []float64 // ω
	houses, dwellings []float64
	carried, chosen   []float64 // savings grids at the start and the end of the period
	points            int       // on either grid

	bequest   []float64 // utility, by house and chosen saving
	moving    []float64 // cost, by house held and house chosen
	insolvent float64   // utility

	// Utility is -weight·c^-exponent, with weights by dwelling.
	ownerWeights, renterWeights []float64
	curves                      *curves
	ledgers                     [][]entry // by house; see ledger
	needs                       []float64 // by chosen saving, the least taxable income that equation 7 asks for
	geared                      [][]bool  // laid out as ledgers
	richest                     []float64 // the most cash in each ledger
	brackets                    []bracket
}

// An entry is the part of a budget that does not depend on earnings.
type entry struct{ cash, taxable float64 }

// In a bracket, tax is intercept + rate·income.
type bracket struct{ until, intercept, rate float64 }

// maxStates keeps one solution under about 2 GB.
const maxStates = 200_000_000

// newPeriod takes the savings grid of the date before, or nil in a steady state.
func newPeriod(e Economy, prices Prices, carried []float64) (*period, error) {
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
		Economy: e, prices: prices, chain: chain, incomeLevels: chain.Levels(),
		houses: e.Houses(), dwellings: e.Dwellings(), carried: carried, chosen: e.savingsGrid(prices.House),
		insolvent: e.crra(insolventConsumption), curves: curvesFor(e.ConsumptionShare * (e.RiskAversion - 1)),
	}
	t.shocks, t.chances = e.houseShocks()
	if t.points = len(t.chosen); carried == nil {
		t.carried = t.chosen
	}
	if states := len(e.Life.Income) * t.states() * len(t.shocks); states > maxStates {
		return nil, fmt.Errorf("the grids have %d states, and memory allows %d: make them coarser", states, maxStates)
	}
	for _, dwelling := range t.dwellings {
		t.ownerWeights = append(t.ownerWeights, -t.Utility(1, dwelling, true))
		t.renterWeights = append(t.renterWeights, -t.Utility(1, dwelling, false))
	}
	for _, house := range t.houses {
		for _, next := range t.houses {
			t.moving = append(t.moving, t.MovingCost(prices, house, next))
		}
		for _, saving := range t.chosen {
			t.bequest = append(t.bequest, t.bequestUtility(saving+t.sale(prices, house)))
		}
	}
	for _, saving := range t.chosen {
		t.needs = append(t.needs, t.incomeNeeded(saving))
	}
	t.tabulateTax()
	return t, t.tabulateBudgets()
}

func (t *period) tabulateTax() {
	current := bracket{}
	for _, next := range t.TaxSchedule {
		current.until = next.From
		t.brackets = append(t.brackets, current)
		current.rate = t.TaxScale * next.Rate
		current.intercept = t.TaxScale*t.TaxSchedule.Tax(next.From) - current.rate*next.From
	}
	current.until = math.Inf(1)
	t.brackets = append(t.brackets, current)
}

func (t *period) tax(taxable float64) float64 {
	b := 0
	for taxable > t.brackets[b].until {
		b++
	}
	return t.brackets[b].intercept + t.brackets[b].rate*taxable
}

func (t *period) tabulateBudgets() error {
	for h, house := range t.houses {
		richest := math.Inf(-1)
		first, last := t.Grid.dwellingRange(h)
		carried := t.carried[t.Grid.floor(h):]
		entries := make([]entry, 0, (last-first+1)*t.shockCount(h)*len(carried))
		geared := make([]bool, 0, cap(entries))
		for _, dwelling := range t.dwellings[first : last+1] {
			for w := range t.shockCount(h) {
				for _, saving := range carried {
					b := t.beforeTax(t.prices, Position{0, saving, house, t.depreciation(h, w), dwelling})
					entries, geared = append(entries, entry{b.Cash, b.TaxableIncome}), append(geared, b.NetRentalIncome < 0)
					richest = max(richest, b.Cash)
				}
			}
		}
		t.ledgers, t.geared = append(t.ledgers, entries), append(t.geared, geared)
		t.richest = append(t.richest, richest)
	}
	richest := slices.Max(t.richest) + t.purchase(t.prices, slices.Max(t.houses)) - t.chosen[0]
	for a := range t.Life.Income {
		if cash := richest + t.earnings(a, t.chain.Len()-1); !(cash < powerTableEnd) {
			return fmt.Errorf("households would hold %.3g times median income: prices, incomes or the savings grid are out of scale", cash)
		}
	}
	return nil
}

// ledger lists entries by shock, then by carried saving from the house's floor up.
func (t *period) ledger(house, dwelling int) []entry {
	first, _ := t.Grid.dwellingRange(house)
	n := t.shockCount(house) * (t.points - t.Grid.floor(house))
	return t.ledgers[house][(dwelling-first)*n:][:n]
}

// earnings is equation 3.
func (t *period) earnings(age, income int) float64 {
	return t.IncomeLevel * t.Life.Income[age] * t.incomeLevels[income]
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
