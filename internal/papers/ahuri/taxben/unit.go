// Package taxben computes the Australian income tax and benefits of a single
// person or a couple, as they were structured in June 2001, and from them the
// implicit marginal tax rate of Wood, Flatau and Watson (2002). Amounts are
// dollars a year.
package taxben

import "tenure/internal/econ/schedule"

// A Payment is the income support that a person claims.
type Payment string

// The payments. The zero Payment is no claim.
const (
	AgePension Payment = "age_pension"
	Newstart   Payment = "newstart"
	Parenting  Payment = "parenting"
)

// A Person is an adult's private income and claim.
type Person struct {
	Age      float64
	Wages    float64 // attract employers' superannuation contributions
	Other    float64 // from a business or elsewhere
	NetRent  float64 // a loss lowers taxable income, but not the means-tested one
	Interest float64 // the means test replaces it with deemed income
	Annuity  float64
	Claims   Payment
}

func (p Person) private() float64 { return p.Wages + p.Other + p.NetRent + p.Interest + p.Annuity }

// Children counts dependants by the ages that set Family Tax Benefit.
type Children struct{ Under5, From5To12, From13To15, From16To17, From18To24 int }

// Count is the number of dependants.
func (c Children) Count() int {
	return c.Under5 + c.From5To12 + c.From13To15 + c.From16To17 + c.From18To24
}

// A Unit is an income unit. Adults[1] is ignored unless it is a couple.
type Unit struct {
	Adults          [2]Person
	Couple          bool
	Children        Children
	Homeowner       bool
	FinancialAssets float64 // deemed, and counted by the asset test
	OtherAssets     float64 // counted by the asset test only; the home is exempt
}

// Size is the number of adults.
func (u Unit) Size() int {
	if u.Couple {
		return 2
	}
	return 1
}

// A System is the law at one date.
type System struct {
	Rules
	IncomeTax schedule.Schedule
	// FamilyBenefitAsThreshold replaces Parts A and B with the higher
	// tax-free threshold that the paper describes.
	FamilyBenefitAsThreshold bool
}

// An Assessment is a unit's account with the government.
type Assessment struct {
	PrivateIncome float64
	Support       float64 // pensions and allowances
	IncomeTax     float64 // after rebates, which are not refundable
	Medicare      float64
	Surcharge     float64
	FamilyBenefit float64
}

// Gross is income before tax, as a survey would report it.
func (a Assessment) Gross() float64 { return a.PrivateIncome + a.Support }

// NetTax is taxes (equation 6) less benefits.
func (a Assessment) NetTax() float64 {
	return a.IncomeTax + a.Medicare + a.Surcharge - a.FamilyBenefit - a.Support
}

// Disposable is income after taxes and benefits.
func (a Assessment) Disposable() float64 { return a.PrivateIncome - a.NetTax() }

// Assess applies the law to a unit.
func (s *System) Assess(u Unit) Assessment {
	var a Assessment
	var taxable [2]float64
	support := s.Support(u)
	for i, p := range u.Adults[:u.Size()] {
		deductions := s.DeductionRate * (p.Wages + max(p.Other, 0))
		taxable[i] = max(p.private()+support[i]-deductions, 0)
		a.PrivateIncome += p.private()
		a.Support += support[i]
		a.Surcharge += s.surcharge(p.Wages, taxable[i])
	}
	for i := range u.Size() {
		a.IncomeTax += max(s.IncomeTax.Tax(taxable[i])-s.rebates(u, i, taxable, support[i]), 0)
	}
	a.Medicare = s.medicare(u, taxable[0]+taxable[1], support[0])
	a.FamilyBenefit = s.familyBenefit(u, taxable)
	return a
}

// ImplicitRate is equation 4: the share of the change in a unit's private
// income that it loses in taxes and withdrawn benefits.
func ImplicitRate(before, after Assessment) float64 {
	return (after.NetTax() - before.NetTax()) / (after.PrivateIncome - before.PrivateIncome)
}

// excess is the part of an amount above a threshold.
func excess(amount, threshold float64) float64 { return max(amount-threshold, 0) }

// tapered is what is left of a full amount as income passes a free area.
func tapered(full, income, freeArea, taper float64) float64 {
	return max(full-taper*excess(income, freeArea), 0)
}
