package netherlands

import (
	"context"
	"testing"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

// paper is Table 1 on the paper's grids, with the fitted profiles.
func paper(t testing.TB) Economy {
	t.Helper()
	e := Economy{Parameters: Parameters{
		FirstAge: 25, WorkingYears: 41, LifetimeYears: 55, LowEducationSharePct: 57,
		DiscountFactor: 0.988, HousingShare: 0.18, RiskAversion: 2, BequestStrength: 821, BequestLuxury: 411,
		InterestRatePct: 1.2, MortgageRatePct: 2.5, InflationPct: 1.6,
		IncomePersistence: 0.97, IncomeShockVariance: 0.012, PensionReplacementPct: 71,
		MaintenancePct: 1.5, RentalOperatingCostPct: 1.44, BuyerCostPct: 4, SellerCostPct: 2,
		MaxLoanToValuePct: 100, MaxLoanToIncome: 4, MinHouseSize: 158, MaxHouseSize: 747, SupplyElasticity: 0.2,
		SuitabilityShockProbabilityPct: 2.93, LowSuitability: 0.821,
		TaxLevel: 1.3178, TaxProgressivity: 0.856, TransferTaxRatePct: 2, PropertyTaxRatePct: 0.11, DeductibleInterestPct: 100,
		ExemptionAgeLimit: 35, PurchaseYearDebt: "eroded", InsolvencyCash: 1, Tolerance: 1e-5,
		Initial: InitialWealth{29, 3.29, 0.102, 3.43, 0.167, 3.10, 1.35, 0.232},
		Grid:    Grid{Assets: 100, MaxAssets: 1500, Cash: 400, Loans: 10, HouseSizes: 8, Incomes: 7, LoanNodes: "even", IncomeCopies: 1},
	}}
	for _, row := range testenv.CSV(t, "data/netherlands/profiles-fitted.csv") {
		x := func(column int) float64 { return testenv.Number(t, row[column]) }
		e.Profiles = append(e.Profiles, Profile{int(x(0)), [2]float64{x(1), x(2)}, x(3)})
	}
	return e
}

// coarse solves in a few milliseconds.
func coarse(t testing.TB) Economy {
	e := paper(t)
	e.Grid = Grid{Assets: 30, MaxAssets: 1500, Cash: 90, Loans: 4, HouseSizes: 4, Incomes: 3, LoanNodes: "even", IncomeCopies: 1}
	return e
}

func solved(t testing.TB, e Economy, price float64) *Population {
	t.Helper()
	p, err := SolveInDetail(context.Background(), parallel.Serial{}, e, price)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func BenchmarkSolve(b *testing.B) {
	e := paper(b)
	for b.Loop() {
		if _, err := Solve(context.Background(), parallel.Serial{}, e, 1); err != nil {
			b.Fatal(err)
		}
	}
}
