package plan

import (
	_ "embed"

	"tenure/internal/economy"
	"tenure/internal/steps/evidence"
	"tenure/internal/study"
)

//go:embed findings.toml
var findings string

// addEvidence tests the model's response to the transfer tax.
func (p *planner) addEvidence() error {
	if !evidence.Wanted(p.Study) {
		return nil
	}
	rate := p.Scenarios[0].Parameters.TransferTaxRatePct - 1
	if rate < 0 {
		p.Skip(evidence.ID, "The evidence is about one point less transfer tax, and this study's rate is under 1%.")
		return nil
	}
	// An economy in its own right keeps the baseline's price.
	events := evidence.NewEvents(p.Plan)
	lessTax, err := events.Add(evidence.Event{Name: "less_tax", Set: economy.Summary{{Name: "transfer_tax_rate_pct", Value: rate}}, Economy: true})
	if err != nil {
		return err
	}
	measures := evidence.Measures{}
	for _, row := range []string{"owner_to_owner_pct", "owner_mobility_pct"} {
		measures[row] = evidence.PercentChange(study.Baseline, lessTax, row)
	}
	evidence.Add(p.Study, findings, measures,
		evidence.Stages{study.Baseline: events.Stage(study.Baseline), lessTax: events.Stage(lessTax)},
		"The finding is about owners' moves, so the first row is the test. The second also counts first buyers, as the paper's measure of mobility does. The model compares two steady states at the same house price.")
	return nil
}
