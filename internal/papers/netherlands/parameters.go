package netherlands

import (
	"errors"
	"fmt"
	"math"
)

// Parameters holds Table 1, the readings of the text and the grids.
type Parameters struct {
	// Demographics.
	FirstAge             int     `toml:"first_age" range:"[15,60]"`
	WorkingYears         int     `toml:"working_years" range:"[2,80]"`   // J_w
	LifetimeYears        int     `toml:"lifetime_years" range:"[3,100]"` // J
	LowEducationSharePct float64 `toml:"low_education_share_pct" range:"[0,100]"`

	// Preferences.
	DiscountFactor  float64 `toml:"discount_factor" range:"(0,1.2]"`  // β
	HousingShare    float64 `toml:"housing_share" range:"(0,1)"`      // φ
	RiskAversion    float64 `toml:"risk_aversion" range:"(1,10]"`     // θ; interpolating 1/V needs V < 0
	BequestStrength float64 `toml:"bequest_strength" range:"(0,inf)"` // ν
	BequestLuxury   float64 `toml:"bequest_luxury" range:"(0,inf)"`   // b̲

	// Nominal rates, a year.
	InterestRatePct float64 `toml:"interest_rate_pct" range:"[-5,25]"` // i
	MortgageRatePct float64 `toml:"mortgage_rate_pct" range:"[0,25]"`  // i_m
	InflationPct    float64 `toml:"inflation_pct" range:"[-5,25]"`     // π

	// Income.
	IncomePersistence     float64 `toml:"income_persistence" range:"[0,1)"`        // ρ
	IncomeShockVariance   float64 `toml:"income_shock_variance" range:"(0,1]"`     // σ²_ε
	PensionReplacementPct float64 `toml:"pension_replacement_pct" range:"(0,200]"` // w

	// Housing.
	MaintenancePct         float64 `toml:"maintenance_pct" range:"[0,25]"`           // δ
	RentalOperatingCostPct float64 `toml:"rental_operating_cost_pct" range:"[0,25]"` // ψ
	BuyerCostPct           float64 `toml:"buyer_cost_pct" range:"[0,50]"`            // κ_b
	SellerCostPct          float64 `toml:"seller_cost_pct" range:"[0,50]"`           // κ_s
	MaxLoanToValuePct      float64 `toml:"max_loan_to_value_pct" range:"[0,125]"`    // λ_h
	MaxLoanToIncome        float64 `toml:"max_loan_to_income" range:"[0,inf)"`       // λ_y
	MinHouseSize           float64 `toml:"min_house_size" range:"(0,inf)"`           // h¹
	MaxHouseSize           float64 `toml:"max_house_size" range:"(0,inf)"`           // h⁸
	SupplyElasticity       float64 `toml:"supply_elasticity" range:"[0,inf)"`        // ε_S
	FixedPrices            bool    `toml:"fixed_prices"`                             // supply meets any demand at the baseline's price

	// Suitability. At 0 the shock forces a move.
	SuitabilityShockProbabilityPct float64 `toml:"suitability_shock_probability_pct" range:"[0,100]"` // p^z
	LowSuitability                 float64 `toml:"low_suitability" range:"[0,1]"`                     // z̲

	// Taxes.
	TaxLevel              float64 `toml:"tax_level" range:"(0,inf)"`             // τ0
	TaxProgressivity      float64 `toml:"tax_progressivity" range:"(0,1]"`       // τ1
	TransferTaxRatePct    float64 `toml:"transfer_tax_rate_pct" range:"[0,50]"`  // τ_b
	PropertyTaxRatePct    float64 `toml:"property_tax_rate_pct" range:"[-1,25]"` // τ_h
	DeductibleInterestPct float64 `toml:"deductible_interest_pct" range:"[0,100]"`

	// Section 5.3: the share of the transfer tax waived for first-time buyers
	// below the age limit, on houses worth no more than the cap (0: no cap).
	FirstTimeExemptionPct float64 `toml:"first_time_exemption_pct" range:"[0,100]"`
	ExemptionAgeLimit     int     `toml:"exemption_age_limit" range:"[0,160]"`
	ExemptionPriceCap     float64 `toml:"exemption_price_cap" range:"[0,inf)"`

	// PurchaseYearDebt says whether inflation erodes a mortgage in its first
	// year as in every other, or not, as (10) is printed.
	PurchaseYearDebt string `toml:"purchase_year_debt" choices:"eroded,printed"`
	// InsolvencyCash is left to a seller whose debt exceeds house and cash together.
	InsolvencyCash float64 `toml:"insolvency_cash" range:"(0,inf)"`
	// Tolerance bounds the relative gaps in the housing market and the budget.
	Tolerance float64 `toml:"tolerance" range:"(0,0.1]"`

	Initial InitialWealth `toml:"initial"`
	Grid    Grid          `toml:"grid"`
}

// InitialWealth is F_0: a mixture of newborns with no wealth, and newborns
// whose log income and log wealth are jointly normal.
type InitialWealth struct {
	NoWealthSharePct          float64 `toml:"no_wealth_share_pct" range:"[0,100]"`
	NoWealthLogIncomeMean     float64 `toml:"no_wealth_log_income_mean" range:"[-20,20]"`
	NoWealthLogIncomeVariance float64 `toml:"no_wealth_log_income_variance" range:"(0,inf)"`
	LogIncomeMean             float64 `toml:"log_income_mean" range:"[-20,20]"`
	LogIncomeVariance         float64 `toml:"log_income_variance" range:"(0,inf)"`
	LogWealthMean             float64 `toml:"log_wealth_mean" range:"[-20,20]"`
	LogWealthVariance         float64 `toml:"log_wealth_variance" range:"(0,inf)"`
	Covariance                float64 `toml:"covariance" range:"[-20,20]"`
}

// Grid sets the numerical accuracy.
type Grid struct {
	Assets     int     `toml:"assets" range:"[5,4000]"`
	MaxAssets  float64 `toml:"max_assets" range:"(0,inf)"`
	Cash       int     `toml:"cash" range:"[5,16000]"` // where renting is compared with buying
	Loans      int     `toml:"loans" range:"[2,200]"`
	HouseSizes int     `toml:"house_sizes" range:"[2,64]"`
	Incomes    int     `toml:"incomes" range:"[2,31]"`
	// LoanNodes is "even" for the paper's loan-to-value grid, or "vintage" for
	// nodes that follow the repayment schedule, on which stayers land exactly.
	LoanNodes string `toml:"loan_nodes" choices:"even,vintage"`
	// IncomeCopies spreads each education group's income level across one step
	// in house size, so that an income node does not change house all at once.
	IncomeCopies int `toml:"income_copies" range:"[1,25]"`
}

// maxOwnerStates keeps one cohort's policies within 2 GB.
const maxOwnerStates = 500_000_000

// Validate checks the rules that span fields.
func (p Parameters) Validate() error {
	switch {
	case p.WorkingYears >= p.LifetimeYears:
		return fmt.Errorf("working_years (%d) must be less than lifetime_years (%d)", p.WorkingYears, p.LifetimeYears)
	case !(p.MinHouseSize < p.MaxHouseSize):
		return fmt.Errorf("min_house_size (%g) must be less than max_house_size (%g)", p.MinHouseSize, p.MaxHouseSize)
	case !(p.Rent(1, 1) > 0):
		return fmt.Errorf("rent would be %.3g%% of the house price: the real interest rate, maintenance_pct and rental_operating_cost_pct must sum to more than 0", 100*p.Rent(1, 1))
	case !(p.Initial.Correlation()*p.Initial.Correlation() < 1):
		return errors.New("initial.covariance implies a correlation of income and wealth outside (-1,1)")
	}
	loans := p.Grid.Loans
	if p.Grid.LoanNodes == "vintage" {
		loans += p.WorkingYears / 2
	}
	if states := 2 * int64(p.Grid.Assets*p.Grid.Incomes) * int64(p.Grid.HouseSizes*loans*p.WorkingYears); states > maxOwnerStates {
		return fmt.Errorf("grid has %d million owner states for each cohort, and the limit is %d million", states/1e6, int(maxOwnerStates/1e6))
	}
	return nil
}

// SizeRatio is how much larger a house is than one so many steps below it.
func (p Parameters) SizeRatio(steps int) float64 {
	return math.Pow(p.MaxHouseSize/p.MinHouseSize, float64(steps)/float64(p.Grid.HouseSizes-1))
}

// RetirementAge is the first age with a pension.
func (p Parameters) RetirementAge() int { return p.FirstAge + p.WorkingYears }

// LastAge is the age in whose year households die.
func (p Parameters) LastAge() int { return p.FirstAge + p.LifetimeYears - 1 }
