package plan

import (
	_ "embed"

	"tenure/internal/economy"
	"tenure/internal/steps/evidence"
	"tenure/internal/study"
)

//go:embed findings.toml
var findings string

// planEvidence tests the model's response to stamp duty.
func (p *planner) planEvidence() error {
	if !evidence.Wanted(p.Study) {
		return nil
	}
	duty := 1.1 * p.settings.Parameters.BuyingCost
	if duty == 0 || duty >= 1 {
		p.Skip(evidence.ID, "The evidence is about a tenth more stamp duty, which this study's buying_cost does not allow.")
		return nil
	}
	events := evidence.NewEvents(p.Plan)
	moreDuty, err := events.Add(evidence.Event{Name: "more_duty", Set: economy.Summary{{Name: "buying_cost", Value: duty}}})
	if err != nil {
		return err
	}
	measures := evidence.Measures{"purchases": evidence.PercentChange(study.Baseline, moreDuty, "purchase_rate")}
	evidence.Add(p.Study, findings, measures, evidence.Stages{study.Baseline: events.Stage(study.Baseline), moreDuty: events.Stage(moreDuty)},
		"The model compares two steady states, in which prices adjust.")
	return nil
}
