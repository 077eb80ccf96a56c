package synthetic

import (
	"context"
	"fmt"

	"tenure/internal/papers/ahuri"
)

// limitTaxRates keeps the investors' implicit tax rates within the printed range, under
// the study's law. It moves the income of each one above it by the least that will do.
func limitTaxRates(ctx context.Context, p ahuri.Parameters, data ahuri.Data) error {
	const step, farthest = 10, 20_000 // dollars a year
	e, err := ahuri.New(ctx, p, data)
	if err != nil {
		return err
	}
	for i := range e.Landlords {
		l := &e.Landlords[i]
		// The moves are 10, −10, 20, −20 and so on.
		for move := float64(step); l.TaxRate.Measured > ahuri.HighestPrintedTaxRate; move = step*one(move < 0) - move {
			if move > farthest {
				return fmt.Errorf("no income near its own brings the tax rate of %s down to %g", l.ID, ahuri.HighestPrintedTaxRate)
			}
			l.Income = max(data.Investors[i].Income+move, 0)
			if err := e.Assess(l); err != nil {
				return err
			}
		}
		data.Investors[i].Income = l.Income
	}
	return nil
}
