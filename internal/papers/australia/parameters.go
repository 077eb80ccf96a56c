package australia

import (
	"fmt"
	"math"

	"tenure/internal/econ/schedule"
	"tenure/internal/param"
)

// YearsPerPeriod is the length of a model period.
const YearsPerPeriod = 2

// Parameters holds everything a user may set, and the life cycle. Rates are per period.
type Parameters struct {
	DiscountFactor   float64 `toml:"discount_factor" range:"(0,1)" role:"preference" unit:"factor a period" doc:"Discount factor, β"`
	RiskAversion     float64 `toml:"risk_aversion" range:"[1,8]" role:"preference" unit:"number" doc:"Relative risk aversion, σ" advice:"1 is log utility"`
	ConsumptionShare float64 `toml:"consumption_share" range:"[0.1,1)" role:"preference" unit:"share" doc:"Weight of goods other than housing in utility, α"`
	OwnershipPremium float64 `toml:"ownership_premium" range:"(0,inf)" role:"preference" unit:"factor" doc:"Worth of a dwelling to its owner over its worth to a renter, λ"`
	BequestIntensity float64 `toml:"bequest_intensity" range:"[0,inf)" role:"preference" unit:"number" doc:"Weight of bequests in utility, ϑ"`

	IncomePersistence float64 `toml:"income_persistence" range:"[0,1)" role:"environment" unit:"factor a period" doc:"Persistence of log earnings, ρ"`
	IncomeShockSD     float64 `toml:"income_shock_sd" range:"[0,1]" role:"environment" unit:"log points a period" doc:"Standard deviation of shocks to log earnings"`
	IncomeLevel       float64 `toml:"income_level" range:"(0,100]" role:"environment" unit:"factor" doc:"Multiplier of earnings at every age"`

	IncomeUnit float64 `toml:"income_unit_aud" range:"(0,inf)" role:"unit" unit:"currency" doc:"Dollars in one unit of the model's money: median household income over two years"`
	PriceYear  string  `toml:"price_year" default:"'2013-14'" role:"unit" doc:"The year at whose prices dollars are stated"`
	Households float64 `toml:"households" range:"(0,inf)" default:"8766400" role:"unit" unit:"households" doc:"Households in Australia (ABS Survey of Income and Housing, 2013-14)"`

	InterestRate    float64 `toml:"interest_rate" range:"[-0.2,0.5]" role:"environment" unit:"interest/period" doc:"Real interest rate on deposits, r"`
	MortgagePremium float64 `toml:"mortgage_premium" range:"[0,0.5]" role:"environment" unit:"share/period" doc:"Mortgage rate less the rate on deposits, m"`
	DownPayment     float64 `toml:"down_payment" range:"[0,1)" usual:"[0.05,0.4]" role:"policy" unit:"share" doc:"Least down payment, as a share of the house's value"`
	MaxDebtToIncome float64 `toml:"max_debt_to_income" range:"(0,inf)" usual:"[2,6]" role:"policy" unit:"times two years' income" doc:"Most debt, as a multiple of two years' taxable income"`

	BuyingCost          float64 `toml:"buying_cost" range:"[0,1)" usual:"[0,0.08]" role:"policy" unit:"share" doc:"Stamp duty on buying a house, as a share of its price"`
	SellingCost         float64 `toml:"selling_cost" range:"[0,1)" role:"environment" unit:"share" doc:"Agent's fee on selling a house, as a share of its price"`
	DepreciationRate    float64 `toml:"depreciation_rate" range:"(0,1)" role:"environment" unit:"share/period" doc:"Mean depreciation of a house, δ"`
	DepreciationShockSD float64 `toml:"depreciation_shock_sd" range:"[0,0.3]" role:"environment" unit:"share" doc:"Standard deviation of a period's shock to a house's value"`
	WorstHouseShock     float64 `toml:"worst_house_shock" range:"[0,6]" default:"0" role:"environment" fixed:"true" unit:"standard deviations" doc:"Worst shock to a house's value, against which borrowers must stay solvent" advice:"0 leaves it to the Gauss-Hermite rule, which gives 2.86 for five shocks"`
	LandlordFixedCost   float64 `toml:"landlord_fixed_cost" range:"[0,inf)" role:"environment" unit:"money/period" doc:"Fixed cost of being a landlord, ζ"`
	MinOwnedSize        float64 `toml:"min_owned_size" range:"(0,10]" role:"environment" fixed:"true" unit:"units of housing" doc:"Smallest house that can be owned"`
	MinRentedSize       float64 `toml:"min_rented_size" range:"(0,10]" role:"environment" unit:"units of housing" doc:"Smallest dwelling that can be rented"`

	HousingScale       float64 `toml:"housing_scale" range:"(0,inf)" role:"environment" unit:"number" doc:"Scale of construction, ψ₁"`
	ScaleElasticity    float64 `toml:"housing_scale_elasticity" range:"[0,10]" role:"environment" unit:"elasticity" doc:"Elasticity of supply at which housing_scale is quoted, and the baseline is solved"`
	ScaleHouseholds    float64 `toml:"housing_scale_households" range:"(0,inf)" role:"environment" unit:"households" doc:"Number of households that housing_scale builds for"`
	SupplyElasticity   float64 `toml:"supply_elasticity" range:"[0,100]" role:"environment" unit:"elasticity" doc:"Price elasticity of housing supply around the baseline, ε"`
	SupplyInTransition string  `toml:"supply_in_transition" choices:"accumulation,long_run" role:"path" doc:"Whether the stock builds up as in equation 14, or is at once what the price would maintain"`

	TaxSchedule          schedule.Schedule `toml:"tax_schedule" role:"policy" unit:"money/period" doc:"Income tax brackets and their marginal rates"`
	TaxScale             float64           `toml:"tax_scale" range:"[0,2]" usual:"[0.9,1.1]" role:"policy" unit:"factor" doc:"Multiplier of every income tax rate"`
	LossDeductibility    float64           `toml:"loss_deductibility" range:"[0,1]" usual:"[0,1]" role:"policy" unit:"share" doc:"Share of a rental loss that can be set against other income"`
	LossCap              float64           `toml:"loss_cap_aud" range:"[0,inf)" usual:"[2500,50000]" role:"policy" unit:"currency/year" cap:"true" doc:"Largest rental loss that can be deducted" advice:"0 for no cap"`
	CapitalGainsDiscount float64           `toml:"capital_gains_discount" range:"[0,1]" usual:"[0,0.75]" role:"policy" unit:"share" doc:"Share of a landlord's capital gain that is not taxed"`
	MaxInvestmentLTV     float64           `toml:"max_investment_ltv" range:"[0,2]" usual:"[0.5,1]" role:"policy" unit:"share" doc:"Most debt on which a landlord can deduct interest, as a share of the let housing's value" advice:"not a limit on borrowing"`
	Transfer             float64           `toml:"transfer" range:"[-1,1]" usual:"[0,0.015]" role:"policy" unit:"money/period" doc:"Untaxed payment to every household"`
	RentalAssistance     float64           `toml:"rental_assistance" range:"[-1,1]" usual:"[0,0.03]" role:"policy" unit:"money/period" doc:"Untaxed payment to every renter"`
	LandTax              float64           `toml:"land_tax" range:"[-0.1,0.2]" usual:"[0,0.02]" default:"0" role:"policy" unit:"share/period" doc:"Land tax, as a share of a house's whole value"`
	HomeExemption        float64           `toml:"land_tax_home_exemption" range:"[0,1]" usual:"[0,1]" default:"0" role:"policy" unit:"share" doc:"Share of an owner's own dwelling that is exempt from land tax"`
	CountStampDuty       bool              `toml:"count_stamp_duty" default:"false" role:"policy" doc:"Count stamp duty as revenue" advice:"the paper treats it as a cost that no one receives"`

	// Other readings of the paper. The defaults are what its text says.
	RentalClearing    string `toml:"rental_clearing" choices:"held,chosen" default:"'held'" role:"environment" doc:"Whether dwellings must equal the houses held at the start of a period, or those chosen for the next"`
	TaxCut            string `toml:"tax_cut" choices:"whole_tax,fixed_intercepts" default:"'whole_tax'" role:"environment" doc:"Whether tax_scale multiplies all tax, or leaves the tax at the start of each bracket as it was"`
	LastPeriod        string `toml:"last_period" choices:"keep_or_sell,sell" default:"'keep_or_sell'" role:"environment" doc:"Whether owners may keep a house in the last period of life, where keeping and selling leave the same bequest"`
	DebtsInTransition string `toml:"debts_in_transition" choices:"amount,grid_point" default:"'amount'" role:"path" doc:"Whether a debt keeps its amount when the price moves, or its point on a grid that moves with the price"`

	Grid   Grid   `toml:"grid" role:"grid"`
	Solver Solver `toml:"solver" role:"solver"`

	Life LifeCycle
}

// Grid describes the state space (section 5.1 and Appendix E).
type Grid struct {
	Refinement       int     `toml:"refinement" range:"[1,40]" unit:"factor" doc:"Divides every step of the savings grid"`
	SavingsSpacing   string  `toml:"savings_spacing" choices:"even,uneven" default:"'even'" doc:"Whether savings rise in the paper's even steps, or in steps that are smallest where first buyers need them"`
	IncomeChain      string  `toml:"income_chain" choices:"tauchen_hussey,tauchen,rouwenhorst" doc:"Method that turns the income process into a Markov chain"`
	IncomeStates     int     `toml:"income_states" range:"[1,25]" unit:"count" doc:"States of the income chain"`
	IncomeChainWidth float64 `toml:"income_chain_width" range:"[0.5,3]" default:"1" unit:"standard deviations of the shock" doc:"Spread of a Tauchen-Hussey chain's nodes"`
	HouseShocks      int     `toml:"house_shocks" range:"[1,15]" unit:"count" doc:"Values of the shock to a house's value"`
	OwnedSizes       int     `toml:"owned_sizes" range:"[2,30]" unit:"count" doc:"Sizes of house that can be owned"`
	LargestSize      float64 `toml:"largest_size" range:"(1,50]" unit:"factor" doc:"Largest house, as a multiple of the smallest owned"`
	SizeSpacing      string  `toml:"size_spacing" choices:"geometric,even" default:"'geometric'" doc:"Whether owned sizes rise by equal factors or by equal amounts"`
	RentedSizes      int     `toml:"rented_sizes" range:"[1,30]" unit:"count" doc:"Smaller sizes that can only be rented"`
	DebtSteps        int     `toml:"debt_steps" range:"[1,20]" unit:"count" doc:"Steps of debt between the borrowing limits of neighbouring sizes"`

	SmallStep     float64 `toml:"small_step_aud" range:"[1000,inf)" unit:"currency" doc:"Step between small deposits"`
	SmallStepsEnd float64 `toml:"small_steps_end_aud" range:"(0,1e7]" unit:"currency" doc:"Deposit at which the large steps begin"`
	LargeStep     float64 `toml:"large_step_aud" range:"[1000,inf)" unit:"currency" doc:"Step between large deposits"`
	MaxSaving     float64 `toml:"max_saving_aud" range:"(0,1e8]" unit:"currency" doc:"Largest deposit"`
}

// Solver holds starting guesses and tolerances.
type Solver struct {
	StartPrice    float64 `toml:"start_price" range:"(0,100]" unit:"money a unit of housing" doc:"First guess of the baseline's price"`
	StartRent     float64 `toml:"start_rent" range:"(0,100]" unit:"money a unit of housing and period" doc:"First guess of the baseline's rent"`
	Tolerance     float64 `toml:"tolerance" range:"(0,0.1]" unit:"share" doc:"Largest excess demand or deficit in a steady state, as a share of the stock or of revenue"`
	PathTolerance float64 `toml:"path_tolerance" range:"(0,0.1]" role:"path" unit:"share" doc:"Largest excess demand or deficit at any date of a transition"`
	EndTolerance  float64 `toml:"end_tolerance" range:"(0,1]" role:"path" unit:"share" doc:"Largest gap between a transition's last prices and the new steady state's"`
	MaxSolves     int     `toml:"max_solves" range:"[1,inf)" unit:"count" doc:"Most household solves for one steady state"`
	MaxMassAtTop  float64 `toml:"max_mass_at_top" range:"[0,1]" unit:"share" doc:"Most households that may choose the largest deposit"`
}

// Units implements param.Scaled.
func (p Parameters) Units() param.Units {
	return param.Units{Symbol: "$", Code: "AUD", PerUnit: p.IncomeUnit, YearsPerPeriod: YearsPerPeriod, PriceYear: p.PriceYear, Households: p.Households}
}

// Validate checks the rules that span several fields.
func (p Parameters) Validate() error {
	if err := p.TaxSchedule.Validate(); err != nil {
		return fmt.Errorf("tax_schedule: %w", err)
	}
	g := p.Grid
	switch {
	case !(p.MinRentedSize < p.MinOwnedSize):
		return fmt.Errorf("min_rented_size (%g) must be below min_owned_size (%g)", p.MinRentedSize, p.MinOwnedSize)
	case !(g.SmallStepsEnd <= g.MaxSaving):
		return fmt.Errorf("grid.small_steps_end_aud (%g) must not exceed grid.max_saving_aud (%g)", g.SmallStepsEnd, g.MaxSaving)
	case p.WorstHouseShock != 0 && !(g.HouseShocks >= 3 && g.HouseShocks%2 == 1 && p.WorstHouseShock > 1):
		return fmt.Errorf("worst_house_shock (%g) must be 0, or above 1 with an odd grid.house_shocks of 3 or more", p.WorstHouseShock)
	case len(g.deposits())+g.Floor(0) > math.MaxUint16:
		return fmt.Errorf("the savings grid has over %d points: lower grid.refinement or widen the steps", math.MaxUint16)
	}
	return nil
}

// PhaseInEnds implements timing.PhasedIn. How builders respond, and what counts as
// revenue, are assumptions and not policies, so they hold from the first date.
func (p Parameters) PhaseInEnds(after Parameters) (from, to Parameters) {
	p.SupplyElasticity = after.SupplyElasticity
	p.CountStampDuty = after.CountStampDuty
	return p, after
}

// Prices are per unit of housing.
type Prices struct {
	House float64 // p
	Rent  float64 // pʳ, for a period
}
