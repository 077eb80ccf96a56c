package us

import (
	"math"
	"math/rand/v2"
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/testenv"
)

func law2009() Parameters {
	return Parameters{
		Economy: Economy{
			InterestRate: 0.04, MortgageSpread: 0.015, DownPayment: 0.2, MaintenanceRate: 0.015, CurrencyPerUnit: 38428, PropertyTaxRate: 0.01,
			InterestDeductibility: 1, LandlordInterestDeductibility: 1, PropertyTaxDeductibility: 1, DepreciationAllowance: 0.023, RentalLossDeductibility: 1,
		},
		IncomeTax:         schedule.Schedule{{From: 0, Rate: 0.10}, {From: 8350, Rate: 0.15}, {From: 33950, Rate: 0.25}, {From: 82250, Rate: 0.28}},
		PersonalExemption: 3650, StandardDeduction: 5700, PayrollTaxRate: 0.076, LandlordExpenses: "pooled",
	}
}

// The expected taxes are worked out in currency from the published schedules.
func TestUSReturns(t *testing.T) {
	const dollars = 38428
	// A unit of housing costs $100,000 and rents for $8,000.
	at := Prices{100_000.0 / dollars, 8_000.0 / dollars}
	for _, c := range []struct {
		name                           string
		change                         func(*Parameters)
		wage, position, house, shelter float64
		want                           float64
	}{
		// 50,000 + 400 interest − 3,650 − 5,700 = 41,050 taxable.
		{"renter", nil, 50_000, 10_000, 0, 1, 835 + 3840 + 0.25*7100},
		{"income below the allowances", nil, 9_000, 0, 0, 1, 0},
		// Property tax of 2,000 is less than the standard deduction: 40,650 taxable.
		{"outright owner", nil, 50_000, 0, 2, 2, 835 + 3840 + 0.25*6700},
		// Interest 8,250 and property tax 2,000: 36,100 taxable.
		{"itemiser", nil, 50_000, -150_000, 2, 2, 835 + 3840 + 0.25*2150},
		{"no interest deduction", func(p *Parameters) { p.InterestDeductibility = 0 }, 50_000, -150_000, 2, 2, 835 + 3840 + 0.25*6700},
		{"credit in its place", func(p *Parameters) { p.InterestDeductibility, p.InterestCredit = 0, 0.1 },
			50_000, -150_000, 2, 2, 835 + 3840 + 0.25*6700 - 825},
		{"the credit is not refunded", func(p *Parameters) { p.InterestCredit = 0.5 }, 20_000, -150_000, 2, 2, 0},
		{"a refundable credit is", func(p *Parameters) { p.RefundableInterestCredit = 0.5 }, 20_000, -150_000, 2, 2, 610 - 4125},
		{"a flat credit", func(p *Parameters) { p.OwnerCredit = 500 }, 9_000, 0, 1, 1, -500},
		{"none for a renter", func(p *Parameters) { p.OwnerCredit = 500 }, 9_000, 0, 0, 1, 0},
		// Interest takes deductions 4,550 above the standard one, and that saves 15% in place of 25%.
		{"capped rate", func(p *Parameters) { p.DeductionRateCap = 0.15 }, 50_000, -150_000, 2, 2, 835 + 3840 + 0.25*6700 - 0.15*4550},
		{"a cap above the bracket", func(p *Parameters) { p.DeductionRateCap = 0.28 }, 50_000, -150_000, 2, 2, 835 + 3840 + 0.25*2150},
		// Interest on 100,000 and 1,500 of property tax: 39,350 taxable.
		{"both caps", func(p *Parameters) { p.DeductiblePrincipalCap, p.DeductiblePropertyTaxCap = 100_000, 1_500 },
			50_000, -150_000, 2, 2, 835 + 3840 + 0.25*5400},
		{"lower rates", func(p *Parameters) { p.IncomeTaxShift = -0.01 }, 50_000, 10_000, 0, 1, 835 + 3840 + 0.25*7100 - 410.5},
		// Rent 24,000 less 14,400 of upkeep, tax and depreciation and 8,250 of interest leaves 1,350.
		// Own interest 2,750 and property tax 1,000 are less than the standard deduction: 42,000 taxable.
		{"landlord as printed", func(p *Parameters) { p.LandlordExpenses = "printed" }, 50_000, -200_000, 4, 1, 835 + 3840 + 0.25*8050},
		// Itemising the expenses forgoes it: 43,950 taxable.
		{"landlord pooled", nil, 50_000, -200_000, 4, 1, 835 + 3840 + 0.25*10_000},
		// Interest of 13,200 on let space makes a loss of 3,600; own deductions are 5,400.
		{"rental loss", nil, 50_000, -320_000, 4, 1, 835 + 3840 + 0.25*3400},
		{"loss not deductible", func(p *Parameters) { p.RentalLossDeductibility = 0 }, 50_000, -320_000, 4, 1, 835 + 3840 + 0.25*7000},
		// All 200,000 is on the let property, whose loss is 1,400; 1,000 of property tax is itemised with it.
		{"debt on let property first", func(p *Parameters) { p.DebtSplit, p.InterestDeductibility = "let_first", 0 }, 50_000, -200_000, 4, 1, 835 + 3840 + 0.25*10_000},
	} {
		p := law2009()
		if c.change != nil {
			c.change(&p)
		}
		budget := NewBudget(p)
		var due Filing
		budget.File(&due, at, c.wage/dollars, c.position/dollars, c.house, c.shelter)
		testenv.Near(t, c.name, due.Assessed()*dollars, c.want, 1e-6)
		testenv.Near(t, c.name+", payroll", due.Taxes[PayrollTax]*dollars, 0.076*c.wage, 1e-6)
	}
}

func TestNoSplitOfDebtBeatsTheCheapest(t *testing.T) {
	random, at := rand.New(rand.NewPCG(5, 6)), Prices{3, 0.24}
	oneOf := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	for range 2000 {
		p := law2009()
		p.DebtSplit, p.LandlordExpenses = "cheapest", []string{"pooled", "printed"}[random.IntN(2)]
		p.InterestDeductibility, p.LandlordInterestDeductibility, p.RentalLossDeductibility = oneOf(0, 0.5, 1), oneOf(0, 0.7, 1), oneOf(0, 0.3, 1)
		p.DeductiblePrincipalCap, p.StandardDeduction = oneOf(0, 60_000), oneOf(0, 5700)
		b, wage, shelter, let := NewBudget(p), 0.5+2*random.Float64(), oneOf(1, 2), oneOf(1, 3)
		mortgage := random.Float64() * 2.4 * (shelter + let)
		var cheapest Filing
		b.File(&cheapest, at, wage, -mortgage, shelter+let, shelter)
		least, most, lowest := max(mortgage-2.4*let, 0), min(mortgage, 2.4*shelter), math.Inf(1)
		for step := range 201 {
			loan := least + (most-least)*float64(step)/200
			var f Filing
			b.account(&f.Accounts, at, wage, -mortgage, shelter+let, shelter, loan)
			b.Code.Assess(&f)
			lowest = min(lowest, f.Taxes[IncomeTax])
		}
		if cheapest.Taxes[IncomeTax] > lowest+1e-9 || cheapest.Taxes[IncomeTax] < lowest-1e-3 {
			t.Fatalf("the cheapest split costs %g, and the best of many %g, under %+v", cheapest.Taxes[IncomeTax], lowest, p)
		}
	}
}

func TestGouveiaStrauss(t *testing.T) {
	testenv.Near(t, "no income", GouveiaStrauss(0), 0, 0)
	testenv.Near(t, "a vast income", GouveiaStrauss(1e15), 0.258, 1e-6)
	// The authors write the tax itself as b·(y − (y^−p + s)^(−1/p)).
	testenv.Near(t, "$50,000", GouveiaStrauss(50_000), 0.258*(50-math.Pow(math.Pow(50, -0.768)+0.031, -1/0.768))/50, 1e-12)
}
