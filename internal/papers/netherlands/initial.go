package netherlands

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Correlation is that of log income and log wealth among newborns with wealth.
func (f InitialWealth) Correlation() float64 {
	return f.Covariance / math.Sqrt(f.LogIncomeVariance*f.LogWealthVariance)
}

// Given conditions the mixture on log income lying eta above its mean. It
// returns the chance of no wealth, and the distribution of any other wealth.
func (f InitialWealth) Given(eta float64) (float64, distuv.LogNormal) {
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
