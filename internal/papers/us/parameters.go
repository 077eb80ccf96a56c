package us

import (
	"errors"
	"fmt"
	"slices"
)

// Parameters is one country's full set of inputs: USParameters or SwissParameters.
type Parameters interface {
	Validate() error
	// Common returns the part that both countries have.
	Common() Economy
	// Describe returns the statistics that the country's paper reports.
	Describe(Snapshot) []Statistic
	taxCode() taxCode
	wageProcess() (wageProcess, error)
}

// Economy holds the parameters that both countries share. Money is in model
// units, each worth CurrencyPerUnit a year, and a period is a year.
type Economy struct {
	DiscountFactor   float64 `toml:"discount_factor" range:"(0,1)"`   // β
	ConsumptionShare float64 `toml:"consumption_share" range:"(0,1)"` // α
	RiskAversion     float64 `toml:"risk_aversion" range:"(0,10]"`    // σ

	InterestRate      float64 `toml:"interest_rate" range:"[0,0.5]"`       // r
	MortgageSpread    float64 `toml:"mortgage_spread" range:"[0,0.5]"`     // κ
	DownPayment       float64 `toml:"down_payment" range:"(0,1)"`          // θ
	MaintenanceRate   float64 `toml:"maintenance_rate" range:"[0,1)"`      // δ
	LandlordFixedCost float64 `toml:"landlord_fixed_cost" range:"[0,inf)"` // φ
	BuyingCost        float64 `toml:"buying_cost" range:"[0,1)"`           // τb
	SellingCost       float64 `toml:"selling_cost" range:"[0,1)"`          // τs
	// SellingCostOn says whether an owner who buys more housing pays the selling cost too.
	SellingCostOn string `toml:"selling_cost_on" choices:"any_move,downsizing"`
	// StayersKeepMortgage lets an owner who stays put keep a debt above the
	// limit after prices fall (Swiss eq. 5). It matters only on a path.
	StayersKeepMortgage bool `toml:"stayers_keep_mortgage"`

	CurrencyPerUnit               float64 `toml:"currency_per_unit" range:"(0,inf)"`
	PropertyTaxRate               float64 `toml:"property_tax_rate" range:"[0,1)"`               // τh
	InterestDeductibility         float64 `toml:"interest_deductibility" range:"[0,1]"`          // τm, own dwelling
	LandlordInterestDeductibility float64 `toml:"landlord_interest_deductibility" range:"[0,1]"` // τm, let space
	PropertyTaxDeductibility      float64 `toml:"property_tax_deductibility" range:"[0,1]"`      // own dwelling
	DepreciationAllowance         float64 `toml:"depreciation_allowance" range:"[0,1)"`          // τLL
	RentalLossDeductibility       float64 `toml:"rental_loss_deductibility" range:"[0,1]"`       // against other income
	ImputedRentShare              float64 `toml:"imputed_rent_share" range:"[0,2]"`              // τv
	// The caps are in currency, apply to the own dwelling, and are off at 0.
	DeductiblePrincipalCap   float64 `toml:"deductible_principal_cap" range:"[0,inf)"`
	DeductiblePropertyTaxCap float64 `toml:"deductible_property_tax_cap" range:"[0,inf)"`
	// IncomeTaxShift is added to the rate of every income tax bracket.
	IncomeTaxShift float64 `toml:"income_tax_shift" range:"[-0.5,0.5]"`

	HousingStock float64 `toml:"housing_stock" range:"(0,inf)"` // H, per household
	// SupplyElasticity is the long-run response of the stock to a reform's change in the price.
	SupplyElasticity float64 `toml:"supply_elasticity" range:"[0,20]"`
	// PopulationGrowth sets the pace of building when supply is elastic (Swiss eqs. 20-22).
	PopulationGrowth float64   `toml:"population_growth" range:"[0,1]"`
	HouseSizes       []float64 `toml:"house_sizes" range:"(0,inf)"`
	ShelterSizes     []float64 `toml:"shelter_sizes" range:"(0,inf)"`

	Grid   Grid   `toml:"grid"`
	Solver Solver `toml:"solver"`
}

// Grid describes the nodes of the net financial position.
type Grid struct {
	AssetNodes int `toml:"asset_nodes" range:"[30,20000]"`
	// DebtShare is the share of the nodes that lie below zero.
	DebtShare   float64 `toml:"debt_share" range:"[0.1,0.9]"`
	MaxDeposits float64 `toml:"max_deposits" range:"[1,inf)"`
}

// Solver holds the starting point and tolerances of the search for prices.
type Solver struct {
	StartPrice float64 `toml:"start_price" range:"(0,inf)"`
	StartRent  float64 `toml:"start_rent" range:"(0,inf)"`
	// IndifferenceBand is the sum of money within which two housing choices
	// both draw some households. It makes demand continuous in prices.
	IndifferenceBand float64 `toml:"indifference_band" range:"(0,0.1]"`
	// Tolerance bounds excess demand as a share of the stock, and a missed
	// revenue target as a share of that target.
	Tolerance     float64 `toml:"tolerance" range:"[1e-6,0.1]"`
	PathTolerance float64 `toml:"path_tolerance" range:"[1e-5,0.1]"`
}

// Prices are the price of a unit of housing, q, and its yearly rent, ρ.
type Prices struct {
	House, Rent float64
}

// Common implements Parameters.
func (e Economy) Common() Economy { return e }

// Start returns the prices from which a search starts when none better are known.
func (e Economy) Start() Prices { return Prices{e.Solver.StartPrice, e.Solver.StartRent} }

// SameTastes reports whether households value things as in another economy, so that their welfare can be compared.
func (e Economy) SameTastes(other Economy) bool {
	return e.DiscountFactor == other.DiscountFactor && e.ConsumptionShare == other.ConsumptionShare && e.RiskAversion == other.RiskAversion
}

// MortgageRate is r + κ.
func (e *Economy) MortgageRate() float64 { return e.InterestRate + e.MortgageSpread }

// mostSizes keeps the number of housing choices within an int16.
const mostSizes = 150

func (e Economy) validate() error {
	if e.RiskAversion == 1 {
		return errors.New("risk_aversion must not be exactly 1, where the utility function is undefined; 1.001 is as good as logarithmic")
	}
	if err := checkSizes("house_sizes", e.HouseSizes); err != nil {
		return err
	}
	if err := checkSizes("shelter_sizes", e.ShelterSizes); err != nil {
		return err
	}
	for _, size := range e.HouseSizes {
		if !slices.Contains(e.ShelterSizes, size) {
			return fmt.Errorf("house_sizes has %g, which shelter_sizes lacks, so its owner could not occupy it", size)
		}
	}
	largest := min(e.HouseSizes[len(e.HouseSizes)-1], e.ShelterSizes[len(e.ShelterSizes)-1])
	if !(e.HousingStock > e.ShelterSizes[0] && e.HousingStock < largest) {
		return fmt.Errorf("housing_stock is %g but must lie between the smallest shelter, %g, and the largest house, %g",
			e.HousingStock, e.ShelterSizes[0], largest)
	}
	return nil
}

func checkSizes(name string, sizes []float64) error {
	if len(sizes) == 0 || len(sizes) > mostSizes {
		return fmt.Errorf("%s must list 1 to %d sizes, not %d", name, mostSizes, len(sizes))
	}
	for i := 1; i < len(sizes); i++ {
		if !(sizes[i] > sizes[i-1]) {
			return fmt.Errorf("%s must rise, but %g follows %g", name, sizes[i], sizes[i-1])
		}
	}
	return nil
}
