package survey

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Nation is what the survey says of the parameters that are set rather than fitted. What it cannot say is NaN.
type Nation struct {
	Households float64
	// LowIncome is the fifth percentile of income, over the median.
	LowIncome float64
	// The log odds of being a couple are MarriedIntercept + MarriedSlope × log(income / median).
	MarriedIntercept, MarriedSlope float64
}

// Describe does not depend on the order of the rows.
func Describe(rows []Row, medianIncome float64) Nation {
	rows = slices.SortedFunc(slices.Values(rows), func(a, b Row) int {
		return cmp.Or(cmp.Compare(a.Income, b.Income), cmp.Compare(a.Weight, b.Weight), cmp.Compare(a.Marriage, b.Marriage))
	})
	var n Nation
	var incomes, weights []float64
	for _, r := range rows {
		incomes, weights = append(incomes, r.Income), append(weights, r.Weight)
		n.Households += r.Weight
	}
	if n.Households > mostFamilies {
		n.Households /= imputations // each imputation has its family's whole weight
	}
	if n.Households < fewestFamilies || n.Households > mostFamilies {
		n.Households = math.NaN()
	}
	n.LowIncome = stat.Quantile(0.05, stat.Empirical, incomes, weights) / medianIncome
	n.MarriedIntercept, n.MarriedSlope = marriageLogit(rows, medianIncome)
	return n
}

// marriageLogit is a weighted logit by Newton's method, over the families whose income is not extreme:
// between $10,000 and $500,000 in the survey of 2019, and the same multiples of the median in others.
func marriageLogit(rows []Row, medianIncome float64) (intercept, slope float64) {
	const (
		mostSteps       = 50
		lowest, highest = 10_000 / 59_051.0, 500_000 / 59_051.0
	)
	for range mostSteps {
		var score, scoreX, information, informationX, informationXX float64
		for _, r := range rows {
			if r.Marriage == 0 || r.Income <= lowest*medianIncome || r.Income >= highest*medianIncome {
				continue
			}
			x := math.Log(r.Income / medianIncome)
			chance := 1 / (1 + math.Exp(-intercept-slope*x))
			surprise, variance := r.Weight*(indicator(r.Marriage == 1)-chance), r.Weight*chance*(1-chance)
			score += surprise
			scoreX += surprise * x
			information += variance
			informationX += variance * x
			informationXX += variance * x * x
		}
		determinant := information*informationXX - informationX*informationX
		interceptStep := (informationXX*score - informationX*scoreX) / determinant
		slopeStep := (information*scoreX - informationX*score) / determinant
		intercept, slope = intercept+interceptStep, slope+slopeStep
		if math.Hypot(interceptStep, slopeStep) < 1e-10 {
			return intercept, slope
		}
	}
	return math.NaN(), math.NaN()
}
