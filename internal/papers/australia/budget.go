package australia

import (
	"math"
	"slices"
)

// A Position is what a household brings into a period, and the dwelling it picks.
type Position struct {
	Earnings     float64 // y
	Saving       float64 // s₋₁, negative for debt
	House        float64 // h₋₁, zero for a renter
	Depreciation float64 // δ_ω, negative for a capital gain
	Dwelling     float64 // h̃
}

// Let is the housing that a landlord lets to others.
func (x Position) Let() float64 { return max(x.House-x.Dwelling, 0) }

// A Budget is a household's accounts before it consumes, saves or trades houses.
type Budget struct {
	RentalInterest  float64 // interest claimed against rent
	NetRentalIncome float64 // equation 8
	TaxableIncome   float64 // equations 9 and 10
	Tax             float64 // on income
	LandTax         float64
	Benefits        float64 // transfer and rental assistance
	Cash            float64 // equation 11: c + s + the cost of moving
}

// Budget draws up a household's accounts.
func (p *Parameters) Budget(at Prices, x Position) Budget {
	b := p.BeforeTax(at, x)
	b.Tax = p.IncomeTax(b.TaxableIncome)
	b.Cash -= b.Tax
	return b
}

// IncomeTax is T(Y).
func (p *Parameters) IncomeTax(taxable float64) float64 {
	for _, bracket := range slices.Backward(p.TaxSchedule) {
		if taxable > bracket.From {
			return p.TaxAtThreshold(bracket.From) + p.TaxScale*bracket.Rate*(taxable-bracket.From)
		}
	}
	return 0
}

// TaxAtThreshold is the tax at the start of a bracket.
func (p *Parameters) TaxAtThreshold(from float64) float64 {
	if p.TaxCut == "fixed_intercepts" {
		return p.TaxSchedule.Tax(from)
	}
	return p.TaxScale * p.TaxSchedule.Tax(from)
}

// landTax is the tax on houses of which some part is let. A landlord deducts the tax on that part from rent.
func (p *Parameters) landTax(at Prices, houses, let float64) float64 {
	return p.LandTax * at.House * (houses - p.HomeExemption*(houses-let))
}

// BeforeTax is Budget with no income tax taken from its cash.
func (p *Parameters) BeforeTax(at Prices, x Position) Budget {
	deposits, debt := max(x.Saving, 0), max(-x.Saving, 0)
	mortgageRate := p.InterestRate + p.MortgagePremium

	b := Budget{Benefits: p.Transfer}
	b.Cash = x.Earnings + (1+p.InterestRate)*deposits - (1+mortgageRate)*debt - x.Depreciation*at.House*x.House
	if x.House == 0 {
		b.Benefits += p.RentalAssistance
		b.Cash -= at.Rent * x.Dwelling
	}
	b.LandTax = p.landTax(at, x.House, x.Let())
	b.Cash += b.Benefits - b.LandTax

	if let := x.Let(); let > 0 {
		claimed := x.Depreciation
		if claimed < 0 {
			claimed *= 1 - p.CapitalGainsDiscount
		}
		b.RentalInterest = mortgageRate * min(debt, p.MaxInvestmentLTV*at.House*let)
		b.NetRentalIncome = (at.Rent-at.House*(claimed+p.LandTax))*let - b.RentalInterest - p.LandlordFixedCost
		b.Cash += at.Rent*let - p.LandlordFixedCost
	}
	b.TaxableIncome = x.Earnings + p.InterestRate*deposits + p.assessable(b.NetRentalIncome)
	return b
}

// assessable is the part of net rental income that enters taxable income.
func (p *Parameters) assessable(netRentalIncome float64) float64 {
	if netRentalIncome >= 0 {
		return netRentalIncome
	}
	deduction := -netRentalIncome * p.LossDeductibility
	if p.LossCap > 0 {
		deduction = min(deduction, p.LossCap*YearsPerPeriod/p.IncomeUnit)
	}
	return -deduction
}

// Purchase is what a house costs to buy (equation 5).
func (p *Parameters) Purchase(at Prices, house float64) float64 {
	return (1 + p.BuyingCost) * at.House * house
}

// Sale is what a house brings in.
func (p *Parameters) Sale(at Prices, house float64) float64 {
	return (1 - p.SellingCost) * at.House * house
}

// MovingCost is the net outlay on changing from one house to another.
func (p *Parameters) MovingCost(at Prices, from, to float64) float64 {
	if from == to {
		return 0
	}
	return p.Purchase(at, to) - p.Sale(at, from)
}

// IncomeNeeded is equation 7, as the least taxable income for a saving.
// Negative taxable income allows no debt, and forces no saving.
func (p *Parameters) IncomeNeeded(saving float64) float64 {
	if saving >= 0 {
		return math.Inf(-1)
	}
	return -saving / p.MaxDebtToIncome
}
