package ahuri

import (
	"errors"
	"fmt"
	"math"

	"tenure/internal/papers/ahuri/taxben"
)

// The records' tags are the columns of users' files and of the artifacts that
// hold them. Amounts are dollars a year. NaN is a value that was not reported.

// Data are the samples and the parameter tables.
type Data struct {
	Investors   []Investor
	Properties  []Property
	Households  []Household
	TaxTransfer []taxben.Entry
	StateTaxes  []StateBracket
}

// States lists the values of a state column.
var States = []string{"nsw", "vic", "qld", "sa", "wa", "tas", "nt", "act"}

// Values of the tenure, dwelling and income source columns that the model acts on.
const (
	Outright  = "outright"
	Mortgaged = "mortgaged"
	Renter    = "renter"

	SeparateHouse = "separate_house"
	SemiDetached  = "semi_detached"
	SingleFlat    = "single_flat"
	BlockOfFlats  = "block_of_flats"
	OtherDwelling = "other"

	FromWages = "wages"
)

// A Family is what both surveys record of an income unit.
type Family struct {
	ID         string  `col:"id"`
	Weight     float64 `col:"weight" doc:"income units represented"`
	State      string  `col:"state" choices:"nsw,vic,qld,sa,wa,tas,nt,act"`
	Tenure     string  `col:"tenure" choices:"outright,mortgaged,renter"`
	Couple     bool    `col:"couple"`
	Age        float64 `col:"age" range:"[15,120]" unit:"years"`
	PartnerAge float64 `col:"partner_age" range:"[0,120]" optional:"true" unit:"years"`

	Children       int `col:"children" range:"[0,20]" doc:"dependants; those in no age column are aged 5 to 12"`
	ChildrenUnder5 int `col:"children_under_5" range:"[0,20]" optional:"true"`
	Children13To15 int `col:"children_13_15" range:"[0,20]" optional:"true"`
	Children16To17 int `col:"children_16_17" range:"[0,20]" optional:"true"`
	Children18To24 int `col:"children_18_24" range:"[0,20]" optional:"true"`
}

// unit is the family without its incomes and assets.
func (f Family) unit() taxben.Unit {
	c := taxben.Children{Under5: f.ChildrenUnder5, From13To15: f.Children13To15, From16To17: f.Children16To17, From18To24: f.Children18To24}
	c.From5To12 = f.Children - c.Count()
	return taxben.Unit{Adults: [2]taxben.Person{{Age: f.Age}, {Age: f.PartnerAge}}, Couple: f.Couple, Children: c, Homeowner: f.Tenure != Renter}
}

func (f Family) validate(describesPartner bool) error {
	switch {
	case f.ID == "":
		return errors.New("id is empty")
	case f.unit().Children.From5To12 < 0:
		return fmt.Errorf("children is %d, fewer than the sum of the columns of children by age", f.Children)
	case f.Couple && f.PartnerAge < 15:
		return errors.New("a couple needs a partner_age of at least 15")
	case !f.Couple && describesPartner:
		return errors.New("couple is false, but a partner has income or a benefit")
	}
	return nil
}

// An Investor is an income unit that owns rental property.
type Investor struct {
	Family
	Income          float64 `col:"income" range:"[-1e10,1e10]" unit:"AUD/year" doc:"gross, with benefits and reported rental profit"`
	Source          string  `col:"income_source" choices:"wages,business,rental,dividends_interest,pension,superannuation,other,none"`
	Employed        bool    `col:"employed" optional:"true"`
	Benefit         bool    `col:"benefit" doc:"receives a pension or allowance"`
	PartnerIncome   float64 `col:"partner_income" unit:"AUD/year"`
	PartnerSource   string  `col:"partner_income_source" choices:"wages,business,rental,dividends_interest,pension,superannuation,other,none" optional:"true"`
	PartnerEmployed bool    `col:"partner_employed" optional:"true"`
	PartnerBenefit  bool    `col:"partner_benefit" optional:"true"`
	PartnerShare    float64 `col:"partner_share" doc:"of the portfolio; a half if not reported"`
	PropertiesOwned int     `col:"properties_owned" range:"[0,100000]" optional:"true" doc:"listed or not; 0 means those listed"`
}

// Validate checks the rules that span columns.
func (v Investor) Validate() error {
	return v.validate(v.PartnerIncome != 0 || v.PartnerBenefit)
}

// GrossIncome is the unit's, as reported.
func (v Investor) GrossIncome() float64 { return v.Income + v.PartnerIncome }

// A Property is a rental dwelling.
type Property struct {
	ID       string  `col:"id"`
	Investor string  `col:"investor_id"`
	State    string  `col:"state" choices:"nsw,vic,qld,sa,wa,tas,nt,act"`
	Capital  bool    `col:"capital_city"`
	Dwelling string  `col:"dwelling" choices:"separate_house,semi_detached,single_flat,block_of_flats,other"`
	Bedrooms int     `col:"bedrooms" range:"[0,100]"`
	Age      float64 `col:"building_age" unit:"years"`
	Manager  string  `col:"manager" choices:"self,agent,relative,other" optional:"true"`
	Eligible bool    `col:"writeoff_eligible"`

	Value          float64 `col:"value" range:"[1000,1e10]" unit:"AUD"`
	Rent           float64 `col:"gross_rent" range:"[0,inf)" unit:"AUD/year" doc:"if let all year"`
	Mortgage       float64 `col:"mortgage" range:"[0,inf)" unit:"AUD"`
	ReportedProfit float64 `col:"reported_profit" optional:"true" unit:"AUD/year" doc:"the part of the investor's reported income that came from this property"`
	VacantWeeks    float64 `col:"vacant_weeks" unit:"weeks"`
	Maintenance    float64 `col:"maintenance" unit:"AUD/year"`
	YearsHeld      float64 `col:"years_held" unit:"years"`
	BuildingShare  float64 `col:"building_share" doc:"of value"`
	Brokerage      float64 `col:"brokerage" doc:"share of the sale price"`
}

// Validate checks the rules that span columns.
func (p Property) Validate() error {
	switch {
	case p.ID == "":
		return errors.New("id is empty")
	case p.Rent > p.Value:
		return fmt.Errorf("gross_rent of %.0f exceeds value of %.0f; both must be in dollars", p.Rent, p.Value)
	}
	return nil
}

// WeeklyRent is gross rent a week.
func (p Property) WeeklyRent() float64 { return p.Rent / weeksInYear }

// Yield is gross rent per dollar of value.
func (p Property) Yield() float64 { return p.Rent / p.Value }

// A Household is an income unit that owns or rents its home. Its incomes are before benefits.
type Household struct {
	Family
	Wages      float64 `col:"wages" range:"[0,inf)" unit:"AUD/year"`
	Other      float64 `col:"other_income" optional:"true" unit:"AUD/year"`
	Investment float64 `col:"investment_income" range:"[0,inf)" optional:"true" unit:"AUD/year"`
	Annuity    float64 `col:"annuity_income" range:"[0,inf)" optional:"true" unit:"AUD/year"`
	Payment    string  `col:"payment" choices:"none,age_pension,newstart,parenting" optional:"true"`

	PartnerWages      float64 `col:"partner_wages" range:"[0,inf)" optional:"true" unit:"AUD/year"`
	PartnerOther      float64 `col:"partner_other_income" optional:"true" unit:"AUD/year"`
	PartnerInvestment float64 `col:"partner_investment_income" range:"[0,inf)" optional:"true" unit:"AUD/year"`
	PartnerAnnuity    float64 `col:"partner_annuity_income" range:"[0,inf)" optional:"true" unit:"AUD/year"`
	PartnerPayment    string  `col:"partner_payment" choices:"none,age_pension,newstart,parenting" optional:"true"`

	HomeValue   float64 `col:"home_value" range:"[0,1e10]" optional:"true" unit:"AUD"`
	Mortgage    float64 `col:"mortgage" range:"[0,inf)" optional:"true" unit:"AUD"`
	LoanToValue float64 `col:"loan_to_value" doc:"on a purchase"`
	Stay        float64 `col:"stay_years" unit:"years" doc:"expected"`
}

// Validate checks the rules that span columns.
func (h Household) Validate() error {
	switch {
	case h.Tenure != Renter && h.HomeValue == 0:
		return errors.New("an owner needs a home_value")
	case h.Tenure == Renter && (h.HomeValue > 0 || h.Mortgage > 0):
		return errors.New("a renter cannot have a home_value or a mortgage")
	}
	earns := h.PartnerWages != 0 || h.PartnerOther != 0 || h.PartnerInvestment != 0 || h.PartnerAnnuity != 0
	return h.validate(earns || claim(h.PartnerPayment) != "")
}

func claim(payment string) taxben.Payment {
	if payment == "none" {
		return ""
	}
	return taxben.Payment(payment)
}

const weeksInYear = 52

// or returns a reported value, or else its stand-in.
func or(reported, standIn float64) float64 {
	if math.IsNaN(reported) {
		return standIn
	}
	return reported
}
