package plan

import (
	_ "embed"

	"tenure/internal/economy"
	"tenure/internal/papers/ustoday"
	"tenure/internal/papers/ustoday/kinds"
	"tenure/internal/steps/evidence"
	"tenure/internal/steps/scenarios"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
	"tenure/pipeline"
)

// The scenarios that the evidence is about. The baseline has the law of 2017.
const (
	taxAct = "law_2018"
	repeal = "repeal_2026"
)

//go:embed findings.toml
var findings string

func planEvidence(p *scenarios.Plan[ustoday.Parameters]) error {
	measures, stages := evidence.Measures{}, evidence.Stages{}
	households := pipeline.Inputs{solve.BaselineInput: pipeline.From(p.SteadyOn(study.Baseline, p.Scenarios[0].Grid), ustoday.FilersName)}
	for _, year := range []struct{ key, scenario string }{{"2017", study.Baseline}, {"2018", taxAct}} {
		law, ok := p.Scenario(year.scenario)
		if !ok {
			continue
		}
		stages[year.key] = p.Add(kinds.Itemising.Stage(p.Stage("itemising/"+year.scenario), law.Parameters, households))
		add := func(row string, times float64) {
			measures[row+"_"+year.key] = evidence.Value(year.key, row).Times(times)
		}
		add("itemisers", 100)
		add("interest_claims_m", 1)
		add("interest_claimed_bn", 1)
		for _, band := range ustoday.IncomeBands {
			add(band.Key, 100)
		}
	}
	if c, ok := p.Scenario(repeal); ok && c.Baseline != "" {
		stages["before"], stages["after"] = p.SteadyOn(c.Baseline, c.Grid), p.SteadyOn(c.Name, c.Grid)
		measures["repeal_price"] = evidence.PercentChange("before", "after", "price")
		measures["repeal_ownership"] = evidence.Change("before", "after", "ownership_rate").Times(100)
	}
	if evidence.Wanted(p.Study) {
		if err := measureOtherChanges(p, measures, stages); err != nil {
			return err
		}
	}
	evidence.Add(p.Study, findings, measures, stages,
		"For 2018, the households of 2017 keep their homes and loans, and file under the new law. Old loans keep the old cap on principal. Dollars are those of each year.",
		"Itemising is not a target. But the shares of state tax and other deductions come from the IRS's table for 2017, so only 2018 is a test out of sample.",
		"The other changes were measured locally or over a few years. The model's are national and long-run, from the law of 2017.")
	return nil
}

// measureOtherChanges solves them on the study's own grid.
func measureOtherChanges(p *scenarios.Plan[ustoday.Parameters], measures evidence.Measures, stages evidence.Stages) error {
	const propertyTaxRise = 0.002
	base, events := p.Scenarios[0].Parameters, evidence.NewEvents(p)
	stages[study.Baseline] = p.Steady(study.Baseline)
	for _, event := range []evidence.Event{
		{Name: "transfer_tax", Set: economy.Summary{{Name: "buying_cost", Value: base.BuyingCost + 0.01}}},
		{Name: "lower_rates", Set: economy.Summary{{Name: "interest_rate", Value: max(base.InterestRate-0.01, -0.1)}}},
		{Name: "property_tax", Set: economy.Summary{{Name: "property_tax_rate", Value: base.PropertyTaxRate + propertyTaxRise}}},
	} {
		name, err := events.Add(event)
		if err != nil {
			return err
		}
		stages[event.Name] = p.Steady(name)
	}
	measures["transfer_tax_price"] = evidence.PercentChange(study.Baseline, "transfer_tax", "price")
	measures["lower_rates_price"] = evidence.PercentChange(study.Baseline, "lower_rates", "price")
	measures["property_tax_passed_on"] = evidence.Change(study.Baseline, "property_tax", "rent").Over("price").Times(100 / propertyTaxRise)
	return nil
}
