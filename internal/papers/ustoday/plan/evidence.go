package plan

import (
	_ "embed"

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

func planEvidence(p *scenarios.Plan[ustoday.Parameters]) {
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
	evidence.Add(p.Study, findings, measures, stages,
		"For 2018, the households of 2017 keep their homes and loans, and file under the new law. Old loans keep the old cap on principal. Dollars are those of each year.",
		"Itemising is not a target. But the assumed shares of state tax and other deductions come from the IRS's table for 2017, so only 2018 is a test out of sample.")
}
