package plan

import (
	_ "embed"
	"fmt"

	"tenure/internal/economy"
	model "tenure/internal/papers/australia2026"
	"tenure/internal/steps/evidence"
	"tenure/internal/study"
)

//go:embed findings.toml
var findings string

// landTaxRise is small enough for its effect on rent to be in proportion to it, in per cent a year.
const landTaxRise = 0.2

func (p *planner) planEvidence() error {
	stages := evidence.Stages{study.Baseline: p.Steady(study.Baseline)}
	events := evidence.NewEvents(p.Plan)
	for _, event := range eventsFrom(p.settings.Parameters) {
		name, err := events.Add(event)
		if err != nil {
			return err
		}
		stages[event.Name] = p.Steady(name)
	}
	measures := evidence.Measures{
		"gearing_cost":                evidence.Value(study.Baseline, "gearing_cost_bn"),
		"duty_sales":                  evidence.Value("more_duty", "purchases_change_pct"),
		"duty_point_sales_germany":    evidence.Value("duty_point", "purchases_change_pct"),
		"duty_point_sales_queensland": evidence.Value("duty_point", "purchases_change_pct"),
		"duty_point_price":            evidence.Value("duty_point", "price_change_pct"),
		// Price over rent is the inverse of the yield, so its change runs the other way.
		"duty_point_price_to_rent": evidence.PercentChange("duty_point", study.Baseline, "gross_yield"),
		"lower_rates_price":        evidence.Value("lower_rates", "price_change_pct"),
		"property_tax_passed_on":   evidence.Change(study.Baseline, "property_tax", "rent").Times(100 / landTaxRise),
		"half_discount_price":      evidence.Value("half_discount", "price_change_pct"),
		"half_discount_rent":       evidence.Value("half_discount", "rent_change_weekly"),
		"both_price":               evidence.Value("half_discount_quarantine", "price_change_pct"),
	}
	measureLosses(measures)
	if c, ok := p.Scenario(act); ok && c.Transition != nil {
		stages[act] = p.TransitionOn(act, c.Grid)
		measures["act_owners"] = evidence.Value(act, "year_10_ownership_change")
		measures["act_stock"] = evidence.Value(act, "year_10_stock_change_pct")
		measures["act_rent"] = evidence.Value(act, "year_10_rent_change_weekly")
		measures["act_early_rent"] = evidence.Value(act, "year_2_rent_change_weekly")
	}
	if p.reforms(investorLimit) != nil {
		stages[investorLimit] = p.Steady(investorLimit)
		rentsShare := evidence.PercentChange(study.Baseline, investorLimit, "rent").Per("gross_yield")
		measures["investors_rotterdam"], measures["investors_israel"] = rentsShare, rentsShare
	}
	evidence.Add(p.Study, findings, measures, stages,
		"The mortgage rates of past years are from memory, and were not checked. The model holds landlords' debts and rents fixed "+
			"as the rate changes. It counts households, and the tax office counts people.",
		"Most measured effects are local and short-run. Apart from the Act's, the model's are national and long-run. "+
			"It holds investors back by a limit on their debt, and hands revenue back only then and under the Act.")
	return nil
}

func eventsFrom(base model.Parameters) []evidence.Event {
	halfDiscount := economy.Number{Name: "gains_discount", Value: base.GainsDiscount / 2}
	return []evidence.Event{
		{Name: "half_discount", Set: economy.Summary{halfDiscount}},
		{Name: "half_discount_quarantine", Set: economy.Summary{halfDiscount, {Name: "loss_deductibility", Value: 0}}},
		{Name: "more_duty", Set: economy.Summary{{Name: "stamp_duty", Value: min(1.1*base.StampDuty, 20)}}},
		{Name: "duty_point", Set: economy.Summary{{Name: "stamp_duty", Value: min(base.StampDuty+1, 20)}}},
		{Name: "property_tax", Set: economy.Summary{{Name: "land_tax", Value: min(base.LandTax+landTaxRise, 5)}}},
		{Name: "lower_rates", Set: economy.Summary{
			{Name: "mortgage_rate", Value: max(base.MortgageRate-1, -5)}, {Name: "deposit_rate", Value: max(base.DepositRate-1, -5)},
		}},
	}
}

// measureLosses gives the share of landlords with a loss at the mortgage rates of past years.
func measureLosses(measures evidence.Measures) {
	withLoss := func(rate float64, suffix string) evidence.Measure {
		return evidence.Value(study.Baseline, fmt.Sprintf("loss_share_at_%g%s", rate, suffix)).Times(100)
	}
	rates := map[string]float64{"2010-11": 7.1, "2013-14": 5.3, "2021-22": 3.2, "2022-23": 4.7}
	for year, rate := range rates {
		measures["loss_"+year] = withLoss(rate, "")
	}
	for _, band := range model.AgeBands {
		measures["loss_aged_"+band.Key] = withLoss(rates["2010-11"], "_"+band.Key)
	}
}
