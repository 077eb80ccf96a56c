package toy

import (
	"testing"

	"tenure/internal/steps/conformance"
)

func TestConforms(t *testing.T) {
	conformance.Run(t, conformance.Subject[Parameters]{
		Model: Model{}, Baseline: Baseline(),
		Reform: func(p *Parameters) { p.RentTax = 0.4 },
		Slack:  func(p *Parameters) { p.TaxCap = 5 },
		Lever:  "income_tax", NetRevenue: "revenue", Periods: 30,
	})
}
