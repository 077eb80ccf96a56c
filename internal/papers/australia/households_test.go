package australia

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

func TestBudgetOfAGearedLandlord(t *testing.T) {
	e := paper(t)
	x := Position{Earnings: 1, Saving: -2, House: 1, Depreciation: 0.1, Dwelling: 0.5}
	at := Prices{House: 3, Rent: 0.5}
	loss := 0.5*0.5 - 0.1*3*0.5 - 0.087*0.982*1.5 - 0.048
	tax := func(y float64) float64 { return 0.19*0.14 + 0.325*0.319 + 0.37*(y-0.594) }
	b := e.Budget(at, x)
	testenv.Near(t, "net rental income", b.NetRentalIncome, loss, 1e-12)
	testenv.Near(t, "cash", b.Cash, 1+0.25-2*1.087-0.3-0.048-tax(1+loss), 1e-12)

	e.LossCap = 2692.8 // a year, so 0.02 a period
	testenv.Near(t, "capped taxable income", e.Budget(at, x).TaxableIncome, 0.98, 1e-12)
	e.LossDeductibility = 0
	testenv.Near(t, "taxable income without gearing", e.Budget(at, x).TaxableIncome, 1, 1e-12)
	x.Depreciation = -0.1
	testenv.Near(t, "taxable income with a gain", e.Budget(at, x).TaxableIncome, 1+loss+0.15+0.075, 1e-12)
}

// Summing equation 11 over a stationary population leaves only flows in and out of the household sector.
func TestMassAndAccountsAddUp(t *testing.T) {
	e := small(t)
	e.Transfer, e.RentalAssistance = 0.01, 0.02
	h := must(e.Households(t.Context(), parallel.Serial{}, paperPrices))
	var mass, earnings, interest, upkeep, fees, estates, landlords float64
	h.Each(func(r *Household) {
		mass += r.Mass
		earnings += r.Mass * r.Earnings
		interest += r.Mass * (e.InterestRate*r.Saving - e.MortgagePremium*r.Debt())
		upkeep += r.Mass * e.DepreciationRate * r.HouseValue
		if r.NextHouse != r.House {
			fees += r.Mass * paperPrices.House * (e.BuyingCost*r.NextHouse + e.SellingCost*r.House)
		}
		if r.Landlord() {
			landlords += r.Mass
		}
		estates += r.Mass * (1 - e.Life.Survival[r.State.Age]) * (r.NextSaving + paperPrices.House*r.NextHouse)
	})
	s := h.Totals
	testenv.Near(t, "mass", s.Mass, 1, 1e-12)
	testenv.Near(t, "mass of the cross-section", mass, 1, 1e-12)
	testenv.Near(t, "landlords", s.Landlords, landlords, 1e-12)
	sources := earnings + interest + paperPrices.Rent*(s.RentalSupply-s.RentalDemand) + s.Benefits
	testenv.Near(t, "uses of income", s.Consumption+s.Tax+upkeep+fees+e.LandlordFixedCost*landlords+estates, sources, 1e-10)
	testenv.Near(t, "benefits", s.Benefits, 0.01+0.02*(1-s.Owners), 1e-12)
	if landlords < 0.01 || s.Owners > 0.9 {
		t.Errorf("the test economy lacks a tenure: %+v", s)
	}
}

func TestNewbornValueIsTheSumOfUtilityLived(t *testing.T) {
	e := small(t)
	h := must(e.Households(t.Context(), parallel.Serial{}, paperPrices))
	lived, promised := 0.0, 0.0
	h.Each(func(r *Household) {
		bequest := e.bequestUtility(r.NextSaving + e.sale(paperPrices, r.NextHouse))
		flow := e.Utility(r.Consumption, r.Dwelling, r.Owner()) + e.DiscountFactor*(1-e.Life.Survival[r.State.Age])*bequest
		lived += r.Mass * math.Pow(e.DiscountFactor, float64(r.State.Age)) * flow
		if r.State.Age == 0 {
			promised += r.Mass * h.NewbornValues()[r.State.Income]
		}
	})
	testenv.Near(t, "utility lived", lived, promised, 1e-7)
}

func TestHouseholdsAtThePrintedPrices(t *testing.T) {
	s := must(paper(t).Households(t.Context(), parallel.Serial{}, paperPrices)).Totals
	// From an independent solver written in C.
	testenv.Near(t, "housing demand", s.HousingDemand, 0.46683, 1e-5)
	testenv.Near(t, "rental demand", s.RentalDemand, 0.07097, 1e-5)
	testenv.Near(t, "rental supply", s.RentalSupply, 0.08654, 1e-5)
	testenv.Near(t, "owners", s.Owners, 0.72463, 1e-5)
	testenv.Near(t, "landlords", s.Landlords, 0.16811, 1e-5)
}

func TestBadEconomiesAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Economy){
		"min_rented_size":     func(e *Economy) { e.MinRentedSize = 1 },
		"tax_schedule":        func(e *Economy) { e.TaxSchedule[1].From = 0 },
		"survival at age 29":  func(e *Economy) { e.Life.Survival[1] = 1.2 },
		"out of scale":        func(e *Economy) { e.IncomeUnit = 1 },
		"grid.max_saving_aud": func(e *Economy) { e.Grid.SmallStepsEnd, e.Grid.MaxSaving = 4e4, 4e4 },
		"make them coarser": func(e *Economy) {
			e.Grid.Refinement, e.Grid.OwnedSizes, e.Grid.IncomeStates, e.Grid.HouseShocks = 40, 30, 25, 15
		},
		"did not clear": func(e *Economy) { e.Solver.MaxSolves = 2 },
	} {
		e := small(t)
		spoil(&e)
		if _, err := e.Baseline(t.Context(), parallel.Serial{}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestCancelledSolveStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := small(t).Households(ctx, parallel.On(2), paperPrices); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPanicInAPhaseReleasesTheOthers(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
	}()
	inPhases(t.Context(), parallel.On(3), 4, 2, func(_, phase, item int) {
		if phase == 1 && item == 0 {
			panic("fault")
		}
	})
}
