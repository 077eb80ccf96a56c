package us

import (
	"cmp"
	"fmt"
	"slices"
)

// Economy holds the parameters that all countries share. Money is in model
// units, each worth CurrencyPerUnit, and a period is a year.
type Economy struct {
	DiscountFactor   float64 `toml:"discount_factor" range:"(0,1)" role:"preference" unit:"factor" doc:"Weight on next year's utility, β"`
	ConsumptionShare float64 `toml:"consumption_share" range:"(0,1)" role:"preference" unit:"share" doc:"Weight of consumption beside shelter, α"`
	RiskAversion     float64 `toml:"risk_aversion" range:"(0,10]" role:"preference" unit:"number" doc:"Relative risk aversion, σ" advice:"1 is log utility"`

	InterestRate        float64 `toml:"interest_rate" range:"[-0.1,0.5]" plausible:"[-0.05,0.2]" role:"environment" unit:"interest/period" doc:"Interest on deposits, r"`
	MortgageSpread      float64 `toml:"mortgage_spread" range:"[0,0.5]" plausible:"[0,0.15]" role:"environment" unit:"share/period" doc:"Extra interest on mortgages, κ"`
	DownPayment         float64 `toml:"down_payment" range:"[0,1)" usual:"[0.05,0.4]" role:"policy" unit:"share" doc:"Least down payment, as a share of the house's value"`
	MaintenanceRate     float64 `toml:"maintenance_rate" range:"[0,1)" plausible:"[0,0.15]" role:"environment" unit:"share/period" doc:"Maintenance, as a share of the house's value, δ"`
	MaintenancePrice    float64 `toml:"maintenance_price" range:"[0,inf)" default:"0" role:"environment" unit:"money" doc:"Price of a unit of housing at which maintenance is costed, which makes it a cost in goods; 0 for the market's price"`
	LandlordFixedCost   float64 `toml:"landlord_fixed_cost" range:"[0,inf)" role:"environment" unit:"money/period" doc:"Fixed cost of being a landlord, φ"`
	BuyingCost          float64 `toml:"buying_cost" range:"[0,1)" plausible:"[0,0.3]" role:"environment" unit:"share" doc:"Cost of buying, as a share of the house's value"`
	SellingCost         float64 `toml:"selling_cost" range:"[0,1)" plausible:"[0,0.3]" role:"environment" unit:"share" doc:"Cost of selling, as a share of the house's value"`
	SellingCostOn       string  `toml:"selling_cost_on" choices:"any_move,downsizing" role:"environment" doc:"Which changes of house bear the selling cost"`
	StayersKeepMortgage bool    `toml:"stayers_keep_mortgage" role:"environment" doc:"Whether an owner who stays may keep a debt above the limit after prices fall"`
	DebtSplit           string  `toml:"debt_split" choices:"floor_space,let_first,cheapest" default:"floor_space" role:"environment" doc:"How a landlord's mortgage is divided between home and let property"`

	CurrencyPerUnit               float64 `toml:"currency_per_unit" range:"(0,inf)" role:"unit" unit:"currency" doc:"One unit of the model's money"`
	PropertyTaxRate               float64 `toml:"property_tax_rate" range:"[0,1)" plausible:"[0,0.1]" usual:"[0,0.025]" role:"policy" unit:"share/period" doc:"Property tax, as a share of the house's value"`
	InterestDeductibility         float64 `toml:"interest_deductibility" range:"[0,1]" usual:"[0,1]" role:"policy" unit:"share" doc:"Deductible share of mortgage interest on the owner's home"`
	LandlordInterestDeductibility float64 `toml:"landlord_interest_deductibility" range:"[0,1]" usual:"[0,1]" role:"policy" unit:"share" doc:"Deductible share of mortgage interest on let property"`
	PropertyTaxDeductibility      float64 `toml:"property_tax_deductibility" range:"[0,1]" usual:"[0,1]" role:"policy" unit:"share" doc:"Deductible share of property tax on the owner's home"`
	DepreciationAllowance         float64 `toml:"depreciation_allowance" range:"[0,1)" plausible:"[0,0.2]" usual:"[0,0.04]" role:"policy" unit:"share/period" doc:"Depreciation that landlords deduct, as a share of the let property's value"`
	RentalLossDeductibility       float64 `toml:"rental_loss_deductibility" range:"[0,1]" usual:"[0,1]" role:"policy" unit:"share" doc:"Share of a rental loss that can be set against other income"`
	ImputedRentShare              float64 `toml:"imputed_rent_share" range:"[0,2]" usual:"[0,1]" role:"policy" unit:"share" doc:"Taxed share of the rental value of the owner's home"`
	DeductiblePrincipalCap        float64 `toml:"deductible_principal_cap" range:"[0,inf)" usual:"[50000,750000]" cap:"true" role:"policy" unit:"currency" doc:"Largest home loan whose interest is deductible" advice:"0 for no cap"`
	DeductiblePropertyTaxCap      float64 `toml:"deductible_property_tax_cap" range:"[0,inf)" usual:"[500,10000]" cap:"true" role:"policy" unit:"currency/year" doc:"Most property tax on the owner's home that is deductible" advice:"0 for no cap"`
	IncomeTaxShift                float64 `toml:"income_tax_shift" range:"[-0.5,0.5]" usual:"[-0.03,0.03]" role:"policy" unit:"share" doc:"Points added to every income tax rate"`

	HousingStock     float64   `toml:"housing_stock" range:"(0,inf)" role:"environment" unit:"units of housing" doc:"Housing for each household, H"`
	SupplyElasticity float64   `toml:"supply_elasticity" range:"[0,20]" role:"environment" unit:"elasticity" doc:"Long-run response of the housing stock to a reform's change in the price"`
	PopulationGrowth float64   `toml:"population_growth" range:"[0,1]" role:"path" unit:"share/period" doc:"Population growth, which sets the pace of building if supply is elastic"`
	HouseSizes       []float64 `toml:"house_sizes" range:"(0,inf)" role:"grid" unit:"units of housing" doc:"Sizes of house that can be owned"`
	ShelterSizes     []float64 `toml:"shelter_sizes" range:"(0,inf)" role:"grid" unit:"units of housing" doc:"Sizes of home that can be lived in"`

	Grid   Grid   `toml:"grid" role:"grid"`
	Solver Solver `toml:"solver" role:"solver"`
}

// Grid describes the nodes of the net financial position.
type Grid struct {
	AssetNodes  int     `toml:"asset_nodes" range:"[30,20000]" unit:"count" doc:"Nodes of deposits less mortgage"`
	DebtShare   float64 `toml:"debt_share" range:"[0.1,0.9]" unit:"share" doc:"Share of the nodes that are debts"`
	MaxDeposits float64 `toml:"max_deposits" range:"[1,inf)" unit:"units of money" doc:"Deposits at the highest node"`
}

// Solver holds the starting point, tolerances and limits of the search for prices.
type Solver struct {
	StartPrice float64 `toml:"start_price" range:"(0,inf)" unit:"money" doc:"First guess of the price of a unit of housing"`
	StartRent  float64 `toml:"start_rent" range:"(0,inf)" unit:"money/period" doc:"First guess of its rent"`
	// The band makes demand continuous in prices. It moves results a little, as a grid does.
	IndifferenceBand float64 `toml:"indifference_band" range:"(0,0.1]" role:"grid" unit:"money" doc:"Housing choices this close in value share their households"`
	Tolerance        float64 `toml:"tolerance" range:"[1e-6,0.1]" unit:"share" doc:"Largest excess demand, as a share of the stock, and largest deficit, as a share of revenue"`
	PathTolerance    float64 `toml:"path_tolerance" range:"[1e-5,0.1]" unit:"share" doc:"The same, in each year of a transition"`
	MaxIterations    int     `toml:"max_iterations" range:"[1,100000]" default:"200" unit:"count" doc:"Most rounds of policy iteration" advice:"the distribution gets ten times as many"`
}

// Prices are the price of a unit of housing, q, and its yearly rent, ρ.
type Prices struct {
	House, Rent float64
}

// Common implements Country.
func (e Economy) Common() Economy { return e }

// MortgageRate is r + κ.
func (e *Economy) MortgageRate() float64 { return e.InterestRate + e.MortgageSpread }

// Maintenance is the yearly cost of keeping up a unit of housing.
func (e *Economy) Maintenance(at Prices) float64 {
	return float64(e.MaintenanceRate * cmp.Or(e.MaintenancePrice, at.House))
}

// extraMaintenance is by how much that exceeds the paper's share of the value.
func (e *Economy) extraMaintenance(at Prices) float64 {
	return e.Maintenance(at) - float64(e.MaintenanceRate*at.House)
}

// mostSizes keeps the solver's tables, which grow with its square, within memory.
const mostSizes = 150

// Check applies the rules that span several parameters.
func (e Economy) Check() error {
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
	largest := e.HouseSizes[len(e.HouseSizes)-1]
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
