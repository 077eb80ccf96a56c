package solver

import (
	"math"
	"testing"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/testenv"
)

// A searcher solves equations (1) to (26) as the paper states them, with cash
// on hand as the state, exact debts, and grid search. It shares no code with
// the solver, so the paper's numbers are written out.
type searcher struct {
	e      model.Parameters
	values map[searchState][]float64
}

type searchState struct {
	j, node    int
	size, debt float64
	unsuitable bool
	firstTime  bool
}

const (
	searchStep   = 0.5
	searchPoints = 900
)

func (s *searcher) income(j, node int) float64 {
	eta := float64(2*node-1) * math.Sqrt(0.012/(1-0.97*0.97))
	if j >= s.e.WorkingYears {
		return 0.71 * s.income(s.e.WorkingYears-1, node)
	}
	return math.Exp(s.e.Profiles[j].LogIncome[model.High] + eta)
}

func (s *searcher) net(st searchState) float64 {
	y := s.income(st.j, st.node)
	return 0.025*st.debt + 1.3178*math.Pow(y-0.025*st.debt, 0.856)
}

func (s *searcher) at(st searchState, cash float64) float64 {
	row := s.values[st]
	if row == nil {
		row = s.solve(st)
		s.values[st] = row
	}
	x := min(max(cash/searchStep, 1), searchPoints-1.001)
	i := int(x)
	return row[i] + (x-float64(i))*(row[i+1]-row[i])
}

// future is the discounted value of ending the year in a state, by saving.
func (s *searcher) future(end searchState) []float64 {
	w := make([]float64, searchPoints)
	for i := range w {
		saved := 1.012 / 1.016 * float64(i) * searchStep
		if end.j == s.e.LifetimeYears-1 {
			w[i] = -0.988 * s.e.BequestStrength / (saved + 0.98*end.size + s.e.BequestLuxury)
			continue
		}
		move, shock := 0.0, 0.0
		if end.j < s.e.WorkingYears-1 {
			move = 0.015
			if end.size > 0 {
				shock = s.e.SuitabilityShockProbabilityPct / 100
			}
		}
		for moved, pMove := range []float64{1 - move, move} {
			for hit, pShock := range []float64{1 - shock, shock} {
				if pMove*pShock > 0 {
					next := end
					next.j, next.node, next.unsuitable = end.j+1, end.node^moved, end.unsuitable || hit == 1
					w[i] += 0.988 * pMove * pShock * s.at(next, saved+s.net(next))
				}
			}
		}
	}
	return w
}

func (s *searcher) solve(st searchState) []float64 {
	q := s.e.Profiles[st.j].HouseholdSize
	u := func(c, services float64) float64 { return -q * q / (math.Pow(c, 0.82) * math.Pow(services, 0.18)) }
	row := make([]float64, searchPoints)
	for i := range row {
		row[i] = -1e3
	}
	try := func(outlay float64, end searchState, flow func(spending float64) float64) {
		w := s.future(end)
		for left := -searchPoints; left < searchPoints; left++ { // cash less saving, in steps
			if spending := float64(left)*searchStep - outlay; spending > 0 && spending < 200 {
				now := flow(spending)
				for x := max(left, 0); x < searchPoints && x-left < searchPoints; x++ {
					row[x] = max(row[x], now+w[x-left])
				}
			}
		}
	}
	if st.size > 0 {
		for x := range row {
			row[x] = s.at(searchState{j: st.j, node: st.node}, float64(x)*searchStep+0.98*st.size-1.025*st.debt)
		}
		payment, services, end := 0.0, st.size, st
		if st.debt > 0 {
			payment = st.debt * 0.025 / (1 - math.Pow(1.025, float64(st.j-s.e.WorkingYears)))
			end.debt = math.Round((1.025*st.debt-payment)/1.016*1e6) / 1e6
		}
		if st.unsuitable {
			services *= s.e.LowSuitability
		}
		try(0.0161*st.size+payment, end, func(c float64) float64 { return u(c, services) })
		return row
	}
	rent := 1.012/1.016 - 1 + 0.015 + s.e.RentalOperatingCostPct/100
	try(0, st, func(spending float64) float64 { return u(0.82*spending, 0.18*spending/rent) })
	for _, size := range []float64{s.e.MinHouseSize, s.e.MaxHouseSize} {
		tax := s.e.TransferTaxRatePct / 100
		if st.firstTime && 25+st.j < s.e.ExemptionAgeLimit && size <= s.e.ExemptionPriceCap {
			tax = 0
		}
		for _, share := range []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1} {
			loan := min(share*size, s.e.MaxLoanToIncome*s.income(st.j, st.node))
			if st.j >= s.e.WorkingYears-1 {
				loan = 0
			}
			try((1+0.04+tax+0.0161)*size-loan, searchState{j: st.j, node: st.node, size: size, debt: loan / 1.016},
				func(c float64) float64 { return u(c, size) })
		}
	}
	return row
}

func TestSolverMatchesGridSearch(t *testing.T) {
	// A life of six years, with houses small and rents high enough that buying,
	// borrowing, moving and the exemption all happen within it.
	e := paper(t)
	e.WorkingYears, e.LifetimeYears = 4, 6
	e.MinHouseSize, e.MaxHouseSize, e.MaxLoanToIncome = 30, 60, 1
	e.RentalOperatingCostPct, e.TransferTaxRatePct = 30, 10
	e.BequestStrength, e.BequestLuxury = 6, 40
	e.SuitabilityShockProbabilityPct, e.LowSuitability = 30, 0.5
	e.FirstTimeExemptionPct, e.ExemptionAgeLimit, e.ExemptionPriceCap = 100, 27, 40
	e.Grid = model.Grid{Assets: 300, MaxAssets: 900, Cash: 900, Loans: 21, HouseSizes: 2, Incomes: 2, LoanNodes: "vintage", IncomeCopies: 1}
	p := solved(t, e, 1)
	if total := p.Total(); total[model.OwnerToOwner] < 0.01 || total[model.Debt] < 1 || total[model.RentedHousing] == 0 {
		t.Fatalf("the test's economy is too quiet: %v", total)
	}

	s := searcher{e, map[searchState][]float64{}}
	for _, b := range p.Newborns {
		if b.Education == model.High && b.Wealth < 150 {
			start := searchState{node: b.IncomeNode, firstTime: true}
			testenv.Near(t, "value over grid search's", b.Value/s.at(start, b.Wealth+s.net(start)), 1, 2e-4)
		}
	}
}
