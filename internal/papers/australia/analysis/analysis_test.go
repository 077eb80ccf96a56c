package analysis

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/australiatest"
	"tenure/internal/papers/australia/solver"
	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

var prices = australia.Prices{House: 3.14, Rent: 0.54}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// short is the study's economy with twenty periods of life and few shocks.
func short(t *testing.T) (e australia.Parameters) {
	e = australiatest.Paper(t)
	e.Grid.IncomeStates, e.Grid.HouseShocks, e.LandlordFixedCost = 3, 3, 0.03
	e.Life = e.Life[4:24]
	for i := range e.Life {
		e.Life[i].Income = 1 - 0.004*math.Pow(float64(i-8), 2)
		e.Life[i].Survival = 0.99
	}
	e.Life[19].Survival = 0
	return e
}

func solve(t *testing.T, e australia.Parameters) Solved {
	return must(Solve(t.Context(), parallel.Serial{}, e, prices))
}

func (s Solved) population() solver.Population {
	return solver.Population{{Weight: 1, Households: s.Households}}
}

func TestCensusAgreesWithTheSolversTotals(t *testing.T) {
	s := solve(t, short(t))
	moments, totals := Moments(s.Parameters, prices, Census(s.Parameters, prices, s.population())), s.Households.Totals
	for i, want := range map[int]float64{
		0: totals.Owners, 1: totals.YoungOwners / totals.Young, 2: totals.OldOwners / totals.Old,
		6: totals.Landlords, 7: totals.Geared / totals.Landlords,
	} {
		testenv.Near(t, "moment", moments[i], want, 1e-10)
	}
	for i, pooled := range must(Try(t.Context(), parallel.Serial{}, s.Parameters, prices)).Moments {
		testenv.Near(t, "moment with owners pooled", pooled, moments[i], 1e-7)
	}
	sizes := MeasureSizes(s.Parameters, s.population())
	testenv.Near(t, "renters' housing", stats.Mean(s.Dwellings(), sizes.Rented)*(1-totals.Owners), totals.RentalDemand, 1e-10)
	let := stats.Mean(s.Dwellings(), sizes.Owned) - stats.Mean(s.Dwellings(), sizes.Occupied)
	testenv.Near(t, "housing owned less occupied", let*totals.Owners, totals.RentalSupply, 1e-10)
}

// The calibration declares this symmetry, so it must hold.
func TestMomentsIgnoreTheUnitOfHousing(t *testing.T) {
	e := short(t)
	before := must(Try(t.Context(), parallel.Serial{}, e, prices))
	e.MinOwnedSize, e.MinRentedSize, e.HousingScale = 2*e.MinOwnedSize, 2*e.MinRentedSize, 2*e.HousingScale
	e.BequestIntensity *= math.Pow(2, (1-e.ConsumptionShare)*(1-e.RiskAversion))
	after := must(Try(t.Context(), parallel.Serial{}, e, australia.Prices{House: prices.House / 2, Rent: prices.Rent / 2}))
	for i, want := range append(before.Moments, before.Housing, before.Rental) {
		testenv.Near(t, "outcome", append(after.Moments, after.Housing, after.Rental)[i], want, 1e-6)
	}
}

func TestMovesAgreeWithSimulatedLives(t *testing.T) {
	s := solve(t, short(t))
	var newborns []australia.Household
	s.Households.Each(func(h *australia.Household) {
		if h.State.Age == 0 {
			newborns = append(newborns, *h)
		}
	})
	random := rand.New(rand.NewPCG(1, 1))
	var trade, sell, buy, resize, letAgain, tenure stats.Average
	for life := range 30000 {
		h, inHouse := newborns[life%len(newborns)], 0.0
		for weight := h.Mass; ; {
			if h.Owner() {
				trade.AddShare(h.NextHouse > 0 && h.NextHouse != h.House, weight)
				sell.AddShare(h.NextHouse == 0, weight)
			} else {
				buy.AddShare(h.NextHouse > 0, weight)
			}
			if h.State.Age == len(s.Life)-1 {
				break
			}
			draw, next := random.Float64(), h
			s.Households.Successors(&h, func(state australia.State, chance float64) {
				if draw >= 0 && draw < chance {
					next = s.Households.At(state)
				}
				draw -= chance
			})
			weight *= s.Life[h.State.Age].Survival
			if !h.Owner() {
				resize.AddShare(!next.Owner() && next.Dwelling != h.Dwelling, weight)
			}
			if h.Landlord() {
				letAgain.AddShare(next.Landlord(), weight)
			}
			if inHouse += years; next.House != h.House {
				inHouse = years
			}
			if next.Owner() {
				tenure.Add(inHouse, weight)
			}
			h = next
		}
	}
	moves := MeasureMoves(s.Parameters, s.population())
	twice := func(rate float64) float64 { return 1 - (1-rate)*(1-rate) }
	testenv.Near(t, "owner to owner", twice(moves.OwnerToOwner), trade.Mean(), 0.002)
	testenv.Near(t, "owner to renter", twice(moves.OwnerToRenter), sell.Mean(), 0.002)
	testenv.Near(t, "renter to owner", twice(moves.RenterToOwner), buy.Mean(), 0.003)
	testenv.Near(t, "renter to renter", twice(moves.RenterToRenter), resize.Mean(), 0.005)
	testenv.Near(t, "landlords", moves.LandlordPersistence*moves.LandlordPersistence, letAgain.Mean(), 0.01)
	testenv.Near(t, "years in house", must(YearsInHouse(s.Parameters, s.population())), tenure.Mean(), 0.1)
}

func TestWedgeIsTheCreditConstraint(t *testing.T) {
	e := short(t)
	e.TaxScale, e.BequestIntensity, e.DiscountFactor = 0, 0, 1/(1+e.InterestRate)
	e.MinOwnedSize, e.MinRentedSize, e.Grid.RentedSizes, e.Grid.OwnedSizes = 1.5, 0.05, 30, 2 // nobody buys
	e.Grid.IncomeStates, e.Grid.Refinement, e.OwnershipPremium = 1, 10, 0.1
	wedge := func(income ...float64) float64 {
		e.Life = australiatest.Life(29, income, []float64{1, 0})
		return must(EulerWedges(solve(t, e))).Overall[0]
	}
	testenv.Near(t, "wedge of a saver", wedge(1.5, 0.5), 0, 0.02)
	testenv.Near(t, "wedge of one who cannot borrow against twice the income", wedge(0.6, 1.2), math.Pow(2, e.RiskAversion)-1, 0.05)
}

func TestTransferAtFixedPricesIsAllDirect(t *testing.T) {
	e := short(t)
	baseline := solve(t, e)
	e.Transfer = 0.01
	reform := solve(t, e)
	effects := must(Decompose(t.Context(), parallel.Serial{}, baseline, reform))
	if !slices.Equal(effects.Direct, effects.Total) || slices.Max(effects.Price) != 0 || slices.Min(effects.Total) <= 0 {
		t.Errorf("effects: %+v", effects)
	}
	a := must(MeasureAffordability(baseline, reform))
	for _, change := range append(a.Renters[:], a.Owners[:]...) {
		if change.Expenditure != 0 || !(change.AfterTaxIncome > 0) {
			t.Errorf("change: %+v", change)
		}
	}
	null := must(MeasureAffordability(baseline, baseline))
	testenv.Near(t, "matched share", null.Matched, 1, 1e-10)
	if null.Renters[2] != (Change{}) || null.Owners[2] != (Change{}) {
		t.Errorf("a null reform changed %+v", null)
	}
	reform.Grid.Refinement++
	if _, err := MeasureAffordability(baseline, reform); err == nil {
		t.Error("economies on different grids were compared")
	}
}

func TestLeastCostEqualsASearch(t *testing.T) {
	for _, bundle := range []float64{0.05, 0.4, 2} {
		best := math.Inf(1)
		for dwelling := 0.14; dwelling < 5; dwelling += 1e-4 {
			best = min(best, math.Pow(bundle/math.Pow(dwelling, 0.32), 1/0.68)+0.54*dwelling)
		}
		testenv.Near(t, "expenditure", leastCost(bundle, 0.68, 0.54, 0.14), best, 1e-7)
	}
}

func TestOnlyRiskThatExistsHasAPremium(t *testing.T) {
	e := short(t)
	e.DepreciationShockSD = 0
	premia := must(InsurancePremia(t.Context(), parallel.Serial{}, solve(t, e)))
	if slices.Max(premia.Housing) != 0 || !(premia.Income[1] > 0) {
		t.Errorf("with income risk alone: %+v", premia)
	}
	e.DepreciationShockSD, e.IncomeShockSD = 0.07, 0
	premia = must(InsurancePremia(t.Context(), parallel.Serial{}, solve(t, e)))
	testenv.Near(t, "premium for no income risk", premia.Income[0], 0, 1e-9)
	if !(premia.Housing[0] > 0) {
		t.Errorf("with housing risk alone: %+v", premia)
	}
}
