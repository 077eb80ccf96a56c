package census

import (
	"math"

	"tenure/internal/econ/stats"
)

// Accounts are the mean yearly amounts on a group of returns: a column of Table 1.
type Accounts struct {
	Rent, Expenses, Interest, CapitalWorks, Other float64
}

// Accounts averages over all landlords, or over the negatively geared alone.
func (p Population) Accounts(gearedOnly bool) Accounts {
	returns := p.returns()
	mean := func(amount func(*Return) float64) float64 {
		return returns.mean(func(r *Return) (float64, bool) { return amount(r), !gearedOnly || r.Geared() })
	}
	return Accounts{
		Rent:         mean(func(r *Return) float64 { return r.Rent }),
		Expenses:     mean((*Return).Expenses),
		Interest:     mean(func(r *Return) float64 { return r.Interest }),
		CapitalWorks: mean(func(r *Return) float64 { return r.CapitalWorks }),
		Other:        mean(func(r *Return) float64 { return r.Other }),
	}
}

// DepreciationRates returns the mean and standard deviation of landlords' costs
// other than interest, over a house value imputed from rent at a yearly yield (§3.2).
func (p Population) DepreciationRates(rentalYield float64) (mean, sd float64) {
	if len(p.Returns) < p.MinCellSize {
		return math.NaN(), math.NaN()
	}
	rates := each(p.Returns, func(r *Return) float64 { return (r.CapitalWorks + r.Other) / (r.Rent / rentalYield) })
	weights := p.returns().weights
	return stats.Mean(rates, weights), stats.SD(rates, weights)
}

// Tenures returns the shares of households that own outright, own with a mortgage on the home, and rent.
func (p Population) Tenures() (outright, mortgaged, renting float64) {
	households := p.households()
	share := func(of func(*Household) bool) float64 {
		return households.mean(func(h *Household) (float64, bool) { return indicator(of(h)), true })
	}
	return share(func(h *Household) bool { return h.Owner() && h.HomeDebt == 0 }),
		share(func(h *Household) bool { return h.Owner() && h.HomeDebt > 0 }),
		share(func(h *Household) bool { return !h.Owner() })
}

// LandlordsOwing returns the share of landlords who have just the given kinds of debt.
func (p Population) LandlordsOwing(onHome, onInvestment bool) float64 {
	return p.households().mean(func(h *Household) (float64, bool) {
		return indicator(h.HomeDebt > 0 == onHome && h.InvestmentDebt > 0 == onInvestment), h.Landlord()
	})
}

// LoanShareHistogram spreads indebted landlords over equal bins of the
// investment share of their debt, from 0 to 1: the right panel of Figure 2.
func (p Population) LoanShareHistogram(bins int) []float64 {
	households, shares := p.households(), make([]float64, bins)
	for bin := range shares {
		shares[bin] = households.mean(func(h *Household) (float64, bool) {
			share, counts := investmentLoanShare(h)
			return indicator(counts && min(int(share*float64(bins)), bins-1) == bin), counts
		})
	}
	HideLoneGap(shares)
	return shares
}

// MeasuredMedianIncome is the households' own median yearly income.
func (p Population) MeasuredMedianIncome() float64 {
	return p.households().median(func(h *Household) (float64, bool) { return h.Income, true })
}

// GearedShare is the share of landlords who make a rental loss.
func (p Population) GearedShare() float64 { return p.returns().mean(geared) }
