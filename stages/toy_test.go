package stages

import (
	"testing"

	"tenure/internal/economy/economytest"
)

func TestToyConforms(t *testing.T) {
	economytest.Run(t, economytest.Subject[toyParameters]{
		Model:    toyModel{},
		Baseline: toyParameters{HousingShare: 0.25, Building: 0.3, RentTax: 0.1, IncomeTax: 0.2},
		Reform:   func(p *toyParameters) { p.RentTax = 0.4 },
		Slack:    func(p *toyParameters) { p.TaxCap = 5 },
		Lever:    "income_tax", NetRevenue: "revenue", Periods: 30,
	})
}
