package solver

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"tenure/internal/papers/australia"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
)

// Summing equation 11 over a stationary population leaves only flows in and out of the household sector.
func TestMassAndAccountsAddUp(t *testing.T) {
	e := small(t)
	e.Transfer, e.RentalAssistance = 0.01, 0.02
	e.LandTax, e.HomeExemption = 0.004, 0.5
	h := households(t, e, paperPrices)
	var mass, earnings, interest, upkeep, fees, estates, landlords, duty, debtToIncome float64
	h.Each(func(r *australia.Household) {
		mass += r.Mass
		earnings += r.Mass * r.Earnings
		interest += r.Mass * (e.InterestRate*r.Saving - e.MortgagePremium*r.Debt())
		upkeep += r.Mass * e.DepreciationRate * r.HouseValue
		if r.NextHouse != r.House {
			fees += r.Mass * paperPrices.House * (e.BuyingCost*r.NextHouse + e.SellingCost*r.House)
			duty += r.Mass * e.BuyingCost * paperPrices.House * r.NextHouse
		}
		debtToIncome += r.Mass * r.Debt() / (r.Earnings + paperPrices.Rent*r.Let())
		if r.Landlord() {
			landlords += r.Mass
		}
		estates += r.Mass * (1 - e.Life[r.State.Age].Survival) * (r.NextSaving + paperPrices.House*r.NextHouse)
	})
	s := h.Totals
	testenv.Near(t, "mass", s.Mass, 1, 1e-12)
	testenv.Near(t, "mass of the cross-section", mass, 1, 1e-12)
	testenv.Near(t, "landlords", s.Landlords, landlords, 1e-12)
	testenv.Near(t, "stamp duty", s.BuyingCosts, duty, 1e-12)
	testenv.Near(t, "debt over income", s.DebtToIncome, debtToIncome, 1e-12)
	benefits := s.Payments[australia.Transfers] + s.Payments[australia.Assistance]
	sources := earnings + interest + paperPrices.Rent*(s.RentalSupply-s.RentalDemand) + benefits
	testenv.Near(t, "uses of income", s.Consumption+s.Taxes()+upkeep+fees+e.LandlordFixedCost*landlords+estates, sources, 1e-10)
	testenv.Near(t, "benefits", benefits, 0.01+0.02*(1-s.Owners), 1e-12)
	if landlords < 0.01 || s.Owners > 0.9 {
		t.Errorf("the test economy lacks a tenure: %+v", s)
	}
}

func TestNewbornValueIsTheSumOfUtilityLived(t *testing.T) {
	e := small(t)
	h := households(t, e, paperPrices)
	lived, promised := 0.0, 0.0
	h.Each(func(r *australia.Household) {
		bequest := e.BequestUtility(r.NextSaving + e.Sale(paperPrices, r.NextHouse))
		flow := e.Utility(r.Consumption, r.Dwelling, r.Owner()) + e.DiscountFactor*(1-e.Life[r.State.Age].Survival)*bequest
		lived += r.Mass * math.Pow(e.DiscountFactor, float64(r.State.Age)) * flow
		if r.State.Age == 0 {
			promised += r.Mass * h.NewbornValues()[r.State.Income]
		}
	})
	testenv.Near(t, "utility lived", lived, promised, 1e-7)
}

func TestHouseholdsAtThePrintedPrices(t *testing.T) {
	s := households(t, paper(t), paperPrices).Totals
	// From an independent solver written in C.
	testenv.Near(t, "housing demand", s.HousingDemand, 0.46683, 1e-5)
	testenv.Near(t, "rental demand", s.RentalDemand, 0.07097, 1e-5)
	testenv.Near(t, "rental supply", s.RentalSupply, 0.08654, 1e-5)
	testenv.Near(t, "owners", s.Owners, 0.72463, 1e-5)
	testenv.Near(t, "landlords", s.Landlords, 0.16811, 1e-5)
}

func TestBadEconomiesAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*parameters){
		"min_rented_size":       func(e *parameters) { e.MinRentedSize = 1 },
		"worst_house_shock":     func(e *parameters) { e.WorstHouseShock = 0.5 },
		"lower min_rented_size": func(e *parameters) { e.Transfer = -0.35 },
		"tax_schedule":          func(e *parameters) { e.TaxSchedule[1].From = 0 },
		"survival at age 29":    func(e *parameters) { e.Life[1].Survival = 1.2 },
		"out of scale":          func(e *parameters) { e.IncomeUnit = 1 },
		"grid.max_saving_aud":   func(e *parameters) { e.Grid.SmallStepsEnd, e.Grid.MaxSaving = 4e4, 4e4 },
		"make them coarser": func(e *parameters) {
			e.Grid.Refinement, e.Grid.OwnedSizes, e.Grid.IncomeStates, e.Grid.HouseShocks = 40, 30, 25, 15
		},
		"did not clear": func(e *parameters) { e.Solver.MaxSolves = 2 },
	} {
		e := small(t)
		spoil(&e)
		if _, err := steady.Solve(t.Context(), parallel.Serial{}, Model{}, steady.Search[parameters]{Parameters: e}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestCancelledSolveStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, parallel.On(2), small(t), paperPrices); !errors.Is(err, context.Canceled) {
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
