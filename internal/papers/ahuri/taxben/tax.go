package taxben

// pensioner reports whether a person gets the pensioner rebate, or the rebate
// for low-income aged persons, which mirrors it.
func (s *System) pensioner(u Unit, adult int, support float64) bool {
	p := u.Adults[adult]
	return p.Age >= s.PensionAge || support > 0 && onPensionTest(u, adult)
}

func (s *System) rebates(u Unit, adult int, taxable [2]float64, support float64) float64 {
	own, partners := taxable[adult], taxable[1-adult]
	total := tapered(s.LowIncomeRebate, own, s.LowIncomeRebateThreshold, s.LowIncomeRebateTaper)
	total += s.AnnuityRebateRate * u.Adults[adult].Annuity
	if s.pensioner(u, adult, support) {
		full, threshold := s.PensionerRebateSingle, s.PensionerRebateThresholdSingle
		if u.Couple {
			full, threshold = s.PensionerRebatePartnered, s.PensionerRebateThresholdPartnered
		}
		total += tapered(full, own, threshold, s.PensionerRebateTaper)
	}
	// Family Tax Benefit replaced the rebates for sole parents and for spouses with children.
	claimant := own > partners || own == partners && adult == 0
	if u.Couple && u.Children.Count() == 0 && claimant {
		total += tapered(s.SpouseRebate, partners, s.SpouseRebateFreeArea, s.SpouseRebateTaper)
	}
	return total
}

// medicare shades in from a threshold until it meets the flat rate. Couples
// and sole parents are assessed on family income.
func (s *System) medicare(u Unit, income, support float64) float64 {
	threshold := s.MedicareThresholdSingle
	switch children := u.Children.Count(); {
	case u.Couple || children > 0:
		threshold = s.MedicareThresholdFamily + s.MedicareThresholdPerChild*float64(children)
	case s.pensioner(u, 0, support):
		threshold = max(threshold, s.MedicareThresholdPensioner)
	}
	return min(s.MedicareRate*income, s.MedicareShadeIn*excess(income, threshold))
}

// surcharge taxes the employer's superannuation contribution, at a rate that
// rises in a line between two thresholds.
func (s *System) surcharge(wages, taxable float64) float64 {
	contribution := s.SuperContributionRate * wages
	over := excess(taxable+contribution, s.SurchargeLowerThreshold)
	if over == 0 {
		return 0
	}
	return s.SurchargeRate * min(over/(s.SurchargeUpperThreshold-s.SurchargeLowerThreshold), 1) * contribution
}

func (s *System) familyBenefit(u Unit, taxable [2]float64) float64 {
	children, family := u.Children, taxable[0]+taxable[1]
	switch {
	case children.Count() == 0:
		return 0
	case s.FamilyBenefitAsThreshold:
		return s.thresholdBenefit(children, family)
	}
	return s.partA(children, family) + s.partB(children, min(taxable[0], taxable[1]))
}

// partA falls from its maximum to a base rate, and later to nothing.
func (s *System) partA(c Children, family float64) float64 {
	full := s.PartAMaxUnder13*float64(c.Under5+c.From5To12) + s.PartAMax13To15*float64(c.From13To15) +
		s.PartAMax16To17*float64(c.From16To17) + s.PartAMax18To24*float64(c.From18To24)
	base := s.PartABaseUnder18*float64(c.Count()-c.From18To24) + s.PartABase18To24*float64(c.From18To24)
	higherFreeArea := s.PartAHigherFreeArea + s.PartAHigherFreeAreaPerChild*float64(c.Count()-1)
	return max(tapered(full, family, s.PartALowerFreeArea, s.PartATaper1), tapered(base, family, higherFreeArea, s.PartATaper2))
}

// partB is tested on the second earner only, so a sole parent gets it in full.
func (s *System) partB(c Children, secondIncome float64) float64 {
	full := s.PartBYoungest5Plus
	switch {
	case c.Under5 > 0:
		full = s.PartBYoungestUnder5
	case c.Count() == c.From18To24:
		return 0
	}
	return tapered(full, secondIncome, s.PartBFreeArea, s.PartBTaper)
}

// thresholdBenefit is the refundable worth of a higher tax-free threshold.
func (s *System) thresholdBenefit(c Children, family float64) float64 {
	if family > s.ThresholdIncomeLimit+s.ThresholdIncomeLimitPerChild*float64(c.Count()) {
		return 0
	}
	for _, bracket := range s.IncomeTax {
		if bracket.Rate > 0 {
			return bracket.Rate * s.ThresholdIncrease
		}
	}
	return 0
}
