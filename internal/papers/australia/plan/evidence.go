package plan

import (
	"tenure/internal/economy"
	"tenure/internal/steps/evidence"
	"tenure/internal/study"
)

var davidoffAndLeigh = evidence.Source{
	Short:    "Davidoff and Leigh",
	Citation: "How Do Stamp Duties Affect the Housing Market? IZA Discussion Paper 7463. Turnover falls 3% in the first year, and 6% over three years.",
}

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
	purchases := evidence.Finding{
		Key: "purchases", Section: "Stamp duty rises by a tenth", Label: "Purchases of houses, % change", Low: -6, High: -3, Digits: 1,
		Source: davidoffAndLeigh, Model: evidence.PercentChange(study.Baseline, moreDuty, "purchase_rate"),
	}
	evidence.Add(p.Study, []evidence.Finding{purchases}, evidence.Stages{study.Baseline: events.Stage(study.Baseline), moreDuty: events.Stage(moreDuty)},
		"The model compares two steady states, in which prices adjust.")
	return nil
}
