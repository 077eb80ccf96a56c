package netherlands

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/econ/markov"
)

// space is the part of the state space that every cohort shares.
type space struct {
	assets, cash                    *axis
	sizes                           []float64
	chain                           markov.Chain
	ownerCurvature, renterCurvature *curvature
}

func newSpace(p *Parameters) (*space, error) {
	process := markov.AR1{Persistence: p.IncomePersistence, InnovationSD: math.Sqrt(p.IncomeShockVariance)}
	chain, err := markov.Rouwenhorst(process, p.Grid.Incomes)
	if err != nil {
		return nil, err
	}
	// Cash has room for the largest house's proceeds and a year's income.
	maxCash := p.Grid.MaxAssets + 1.5*p.MaxHouseSize
	s := &space{
		assets:          newAxis(0, p.Grid.MaxAssets, p.Grid.Assets),
		cash:            newAxis(p.InsolvencyCash, p.InsolvencyCash+maxCash, p.Grid.Cash),
		sizes:           make([]float64, p.Grid.HouseSizes),
		chain:           chain,
		ownerCurvature:  newCurvature(p.ConsumptionExponent()),
		renterCurvature: newCurvature(1 - p.RiskAversion),
	}
	for h := range s.sizes {
		s.sizes[h] = p.MinHouseSize * p.SizeRatio(h)
	}
	return s, nil
}

// A date is the policy and prices of one calendar year.
type date struct {
	*Economy
	price, nextPrice, rent float64
}

func newDate(e *Economy, price, nextPrice float64) date {
	return date{e, price, nextPrice, e.Rent(price, nextPrice)}
}

// A year is one age of one cohort's life.
type year struct {
	date
	*space
	j             int
	householdSize float64
	payment       float64   // f_j
	incomes       []float64 // gross, by node
	savings       []float64 // (1+r)·a at each asset node
	// Mortgage debt per unit of housing, as carried into this year and the next.
	// Unlike the loan-to-value ratio, it stays put when the price moves.
	debts, nextDebts []float64
	offers           [][]offer     // by income node
	owners           [][2]felicity // by house and suitability
	firstTimeMatters bool          // whether an exemption applies now or later in life
}

// An offer is a house with a loan that a buyer may choose.
type offer struct {
	h        int
	loan     float64
	nextDebt place
}

// newLife lays out the years of a cohort that meets dateAt(j) at age j.
func newLife(s *space, k kind, dateAt func(j int) date) []year {
	life := make([]year, dateAt(0).LifetimeYears)
	debts := []float64{0}
	for j := range life {
		y := &life[j]
		*y = year{date: dateAt(j), space: s, j: j, debts: debts}
		y.householdSize = y.profile(j).HouseholdSize
		if j < y.WorkingYears {
			y.payment = y.AnnuityPayment(y.WorkingYears - j)
		}
		y.savings = slices.Clone(s.assets.nodes)
		if j > 0 { // so that a newborn's wealth is the same under any interest rate
			floats.Scale(1+y.realReturn(), y.savings)
		}
		for h := range s.sizes {
			y.owners = append(y.owners, [2]felicity{y.ownerFelicity(h, suitable), y.ownerFelicity(h, unsuitable)})
		}
		y.nextDebts = y.nextDebtNodes()
		for _, eta := range s.chain.States {
			income := y.grossIncome(k, j, eta)
			y.incomes = append(y.incomes, income)
			y.offers = append(y.offers, y.offersAt(income))
		}
		debts = y.nextDebts
	}
	matters := false
	for j := len(life) - 1; j >= 0; j-- {
		matters = matters || life[j].exempts()
		life[j].firstTimeMatters = matters
	}
	return life
}

func (y *year) nextDebtNodes() []float64 {
	newLoan := y.MaxLoanToValuePct / 100 * y.price / y.purchaseErosion()
	oldLoan := y.remainingDebt(y.debts[len(y.debts)-1])
	top := max(newLoan, oldLoan)
	if !y.mayBorrow() || top == 0 {
		return []float64{0}
	}
	if y.Grid.LoanNodes == "vintage" && len(y.debts) > 1 {
		nodes := make([]float64, len(y.debts), len(y.debts)+1)
		for k, debt := range y.debts {
			nodes[k] = y.remainingDebt(debt)
		}
		if k, present := slices.BinarySearch(nodes, newLoan); !present {
			nodes = slices.Insert(nodes, k, newLoan)
		}
		return nodes
	}
	nodes := make([]float64, y.Grid.Loans)
	for k := range nodes {
		nodes[k] = top * float64(k) / float64(len(nodes)-1)
	}
	return nodes
}

// offersAt lists each house with a loan at each node below the limit, and at the limit.
func (y *year) offersAt(income float64) []offer {
	offers := make([]offer, 0, len(y.sizes)*len(y.nextDebts))
	for h, size := range y.sizes {
		loanPerNode := size * y.purchaseErosion()
		limit := y.loanLimit(h, income)
		atLimit := locateDebt(y.nextDebts, limit/loanPerNode)
		for k, debt := range y.nextDebts[:atLimit.node+1] {
			if k < atLimit.node || atLimit.weight > 0 {
				offers = append(offers, offer{h, debt * loanPerNode, place{k, 0}})
			}
		}
		offers = append(offers, offer{h, limit, atLimit})
	}
	return offers
}
