//go:build check

package solver

import (
	"fmt"
	"testing"

	"tenure/internal/baseline"
	"tenure/internal/papers/us"
	"tenure/internal/testenv"
)

func TestFullSizeMarketsClearFromAfar(t *testing.T) {
	fromAfar(t, fullUS())
	fromAfar(t, fullSwiss())
}

func TestFullSizePathsClear(t *testing.T) {
	american, swiss := fullUS(), fullSwiss()
	american.InterestDeductibility, swiss.InterestDeductibility, swiss.ImputedRentShare = 0, 0, 0
	pathOf(t, changeOf(t, fullUS(), american, ""), 0, 60)
	pathOf(t, changeOf(t, fullSwiss(), swiss, "income_tax_shift"), 0, 60)
}

func TestHouseholdsAgreeWithTheCBaseline(t *testing.T) {
	c := baseline.Build(t, "us-switzerland")
	printed := fullUS()
	printed.LandlordExpenses = "printed"
	for _, economy := range []struct {
		p    us.Country
		at   us.Prices
		args []string
	}{
		{fullUS(), us.Prices{House: 3.052, Rent: 0.241}, []string{"model=us"}},
		{printed, us.Prices{House: 3.052, Rent: 0.241}, []string{"model=us", "pool=0"}},
		{fullSwiss(), us.Prices{House: 8.429, Rent: 0.417}, []string{"model=ch", "owned=1,2,3,4,5"}},
	} {
		want := c.Run(t, append(economy.args, fmt.Sprint("q=", economy.at.House), fmt.Sprint("rho=", economy.at.Rent))...)
		_, o := settled(t, economy.p, economy.at, 1)
		snapshot, err := mixture{{o, 1}}.snapshot(economy.at, 1)
		if err != nil {
			t.Fatal(err)
		}
		all := snapshot.Population
		testenv.Near(t, "owners", all.Share((*us.Household).Owns), want.Value(t, "own"), 0.002)
		testenv.Near(t, "landlords", all.Share((*us.Household).Lets), want.Value(t, "landlord"), 0.002)
		testenv.Near(t, "shelter", all.Mean(us.Everyone, func(h *us.Household) float64 { return h.Shelter }), want.Value(t, "S"), 0.002)
		testenv.Near(t, "taxes", all.Mean(us.Everyone, (*us.Household).Assessed), want.Value(t, "tax"), 0.001)
	}
}
