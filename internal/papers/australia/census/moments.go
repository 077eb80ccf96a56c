package census

// A Moment is one row of Table 4.
type Moment struct {
	Key, Label string
	// Exactly one of these is set.
	fromSurvey  func(households sample[Household], medianIncome float64) float64
	fromReturns func(sample[Return]) float64
}

// FromReturns reports whether the moment is measured on tax returns rather than the survey.
func (m Moment) FromReturns() bool { return m.fromReturns != nil }

// MinRent is the key of the one moment that the model does not measure as the
// survey does: it has a smallest dwelling, where the survey has a low percentile.
const MinRent = "min_rent_expenditure"

const (
	lowRentPercentile = 0.15
	// The paper's minimum rent is that of a two-year period over one year's median income.
	minRentYears = 2
)

const (
	young = iota
	middleAged
	old
)

// MomentAges numbers the bands of age that the moments tell apart.
func MomentAges(age int) int {
	switch {
	case age < 35:
		return young
	case age < 65:
		return middleAged
	}
	return old
}

// Moments lists the calibration targets in the paper's order.
var Moments = []Moment{
	{Key: "ownership_rate", Label: "Home ownership rate", fromSurvey: meanOf(owns)},
	{Key: "ownership_under_35", Label: "Home ownership, under 35", fromSurvey: meanOf(func(h *Household) (float64, bool) {
		return indicator(h.Owner()), MomentAges(h.Age) == young
	})},
	{Key: "ownership_65_plus", Label: "Home ownership, 65 and over", fromSurvey: meanOf(func(h *Household) (float64, bool) {
		return indicator(h.Owner()), MomentAges(h.Age) == old
	})},
	{Key: MinRent, Label: "Minimum rent over median income", fromSurvey: func(s sample[Household], medianIncome float64) float64 {
		return minRentYears * s.quantile(lowRentPercentile, func(h *Household) (float64, bool) { return h.RentPaid, h.paysRent() }) / medianIncome
	}},
	{Key: "median_ltv", Label: "Loan-to-value of borrowers, median", fromSurvey: medianOf(func(h *Household) (float64, bool) {
		return h.LoanToValue(), h.mortgaged()
	})},
	{Key: "median_rent_to_income", Label: "Rent over income, median", fromSurvey: medianOf(rentBurden)},
	{Key: "landlord_rate", Label: "Landlord rate", fromSurvey: meanOf(lets)},
	{Key: "negatively_geared_share", Label: "Negatively geared share of landlords", fromReturns: func(s sample[Return]) float64 {
		return s.mean(geared)
	}},
	{Key: "median_investment_loan_share", Label: "Investment share of landlords' debt, median", fromSurvey: medianOf(investmentLoanShare)},
	{Key: "median_interest_expense_share", Label: "Interest share of landlords' expenses, median", fromReturns: func(s sample[Return]) float64 {
		return s.median(func(r *Return) (float64, bool) { return r.Interest / r.Expenses(), r.Expenses() > 0 })
	}},
	{Key: "median_house_value", Label: "House value over median income, median", fromSurvey: func(s sample[Household], medianIncome float64) float64 {
		return s.median(func(h *Household) (float64, bool) { return h.HomeValue + h.InvestedValue, h.Owner() }) / medianIncome
	}},
}

// Moments measures the targets, in the order of the package's Moments.
func (p Population) Moments() []float64 { return p.moments(p.households(), p.returns()) }

func (p Population) moments(households sample[Household], returns sample[Return]) []float64 {
	values := make([]float64, len(Moments))
	for i, moment := range Moments {
		if moment.FromReturns() {
			values[i] = moment.fromReturns(returns)
		} else {
			values[i] = moment.fromSurvey(households, p.MedianIncome)
		}
	}
	return values
}

func meanOf(of measure[Household]) func(sample[Household], float64) float64 {
	return func(s sample[Household], _ float64) float64 { return s.mean(of) }
}

func medianOf(of measure[Household]) func(sample[Household], float64) float64 {
	return func(s sample[Household], _ float64) float64 { return s.median(of) }
}

func owns(h *Household) (float64, bool) { return indicator(h.Owner()), true }

func lets(h *Household) (float64, bool) { return indicator(h.Landlord()), true }

func geared(r *Return) (float64, bool) { return indicator(r.Geared()), true }

func rentBurden(h *Household) (float64, bool) {
	return h.RentPaid / h.Income, h.paysRent() && h.Income > 0
}

func investmentLoanShare(h *Household) (float64, bool) {
	return h.InvestmentDebt / h.Debt(), h.Landlord() && h.Debt() > 0
}
