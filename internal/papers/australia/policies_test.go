package australia_test

import (
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/australiatest"
	"tenure/internal/testenv/byhand"
)

func TestEachPolicyByHand(t *testing.T) {
	type law = australia.Parameters
	cases, at := byhand.Under(t, australiatest.Paper(t)), australia.Prices{House: 3, Rent: 0.5}
	cases.Set("down_payment", 0.1, func(p law) float64 { return p.SavingsGrid(3)[p.Grid.Floor(1)] / p.Houses()[1] }, -2.7)
	cases.Set("max_debt_to_income", 4, func(p law) float64 { return p.IncomeNeeded(-2) }, 0.5)
	cases.Set("buying_cost", 0.05, func(p law) float64 { return p.MovingCost(at, 1, 2) }, 6.3-2.94)
	cases.Change(func(p *law) { p.CountStampDuty = true }, func(p law) float64 {
		totals := australia.Totals{HousingBought: 2}
		p.SetFlatPayments(at, &totals)
		return totals.NetRevenue()
	}, 0.04*6)

	const tax = 0.19*0.14 + 0.325*0.319 + 0.37*0.406
	renter := func(p law) float64 { return p.Budget(at, australia.Position{Earnings: 1, Dwelling: 0.5}).Cash }
	cases.Change(func(p *law) { p.TaxSchedule = schedule.Schedule{{Rate: 0.2}} }, renter, 0.75-0.2)
	cases.Set("tax_scale", 0.9, renter, 0.75-0.9*tax)
	cases.Set("rental_assistance", 0.02, renter, 0.77-tax)

	// The let half earns 0.25, and costs 0.048, 0.15 of depreciation, and interest on 98.2% of its value.
	const interest = 0.087 * 0.982 * 1.5
	const loss = 0.048 + 0.15 + interest - 0.25
	landlord := func(p law, depreciation float64) australia.Budget {
		return p.Budget(at, australia.Position{Earnings: 1, Saving: -2, House: 1, Depreciation: depreciation, Dwelling: 0.5})
	}
	taxable := func(p law) float64 { return landlord(p, 0.1).TaxableIncome }
	cases.Set("loss_deductibility", 0.25, taxable, 1-loss/4)
	cases.Set("loss_cap_aud", 2692.8, taxable, 0.98)
	cases.Set("max_investment_ltv", 0.5, taxable, 1-loss+interest-0.087*0.75)
	cases.Set("capital_gains_discount", 0.25, func(p law) float64 { return landlord(p, -0.1).TaxableIncome }, 1-loss+0.15+0.75*0.15)
	cases.Set("land_tax", 0.01, taxable, 1-loss-0.015)
	onLand := byhand.Given(func(p *law) { p.LandTax = 0.01 }, func(p law) float64 { return landlord(p, 0.1).LandTax })
	cases.Set("land_tax_home_exemption", 0.75, onLand, 0.015+0.25*0.015)
	paid := byhand.Given(func(p *law) { p.RentalAssistance = 0.02 }, func(p law) float64 { return landlord(p, 0.1).Benefits })
	cases.Set("transfer", 0.01, paid, 0.01)
}
