package netherlands

import (
	"errors"
	"fmt"
	"math"

	"tenure/internal/param"
)

// Parameters holds Table 1, the readings of the text and the grids.
type Parameters struct {
	// Profiles are consecutive ages that cover the life span. They are nil until a stage has read them.
	Profiles []Profile `toml:"-"`

	// Demographics.
	Households           float64 `toml:"households" range:"[1,inf)" default:"7900000" role:"unit" unit:"count" doc:"Households in the nation"`
	FirstAge             int     `toml:"first_age" range:"[15,60]" role:"environment" unit:"years" fixed:"true" doc:"Age at which a household starts"`
	WorkingYears         int     `toml:"working_years" range:"[2,80]" role:"environment" unit:"years" fixed:"true" doc:"Years until retirement"` // J_w
	LifetimeYears        int     `toml:"lifetime_years" range:"[3,100]" role:"preference" unit:"years" fixed:"true" doc:"Years until death"`     // J
	LowEducationSharePct float64 `toml:"low_education_share_pct" range:"[0,100]" role:"environment" unit:"percent" fixed:"true" doc:"Share of households with low education"`

	// Preferences.
	DiscountFactor  float64 `toml:"discount_factor" range:"(0,1.2]" role:"preference" unit:"factor a year" fixed:"true" doc:"Discount factor"`                  // β
	HousingShare    float64 `toml:"housing_share" range:"(0,1)" role:"preference" unit:"share" fixed:"true" doc:"Weight of housing in utility"`                 // φ
	RiskAversion    float64 `toml:"risk_aversion" range:"[1,10]" role:"preference" unit:"coefficient" fixed:"true" doc:"Relative risk aversion"`                // θ
	BequestStrength float64 `toml:"bequest_strength" range:"(0,inf)" role:"preference" unit:"weight" fixed:"true" doc:"Strength of the bequest motive"`         // ν
	BequestLuxury   float64 `toml:"bequest_luxury" range:"(0,inf)" role:"preference" unit:"money" fixed:"true" doc:"Wealth below which bequests matter little"` // b̲

	// Nominal rates, a year.
	InterestRatePct float64 `toml:"interest_rate_pct" range:"[-5,25]" role:"environment" unit:"percent/year" doc:"Nominal interest rate on savings"` // i
	MortgageRatePct float64 `toml:"mortgage_rate_pct" range:"[-5,25]" role:"environment" unit:"percent/year" doc:"Nominal mortgage rate"`            // i_m
	InflationPct    float64 `toml:"inflation_pct" range:"[-5,25]" role:"environment" unit:"percent/year" doc:"Inflation"`                            // π

	// Income.
	IncomePersistence     float64 `toml:"income_persistence" range:"[0,1)" role:"environment" unit:"autocorrelation" fixed:"true" doc:"Persistence of income shocks"`  // ρ
	IncomeShockVariance   float64 `toml:"income_shock_variance" range:"(0,1]" role:"environment" unit:"variance of logs" fixed:"true" doc:"Variance of income shocks"` // σ²_ε
	PensionReplacementPct float64 `toml:"pension_replacement_pct" range:"(0,200]" role:"environment" unit:"percent" doc:"Pension, as a share of the last income"`      // w
	IncomeShiftPct        float64 `toml:"income_shift_pct" range:"[-90,900]" default:"0" role:"environment" unit:"percent" fixed:"true" doc:"Change in every income from that of the age profiles"`

	// Housing.
	MaintenancePct         float64 `toml:"maintenance_pct" range:"[0,25]" role:"environment" unit:"percent/year" doc:"Maintenance, as a share of a house's value"`                                          // δ
	RentalOperatingCostPct float64 `toml:"rental_operating_cost_pct" range:"[0,25]" role:"environment" unit:"percent/year" doc:"Landlords' operating costs and taxes, as a share of a house's value"`       // ψ
	BuyerCostPct           float64 `toml:"buyer_cost_pct" range:"[0,50]" role:"environment" unit:"percent" doc:"Buyer's costs, apart from tax"`                                                             // κ_b
	SellerCostPct          float64 `toml:"seller_cost_pct" range:"[0,50]" role:"environment" unit:"percent" doc:"Seller's costs"`                                                                           // κ_s
	MaxLoanToValuePct      float64 `toml:"max_loan_to_value_pct" range:"[0,125]" role:"policy" unit:"percent" usual:"[60,110]" plausible:"[2,125]" doc:"Largest mortgage, as a share of the house's value"` // λ_h
	MaxLoanToIncome        float64 `toml:"max_loan_to_income" range:"[0,inf)" role:"policy" unit:"times income" usual:"[3,6]" doc:"Largest mortgage, as a multiple of income"`                              // λ_y
	MinHouseSize           float64 `toml:"min_house_size" range:"(0,inf)" role:"environment" unit:"money" fixed:"true" doc:"Smallest house that can be owned, at the baseline's price"`                     // h¹
	MaxHouseSize           float64 `toml:"max_house_size" range:"(0,inf)" role:"environment" unit:"money" fixed:"true" doc:"Largest house that can be owned, at the baseline's price"`                      // h⁸
	SupplyElasticity       float64 `toml:"supply_elasticity" range:"[0,inf)" role:"environment" unit:"elasticity" doc:"Price elasticity of housing supply"`                                                 // ε_S
	FixedPrices            bool    `toml:"fixed_prices" role:"environment" doc:"Supply meets any demand at the baseline's price"`

	// Suitability. At 0 the shock forces a move.
	SuitabilityShockProbabilityPct float64 `toml:"suitability_shock_probability_pct" range:"[0,100]" role:"environment" unit:"percent/year" doc:"Chance that a house stops suiting its owner"`                 // p^z
	LowSuitability                 float64 `toml:"low_suitability" range:"[0,1]" role:"preference" unit:"share" doc:"Value of living in an unsuitable house, against a suitable one" advice:"0 forces a move"` // z̲

	// Taxes.
	TaxLevel              float64 `toml:"tax_level" range:"(0,inf)" role:"policy" unit:"factor" usual:"[1.28,1.35]" doc:"Income tax level, where lower is more tax"`                          // τ0
	TaxProgressivity      float64 `toml:"tax_progressivity" range:"(0,1]" role:"policy" unit:"exponent" usual:"[0.85,0.862]" doc:"Income tax progressivity, where lower is more progressive"` // τ1
	TransferTaxRatePct    float64 `toml:"transfer_tax_rate_pct" range:"[0,50]" role:"policy" unit:"percent" usual:"[0,8]" doc:"Transfer tax on owner-occupiers"`                              // τ_b
	PropertyTaxRatePct    float64 `toml:"property_tax_rate_pct" range:"[-1,25]" role:"policy" unit:"percent/year" usual:"[0,0.6]" doc:"Property tax on owner-occupiers"`                      // τ_h
	DeductibleInterestPct float64 `toml:"deductible_interest_pct" range:"[0,100]" role:"policy" unit:"percent" usual:"[0,100]" doc:"Share of mortgage interest that is deductible"`

	// Taxes that the paper leaves out. Their defaults give its economy.
	MaxDeductionRatePct        float64 `toml:"max_deduction_rate_pct" range:"[0,100)" default:"0" role:"policy" unit:"percent" cap:"true" usual:"[20,45]" plausible:"[1,100]" doc:"Highest tax rate at which mortgage interest is deducted" advice:"0 for no cap"`
	ImputedRentPct             float64 `toml:"imputed_rent_pct" range:"[0,25]" default:"0" role:"policy" unit:"percent/year" usual:"[0,2.5]" doc:"Share of an owner's house value that is added to taxable income"`
	InvestorTransferTaxRatePct float64 `toml:"investor_transfer_tax_rate_pct" range:"[0,50]" default:"2" role:"policy" unit:"percent" usual:"[0,11]" plausible:"[0.15,50]" doc:"Transfer tax on landlords"`
	InvestorHoldingYears       int     `toml:"investor_holding_years" range:"[1,200]" default:"20" role:"environment" unit:"years" doc:"How long a landlord keeps a house"`

	// Section 5.3.
	FirstTimeExemptionPct float64 `toml:"first_time_exemption_pct" range:"[0,100]" role:"policy" unit:"percent" usual:"[0,100]" doc:"Share of the transfer tax waived for young first-time buyers"`
	ExemptionAgeLimit     int     `toml:"exemption_age_limit" range:"[0,160]" role:"policy" unit:"years" doc:"First age that is too old for the exemption"`
	ExemptionPriceCap     float64 `toml:"exemption_price_cap" range:"[0,inf)" role:"policy" unit:"money" cap:"true" usual:"[200,600]" plausible:"[0,10000]" doc:"Dearest house that gets the exemption" advice:"0 for no cap"`

	PurchaseYearDebt string  `toml:"purchase_year_debt" choices:"eroded,printed" role:"environment" doc:"Whether inflation erodes a mortgage in its first year too, or not, as equation 10 is printed"`
	InsolvencyCash   float64 `toml:"insolvency_cash" range:"(0,inf)" role:"environment" unit:"money" fixed:"true" doc:"What a seller keeps whose debt exceeds house and cash together"`
	Tolerance        float64 `toml:"tolerance" range:"(0,0.1]" role:"solver" unit:"share" doc:"Largest excess demand, and largest deficit as a share of revenue"`
	PathTolerance    float64 `toml:"transition_tolerance" range:"(0,0.1]" optional:"true" role:"path" unit:"share" doc:"Tolerance at each date of a transition" advice:"by default the study's transition_tolerance"`

	Initial InitialWealth `toml:"initial" role:"environment"`
	Grid    Grid          `toml:"grid" role:"grid" unit:"nodes"`
}

// InitialWealth is F_0: a mixture of newborns with no wealth, and newborns
// whose log income and log wealth are jointly normal.
type InitialWealth struct {
	NoWealthSharePct          float64 `toml:"no_wealth_share_pct" range:"[0,100]" unit:"percent" doc:"Share of new households with no wealth"`
	NoWealthLogIncomeMean     float64 `toml:"no_wealth_log_income_mean" range:"[-20,20]" unit:"log of €1,000" doc:"Mean log income of new households with no wealth"`
	NoWealthLogIncomeVariance float64 `toml:"no_wealth_log_income_variance" range:"(0,inf)" unit:"variance of logs" doc:"Variance of log income of new households with no wealth"`
	LogIncomeMean             float64 `toml:"log_income_mean" range:"[-20,20]" unit:"log of €1,000" doc:"Mean log income of new households with wealth"`
	LogIncomeVariance         float64 `toml:"log_income_variance" range:"(0,inf)" unit:"variance of logs" doc:"Variance of log income of new households with wealth"`
	LogWealthMean             float64 `toml:"log_wealth_mean" range:"[-20,20]" unit:"log of €1,000" doc:"Mean log wealth of new households with wealth"`
	LogWealthVariance         float64 `toml:"log_wealth_variance" range:"(0,inf)" unit:"variance of logs" doc:"Variance of log wealth of new households with wealth"`
	Covariance                float64 `toml:"covariance" range:"[-20,20]" unit:"covariance of logs" doc:"Covariance of new households' log income and log wealth"`
}

// Grid sets the numerical accuracy.
type Grid struct {
	Assets     int     `toml:"assets" range:"[5,4000]" doc:"Levels of savings"`
	MaxAssets  float64 `toml:"max_assets" range:"(0,inf)" unit:"money" doc:"Highest level of savings, to which more are added if households need them"`
	Cash       int     `toml:"cash" range:"[5,16000]" doc:"Levels of cash at which renting is compared with buying"`
	Loans      int     `toml:"loans" range:"[2,200]" doc:"Levels of mortgage debt"`
	HouseSizes int     `toml:"house_sizes" range:"[2,64]" doc:"Sizes of house that can be owned"`
	Incomes    int     `toml:"incomes" range:"[2,31]" doc:"Income states"`
	// LoanNodes is "even" for the paper's loan-to-value grid, or "vintage" for nodes that follow
	// the repayment schedule, on which stayers land exactly. "thinned" keeps only Loans of those.
	LoanNodes string `toml:"loan_nodes" choices:"even,vintage,thinned" doc:"Whether levels of debt are evenly spaced or follow the repayment schedule"`
	// More than one copy keeps a whole income state from changing house at once.
	IncomeCopies int `toml:"income_copies" range:"[1,25]" doc:"Copies of each education group, with incomes spread across one step in house size"`
	IncomeGroups int `toml:"income_groups" range:"[0,31]" default:"0" doc:"Income states by which new households' gains are reported, if not those solved"`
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
	case !(p.RentAt(1, 1) > 0):
		return fmt.Errorf("rent would be %.3g%% of the house price: the real interest rate, maintenance_pct, rental_operating_cost_pct and any change in investor_transfer_tax_rate_pct must add up to more than 0", 100*p.RentAt(1, 1))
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
	return p.validateProfiles()
}

// Units are thousands of euros of 2019, and years.
func (p Parameters) Units() param.Units {
	return param.Units{Symbol: "€", Code: "EUR", PerUnit: 1000, YearsPerPeriod: 1, PriceYear: "2019", Households: p.Households}
}

// PhaseInEnds implements timing.PhasedIn. An exemption that is introduced or
// withdrawn keeps one cap and age limit throughout.
func (p Parameters) PhaseInEnds(after Parameters) (from, to Parameters) {
	if p.FirstTimeExemptionPct == 0 {
		p.ExemptionPriceCap, p.ExemptionAgeLimit = after.ExemptionPriceCap, after.ExemptionAgeLimit
	} else if after.FirstTimeExemptionPct == 0 {
		after.ExemptionPriceCap, after.ExemptionAgeLimit = p.ExemptionPriceCap, p.ExemptionAgeLimit
	}
	p.FixedPrices = after.FixedPrices
	return p, after
}

// SizeRatio is how much larger a house is than one so many steps below it.
func (p Parameters) SizeRatio(steps int) float64 {
	return math.Pow(p.MaxHouseSize/p.MinHouseSize, float64(steps)/float64(p.Grid.HouseSizes-1))
}

// RetirementAge is the first age with a pension.
func (p Parameters) RetirementAge() int { return p.FirstAge + p.WorkingYears }

// LastAge is the age in whose year households die.
func (p Parameters) LastAge() int { return p.FirstAge + p.LifetimeYears - 1 }
