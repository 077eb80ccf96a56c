package us

import (
	"fmt"
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/testenv"
	"tenure/internal/testenv/byhand"
)

// A unit of housing costs $100,000 and rents for $8,000, and the wage is $50,000.
func TestEachPolicyByHand(t *testing.T) {
	const dollars = 38428
	at := Prices{100_000.0 / dollars, 8_000.0 / dollars}
	pays := func(part func(*Taxes) float64, mortgage, house, shelter float64) func(Parameters) float64 {
		return func(p Parameters) float64 {
			var f Filing
			budget := NewBudget(p)
			budget.File(&f, at, 50_000.0/dollars, -mortgage/dollars, house, shelter)
			return part(&f.Taxes) * dollars
		}
	}
	tax := func(taxable float64) float64 { return 835 + 3840 + 0.25*(taxable-33_950) }
	cases := byhand.Under(t, law2009())
	cases.Set("down_payment", 0.3, func(p Parameters) float64 { return p.Collateral(at) * dollars }, 70_000)

	// Interest of 8,250, property tax of 2,000 and an exemption of 3,650 leave 36,100.
	owner := pays((*Taxes).Assessed, 150_000, 2, 2)
	cases.Change(func(p *Parameters) { p.IncomeTax = schedule.Schedule{{Rate: 0.2}} }, owner, 7220)
	cases.Set("income_tax_shift", -0.01, owner, tax(36_100)-361)
	cases.Set("personal_exemption", 1650, owner, tax(38_100))
	cases.Set("standard_deduction", 12_000, owner, tax(34_350))
	cases.Set("interest_deductibility", 0.8, owner, tax(36_100+1650))
	cases.Set("property_tax_deductibility", 0.5, owner, tax(37_100))
	cases.Set("deductible_principal_cap", 100_000, owner, tax(36_100+2750))
	cases.Set("deductible_property_tax_cap", 1500, owner, tax(36_600))
	cases.Set("deduction_rate_cap", 0.15, owner, tax(36_100)+0.1*4550) // on what is above the standard deduction
	cases.Set("imputed_rent_share", 0.5, owner, tax(44_100))
	cases.Set("interest_credit", 0.1, owner, tax(36_100)-825)
	cases.Set("refundable_interest_credit", 1, owner, tax(36_100)-8250)
	cases.Set("owner_credit", 500, owner, tax(36_100)-500)
	inAll := pays((*Taxes).Total, 150_000, 2, 2)
	cases.Set("payroll_tax_rate", 0.1, inAll, tax(36_100)+5000+2000)
	cases.Set("property_tax_rate", 0.02, inAll, tax(34_100)+3800+4000)

	// Rent of 24,000, less 13,200 of interest and 14,400 of other costs, is a loss of 3,600. That leaves 37,350.
	landlord := pays((*Taxes).Assessed, 320_000, 4, 1)
	cases.Set("landlord_interest_deductibility", 0.5, landlord, tax(37_350+6600))
	cases.Set("depreciation_allowance", 0.01, landlord, tax(37_350+3900))
	cases.Set("rental_loss_deductibility", 0.25, landlord, tax(37_350+2700))
}

// A unit of housing costs 100. Buying costs 2% of the new house, and selling 6% of the old.
func TestTheCostsOfAMoveByHand(t *testing.T) {
	for _, c := range []struct {
		sellingCostOn       string
		before, after, want float64
	}{
		{"any_move", 2, 2, 200}, {"any_move", 2, 3, 200 - 12 - 6}, {"any_move", 2, 0, 200 - 12},
		{"downsizing", 2, 3, 200 - 6}, {"downsizing", 2, 1, 200 - 12 - 2},
	} {
		e := Economy{BuyingCost: 0.02, SellingCost: 0.06, SellingCostOn: c.sellingCostOn}
		testenv.Near(t, fmt.Sprint("the proceeds of ", c), e.Proceeds(Prices{House: 100}, c.before, c.after), c.want, 1e-12)
	}
}
