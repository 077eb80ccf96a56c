package ustoday_test

import (
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/us"
	"tenure/internal/papers/ustoday"
	"tenure/internal/testenv/byhand"
)

// Half of households file singly at a flat 20%, and half jointly at 10%. They earn $600,000, and
// deduct $30,000 of their $40,000 of interest and $11,900 of their $12,500 of property tax, which leaves $558,100.
func TestEachPolicyByHand(t *testing.T) {
	law := filing(lawOf(t, 2026), "single")
	law.JointIntercept, law.IncomeTax, law.JointIncomeTax = 0, schedule.Schedule{{Rate: 0.2}}, schedule.Schedule{{Rate: 0.1}}
	pays := func(part func(*us.Taxes) float64) func(ustoday.Parameters) float64 {
		return func(p ustoday.Parameters) float64 {
			var f us.Filing
			unit, budget := p.LawDollarsPerUnit(), us.NewBudget(p)
			budget.File(&f, us.Prices{House: 1_250_000 / unit, Rent: 1}, 600_000/unit, -1_000_000/unit, 1, 1)
			return part(&f.Taxes) * unit
		}
	}
	cases, tax := byhand.Under(t, law), pays((*us.Taxes).Assessed)
	cases.Elsewhere(byhand.Keys[us.Economy]()...)
	cases.Change(func(p *ustoday.Parameters) { p.IncomeTax = schedule.Schedule{{Rate: 0.3}} }, tax, 0.2*558_100)
	cases.Change(func(p *ustoday.Parameters) { p.JointIncomeTax = schedule.Schedule{{Rate: 0.3}} }, tax, 0.25*558_100)
	cases.Set("standard_deduction", 50_000, tax, 0.1*550_000+0.05*558_100)
	cases.Set("joint_standard_deduction", 50_000, tax, 0.1*558_100+0.05*550_000)
	cases.Set("personal_exemption", 1000, tax, 0.1*557_100+0.05*556_100)
	cases.Set("salt_cap", 40_000, tax, 0.15*558_500)
	cases.Set("salt_phaseout_start", 504_000, tax, 0.15*558_400)
	cases.Set("salt_phaseout_rate", 0.31, tax, 0.15*559_050)
	cases.Set("salt_floor", 12_000, tax, 0.15*558_000)
	cases.Set("interest_credit", 0.1, tax, 0.15*558_100-4000)
	cases.Set("refundable_interest_credit", 0.1, tax, 0.15*558_100-4000)
	cases.Set("owner_credit", 700, tax, 0.15*558_100-700)
	// Singles lose 5 points on the $25,800 by which interest takes them past the standard deduction. Couples save less anyway.
	cases.Set("deduction_rate_cap", 0.15, tax, 0.15*558_100+0.5*0.05*(41_900-16_100))
	// A couple now owes only $5,581, and gets no more than that back.
	lightlyTaxed := byhand.Given(func(p *ustoday.Parameters) { p.JointIncomeTax = schedule.Schedule{{Rate: 0.01}} }, tax)
	cases.Set("interest_credit", 0.5, lightlyTaxed, 0.5*(0.2*558_100-20_000))
	cases.Set("payroll_tax_rate", 0.1, pays((*us.Taxes).Total), 0.15*558_100+60_000+12_500)
}
