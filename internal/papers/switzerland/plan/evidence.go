package plan

import (
	_ "embed"

	"tenure/internal/economy"
	"tenure/internal/steps/evidence"
)

//go:embed findings.toml
var findings string

// addEvidence tests how the revenue from ending imputed rent and the interest deduction depends on the mortgage rate.
func (p planner) addEvidence() error {
	if !evidence.Wanted(p.Study) {
		return nil
	}
	events, stages := evidence.NewEvents(p.Plan), evidence.Stages{}
	billions := p.Scenarios[0].Parameters.Units().National(1) / 1000
	measures := evidence.Measures{}
	for _, c := range []struct {
		key              string
		deposits, spread float64
	}{{"low_rate", 0.01, 0.005}, {"high_rate", 0.039, 0.021}} {
		rates := economy.Summary{{Name: "interest_rate", Value: c.deposits}, {Name: "mortgage_spread", Value: c.spread}}
		before, err := events.Add(evidence.Event{Name: c.key, Set: rates, Economy: true})
		if err != nil {
			return err
		}
		after, err := events.Add(evidence.Event{Name: c.key + "_reform", From: before, Set: economy.Summary{{Name: "interest_deductibility"}, {Name: "imputed_rent_share"}}})
		if err != nil {
			return err
		}
		stages[before], stages[after] = events.Stage(before), events.Stage(after)
		measures["revenue_"+c.key] = evidence.Change(before, after, "income_tax_revenue").Times(billions)
	}
	evidence.Add(p.Study, findings, measures, stages,
		"The model compares two steady states at each rate, so its households have adjusted their debts to that rate. Deposits earn 1% in the first row and 3.9% in the second.")
	return nil
}
