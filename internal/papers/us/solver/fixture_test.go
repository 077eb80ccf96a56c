package solver

import (
	"tenure/internal/econ/schedule"
	"tenure/internal/papers/switzerland"
	"tenure/internal/papers/us"
)

func sizes(first, step, last float64) []float64 {
	var list []float64
	for size := first; size <= last; size += step {
		list = append(list, size)
	}
	return list
}

func brackets(pairs ...float64) schedule.Schedule {
	var s schedule.Schedule
	for i := 0; i < len(pairs); i += 2 {
		s = append(s, schedule.Bracket{From: pairs[i], Rate: pairs[i+1]})
	}
	return s
}

// fullUS is the published US economy.
func fullUS() us.Parameters {
	return us.Parameters{
		Economy: us.Economy{
			DiscountFactor: 0.985, ConsumptionShare: 0.685, RiskAversion: 2.5,
			InterestRate: 0.04, MortgageSpread: 0.015, DownPayment: 0.2, MaintenanceRate: 0.015,
			LandlordFixedCost: 0.056, BuyingCost: 0.025, SellingCost: 0.07, SellingCostOn: "any_move",
			StayersKeepMortgage: true, CurrencyPerUnit: 38428, PropertyTaxRate: 0.01,
			InterestDeductibility: 1, LandlordInterestDeductibility: 1, PropertyTaxDeductibility: 1,
			DepreciationAllowance: 0.023, RentalLossDeductibility: 1,
			HousingStock: 1.2459, PopulationGrowth: 0.01,
			HouseSizes: sizes(1, 0.25, 5), ShelterSizes: append([]float64{0.5}, sizes(1, 0.25, 5)...),
			Grid:   us.Grid{AssetNodes: 357, DebtShare: 0.35, MaxDeposits: 100},
			Solver: us.Solver{StartPrice: 3.052, StartRent: 0.248, IndifferenceBand: 0.001, Tolerance: 1e-4, PathTolerance: 1e-3, MaxIterations: 200},
		},
		Life:            us.Life{Lifetime: 50, Ageing: "ladder", DeathForeseen: true},
		WagePersistence: 0.9, WageInnovationSD: 0.2, WageStates: 7, TauchenWidth: 2.3351,
		IncomeTax:         brackets(0, 0.10, 8350, 0.15, 33950, 0.25, 82250, 0.28, 171550, 0.33, 371950, 0.35),
		PersonalExemption: 3650, StandardDeduction: 5700, PayrollTaxRate: 0.076,
		LandlordExpenses: "pooled", ExpenditureShare: "all_households", Households: 117.2e6, PriceYear: 2009,
	}
}

// fullSwiss is the Swiss economy with the inputs of the C baseline.
func fullSwiss() switzerland.Parameters {
	e := fullUS().Economy
	e.InterestRate, e.MortgageSpread, e.DownPayment = 0.01, 0.021, 0.25
	e.BuyingCost, e.SellingCost, e.SellingCostOn = 0, 0.025, "downsizing"
	e.CurrencyPerUnit, e.DepreciationAllowance, e.ImputedRentShare = 90000, 0.02, 0.7
	e.HousingStock, e.PopulationGrowth = 0.65, 0.008
	e.HouseSizes, e.ShelterSizes = sizes(1, 1, 5), sizes(0.25, 0.25, 5)
	e.Grid = us.Grid{AssetNodes: 403, DebtShare: 0.42, MaxDeposits: 100}
	e.Solver.StartPrice, e.Solver.StartRent = 8.088, 0.401
	return switzerland.Parameters{
		Economy: e,
		Life:    us.Life{Lifetime: 40, Ageing: "uniform"},
		Wages: []switzerland.WageGroup{
			{Wage: 4382, Moves: []float64{56.3, 19.7, 8.4, 3.9, 2.3, 1.7, 2.3, 1.2, 1.6, 2.6}},
			{Wage: 5000, Moves: []float64{19.1, 40.9, 18, 8.8, 4.2, 2.7, 1.4, 1.2, 1.2, 2.5}},
			{Wage: 5550, Moves: []float64{7.5, 17.1, 32.7, 18.3, 11.8, 5.6, 2.8, 1.1, 1.3, 1.8}},
			{Wage: 6090, Moves: []float64{4.4, 8.5, 19.1, 27.6, 20.8, 10.2, 4.8, 2, 0.6, 1.9}},
			{Wage: 6665, Moves: []float64{2.7, 4.6, 8.9, 21.6, 25.8, 18.8, 10.3, 4.5, 1.9, 0.9}},
			{Wage: 7350, Moves: []float64{2.8, 2.1, 4.7, 9.5, 19.4, 29.8, 18.7, 8, 2.6, 2.4}},
			{Wage: 8230, Moves: []float64{1.5, 2.1, 2.7, 4.4, 8.4, 19.7, 29.6, 22.5, 6.8, 2.3}},
			{Wage: 9500, Moves: []float64{1.8, 1.3, 1.2, 2.1, 3.7, 7.2, 21, 35, 20.7, 5.9}},
			{Wage: 11996, Moves: []float64{1.7, 1.3, 1.1, 2.1, 1.3, 1.5, 6.4, 21.2, 45.5, 17.8}},
			{Wage: 15000, Moves: []float64{2.7, 1.9, 3.1, 1.7, 2.2, 2.8, 2.7, 3.3, 17.7, 61.9}},
		},
		WageDispersion: 1, Households: 3.87e6, PriceYear: 2020,
		IncomeTax: brackets(14500, 0.0077, 31600, 0.0088, 41400, 0.0264, 55200, 0.0297, 72500, 0.0594,
			78100, 0.066, 103600, 0.088, 134600, 0.11, 176000, 0.132, 755200, 0.115),
		WealthTax:            brackets(77e3, 0.0005, 308e3, 0.001, 694e3, 0.0015, 1310e3, 0.002, 2235e3, 0.0025, 3158e3, 0.003),
		IncomeTaxMultipliers: switzerland.Multipliers{Cantonal: 1.54, Municipal: 1.18, Church: 0.13},
		WealthTaxMultipliers: switzerland.Multipliers{Cantonal: 1.57, Municipal: 1.04, Church: 0.04},
	}
}

// smallUS and smallSwiss are the same economies on few nodes and house sizes.
func smallUS() us.Parameters {
	p := fullUS()
	p.HouseSizes, p.ShelterSizes = []float64{1, 1.5, 2, 5}, []float64{0.5, 1, 1.5, 2, 3, 5}
	p.Grid.AssetNodes, p.Grid.MaxDeposits, p.Solver.IndifferenceBand = 80, 40, 0.01
	return p
}

func smallSwiss() switzerland.Parameters {
	p := fullSwiss()
	p.HouseSizes, p.ShelterSizes = []float64{1, 2, 3}, []float64{0.25, 0.5, 0.75, 1, 2, 3}
	p.Grid.AssetNodes, p.Solver.IndifferenceBand = 80, 0.01
	return p
}

func start(p us.Country) us.Prices {
	return us.Prices{House: p.Common().Solver.StartPrice, Rent: p.Common().Solver.StartRent}
}
