package plan

import (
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

var (
	irs = evidence.Source{Short: "IRS", Citation: "Internal Revenue Service, Statistics of Income, Historic Table 2. " +
		"Counts are divided by 128.6 million families; shares within an income band are of returns."}
	otherModel = evidence.Source{Short: "Rotberg and Steinberg", Citation: "another model, not an observed effect. " +
		"The range is over the nine variants in the saved output of their code (github.com/srotberg, commit c59cbb5). Their reform is revenue neutral, and this one is not."}
)

// A taxYear is what the IRS counted in one year.
type taxYear struct {
	key, section, scenario string
	// Per cent of families, millions of returns, and billions of dollars.
	itemisers, claims, claimed float64
	// byIncome is per cent of the returns in each of ustoday.IncomeBands.
	byIncome [4]float64
}

var taxYears = []taxYear{
	{"2017", "2017, before the tax act", study.Baseline, 36.6, 33.4, 287, [4]float64{11.0, 43.5, 75.6, 93.6}},
	{"2018", "2018, the first year of the tax act", taxAct, 13.7, 13.7, 173, [4]float64{3.0, 13.7, 26.6, 53.1}},
}

func (y taxYear) findings() (findings []evidence.Finding) {
	add := func(row, label string, figure, times float64, digits int) {
		findings = append(findings, evidence.Finding{
			Key: row + "_" + y.key, Section: y.section, Label: label, Low: figure, High: figure, Digits: digits,
			Source: irs, Model: evidence.Value(y.key, row).Times(times),
		})
	}
	add("itemisers", "Itemisers, % of families", y.itemisers, 100, 1)
	add("interest_claims_m", "Claims for mortgage interest, million", y.claims, 1, 1)
	add("interest_claimed_bn", "Mortgage interest claimed, $ billion", y.claimed, 1, 0)
	for i, band := range ustoday.IncomeBands {
		add(band.Key, "Itemisers, % of those with "+band.Label, y.byIncome[i], 100, 1)
	}
	return findings
}

func planEvidence(p *scenarios.Plan[ustoday.Parameters]) {
	var findings []evidence.Finding
	stages := evidence.Stages{}
	households := pipeline.From(p.SteadyOn(study.Baseline, p.Scenarios[0].Grid), ustoday.FilersName)
	for _, year := range taxYears {
		if law, ok := p.Scenario(year.scenario); ok {
			stages[year.key] = p.Add(kinds.Itemising.Stage(p.Stage("itemising/"+year.scenario), law.Parameters, pipeline.Inputs{solve.BaselineInput: households}))
			findings = append(findings, year.findings()...)
		}
	}
	if c, ok := p.Scenario(repeal); ok && c.Baseline != "" {
		const section = "Ending the mortgage interest deduction, in the long run"
		stages["before"], stages["after"] = p.SteadyOn(c.Baseline, c.Grid), p.SteadyOn(c.Name, c.Grid)
		findings = append(findings,
			evidence.Finding{Key: "repeal_price", Section: section, Label: "House price, % change", Low: -2.28, High: -0.55, Digits: 2,
				Source: otherModel, Model: evidence.PercentChange("before", "after", "price")},
			evidence.Finding{Key: "repeal_ownership", Section: section, Label: "Homeowners, change in points", Low: -5.57, High: -0.94, Digits: 2,
				Source: otherModel, Model: evidence.Change("before", "after", "ownership_rate").Times(100)})
	}
	evidence.Add(p.Study, findings, stages,
		"For 2018, the households of 2017 keep their homes and loans, and file under the new law. Old loans keep the old cap on principal. Dollars are those of each year.",
		"Itemising is not a target. But the assumed shares of state tax and other deductions come from the IRS's table for 2017, so only 2018 is a test out of sample.")
}
