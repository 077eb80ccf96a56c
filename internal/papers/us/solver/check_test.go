//go:build check

package solver

import (
	"fmt"
	"testing"

	"tenure/internal/baseline"
	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

func TestFullSizeMarketsClearFromAfar(t *testing.T) {
	fromAfar(t, fullUS())
	fromAfar(t, fullSwiss())
}

func TestFullSizePathsClear(t *testing.T) {
	american, swiss := fullUS(), fullSwiss()
	american.InterestDeductibility, swiss.InterestDeductibility, swiss.ImputedRentShare = 0, 0, 0
	travel(t, reformOf(t, fullUS(), american, 0, 60))
	travel(t, reformOf(t, fullSwiss(), swiss, 0, 60))
}

func TestHouseholdsAgreeWithTheCBaseline(t *testing.T) {
	c := baseline.Build(t, "us-switzerland")
	printed := fullUS()
	printed.LandlordExpenses = "printed"
	for _, economy := range []struct {
		p    Parameters
		at   us.Prices
		args []string
	}{
		{fullUS(), us.Prices{3.052, 0.241}, []string{"model=us"}},
		{printed, us.Prices{3.052, 0.241}, []string{"model=us", "pool=0"}},
		{fullSwiss(), us.Prices{8.429, 0.417}, []string{"model=ch", "owned=1,2,3,4,5"}},
	} {
		want := c.Run(t, append(economy.args, fmt.Sprint("q=", economy.at.House), fmt.Sprint("rho=", economy.at.Rent))...)
		state, err := SolveAt(t.Context(), parallel.Serial{}, economy.p, economy.at)
		if err != nil {
			t.Fatal(err)
		}
		testenv.Near(t, "owners", state.Population.Share((*Household).Owns), want.Value(t, "own"), 0.002)
		testenv.Near(t, "landlords", state.Population.Share((*Household).Lets), want.Value(t, "landlord"), 0.002)
		testenv.Near(t, "shelter", state.Population.Mean(Everyone, shelter), want.Value(t, "S"), 0.002)
		testenv.Near(t, "taxes", state.Population.Mean(Everyone, tax), want.Value(t, "tax"), 0.001)
	}
}
