package ahuri

import "tenure/internal/papers/ahuri/taxben"

// A Landlord is an investor with her properties and her taxes.
type Landlord struct {
	Investor
	Portfolio []*Letting
	// Assessment is with expected net rents, and before write-offs or credits.
	Assessment taxben.Assessment
	// WithoutRent is the assessment that she would have if her net rent were zero.
	WithoutRent taxben.Assessment
	TaxRate     TaxRate
}

// PerListed scales the listed properties up to the whole portfolio: the
// others are taken to be like their average.
func (l *Landlord) PerListed() float64 { return float64(l.PropertiesOwned) / float64(len(l.Portfolio)) }

// Assess recovers a landlord's private income under the benefits of the
// survey's date, and then taxes it under the law being studied.
func (e *Economy) Assess(l *Landlord) error {
	var reportedProfit, netRent, equity float64
	for _, p := range l.Portfolio {
		reportedProfit += p.ReportedProfit
		netRent += p.NetRent
		equity += max(p.Value-p.Mortgage, 0)
	}
	shares := ownership(l.Couple, l.PartnerShare)
	u := l.unit()
	u.OtherAssets = equity * l.PerListed()
	for i, claim := range l.claims(e.surveyBenefits.PensionAge) {
		u.Adults[i].Claims, u.Adults[i].NetRent = claim, shares[i]*reportedProfit
	}
	u, err := e.surveyBenefits.RecoverIncome(u, [2]float64{l.Income, l.PartnerIncome})
	if err != nil {
		return err
	}
	for i, source := range []string{l.Source, l.PartnerSource} {
		adult := &u.Adults[i]
		adult.NetRent = shares[i] * netRent
		if source == FromWages {
			adult.Wages, adult.Other = adult.Other, 0
		}
	}
	l.Assessment = e.law.Assess(u)

	sold := u
	sold.Adults[0].NetRent, sold.Adults[1].NetRent = 0, 0
	l.WithoutRent = e.law.Assess(sold)
	if e.TaxRateOn == "sale" {
		sold.OtherAssets -= equity
		e.bank(&sold, equity, shares)
	}
	l.TaxRate = e.taxRate(u, l.Assessment, sold, shares)
	return nil
}

// claims infers which payment each recipient gets, since the survey does not say.
func (v Investor) claims(pensionAge float64) [2]taxben.Payment {
	infer := func(receives bool, age float64, carer bool) taxben.Payment {
		switch {
		case !receives:
			return ""
		case age >= pensionAge:
			return taxben.AgePension
		case carer && v.Children > v.Children16To17+v.Children18To24:
			return taxben.Parenting
		}
		return taxben.Newstart
	}
	return [2]taxben.Payment{infer(v.Benefit, v.Age, !v.PartnerBenefit), infer(v.PartnerBenefit, v.PartnerAge, true)}
}
