package plan

import (
	"fmt"

	"tenure/internal/economy"
	"tenure/internal/steps/evidence"
)

var taxAdministration = evidence.Source{
	Short: "Federal Tax Administration", SecondHand: true,
	Citation: "its estimates for the reform, as reported by swissinfo.ch (the loss) and Blick (the gain). It expects revenue to break even at a mortgage rate near 3%.",
}

// addEvidence tests how the revenue from ending imputed rent and the interest deduction depends on the mortgage rate.
func (p planner) addEvidence() error {
	if !evidence.Wanted(p.Study) {
		return nil
	}
	events, stages := evidence.NewEvents(p.Plan), evidence.Stages{}
	billions := p.Scenarios[0].Parameters.Units().National(1) / 1000
	var findings []evidence.Finding
	for _, c := range []struct {
		key                       string
		deposits, spread, revenue float64
	}{{"low_rate", 0.01, 0.005, -1.8}, {"high_rate", 0.039, 0.021, 4.52}} {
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
		findings = append(findings, evidence.Finding{
			Key: "revenue_" + c.key, Section: "Imputed rent and the interest deduction both end",
			Label: fmt.Sprintf("Income tax at a mortgage rate of %.2g%%, change in CHF billion a year", 100*(c.deposits+c.spread)),
			Low:   c.revenue, High: c.revenue, Digits: 1,
			Source: taxAdministration, Model: evidence.Change(before, after, "income_tax_revenue").Times(billions),
		})
	}
	evidence.Add(p.Study, findings, stages,
		"The model compares two steady states at each rate, so its households have adjusted their debts to that rate. Deposits earn 1% in the first row and 3.9% in the second.")
	return nil
}
