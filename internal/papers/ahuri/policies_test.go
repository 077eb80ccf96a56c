package ahuri_test

import (
	"math"
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/ahuri"
	"tenure/internal/testenv/byhand"
)

// The landlord has one child, earns $40,000 and pays 31.5% at the margin. Her first property is worth $200,000, of which the
// building is $80,000, and rents for $250 a week. Her second is worth a tenth of that, and gets no write-off.
func TestEachPolicyByHand(t *testing.T) {
	type law = ahuri.Parameters
	p, data := oneLandlord(t, 40000, 200000, 20000)
	p.Policy, p.Budget.BondRate, p.HoldingYears = ahuri.Policy{}, 0.05, 10
	data.Properties[1].Eligible, data.Investors[0].Children = false, 1
	of := func(amount func(*ahuri.Economy) float64) func(law) float64 {
		return func(p law) float64 { return amount(build(t, p, data)) }
	}
	cases := byhand.Under(t, p)

	cases.Elsewhere("tax_transfer_change") // package taxben has a case for each rule
	cases.Set("tax_transfer_change.medicare_rate", 0.01, of(func(e *ahuri.Economy) float64 { return e.Landlords[0].WithoutRent.Medicare }), 1000)
	incomeTax := of(func(e *ahuri.Economy) float64 { return e.Landlords[0].WithoutRent.IncomeTax })
	cases.Change(func(p *law) { p.IncomeTax = schedule.Schedule{{Rate: 0.2}} }, incomeTax, 8000)
	benefit := of(func(e *ahuri.Economy) float64 { return e.Landlords[0].WithoutRent.FamilyBenefit })
	cases.Change(func(p *law) { p.FamilyBenefit = "parts_a_and_b" }, benefit, (37.38+69.58)*26)
	cases.Change(func(p *law) { p.LawDate = "2001-03-19" }, func(p law) float64 {
		poor := data
		poor.Investors = []ahuri.Investor{data.Investors[0]}
		poor.Investors[0].Age, poor.Investors[0].Benefit, poor.Investors[0].Income = 70, true, 0
		p.TaxTransferChange.AssetLimitOwnerSingle = 1e6
		return build(t, p, poor).Landlords[0].WithoutRent.Support
	}, 9851.4+395.2)

	duty := of(func(e *ahuri.Economy) float64 { return 200000 * e.Lettings[0].StampDutyRate })
	cases.Change(func(p *law) { p.StampDuty = schedule.Schedule{{Rate: 0.05}} }, duty, 10000)
	cases.Set("stamp_duty_scale", 0.5, duty, 5490/2)
	// The two have $132,000 of land, on which the state takes 0.6% above $50,000.
	onLand := of(func(e *ahuri.Economy) float64 { return e.Lettings[0].LandTax + e.Lettings[1].LandTax })
	cases.Change(func(p *law) { p.LandTax = schedule.Schedule{{From: 100000, Rate: 0.01}} }, onLand, 320)
	cases.Set("land_tax_scale", 2, onLand, 2*492)

	cost := of(func(e *ahuri.Economy) float64 { return e.FullCost(e.Policy).Sample })
	writeoff, discount := byhand.Given(func(p *law) { p.Policy.WriteoffRate = 0.04 }, cost), math.Pow(1.05, -10)
	cases.Set("policy.writeoff_rate", 0.04, cost, 0.315*3200)
	cases.Change(func(p *law) { p.Policy.Recaptured = true }, writeoff, 1008*(1-0.5*discount))
	cases.Set("taxable_gain_share", 0.75, byhand.Given(func(p *law) { p.Policy.Recaptured = true }, writeoff), 1008*(1-0.75*discount))
	credit := byhand.Given(func(p *law) { p.Policy.CreditRate = 0.04 }, cost)
	cases.Set("policy.credit_rate", 0.04, cost, 3200)
	cases.Set("policy.credit_rent_limit", 249, credit, 0)
	cases.Change(func(p *law) { p.Policy.CreditAnyBuilding = true }, credit, 3520)
}
