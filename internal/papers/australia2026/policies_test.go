package australia2026

import (
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/australia"
	"tenure/internal/testenv/byhand"
)

// Amounts are for a period of two years.
func TestEachPolicyByHand(t *testing.T) {
	law := plain()
	law.GrantAgeLimit, law.PensionAge = 36, 66
	cases, who := byhand.Under(t, law), &Earner{Age: 30, Earnings: 200_000}
	cases.Set("extra_housing", 5, func(p Parameters) float64 { return p.Supply(1, &Parameters{}, 200, 1) }, 210)
	limit := func(p Parameters) float64 { return p.At(prices).DebtLimit(who, 1_000_000) }
	cases.Set("down_payment", 5, limit, 950_000)
	cases.Set("max_debt_to_income", 6, limit, 600_000)
	cases.Set("investor_max_ltv", 50, func(p Parameters) float64 { return p.At(prices).MayLet(landlord(775_000, 0), 100_000) }, 0.25)

	cash := func(h Holding) func(Parameters) float64 {
		return func(p Parameters) float64 {
			period := p.At(prices)
			b := period.Budget(h)
			onIncome, _ := period.Taxes(who, &b.Taxable)
			return b.Cash - onIncome
		}
	}
	// A year's tax on $100,000 is $21,888. The renter pays $16,000, and the owner has $500,000 less $20,000 of upkeep.
	renter, owner := cash(Holding{}), cash(Holding{House: 500_000, Dwelling: 500_000})
	cases.Change(func(p *Parameters) { p.TaxSchedule = schedule.Schedule{{From: 20_000, Rate: 0.25}} }, renter, -16_000-40_000)
	cases.Set("tax_scale", 50, renter, -16_000-21_888)
	cases.Set("rental_assistance", 1000, renter, -14_000-43_776)
	cases.Set("transfer", 500, byhand.Given(func(p *Parameters) { p.RentalAssistance = 1000 }, owner), 481_000-43_776)
	cases.Set("land_tax", 1, owner, 470_000-43_776)

	rentalLossesByHand(cases)
	gainsByHand(cases)
	buyingByHand(cases)
}

// The landlord loses $44,000, and a fifth of let housing is new.
func rentalLossesByHand(cases *byhand.Cases[Parameters]) {
	taxable := func(p Parameters) float64 { return p.At(prices).Budget(landlord(400_000, 0)).Income }
	carried := func(p Parameters) float64 { return p.At(prices).Budget(landlord(400_000, 0)).NextLoss }
	capped := func(p *Parameters) { p.LossCap = 5000 }
	cases.Set("loss_deductibility", 25, taxable, -11_000)
	cases.Set("loss_cap_aud", 5000, carried, 34_000)
	cases.Set("new_dwelling_exemption", 50, byhand.Given(capped, taxable), -(0.9*10_000 + 0.1*44_000))
	cases.Change(func(p *Parameters) { p.CarryLosses = false }, byhand.Given(capped, carried), 0)
}

// With inflation of 25% a year, what is sold for $1 million cost $640,000 a period before.
func gainsByHand(cases *byhand.Cases[Parameters]) {
	tax := func(who Earner) func(Parameters) float64 {
		return func(p Parameters) float64 {
			p.Inflation, p.TaxSchedule = 25, schedule.Schedule{{Rate: 0.2}}
			period := p.At(prices)
			b := period.Budget(landlord(0, 0))
			_, onGains := period.Taxes(&who, &b.Taxable)
			return onGains
		}
	}
	cases.Set("gains_discount", 25, tax(Earner{}), 0.2*270_000)
	cases.Set("gains_indexation", 40, tax(Earner{}), 0.2*(1_000_000-640_000*1.21)/2)
	cases.Set("minimum_gains_tax", 30, tax(Earner{}), 0.3*180_000)
	exempt := byhand.Given(func(p *Parameters) { p.NewExemption = 100 }, tax(Earner{}))
	cases.Set("new_dwelling_discount", 75, exempt, 0.2*(0.8*180_000+0.2*90_000))
	cases.Set("pension_age", 67, func(p Parameters) float64 {
		p.MinimumGainsTax, p.Life = 30, australia.LifeCycle{{Age: 66}}
		return tax(p.Earner(&Earnings{Profile: []float64{100_000}, Levels: []float64{1}}, 0, 0))(p)
	}, 0.3*180_000)
}

// A renter of 35 buys for $800,000.
func buyingByHand(cases *byhand.Cases[Parameters]) {
	raised := func(p Parameters) float64 {
		var totals Totals
		p.At(prices).CountChoice(&totals, 1, &Earner{Age: 35}, Choice{Rented: 200_000, House: 800_000, Bought: true})
		return totals.Accounts().Sum()
	}
	withDuty := byhand.Given(func(p *Parameters) { p.StampDuty = 4 }, raised)
	cases.Set("stamp_duty", 4, func(p Parameters) float64 { return p.At(prices).PurchaseCost(800_000) }, 832_000)
	cases.Set("first_home_grant", 10_000, withDuty, 22_000)
	cases.Set("first_home_duty_relief", 25, withDuty, 24_000)
	cases.Set("first_home_duty_relief_cap", 600_000, byhand.Given(func(p *Parameters) { p.DutyRelief = 100 }, withDuty), 8000)
	cases.Set("grant_age_limit", 35, byhand.Given(func(p *Parameters) { p.FirstHomeGrant = 10_000 }, raised), 0)
}
