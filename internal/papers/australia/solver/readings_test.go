package solver

import (
	"testing"

	"tenure/internal/econ/residents"
	"tenure/internal/papers/australia"
	"tenure/internal/testenv"
)

func TestLandlordsOfAPeriodEarlierAreThoseWhoSurvive(t *testing.T) {
	e := small(t)
	h := households(t, e, paperPrices)
	var want formerLandlords
	h.Each(func(of *australia.Household) {
		surviving := of.Mass * e.Life[of.State.Age].Survival
		want.all += surviving * float64(count(of.Landlord()))
		want.geared += surviving * float64(count(of.Geared()))
	})
	change, line := atConstantPrices(t, h, e)
	found := map[string]float64{}
	for _, g := range must(change.living(t.Context(), line)).groups() {
		if g.Dimension == TenureBefore {
			found[g.Group] = g.Mass
		}
	}
	testenv.Near(t, "landlords", found[residents.Landlords]/want.all, 1, 1e-10)
	testenv.Near(t, "negatively geared", found["negatively_geared"]/want.geared, 1, 1e-10)
}

func TestADebtOnItsGridPointShrinksWithThePrice(t *testing.T) {
	e := small(t)
	before := e.SavingsGrid(paperPrices.House)
	cheaper := australia.Prices{House: 0.9 * paperPrices.House, Rent: paperPrices.Rent}
	for reading, want := range map[string]float64{"amount": 1, "grid_point": 0.9} {
		e.DebtsInTransition = reading
		testenv.Near(t, reading, must(newPeriod(e, cheaper, before)).carried[0]/before[0], want, 1e-12)
	}
}
