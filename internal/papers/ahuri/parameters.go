package ahuri

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/ahuri/taxben"
	"tenure/internal/param"
)

// Parameters are all that a user may set. Their values, symbols and sources
// are in data/ahuri/study.toml.
type Parameters struct {
	// Data is nil until a stage has read the imports.
	Data *Data `toml:"-" json:"-"`

	Households float64 `toml:"households" range:"[1,inf)" default:"7000000" role:"unit" unit:"count" doc:"Income units in the nation, by which the budget's amounts a household are divided"`

	InterestRate    float64 `toml:"interest_rate" range:"[0,1)" role:"environment" unit:"share/period" plausible:"[0,0.3]" doc:"Interest rate on savings and loans"`
	Inflation       float64 `toml:"inflation" range:"(-1,1)" role:"environment" unit:"share/period" plausible:"[-0.2,0.3]" doc:"General inflation"`
	RealCapitalGain float64 `toml:"real_capital_gain" range:"(-1,1)" role:"environment" unit:"share/period" plausible:"[-0.2,0.2]" doc:"Growth of house prices above inflation"`
	HoldingYears    float64 `toml:"holding_years" range:"(0,100]" role:"environment" unit:"years" doc:"How long a landlord expects to hold a property"`
	Costs           Reading `toml:"costs" choices:"tabulated,described" role:"environment" doc:"Whether rental rates count agents' fees, depreciation and brokerage (described) or not (tabulated)"`
	PoleMargin      float64 `toml:"pole_margin" range:"(0,1)" role:"environment" unit:"share/period" doc:"Lowest reservation rate at which a property enters mean tax rates"`

	AgencyShare        float64 `toml:"agency_share" range:"[0,1)" role:"environment" unit:"share" doc:"Agents' fees, as a share of rent"`
	Depreciation       float64 `toml:"depreciation" range:"[0,1)" role:"environment" unit:"share/period" doc:"Depreciation of a building"`
	BodyCorporateShare float64 `toml:"body_corporate_share" range:"[0,1)" role:"environment" unit:"share" doc:"Body corporate fees, as a share of a flat's rent"`
	InsuranceShare     float64 `toml:"insurance_share" range:"[0,1)" role:"environment" unit:"share" doc:"Insurance, as a share of rent"`

	LawDate           string            `toml:"law_date" role:"policy" doc:"Date whose rows of the tax and benefit table apply"`
	SurveyDate        string            `toml:"survey_date" role:"environment" doc:"Date of the surveys, whose benefits are part of reported incomes"`
	IncomeTax         schedule.Schedule `toml:"income_tax" role:"policy" unit:"currency/year" doc:"Income tax scale"`
	TaxTransferChange taxben.Rules      `toml:"tax_transfer_change" optional:"true" role:"policy"`
	FamilyBenefit     string            `toml:"family_benefit" choices:"parts_a_and_b,threshold" role:"policy" doc:"Family benefit as Parts A and B, or as a higher tax-free threshold"`
	TaxableGainShare  float64           `toml:"taxable_gain_share" range:"[0,1]" role:"policy" unit:"share" usual:"[0,1]" doc:"Share of a capital gain that is taxed"`
	TaxRateOn         string            `toml:"tax_rate_on" choices:"net_rent,sale" role:"environment" doc:"Change of income on which a landlord's tax rate is measured"`
	IncomeStep        float64           `toml:"income_step" range:"[1,inf)" role:"environment" unit:"currency/year" doc:"Least change of income on which a tax rate is measured"`
	MaxTaxRate        float64           `toml:"max_tax_rate" range:"(0,1)" role:"environment" unit:"share" doc:"Highest implicit tax rate that is used"`

	StampDuty      schedule.Schedule `toml:"stamp_duty" optional:"true" role:"policy" unit:"currency" doc:"Stamp duty scale that replaces every state's"`
	LandTax        schedule.Schedule `toml:"land_tax" optional:"true" role:"policy" unit:"currency" doc:"Land tax scale that replaces every state's"`
	StampDutyScale float64           `toml:"stamp_duty_scale" range:"[0,10]" role:"policy" unit:"multiple" usual:"[0,2]" doc:"Multiplier of every state's stamp duty"`
	LandTaxScale   float64           `toml:"land_tax_scale" range:"[0,100]" role:"policy" unit:"multiple" usual:"[0,5]" doc:"Multiplier of every state's land tax"`

	Policy    Policy              `toml:"policy" role:"policy"`
	Compared  Compared            `toml:"compared" role:"environment"`
	Missing   Missing             `toml:"if_missing" role:"environment"`
	Equations EquationParameters  `toml:"equations" role:"environment"`
	Switching SwitchingParameters `toml:"switching" role:"environment"`
	Budget    BudgetParameters    `toml:"budget" role:"environment"`
	Matching  MatchingParameters  `toml:"matching" role:"environment"`
}

// Units are dollars at the prices of the surveys' year.
func (p Parameters) Units() param.Units {
	year, _, _ := strings.Cut(p.SurveyDate, "-")
	return param.Units{Symbol: "$", Code: "AUD", PerUnit: 1, YearsPerPeriod: 1, PriceYear: year, Households: p.Households}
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
	WriteoffRate      float64 `toml:"writeoff_rate" range:"[0,1]" unit:"share/period" usual:"[0,0.06]" doc:"Share of a building's value that is written off"`
	Recaptured        bool    `toml:"recaptured" doc:"Write-offs raise the taxable gain on a sale"`
	CreditRate        float64 `toml:"credit_rate" range:"[0,1]" unit:"share/period" usual:"[0,0.06]" doc:"Tax credit for low rents, as a share of the building's value"`
	CreditRentLimit   float64 `toml:"credit_rent_limit" range:"[0,inf)" unit:"currency/week" cap:"true" usual:"[100,300]" doc:"Highest rent that earns the credit" advice:"0 for no limit"`
	CreditAnyBuilding bool    `toml:"credit_any_building" doc:"The credit also goes to buildings that get no write-off"`
}

// Compared sets the policies that Tables 7 to 11 compare.
type Compared struct {
	RecapturedWriteoffRate float64 `toml:"recaptured_writeoff_rate" range:"[0,1]" unit:"share/period" doc:"Recaptured write-off that Tables 7 to 11 compare"`
	HigherWriteoffRate     float64 `toml:"higher_writeoff_rate" range:"[0,1]" unit:"share/period" doc:"Higher write-off that Tables 7 to 11 compare"`
	CreditRate             float64 `toml:"credit_rate" range:"[0,1]" unit:"share/period" doc:"Credit that Tables 7 to 11 compare"`
	CreditRentLimit        float64 `toml:"credit_rent_limit" range:"(0,inf)" unit:"currency/week" doc:"Highest rent that earns the credit in Tables 7 to 11"`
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
	BuildingShare float64 `toml:"building_share" range:"[0,1]" unit:"share" doc:"Building's share of value, where a file gives none"`
	Brokerage     float64 `toml:"brokerage" range:"[0,0.2]" unit:"share" doc:"Fee on a sale, where a file gives none"`
	YearsHeld     float64 `toml:"years_held" range:"[0,100]" unit:"years" doc:"Time since purchase, where a file gives none"`
	LoanToValue   float64 `toml:"loan_to_value" range:"[0,1]" unit:"share" doc:"Loan on which a renter would buy, where a file gives none"`
	StayYears     float64 `toml:"stay_years" range:"(0,100]" unit:"years" doc:"Expected stay in a home, where a file gives none"`
}

// SwitchingParameters set the analysis of Tables 9 and 10.
type SwitchingParameters struct {
	Costs         Reading   `toml:"costs" choices:"tabulated,described" doc:"Costs that an investor weighs before switching"`
	CurrentYield  string    `toml:"current_yield" choices:"reservation,observed" doc:"What an investor takes her present property to yield"`
	ProjectYields []float64 `toml:"project_yields" range:"(0,1)" optional:"true" unit:"share/period" doc:"Yields of the low-rent projects, in place of the sample's quartiles"`
}

// BudgetParameters set the costing of Table 11.
type BudgetParameters struct {
	BondRate  float64 `toml:"bond_rate" range:"[0,1)" unit:"share/period" doc:"The government's discount rate"`
	Recapture string  `toml:"recapture" choices:"spread,full" doc:"Whether Table 11 counts one year's part of the tax recaptured, or all of it"`
}

// MatchingParameters set the comparison of landlords' and households' rates.
type MatchingParameters struct {
	Costs           Reading `toml:"costs" choices:"tabulated,described" doc:"Costs in the rents that are set against households' bids"`
	AffordableShare float64 `toml:"affordable_share" range:"(0,1]" unit:"share" doc:"Share of gross income up to which a rent is affordable"`
	IncomeGroups    int     `toml:"income_groups" range:"[1,10]" unit:"count" doc:"Income groups in the demand table"`
	ValueSegments   int     `toml:"value_segments" range:"[1,10]" unit:"count" doc:"Groups of properties by value in the demand table"`
	BidClasses      int     `toml:"bid_classes" range:"[1,inf)" role:"solver" unit:"count" doc:"Classes of properties for which each household bids" advice:"more is closer to exact"`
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
