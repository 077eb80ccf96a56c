package australia

import (
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/testenv"
)

var paperPrices = Prices{House: 3.139, Rent: 0.538}

// paper is the economy of Tables 2 and 3.
func paper(t testing.TB) Economy {
	t.Helper()
	e := Economy{Parameters: Parameters{
		DiscountFactor: 0.852, RiskAversion: 2, ConsumptionShare: 0.68, OwnershipPremium: 1.06, BequestIntensity: 3.5,
		IncomePersistence: 0.837, IncomeShockSD: 0.32, IncomeLevel: 1, IncomeUnit: 269280,
		InterestRate: 0.041, MortgagePremium: 0.046, DownPayment: 0.2, MaxDebtToIncome: 5,
		BuyingCost: 0.04, SellingCost: 0.02, DepreciationRate: 0.0506, DepreciationShockSD: 0.071,
		LandlordFixedCost: 0.048, MinOwnedSize: 0.335, MinRentedSize: 0.142,
		HousingScale: 4.712, ScaleElasticity: 2, ScaleHouseholds: 20000, SupplyElasticity: 2, SupplyInTransition: "long_run",
		TaxSchedule: schedule.Schedule{{From: 0.135, Rate: 0.19}, {From: 0.275, Rate: 0.325}, {From: 0.594, Rate: 0.37}, {From: 1.337, Rate: 0.45}},
		TaxScale:    1, LossDeductibility: 1, CapitalGainsDiscount: 0.5, MaxInvestmentLTV: 0.982,
		Grid: Grid{
			Refinement: 1, IncomeChain: "tauchen_hussey", IncomeStates: 7, HouseShocks: 5,
			OwnedSizes: 9, LargestSize: 6, RentedSizes: 4, DebtSteps: 4,
			SmallStep: 1e4, SmallStepsEnd: 2e5, LargeStep: 5e4, MaxSaving: 1e6,
		},
		Solver: Solver{StartPrice: 3.1, StartRent: 0.53, Tolerance: 1e-4, PathTolerance: 1e-3, EndTolerance: 2e-3, MaxSolves: 150, MaxMassAtTop: 0.01},
	}}
	e.Life.FirstAge = 21
	for _, row := range testenv.CSV(t, "data/australia/lifecycle.csv") {
		e.Life.Income, e.Life.Survival = append(e.Life.Income, testenv.Number(t, row[1])), append(e.Life.Survival, testenv.Number(t, row[2]))
	}
	return e
}

// small is a short-lived economy on coarse grids that solves in about a millisecond.
func small(t testing.TB) Economy {
	e := paper(t)
	e.Life = LifeCycle{
		FirstAge: 27,
		Income:   []float64{0.7, 0.8, 0.9, 1, 1, 1, 0.9, 0.8, 0.6, 0.4},
		Survival: []float64{1, 0.99, 0.99, 0.99, 0.98, 0.98, 0.97, 0.95, 0.9, 0},
	}
	e.Grid.IncomeStates, e.Grid.HouseShocks, e.Grid.OwnedSizes, e.Grid.RentedSizes, e.Grid.DebtSteps = 3, 3, 5, 2, 3
	e.Grid.LargestSize, e.Grid.SmallStep, e.Grid.LargeStep = 4, 2e4, 1e5
	e.LandlordFixedCost, e.HousingScale = 0.01, 4.2
	return e
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
