package ahuri

import (
	"errors"
	"fmt"
	"slices"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/ahuri/taxben"
)

// Parameters are all that a user may set. Their values, symbols and sources
// are in pipeline.toml.
type Parameters struct {
	InterestRate    float64 `toml:"interest_rate" range:"[0,1)"`
	Inflation       float64 `toml:"inflation" range:"(-1,1)"`
	RealCapitalGain float64 `toml:"real_capital_gain" range:"(-1,1)"`
	HoldingYears    float64 `toml:"holding_years" range:"(0,100]"`
	Costs           Reading `toml:"costs" choices:"tabulated,described"`
	PoleMargin      float64 `toml:"pole_margin" range:"(0,1)"`

	AgencyShare        float64 `toml:"agency_share" range:"[0,1)"`
	Depreciation       float64 `toml:"depreciation" range:"[0,1)"`
	BodyCorporateShare float64 `toml:"body_corporate_share" range:"[0,1)"`
	InsuranceShare     float64 `toml:"insurance_share" range:"[0,1)"`

	LawDate           string            `toml:"law_date"`
	SurveyDate        string            `toml:"survey_date"`
	IncomeTax         schedule.Schedule `toml:"income_tax"`
	TaxTransferChange taxben.Rules      `toml:"tax_transfer_change" optional:"true"`
	FamilyBenefit     string            `toml:"family_benefit" choices:"parts_a_and_b,threshold"`
	TaxableGainShare  float64           `toml:"taxable_gain_share" range:"[0,1]"`
	TaxRateOn         string            `toml:"tax_rate_on" choices:"net_rent,sale"`
	IncomeStep        float64           `toml:"income_step" range:"[1,inf)"`
	MaxTaxRate        float64           `toml:"max_tax_rate" range:"(0,1)"`

	// StampDuty and LandTax, if given, replace the schedules of every state.
	StampDuty      schedule.Schedule `toml:"stamp_duty" optional:"true"`
	LandTax        schedule.Schedule `toml:"land_tax" optional:"true"`
	StampDutyScale float64           `toml:"stamp_duty_scale" range:"[0,10]"`
	LandTaxScale   float64           `toml:"land_tax_scale" range:"[0,100]"`

	Policy    Policy              `toml:"policy"`
	Compared  Compared            `toml:"compared"`
	Missing   Missing             `toml:"if_missing"`
	Equations EquationParameters  `toml:"equations"`
	Switching SwitchingParameters `toml:"switching"`
	Budget    BudgetParameters    `toml:"budget"`
	Matching  MatchingParameters  `toml:"matching"`
}

// A Reading says which costs enter a rental rate.
type Reading string

// The paper describes agency costs, depreciation and brokerage, and its
// Tables 6 to 8 appear to omit them.
const (
	Described Reading = "described"
	Tabulated Reading = "tabulated"
)

// A Policy is the relief offered on buildings that are eligible for write-offs.
type Policy struct {
	WriteoffRate float64 `toml:"writeoff_rate" range:"[0,1]"`
	Recaptured   bool    `toml:"recaptured"`
	CreditRate   float64 `toml:"credit_rate" range:"[0,1]"`
	// CreditRentLimit is the highest weekly rent that earns the credit; 0 is no limit.
	CreditRentLimit float64 `toml:"credit_rent_limit" range:"[0,inf)"`
	// CreditAnyBuilding extends the credit to buildings that get no write-off.
	CreditAnyBuilding bool `toml:"credit_any_building"`
}

// Compared sets the policies that Tables 7 to 11 compare.
type Compared struct {
	RecapturedWriteoffRate float64 `toml:"recaptured_writeoff_rate" range:"[0,1]"`
	HigherWriteoffRate     float64 `toml:"higher_writeoff_rate" range:"[0,1]"`
	CreditRate             float64 `toml:"credit_rate" range:"[0,1]"`
	CreditRentLimit        float64 `toml:"credit_rent_limit" range:"(0,inf)"`
}

// Recaptured is the policy of equation 1.
func (c Compared) Recaptured() Policy {
	return Policy{WriteoffRate: c.RecapturedWriteoffRate, Recaptured: true}
}

// Higher is the policy of equation 10.
func (c Compared) Higher() Policy { return Policy{WriteoffRate: c.HigherWriteoffRate} }

// Credit is the policy of equation 12.
func (c Compared) Credit() Policy {
	return Policy{CreditRate: c.CreditRate, CreditRentLimit: c.CreditRentLimit}
}

// A NamedPolicy is a column of Tables 7 and 8.
type NamedPolicy struct {
	Key string
	Policy
}

// Policies lists the four in the tables' order.
func (c Compared) Policies() []NamedPolicy {
	return []NamedPolicy{{"no_writeoff", Policy{}}, {"writeoff_2_5", c.Recaptured()}, {"writeoff_4", c.Higher()}, {"tax_credit", c.Credit()}}
}

// Missing holds the values used where a sample leaves a cell empty.
type Missing struct {
	BuildingShare float64 `toml:"building_share" range:"[0,1]"`
	Brokerage     float64 `toml:"brokerage" range:"[0,0.2]"`
	YearsHeld     float64 `toml:"years_held" range:"[0,100]"`
	LoanToValue   float64 `toml:"loan_to_value" range:"[0,1]"`
	StayYears     float64 `toml:"stay_years" range:"(0,100]"`
}

// SwitchingParameters set the analysis of Tables 9 and 10.
type SwitchingParameters struct {
	Costs        Reading `toml:"costs" choices:"tabulated,described"`
	CurrentYield string  `toml:"current_yield" choices:"reservation,observed"`
	// ProjectYields, if given, replace the quartiles of the yields of properties that earn the credit.
	ProjectYields []float64 `toml:"project_yields" range:"(0,1)" optional:"true"`
}

// BudgetParameters set the costing of Table 11.
type BudgetParameters struct {
	BondRate  float64 `toml:"bond_rate" range:"[0,1)"`
	Recapture string  `toml:"recapture" choices:"spread,full"`
}

// MatchingParameters set the comparison of landlords' and households' rates.
type MatchingParameters struct {
	Costs           Reading `toml:"costs" choices:"tabulated,described"`
	AffordableShare float64 `toml:"affordable_share" range:"(0,1]"`
	IncomeGroups    int     `toml:"income_groups" range:"[1,10]"`
	ValueSegments   int     `toml:"value_segments" range:"[1,10]"`
	BidClasses      int     `toml:"bid_classes" range:"[1,inf)"`
}

// Validate checks the rules that span fields.
func (p Parameters) Validate() error {
	if err := p.IncomeTax.Validate(); err != nil {
		return fmt.Errorf("income_tax: %w", err)
	}
	if err := p.StampDuty.Validate(); len(p.StampDuty) > 0 && err != nil {
		return fmt.Errorf("stamp_duty: %w", err)
	}
	if err := p.LandTax.Validate(); len(p.LandTax) > 0 && err != nil {
		return fmt.Errorf("land_tax: %w", err)
	}
	if err := taxben.CheckDate(p.LawDate); err != nil {
		return fmt.Errorf("law_date: %w", err)
	}
	if err := taxben.CheckDate(p.SurveyDate); err != nil {
		return fmt.Errorf("survey_date: %w", err)
	}
	if p.FamilyBenefit == "threshold" && p.TaxTransferChange.FamilyParts != (taxben.FamilyParts{}) {
		return errors.New(`tax_transfer_change alters Family Tax Benefit Part A or B, which has no effect unless family_benefit is "parts_a_and_b"`)
	}
	if !slices.IsSorted(p.Switching.ProjectYields) {
		return fmt.Errorf("switching.project_yields must rise, but are %v", p.Switching.ProjectYields)
	}
	return nil
}
