package ahuri

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"tenure/internal/economy"
	"tenure/internal/papers/ahuri/taxben"
	"tenure/internal/papers/ahuri/usercost"
)

// An Economy is the samples of investors and properties under one set of parameters.
type Economy struct {
	Parameters
	Landlords []Landlord
	Lettings  []Letting

	Vacancy, Maintenance Equation

	law                taxben.System
	lastEnacted        string // the latest date in the tax and benefit table
	surveyBenefits     taxben.Benefits
	stampDuty, landTax stateTax
}

// New works out every property's costs and every investor's tax rate. It does not use data.Households.
func New(ctx context.Context, p Parameters, data Data) (*Economy, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	e := &Economy{Parameters: p}
	if err := e.enact(data); err != nil {
		return nil, err
	}
	if err := e.link(data); err != nil {
		return nil, err
	}
	if err := e.expectUpkeep(ctx); err != nil {
		return nil, err
	}
	for i := range e.Landlords {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		landlord := &e.Landlords[i]
		e.costPortfolio(landlord)
		if err := e.Assess(landlord); err != nil {
			return nil, fmt.Errorf("investor %q: %w", landlord.ID, err)
		}
	}
	return e, nil
}

func (e *Economy) enact(data Data) (err error) {
	e.law = taxben.System{IncomeTax: e.IncomeTax, FamilyBenefitAsThreshold: e.FamilyBenefit == "threshold"}
	if e.law.Rules, err = taxben.RulesOn(data.TaxTransfer, e.LawDate, e.TaxTransferChange); err != nil {
		return err
	}
	for _, entry := range data.TaxTransfer {
		e.lastEnacted = max(e.lastEnacted, entry.Effective)
	}
	if e.surveyBenefits, err = taxben.SurveyBenefits(data.TaxTransfer, e.SurveyDate); err != nil {
		return err
	}
	if e.stampDuty, err = newStateTax("stamp_duty", data.StateTaxes, e.StampDuty, e.StampDutyScale); err != nil {
		return err
	}
	e.landTax, err = newStateTax("land_tax", data.StateTaxes, e.LandTax, e.LandTaxScale)
	return err
}

// StaleDates warns of dates over a year past the tax and benefit table, since benefits are indexed at least yearly.
func (e *Economy) StaleDates() (caveats economy.Caveats) {
	last, _ := time.Parse(time.DateOnly, e.lastEnacted) // checked with its row
	for _, date := range [][2]string{{"law_date", e.LawDate}, {"survey_date", e.SurveyDate}} {
		if date[1] > last.AddDate(1, 0, 0).Format(time.DateOnly) {
			finding := fmt.Sprintf("%s is %s, but the last row of the tax and benefit table is dated %s, so the law of that day is used",
				date[0], date[1], e.lastEnacted)
			caveats.Add(economy.AboutData, economy.Material, finding, "add later rows to the study's tax_transfer.file")
		}
	}
	return caveats
}

// link joins properties to their owners.
func (e *Economy) link(data Data) error {
	e.Landlords, e.Lettings = make([]Landlord, len(data.Investors)), make([]Letting, len(data.Properties))
	byID := make(map[string]*Landlord, len(data.Investors))
	for i, investor := range data.Investors {
		e.Landlords[i].Investor = investor
		byID[investor.ID] = &e.Landlords[i]
	}
	for i, p := range data.Properties {
		owner := byID[p.Investor]
		if owner == nil {
			return fmt.Errorf("property %q has investor_id %q, which is not in the investor file", p.ID, p.Investor)
		}
		p.BuildingShare, p.Brokerage = or(p.BuildingShare, e.Missing.BuildingShare), or(p.Brokerage, e.Missing.Brokerage)
		p.YearsHeld = or(p.YearsHeld, e.Missing.YearsHeld)
		e.Lettings[i] = Letting{Property: p, Owner: owner}
		owner.Portfolio = append(owner.Portfolio, &e.Lettings[i])
	}
	for i := range e.Landlords {
		l := &e.Landlords[i]
		switch listed := len(l.Portfolio); {
		case listed == 0:
			return fmt.Errorf("investor %q has no row in the property file", l.ID)
		case l.PropertiesOwned == 0:
			l.PropertiesOwned = listed
		case l.PropertiesOwned < listed:
			return fmt.Errorf("investor %q has %d rows in the property file, but properties_owned is %d", l.ID, listed, l.PropertiesOwned)
		}
	}
	if !slices.ContainsFunc(data.Properties, func(p Property) bool { return p.Eligible }) {
		return errors.New("no property is writeoff_eligible, and the tables are about those that are")
	}
	return nil
}

// All lists the full sample of properties.
func (e *Economy) All() []*Letting { return e.where(func(*Letting) bool { return true }) }

// Eligible lists the properties that can claim write-offs, the sample of Tables 6 to 11.
func (e *Economy) Eligible() []*Letting { return e.where(func(l *Letting) bool { return l.Eligible }) }

func (e *Economy) where(keep func(*Letting) bool) (kept []*Letting) {
	for i := range e.Lettings {
		if keep(&e.Lettings[i]) {
			kept = append(kept, &e.Lettings[i])
		}
	}
	return kept
}

// An Outlook is what a landlord expects, and which costs she counts.
type Outlook struct {
	Years, RealGain   float64
	Costs             Reading
	WithoutStateTaxes bool
}

// Outlook is the one that the parameters set.
func (p Parameters) Outlook() Outlook {
	return Outlook{Years: p.HoldingYears, RealGain: p.RealCapitalGain, Costs: p.Costs}
}

// holding gathers the inputs of a property's rental rates.
func (e *Economy) holding(l *Letting, o Outlook) usercost.Holding {
	h := usercost.Holding{
		Interest: e.InterestRate, Inflation: e.Inflation, PriceGrowth: e.Inflation + o.RealGain, Years: o.Years,
		TaxRate: l.Owner.TaxRate.Used, TaxableGainShare: e.TaxableGainShare,
		Maintenance: l.MaintenanceRate, BuildingShare: l.BuildingShare, Brokerage: l.Brokerage,
		BrokerageUnpaid: o.Costs == Tabulated,
	}
	if o.Costs == Described {
		h.Agency, h.Depreciation = e.AgencyShare, e.Depreciation*l.BuildingShare
	}
	if !o.WithoutStateTaxes {
		h.PropertyTax, h.LandTax, h.StampDuty = l.PropertyTaxRate, l.LandTaxRate, l.StampDutyRate
	}
	return h
}

// relief is what a policy gives a property.
func (p Policy) relief(l *Letting) (r usercost.Relief) {
	if l.Eligible {
		r.WriteoffRate, r.Recaptured = p.WriteoffRate, p.Recaptured
	}
	if p.credits(l) {
		r.CreditRate = p.CreditRate
	}
	return r
}

func (p Policy) credits(l *Letting) bool {
	return (l.Eligible || p.CreditAnyBuilding) && (p.CreditRentLimit == 0 || l.WeeklyRent() <= p.CreditRentLimit)
}
