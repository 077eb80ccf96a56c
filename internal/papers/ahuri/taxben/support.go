package taxben

import (
	"fmt"
	"math"
)

// onPensionTest reports whether a claim is tested as a pension, not as an allowance.
func onPensionTest(u Unit, adult int) bool {
	claim := u.Adults[adult].Claims
	return claim == AgePension || claim == Parenting && !u.Couple
}

// Support is each adult's pension or allowance after the income and asset tests.
func (b *Benefits) Support(u Unit) (paid [2]float64) {
	var income [2]float64
	deemed := b.Deemed(u.FinancialAssets, u.Couple) / float64(u.Size())
	for i, p := range u.Adults[:u.Size()] {
		income[i] = p.Wages + max(p.Other, 0) + max(p.NetRent, 0) + p.Annuity + deemed
	}
	excessAssets := excess(u.FinancialAssets+u.OtherAssets, b.assetLimit(u))
	for i, p := range u.Adults[:u.Size()] {
		switch {
		case p.Claims == "":
		case p.Claims != AgePension && excessAssets > 0: // only the age pension tapers with assets
		case onPensionTest(u, i):
			paid[i] = b.pension(u, p.Claims, income[0]+income[1], excessAssets)
		default:
			paid[i] = b.allowance(u, i, income)
		}
	}
	return paid
}

func (b *Benefits) assetLimit(u Unit) float64 {
	switch {
	case u.Couple && u.Homeowner:
		return b.AssetLimitOwnerCouple
	case u.Couple:
		return b.AssetLimitNonownerCouple
	case u.Homeowner:
		return b.AssetLimitOwnerSingle
	}
	return b.AssetLimitNonownerSingle
}

// pension pays the lower of what the income test and the asset test allow.
func (b *Benefits) pension(u Unit, claim Payment, jointIncome, excessAssets float64) float64 {
	full, freeArea, taper := b.PensionSingle+b.SupplementSingle, b.PensionFreeAreaSingle, b.PensionTaperSingle
	switch {
	case u.Couple:
		full, freeArea, taper = b.PensionPartnered+b.SupplementPartnered, 2*b.PensionFreeAreaPartnered, b.PensionTaperPartnered
	case claim == Parenting:
		full = b.ParentingSingle
	}
	byAssets := max(full-b.PensionAssetTaper*excessAssets/float64(u.Size()), 0)
	return min(tapered(full, jointIncome, freeArea, taper), byAssets)
}

// allowance falls with a person's own income, and with a partner's once that
// would have exhausted the partner's own allowance.
func (b *Benefits) allowance(u Unit, adult int, income [2]float64) float64 {
	full, own, partners := b.NewstartSingle, income[adult], income[1-adult]
	switch {
	case u.Adults[adult].Claims == Parenting:
		full = b.ParentingPartnered
	case u.Couple:
		full = b.NewstartPartnered
	case u.Children.Count() > 0:
		full = b.NewstartSingleWithChild
	}
	if u.Couple && onPensionTest(u, 1-adult) {
		own, partners = (own+partners)/2, 0 // a pensioner's partner is tested on half their joint income
	}
	firstBand := b.NewstartSecondThreshold - b.NewstartFreeArea
	withdrawn := b.NewstartTaper1*min(excess(own, b.NewstartFreeArea), firstBand) +
		b.NewstartTaper2*(excess(own, b.NewstartSecondThreshold)+excess(partners, b.partnerFreeArea()))
	return max(full-withdrawn, 0)
}

// partnerFreeArea is the income at which a partnered allowance runs out.
func (b *Benefits) partnerFreeArea() float64 {
	inFirstBand := b.NewstartTaper1 * (b.NewstartSecondThreshold - b.NewstartFreeArea)
	switch {
	case b.NewstartPartnered < inFirstBand:
		return b.NewstartFreeArea + b.NewstartPartnered/b.NewstartTaper1
	case b.NewstartTaper2 == 0:
		return math.Inf(1)
	}
	return b.NewstartSecondThreshold + (b.NewstartPartnered-inFirstBand)/b.NewstartTaper2
}

func (b *Benefits) deemingThreshold(couple bool) float64 {
	if couple {
		return b.DeemingThresholdCouple
	}
	return b.DeemingThresholdSingle
}

// Deemed is the income that the means test imputes to financial assets.
func (b *Benefits) Deemed(assets float64, couple bool) float64 {
	threshold := b.deemingThreshold(couple)
	return b.DeemingRateLow*min(assets, threshold) + b.DeemingRateHigh*excess(assets, threshold)
}

// AssetsBehind inverts Deemed, to infer assets from reported investment income.
// Both deeming rates must be positive.
func (b *Benefits) AssetsBehind(income float64, couple bool) float64 {
	threshold := b.deemingThreshold(couple)
	return min(max(income, 0)/b.DeemingRateLow, threshold) + excess(income, b.DeemingRateLow*threshold)/b.DeemingRateHigh
}

// RecoverIncome returns the unit with each adult's Other income set so that
// private income plus support equals the reported gross income. It extends
// equation 5 to every taper and to partners. Where gross income is below the
// payment, as after part of a year on it, Other is zero.
func (b *Benefits) RecoverIncome(u Unit, gross [2]float64) (Unit, error) {
	const maxRounds, tolerance = 5000, 1e-9
	change := 0.0
	// Tapers below one make this a contraction.
	for range maxRounds {
		support := b.Support(u)
		change = 0
		for i := range u.Size() {
			p := &u.Adults[i]
			other := max(gross[i]-support[i]-(p.Wages+p.NetRent+p.Interest+p.Annuity), 0)
			change, p.Other = max(change, math.Abs(other-p.Other)), other
		}
		if change < tolerance {
			return u, nil
		}
	}
	return u, fmt.Errorf("income before benefits did not converge: residual $%.3g", change)
}
