package us

import (
	"math"
	"testing"

	"tenure/internal/testenv"
)

// The expected taxes are worked out in currency from the published schedules.
func TestUSReturns(t *testing.T) {
	const dollars = 38428
	// A unit of housing costs $100,000 and rents for $8,000.
	at := Prices{100_000.0 / dollars, 8_000.0 / dollars}
	for _, c := range []struct {
		name                           string
		change                         func(*USParameters)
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
		{"no interest deduction", func(p *USParameters) { p.InterestDeductibility = 0 }, 50_000, -150_000, 2, 2, 835 + 3840 + 0.25*6700},
		{"credit in its place", func(p *USParameters) { p.InterestDeductibility, p.InterestCredit = 0, 0.1 },
			50_000, -150_000, 2, 2, 835 + 3840 + 0.25*6700 - 825},
		{"the credit is not refunded", func(p *USParameters) { p.InterestCredit = 0.5 }, 20_000, -150_000, 2, 2, 0},
		// Interest on 100,000 and 1,500 of property tax: 39,350 taxable.
		{"both caps", func(p *USParameters) { p.DeductiblePrincipalCap, p.DeductiblePropertyTaxCap = 100_000, 1_500 },
			50_000, -150_000, 2, 2, 835 + 3840 + 0.25*5400},
		{"lower rates", func(p *USParameters) { p.IncomeTaxShift = -0.01 }, 50_000, 10_000, 0, 1, 835 + 3840 + 0.25*7100 - 410.5},
		// Rent 24,000 less 14,400 of upkeep, tax and depreciation and 8,250 of interest leaves 1,350.
		// Own interest 2,750 and property tax 1,000 are less than the standard deduction: 42,000 taxable.
		{"landlord as printed", func(p *USParameters) { p.LandlordExpenses = "printed" }, 50_000, -200_000, 4, 1, 835 + 3840 + 0.25*8050},
		// Itemising the expenses forgoes it: 43,950 taxable.
		{"landlord pooled", nil, 50_000, -200_000, 4, 1, 835 + 3840 + 0.25*10_000},
		// Interest of 13,200 on let space makes a loss of 3,600; own deductions are 5,400.
		{"rental loss", nil, 50_000, -320_000, 4, 1, 835 + 3840 + 0.25*3400},
		{"loss not deductible", func(p *USParameters) { p.RentalLossDeductibility = 0 }, 50_000, -320_000, 4, 1, 835 + 3840 + 0.25*7000},
	} {
		p := fullUS()
		if c.change != nil {
			c.change(&p)
		}
		due := p.taxCode().file(p.accounts(at, c.wage/dollars, c.position/dollars, c.house, c.shelter))
		testenv.Near(t, c.name, due.Tax*dollars, c.want, 1e-6)
		testenv.Near(t, c.name+", payroll", due.Payroll*dollars, 0.076*c.wage, 1e-6)
	}
}

// The sums at each threshold are those of the official tables, which round to five centimes.
func TestSwissReturns(t *testing.T) {
	const francs = 90_000
	at := Prices{800_000.0 / francs, 36_000.0 / francs}
	for _, c := range []struct {
		name                           string
		wage, position, house, shelter float64
		want                           float64
	}{
		{"renter", 78_100, 0, 0, 0.5, 3.85 * 1428.6},
		// 4,000 of interest; wealth of 400,000.
		{"wealthy renter", 99_600, 400_000, 0, 0.5, 3.85*3111.6 + 3.65*(115.5+92)},
		// 100,000 + 25,200 imputed − 15,500 interest − 8,000 property tax = 101,700.
		{"owner", 100_000, -500_000, 1, 1, 3.85 * (1428.6 + 0.066*23_600)},
		// The let half loses 15,500: rent of 36,000 meets as much in costs, before interest.
		{"landlord", 100_000, -1_000_000, 2, 1, 3.85 * (1428.6 + 0.066*8_100)},
	} {
		p := fullSwiss()
		due := p.taxCode().file(p.accounts(at, c.wage/francs, c.position/francs, c.house, c.shelter))
		testenv.Near(t, c.name, due.Tax*francs, c.want, 0.5)
	}
}

func TestGouveiaStrauss(t *testing.T) {
	testenv.Near(t, "no income", GouveiaStrauss(0), 0, 0)
	testenv.Near(t, "a vast income", GouveiaStrauss(1e15), 0.258, 1e-6)
	// The authors write the tax itself as b·(y − (y^−p + s)^(−1/p)).
	testenv.Near(t, "$50,000", GouveiaStrauss(50_000), 0.258*(50-math.Pow(math.Pow(50, -0.768)+0.031, -1/0.768))/50, 1e-12)
}
