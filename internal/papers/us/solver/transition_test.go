package solver

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

// reformOf solves both steady states, for a reform that takes effect after a delay.
func reformOf[P Parameters](t *testing.T, before, after P, delay, years int) Reform[P] {
	base := solve(t, before, Search{}).Baseline
	final := solve(t, after, Search{Baseline: &base}).Prices
	return Reform[P]{
		Baseline: Equilibrium[P]{before, base.Prices}, Final: Equilibrium[P]{after, final}, SupplyPrice: base.SupplyPrice,
		Years: slices.Concat(slices.Repeat([]P{before}, delay), slices.Repeat([]P{after}, years-delay)),
	}
}

func travel[P Parameters](t *testing.T, reform Reform[P]) Path {
	t.Helper()
	path, err := SolveTransition(t.Context(), parallel.Serial{}, reform)
	if err != nil {
		t.Fatal(err)
	}
	for _, year := range path.Years {
		housing, rental := year.Residuals()
		testenv.Near(t, "housing market", housing, 0, 1e-3)
		testenv.Near(t, "rental market", rental, 0, 1e-3)
	}
	return path
}

func gainOf(t *testing.T, gains []Gain, group string) Gain {
	i := slices.IndexFunc(gains, func(g Gain) bool { return g.Group == group })
	if i < 0 {
		t.Fatalf("no group %q", group)
	}
	return gains[i]
}

func TestNullReformChangesNothing(t *testing.T) {
	reform := reformOf(t, smallUS(), smallUS(), 0, 20)
	path := travel(t, reform)
	for _, year := range path.Years {
		testenv.Near(t, "relative price", year.Prices.House/reform.Baseline.Prices.House, 1, 1e-3)
	}
	testenv.Near(t, "gain on the path", gainOf(t, path.Gains, "living").Mean, 0, 2e-4)

	base := solve(t, smallUS(), Search{}).Baseline
	for _, gain := range solve(t, smallUS(), Search{Baseline: &base}).Gains {
		testenv.Near(t, gain.Group, gain.Mean, 0, 2e-4)
	}
}

// With every sum of money 10% larger, each household consumes 10% more and lives in the same house.
func TestGainIsInConsumption(t *testing.T) {
	h, o := settled(t, smallUS(), us.Prices{3.05, 0.241}, 1)
	richer := *h.model
	richer.LandlordFixedCost *= 1.1
	richer.wages.Levels = floats.ScaleTo(make([]float64, h.space.wages), 1.1, h.wages.Levels)
	p := smallUS()
	p.CurrencyPerUnit /= 1.1
	richer.code = p.taxCode()
	at := stationary(&richer, h.space, us.Prices{1.1 * 3.05, 1.1 * 0.241}, h.band)
	at.before = floats.ScaleTo(at.before, 1.1, h.before)
	h.enter(at)
	if err := h.converge(t.Context(), 1e-7); err != nil {
		t.Fatal(err)
	}
	for _, gain := range gains(h.utility, o.members(), func(i int) float64 { return h.value[o.cells[i].from] }) {
		testenv.Near(t, gain.Group, gain.Mean, 0.1, 1e-4)
		testenv.Near(t, gain.Group+" gaining", gain.ShareGaining, 1, 1e-12)
	}
}

func TestAnnouncedReformIsPricedAtOnce(t *testing.T) {
	after := smallUS()
	after.InterestDeductibility = 0
	reform := reformOf(t, smallUS(), after, 4, 50)
	path := travel(t, reform)
	if first := path.Years[0].Prices.House; first > 0.99*reform.Baseline.Prices.House {
		t.Errorf("the news moved the price only from %g to %g", reform.Baseline.Prices.House, first)
	}
	testenv.Near(t, "last price", path.Years[49].Prices.House/reform.Final.Prices.House, 1, 5e-3)
	if before, after := path.Years[3].Population.Mean(Everyone, claimedInterest), path.Years[4].Population.Mean(Everyone, claimedInterest); before == 0 || after != 0 {
		t.Errorf("interest deducted is %g in the last year of the old rules and %g in the next", before, after)
	}
	if renters, landlords := gainOf(t, path.Gains, "renters"), gainOf(t, path.Gains, "landlords"); renters.Mean <= 0 || landlords.Mean >= 0 {
		t.Errorf("cheaper housing should help renters and hurt landlords: %+v, %+v", renters, landlords)
	}
}

func TestOnlyStayersKeepTheirMortgage(t *testing.T) {
	for _, keep := range []bool{true, false} {
		before := smallSwiss()
		before.StayersKeepMortgage = keep
		after := before
		after.InterestDeductibility = 0
		first := travel(t, reformOf(t, before, after, 0, 25)).Years[0]
		const mixed = 1.002 // the furthest that a path in the mix is from the mean price
		above := func(h *Household) bool { return h.Mortgage() > 0.75*mixed*first.Prices.House*h.House }
		if share := first.Population.Share(above); (share > 0) != keep {
			t.Errorf("with the rule %v, a share %g owes more than the limit", keep, share)
		}
		if share := first.Population.Share(func(h *Household) bool { return above(h) && h.Position < h.NetPosition-1e-9 }); share > 0 {
			t.Errorf("a share %g borrows more while above the limit", share)
		}
	}
}

func TestElasticStockGrowsByItsLaw(t *testing.T) {
	before := smallSwiss()
	before.SupplyElasticity = 0.5
	after := before
	after.ImputedRentShare = 0.35
	reform := reformOf(t, before, after, 0, 25)
	total, population := 0.65, 1.0
	for _, year := range travel(t, reform).Years {
		testenv.Near(t, "stock per household", year.Stock, total/population, 1e-12)
		total += 0.008 * 0.65 * population * math.Sqrt(year.Prices.House/reform.Baseline.Prices.House)
		population *= 1.008
	}
}

// The slopes from one backward pass must be those of actual paths.
func TestSlopesMatchDifferences(t *testing.T) {
	const years, shock = 12, 1e-3
	p := smallUS()
	p.StayersKeepMortgage = false
	j, err := newJourney(t.Context(), parallel.Serial{}, reformOf(t, p, p, 0, years))
	if err != nil {
		t.Fatal(err)
	}
	slopes, _ := j.slopes(t.Context())
	at := j.last.prices
	x := make([][]float64, years)
	for year := range x {
		x[year] = []float64{math.Log(at.House), math.Log(at.Rent / at.House)}
	}
	residuals := func() []float64 {
		byYear, _ := j.travel(t.Context(), x)
		return slices.Concat(byYear...)
	}
	calm := residuals()
	for _, column := range []int{0, 10, 9} {
		x[column/2][column%2] += shock
		moved := residuals()
		x[column/2][column%2] -= shock
		for i := range moved {
			testenv.Near(t, "slope", slopes.At(i, column)*shock, moved[i]-calm[i], 0.1*floats.Distance(moved, calm, math.Inf(1)))
		}
	}
}
