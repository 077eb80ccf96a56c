package netherlands

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Correlation is that of log income and log wealth among newborns with wealth.
func (f InitialWealth) Correlation() float64 {
	return f.Covariance / math.Sqrt(f.LogIncomeVariance*f.LogWealthVariance)
}

// given conditions the mixture on log income lying eta above its mean. It
// returns the chance of no wealth, and the distribution of any other wealth.
func (f InitialWealth) given(eta float64) (float64, distuv.LogNormal) {
	share := f.NoWealthSharePct / 100
	logIncome := share*f.NoWealthLogIncomeMean + (1-share)*f.LogIncomeMean + eta
	without := distuv.Normal{Mu: f.NoWealthLogIncomeMean, Sigma: math.Sqrt(f.NoWealthLogIncomeVariance)}
	with := distuv.Normal{Mu: f.LogIncomeMean, Sigma: math.Sqrt(f.LogIncomeVariance)}
	logOdds := math.Log(share) + without.LogProb(logIncome) - math.Log(1-share) - with.LogProb(logIncome)
	slope := f.Covariance / f.LogIncomeVariance
	return 1 / (1 + math.Exp(-logOdds)), distuv.LogNormal{
		Mu:    f.LogWealthMean + slope*(logIncome-f.LogIncomeMean),
		Sigma: math.Sqrt(f.LogWealthVariance - slope*f.Covariance),
	}
}

// newborns spreads a unit of mass over income nodes and the first year's
// wealth nodes, keeping the mean of each cell exactly.
func (y *year) newborns() [][]float64 {
	mass := make([][]float64, len(y.incomes))
	for n, eta := range y.chain.States {
		row := make([]float64, len(y.savings))
		none, wealth := y.Initial.given(eta)
		// A lognormal weighted by its own value is again lognormal.
		weighted := distuv.LogNormal{Mu: wealth.Mu + wealth.Sigma*wealth.Sigma, Sigma: wealth.Sigma}
		some := y.chain.Stationary[n] * (1 - none)
		for i := range len(row) - 1 {
			low, high := y.savings[i], y.savings[i+1]
			within := wealth.CDF(high) - wealth.CDF(low)
			upper := (wealth.Mean()*(weighted.CDF(high)-weighted.CDF(low)) - low*within) / (high - low)
			upper = min(max(upper, 0), within)
			row[i] += some * (within - upper)
			row[i+1] += some * upper
		}
		row[0] += y.chain.Stationary[n] * none
		row[len(row)-1] += some * wealth.Survival(y.savings[len(row)-1])
		mass[n] = row
	}
	return mass
}
