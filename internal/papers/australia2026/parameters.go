package australia2026

import (
	"fmt"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/australia"
	"tenure/internal/param"
)

// Years is the length of a period.
const Years = australia.YearsPerPeriod

// Parameters holds everything a user may set, in dollars and in per cent.
type Parameters struct {
	DiscountRate     float64 `toml:"discount_rate" range:"[-10,30]" role:"preference" unit:"percent/year" doc:"Rate at which households discount utility, with the effect of growth included"`
	RiskAversion     float64 `toml:"risk_aversion" range:"[1,8]" role:"preference" unit:"coefficient" doc:"Relative risk aversion" advice:"1 is log utility"`
	HousingShare     float64 `toml:"housing_share" range:"[5,60]" role:"preference" unit:"percent" doc:"Share of spending that goes on housing"`
	OwnershipPremium float64 `toml:"ownership_premium" range:"[0.1,10]" role:"preference" unit:"ratio" doc:"Worth of living in an owned home, over that of the same home rented"`
	PremiumSD        float64 `toml:"ownership_premium_sd" range:"[0,1.5]" default:"0" role:"preference" fixed:"true" unit:"log points" doc:"Standard deviation of the log of that premium over three lifelong tastes; 0 for one taste"`
	BequestIntensity float64 `toml:"bequest_intensity" range:"(0,inf)" role:"preference" unit:"weight" doc:"Weight on bequests"`

	Households float64 `toml:"households" range:"[1,inf)" role:"unit" unit:"households" doc:"Households in the nation"`
	// Growth sets the trend by which all amounts are divided, so welfare cannot be compared across it.
	RealGrowth float64 `toml:"real_growth" range:"[-2,6]" role:"unit" fixed:"true" unit:"percent/year" doc:"Real growth of earnings, house prices and rents"`

	Inflation    float64 `toml:"inflation" range:"[-2,15]" role:"environment" unit:"percent/year" doc:"Inflation"`
	MortgageRate float64 `toml:"mortgage_rate" range:"[-5,20]" role:"environment" unit:"percent/year" doc:"Nominal interest on mortgages"`
	DepositRate  float64 `toml:"deposit_rate" range:"[-5,20]" role:"environment" unit:"percent/year" doc:"Nominal interest on deposits, all of it taxed"`

	MeanEarnings      float64 `toml:"mean_earnings" range:"[20000,1e6]" role:"environment" fixed:"true" unit:"currency/year" doc:"Mean household earnings before tax, pensions included"`
	LeastEarnings     float64 `toml:"least_earnings" range:"[0,1e6]" role:"environment" fixed:"true" unit:"currency/year" doc:"Least that a household earns, which stands for pensions and benefits"`
	IncomePersistence float64 `toml:"income_persistence" range:"[0,1)" role:"environment" fixed:"true" unit:"correlation" doc:"Correlation of the changing part of log earnings over two years"`
	IncomeSD          float64 `toml:"income_sd" range:"[0,1.5]" role:"environment" fixed:"true" unit:"log points" doc:"Long-run standard deviation of the changing part of log earnings"`
	PermanentIncomeSD float64 `toml:"permanent_income_sd" range:"[0,1.5]" role:"environment" fixed:"true" unit:"log points" doc:"Standard deviation of the part of log earnings that lasts for life"`

	SmallestOwned  float64 `toml:"smallest_owned" range:"[50000,5e6]" role:"environment" fixed:"true" unit:"currency" doc:"Value of the smallest house that can be owned, at the baseline's price"`
	LargestOwned   float64 `toml:"largest_owned" range:"[100000,2e7]" role:"environment" fixed:"true" unit:"currency" doc:"Value of the most housing that a household can own, at the baseline's price"`
	OwnedSizes     int     `toml:"owned_sizes" range:"[2,30]" role:"environment" fixed:"true" unit:"sizes" doc:"Sizes of house from the smallest to the largest, in equal ratios"`
	SmallestRented float64 `toml:"smallest_rented" range:"[10000,5e6]" role:"environment" unit:"currency" doc:"Value of the smallest dwelling that can be rented, at the baseline's price"`

	RunningCost    float64 `toml:"running_cost" range:"[0,10]" role:"environment" unit:"percent/year" doc:"Repairs, rates and fees as a share of value, which landlords deduct"`
	NetHoldingCost float64 `toml:"net_holding_cost" range:"[-8,8]" role:"environment" unit:"percent/year" doc:"Cost of holding a house that no one deducts, as a share of value, less real growth"`
	HouseShockSD   float64 `toml:"house_shock_sd" range:"[0,25]" role:"environment" unit:"percent" doc:"Standard deviation of the shock to a house's value over two years"`
	SellingCost    float64 `toml:"selling_cost" range:"[0,20]" role:"environment" unit:"percent" doc:"Cost of selling, as a share of the price"`
	LandlordCost   float64 `toml:"landlord_cost" range:"[0,1e6]" role:"environment" unit:"currency/year" doc:"Fixed cost of being a landlord, which is not deductible"`
	RentalLoanLTV  float64 `toml:"rental_loan_ltv" range:"[0,120]" role:"environment" unit:"percent" doc:"Most debt that counts as a loan on let housing, as a share of its value"`
	HoldingYears   float64 `toml:"holding_years" range:"[2,60]" role:"environment" unit:"years" doc:"Mean time for which a landlord holds a property"`
	NewShare       float64 `toml:"new_dwelling_share" range:"[0,100]" role:"environment" unit:"percent" doc:"Share of let housing that was bought new"`
	UntaxedGains   float64 `toml:"untaxed_gains" range:"[0,100]" default:"0" role:"environment" unit:"percent" doc:"Share of gains on let housing that is never taxed, such as on former homes"`

	SupplyElasticity  float64 `toml:"supply_elasticity" range:"[0,20]" role:"environment" unit:"elasticity" doc:"Long-run response of the housing stock to its price"`
	ReplacementRate   float64 `toml:"replacement_rate" range:"(0,50]" role:"path" unit:"percent/year" doc:"Share of the housing stock that is rebuilt, which sets how fast it adjusts"`
	ExtraHousing      float64 `toml:"extra_housing" range:"[-20,50]" default:"0" usual:"[0,5]" role:"policy" unit:"percent" doc:"More homes: the rise in the stock that builders maintain at any price"`
	LettingElasticity float64 `toml:"letting_elasticity" range:"[0,20]" default:"0" cap:"true" role:"environment" unit:"elasticity" doc:"Elasticity of let housing to rent, to which a rising cost of letting holds it; 0 for no such cost"`

	DownPayment     float64 `toml:"down_payment" range:"[0,100]" usual:"[10,30]" role:"policy" unit:"percent" doc:"Least equity that an owner must have, as a share of value"`
	MaxDebtToIncome float64 `toml:"max_debt_to_income" range:"[0,100]" usual:"[6,12]" cap:"true" role:"policy" unit:"years of earnings" doc:"Most debt, in years of earnings" advice:"0 for no cap"`
	RepaidByAge     float64 `toml:"repaid_by_age" range:"[0,150]" cap:"true" role:"environment" unit:"years" doc:"Age by which lenders want all debt repaid" advice:"0 for no limit"`
	RepaymentYears  float64 `toml:"repayment_years" range:"[1,60]" role:"environment" unit:"years" doc:"Years before that age over which the most debt falls to nothing"`
	InvestorMaxLTV  float64 `toml:"investor_max_ltv" range:"[0,200]" usual:"[40,80]" cap:"true" role:"policy" unit:"percent" doc:"Most that a landlord may owe, as a share of the value of all its housing" advice:"0 for no cap"`

	TaxSchedule      schedule.Schedule `toml:"tax_schedule" role:"policy" unit:"currency/year" doc:"One person's income tax scale, with the Medicare levy"`
	Taxpayers        float64           `toml:"taxpayers" range:"[1,4]" role:"environment" unit:"people" doc:"People over whom a household splits its income"`
	TaxScale         float64           `toml:"tax_scale" range:"[0,200]" usual:"[95,105]" role:"policy" unit:"percent" doc:"Income tax rates, as a share of those in the scale"`
	Transfer         float64           `toml:"transfer" range:"[-20000,50000]" usual:"[0,2000]" role:"policy" unit:"currency/year" doc:"Untaxed payment to every household"`
	RentalAssistance float64           `toml:"rental_assistance" range:"[-20000,50000]" default:"0" usual:"[0,3000]" role:"policy" unit:"currency/year" doc:"Untaxed payment to every renter"`

	LossDeductibility float64 `toml:"loss_deductibility" range:"[0,100]" usual:"[0,100]" role:"policy" unit:"percent" doc:"Share of a rental loss that can be set against other income"`
	LossCap           float64 `toml:"loss_cap_aud" range:"[0,inf)" default:"0" usual:"[2500,50000]" cap:"true" role:"policy" unit:"currency/year" doc:"Largest rental loss that a household can set against other income; 0 for no cap"`
	CarryLosses       bool    `toml:"carry_losses" role:"policy" doc:"The rest of a rental loss is carried forward against rent and gains"`
	Grandfathering    bool    `toml:"grandfathering" role:"path" doc:"Those who own when a reform is announced keep negative gearing until they sell"`

	GainsDiscount   float64 `toml:"gains_discount" range:"[0,100]" usual:"[0,50]" role:"policy" unit:"percent" doc:"Share of a landlord's capital gain that is not taxed"`
	GainsIndexation float64 `toml:"gains_indexation" range:"[0,100]" usual:"[0,100]" role:"policy" unit:"percent" doc:"Share of inflation by which the cost base of a gain is raised"`
	MinimumGainsTax float64 `toml:"minimum_gains_tax" range:"[0,100]" usual:"[0,32]" role:"policy" unit:"percent" doc:"Least rate of tax on a taxable gain, with the Medicare levy"`
	PensionAge      int     `toml:"pension_age" range:"[0,150]" role:"policy" unit:"years" doc:"Age from which households with up to middle earnings escape the minimum tax"`
	NewExemption    float64 `toml:"new_dwelling_exemption" range:"[0,100]" usual:"[0,100]" role:"policy" unit:"percent" doc:"Share of new dwellings that keep negative gearing and may keep a discount on gains"`
	NewDiscount     float64 `toml:"new_dwelling_discount" range:"[0,100]" role:"policy" unit:"percent" doc:"Discount on gains that exempt new dwellings may keep"`

	StampDuty      float64 `toml:"stamp_duty" range:"[0,20]" usual:"[0,6]" role:"policy" unit:"percent" doc:"Stamp duty, as a share of the price"`
	LandTax        float64 `toml:"land_tax" range:"[0,5]" usual:"[0,0.4]" role:"policy" unit:"percent/year" doc:"New tax on all housing, as a share of the value of land and building, which landlords deduct"`
	FirstHomeGrant float64 `toml:"first_home_grant" range:"[0,200000]" usual:"[0,30000]" role:"policy" unit:"currency" doc:"Grant to a young renter who buys"`
	DutyRelief     float64 `toml:"first_home_duty_relief" range:"[0,100]" default:"0" usual:"[0,100]" role:"policy" unit:"percent" doc:"Share of stamp duty that a young renter who buys is spared"`
	DutyReliefCap  float64 `toml:"first_home_duty_relief_cap" range:"[0,inf)" default:"0" usual:"[500000,1500000]" cap:"true" role:"policy" unit:"currency" doc:"Most of a price on which that duty is spared; 0 for no cap"`
	GrantAgeLimit  int     `toml:"grant_age_limit" range:"[0,150]" role:"policy" unit:"years" doc:"Age from which a renter no longer counts as a first buyer"`

	Grid   Grid   `toml:"grid" role:"grid"`
	Solver Solver `toml:"solver" role:"solver"`

	Life australia.LifeCycle
}

// Grid describes the state space. Saving is chosen freely between its points.
type Grid struct {
	DebtSteps      int     `toml:"debt_steps" range:"[2,100]" unit:"steps" doc:"Equal steps of debt from none to a house's whole value"`
	SavingPoints   int     `toml:"saving_points" range:"[3,200]" unit:"points" doc:"Points of deposits"`
	MaxSaving      float64 `toml:"max_saving" range:"[100000,1e8]" unit:"currency" doc:"Largest deposit"`
	WealthPoints   int     `toml:"wealth_points" range:"[8,1000]" unit:"points" doc:"Points of wealth at which households choose their house and saving"`
	MaxWealth      float64 `toml:"max_wealth" range:"[500000,1e8]" unit:"currency" doc:"Largest wealth"`
	LossPoints     int     `toml:"loss_points" range:"[2,20]" unit:"points" doc:"Points of the loss carried forward"`
	MaxLoss        float64 `toml:"max_loss" range:"[1000,1e7]" unit:"currency" doc:"Largest loss carried forward"`
	HouseShocks    int     `toml:"house_shocks" range:"[1,15]" unit:"points" doc:"Points of the shock to a house's value"`
	IncomeChain    string  `toml:"income_chain" choices:"rouwenhorst,tauchen_hussey" doc:"How the changing part of earnings is put on points"`
	IncomeStates   int     `toml:"income_states" range:"[1,25]" unit:"points" doc:"Points of the changing part of earnings"`
	PermanentTypes int     `toml:"permanent_types" range:"[1,9]" unit:"points" doc:"Points of the part of earnings that lasts for life"`
}

// Solver holds the settings that change no household's choice.
type Solver struct {
	StartRent     float64   `toml:"start_rent" range:"[0.5,20]" unit:"percent/year" doc:"First guess of the baseline's rent, as a share of value"`
	Tolerance     float64   `toml:"tolerance" range:"(0,0.1]" unit:"share" doc:"Largest excess demand in a steady state, as a share of the stock or of revenue"`
	PathTolerance float64   `toml:"path_tolerance" range:"(0,0.1]" unit:"share" doc:"Largest excess demand at any date of a transition"`
	MaxSolves     int       `toml:"max_solves" range:"[1,inf)" unit:"solves" doc:"Most household solves for one steady state"`
	ReportRates   []float64 `toml:"report_rates" unit:"percent/year" doc:"Other mortgage rates at which to report the share of landlords with a loss, with their debts unchanged"`
}

// Units implements param.Scaled.
func (p Parameters) Units() param.Units {
	return param.Units{Symbol: "$", Code: "AUD", PerUnit: 1, YearsPerPeriod: Years, PriceYear: "2026-27", Households: p.Households}
}

// Validate checks the rules that span several fields.
func (p Parameters) Validate() error {
	if err := p.TaxSchedule.Validate(); err != nil {
		return fmt.Errorf("tax_schedule: %w", err)
	}
	switch {
	case !(p.SmallestOwned < p.LargestOwned):
		return fmt.Errorf("smallest_owned (%.0f) must be below largest_owned (%.0f)", p.SmallestOwned, p.LargestOwned)
	case !(p.LeastEarnings <= p.MeanEarnings/2):
		return fmt.Errorf("least_earnings (%.0f) must be at most half of mean_earnings (%.0f)", p.LeastEarnings, p.MeanEarnings)
	case p.DepositRate > p.MortgageRate:
		return fmt.Errorf("deposit_rate (%g) must not exceed mortgage_rate (%g)", p.DepositRate, p.MortgageRate)
	case p.PermanentIncomeSD > 0 && p.Grid.PermanentTypes < 2:
		return fmt.Errorf("permanent_income_sd (%g) needs grid.permanent_types of 2 or more, in the study's parameters", p.PermanentIncomeSD)
	case 0 < p.LettingElasticity && p.LettingElasticity < leastLettingElasticity:
		return fmt.Errorf("letting_elasticity (%g) must be at least %g, or 0 for no letting cost", p.LettingElasticity, leastLettingElasticity)
	case len(p.Solver.ReportRates) > mostReportRates:
		return fmt.Errorf("solver.report_rates may list at most %d rates", mostReportRates)
	}
	return nil
}

// Prices are for housing that is worth a dollar in the baseline.
type Prices struct {
	House float64
	Rent  float64 // in cents a year, so that the baseline's is its gross yield in per cent
	// LettingCost and LostRent are in cents a year too, for housing that is let. See [Markets.Prices].
	LettingCost, LostRent float64
}

// exemptShare is the share of let housing that a reform treats as new.
func (p *Parameters) exemptShare() float64 { return p.NewShare / 100 * p.NewExemption / 100 }

// deductibleShare is the share of a rental loss that is set against other income at once.
func (p *Parameters) deductibleShare() float64 {
	return 1 - (1-p.exemptShare())*(1-p.LossDeductibility/100)
}

// Quarantines reports whether some rental losses cannot be set against other income.
func (p *Parameters) Quarantines() bool {
	return p.deductibleShare() < 1 || p.LossCap > 0 && p.exemptShare() < 1
}

// Carries reports whether households can build up losses to carry forward.
func (p *Parameters) Carries() bool { return p.CarryLosses && p.Quarantines() }
