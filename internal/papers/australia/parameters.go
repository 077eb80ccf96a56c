package australia

import (
	"errors"
	"fmt"
	"math"

	"tenure/internal/econ/schedule"
)

// YearsPerPeriod is the length of a model period.
const YearsPerPeriod = 2

// Parameters holds everything a user may set. Rates are per period.
type Parameters struct {
	DiscountFactor   float64 `toml:"discount_factor" range:"(0,1)"`     // β
	RiskAversion     float64 `toml:"risk_aversion" range:"[1.1,8]"`     // σ
	ConsumptionShare float64 `toml:"consumption_share" range:"[0.1,1)"` // α
	OwnershipPremium float64 `toml:"ownership_premium" range:"(0,inf)"` // λ
	BequestIntensity float64 `toml:"bequest_intensity" range:"[0,inf)"` // ϑ

	IncomePersistence float64 `toml:"income_persistence" range:"[0,1)"` // ρ
	IncomeShockSD     float64 `toml:"income_shock_sd" range:"[0,1]"`    // σ_u
	IncomeLevel       float64 `toml:"income_level" range:"(0,100]"`     // multiplies the age profile
	IncomeUnit        float64 `toml:"income_unit_aud" range:"(0,inf)"`  // dollars in one unit of money

	InterestRate    float64 `toml:"interest_rate" range:"[0,0.5]"`      // r
	MortgagePremium float64 `toml:"mortgage_premium" range:"[0,0.5]"`   // m
	DownPayment     float64 `toml:"down_payment" range:"(0,1)"`         // θ
	MaxDebtToIncome float64 `toml:"max_debt_to_income" range:"(0,inf)"` // γ

	BuyingCost          float64 `toml:"buying_cost" range:"[0,1)"`             // φᵇ
	SellingCost         float64 `toml:"selling_cost" range:"[0,1)"`            // φˢ
	DepreciationRate    float64 `toml:"depreciation_rate" range:"(0,1)"`       // mean δ
	DepreciationShockSD float64 `toml:"depreciation_shock_sd" range:"[0,0.3]"` // σ_ω
	LandlordFixedCost   float64 `toml:"landlord_fixed_cost" range:"[0,inf)"`   // ζ
	MinOwnedSize        float64 `toml:"min_owned_size" range:"(0,10]"`         // h_min
	MinRentedSize       float64 `toml:"min_rented_size" range:"(0,10]"`        // h_min,rent

	HousingScale       float64 `toml:"housing_scale" range:"(0,inf)"`            // ψ₁
	ScaleElasticity    float64 `toml:"housing_scale_elasticity" range:"[0,10]"`  // the ε at which ψ₁ is quoted
	ScaleHouseholds    float64 `toml:"housing_scale_households" range:"(0,inf)"` // the population that ψ₁ houses
	SupplyElasticity   float64 `toml:"supply_elasticity" range:"[0,100]"`        // ε, around the baseline
	SupplyInTransition string  `toml:"supply_in_transition" choices:"accumulation,long_run"`

	TaxSchedule          schedule.Schedule `toml:"tax_schedule"`                         // T(Y)
	TaxScale             float64           `toml:"tax_scale" range:"[0,2]"`              // multiplies every rate
	LossDeductibility    float64           `toml:"loss_deductibility" range:"[0,1]"`     // 1 is equation 9, 0 is equation 10
	LossCap              float64           `toml:"loss_cap_aud" range:"[0,inf)"`         // dollars a year; 0 for no cap
	CapitalGainsDiscount float64           `toml:"capital_gains_discount" range:"[0,1]"` // untaxed share of a gain
	MaxInvestmentLTV     float64           `toml:"max_investment_ltv" range:"[0,2]"`     // φ
	Transfer             float64           `toml:"transfer" range:"[-1,1]"`              // to everyone, untaxed
	RentalAssistance     float64           `toml:"rental_assistance" range:"[-1,1]"`     // to renters, untaxed

	Grid   Grid   `toml:"grid"`
	Solver Solver `toml:"solver"`
}

// Grid describes the state space (section 5.1 and Appendix E).
type Grid struct {
	Refinement   int     `toml:"refinement" range:"[1,40]"` // divides every step of the savings grid
	IncomeChain  string  `toml:"income_chain" choices:"tauchen_hussey,tauchen,rouwenhorst"`
	IncomeStates int     `toml:"income_states" range:"[1,25]"`
	HouseShocks  int     `toml:"house_shocks" range:"[1,15]"`
	OwnedSizes   int     `toml:"owned_sizes" range:"[2,30]"`
	LargestSize  float64 `toml:"largest_size" range:"(1,50]"` // as a multiple of the smallest owned
	RentedSizes  int     `toml:"rented_sizes" range:"[1,30]"` // below the smallest owned
	DebtSteps    int     `toml:"debt_steps" range:"[1,20]"`   // between the limits of neighbouring sizes

	// Savings rise in small steps up to a first level, then in large steps.
	SmallStep     float64 `toml:"small_step_aud" range:"[1000,inf)"`
	SmallStepsEnd float64 `toml:"small_steps_end_aud" range:"(0,1e7]"`
	LargeStep     float64 `toml:"large_step_aud" range:"[1000,inf)"`
	MaxSaving     float64 `toml:"max_saving_aud" range:"(0,1e8]"`
}

// Solver holds starting guesses and tolerances.
type Solver struct {
	StartPrice    float64 `toml:"start_price" range:"(0,100]"`
	StartRent     float64 `toml:"start_rent" range:"(0,100]"`
	Tolerance     float64 `toml:"tolerance" range:"(0,0.1]"`      // share of the stock, or of revenue
	PathTolerance float64 `toml:"path_tolerance" range:"(0,0.1]"` // the same, at each date of a transition
	EndTolerance  float64 `toml:"end_tolerance" range:"(0,1]"`    // relative gap between a transition's last prices and the steady state's
	MaxSolves     int     `toml:"max_solves" range:"[1,inf)"`     // for one steady state
	MaxMassAtTop  float64 `toml:"max_mass_at_top" range:"[0,1]"`  // of the savings grid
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
	case len(g.deposits())+g.debtPoints() > math.MaxUint16:
		return fmt.Errorf("the savings grid has over %d points: lower grid.refinement or widen the steps", math.MaxUint16)
	}
	return nil
}

// A LifeCycle lists, by period of life, what does not depend on choices.
type LifeCycle struct {
	FirstAge int       // in years
	Income   []float64 // exp(η_a), equation 3
	Survival []float64 // κ_a; zero in the last period
}

// Age returns the age in years at the start of a period of life, counted from zero.
func (l LifeCycle) Age(period int) int { return l.FirstAge + YearsPerPeriod*period }

// Validate reports the first impossible entry.
func (l LifeCycle) Validate() error {
	if len(l.Income) < 2 || len(l.Income) != len(l.Survival) {
		return errors.New("a life cycle needs income and survival for at least two periods")
	}
	for a, income := range l.Income {
		last := a == len(l.Income)-1
		switch survival := l.Survival[a]; {
		case !(income > 0 && income <= 100):
			return fmt.Errorf("income at age %d is %g; it must be in (0,100]", l.Age(a), income)
		case last && survival != 0:
			return fmt.Errorf("survival at the last age, %d, is %g; it must be 0", l.Age(a), survival)
		case !last && !(survival > 0 && survival <= 1):
			return fmt.Errorf("survival at age %d is %g; it must be in (0,1]", l.Age(a), survival)
		}
	}
	return nil
}

// newbornShare is the mass of each entering cohort in a population of one.
func (l LifeCycle) newbornShare() float64 {
	population, alive := 0.0, 1.0
	for _, survival := range l.Survival {
		population += alive
		alive *= survival
	}
	return 1 / population
}

// An Economy is a model ready to solve.
type Economy struct {
	Parameters
	Life LifeCycle
}

// Prices are per unit of housing.
type Prices struct {
	House float64 // p
	Rent  float64 // pʳ, for a period
}
