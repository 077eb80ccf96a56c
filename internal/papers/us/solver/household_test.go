package solver

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"tenure/internal/papers/us"
	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

func settled(t *testing.T, p us.Country, at us.Prices, overhang float64) (*households, *outcome) {
	t.Helper()
	m, err := newModel(p)
	if err != nil {
		t.Fatal(err)
	}
	h, o, err := settleAt(t.Context(), parallel.Serial{}, m, at, newSpace(m, m.Grid.AssetNodes, overhang))
	if err != nil {
		t.Fatal(err)
	}
	return h, o
}

// exhaustive is the Bellman equation as the paper writes it: the best of
// every house, every shelter and every segment of the asset grid.
func exhaustive(at *setting, expected []float64, owned, node, w int) float64 {
	s, brought := at.space, at.before[node]
	alpha, sigma := at.ConsumptionShare, at.RiskAversion
	best, filing := math.Inf(-1), new(us.Filing)
	for h, house := range at.houses {
		lowest := -at.Collateral(at.prices) * house
		if h == owned && at.StayersKeepMortgage {
			lowest = max(min(lowest, brought), at.after[s.floor[h]])
		}
		left := func(node int) float64 {
			if at.wages.BequestMotive == 0 {
				return 0
			}
			wage, estate := at.wages.Levels[w], max(at.after[node]+(1-at.SellingCost)*at.prices.House*house, 0)
			return at.DiscountFactor * at.wages.Death[w] * at.wages.BequestMotive * 25 * at.Utility(0.6*wage+estate/25, wage)
		}
		for _, shelter := range at.ShelterSizes {
			if house > 0 && shelter > house {
				continue
			}
			resources := at.Cash(filing, at.prices, at.wages.Levels[w], brought, house, shelter) + at.Proceeds(at.prices, at.houses[owned], house)
			for i := s.floor[h]; i < len(at.after)-1; i++ {
				low, high := expected[s.state(h, i, w)]+left(i), expected[s.state(h, i+1, w)]+left(i+1)
				slope := (high - low) / (at.after[i+1] - at.after[i])
				wanted := math.Pow(max(slope, 0)/alpha/math.Pow(shelter, (1-alpha)*(1-sigma)), 1/(alpha*(1-sigma)-1))
				saved := max(min(resources-wanted, at.after[i+1]), at.after[i], lowest)
				if saved <= at.after[i+1] && saved < resources {
					bundle := math.Pow(resources-saved, alpha) * math.Pow(shelter, 1-alpha)
					best = max(best, math.Pow(bundle, 1-sigma)/(1-sigma)+low+slope*(saved-at.after[i]))
				}
			}
		}
	}
	return best
}

func TestChoicesMatchExhaustiveSearch(t *testing.T) {
	capped := smallUS()
	capped.DeductiblePrincipalCap, capped.DeductiblePropertyTaxCap, capped.InterestCredit = 90_000, 1_500, 0.05
	capped.RentalLossDeductibility, capped.LandlordExpenses, capped.RiskAversion = 0.3, "printed", 0.8
	full := fullUS()
	full.Grid.AssetNodes = 70
	wide := smallUS() // many wages, and sizes over a range of 44 to one
	wide.WageStates, wide.WagePersistence, wide.WageInnovationSD, wide.TauchenWidth, wide.Ageing = 21, 0.99, 0.12, 3, "uniform"
	wide.DiscountFactor, wide.Grid.MaxDeposits, wide.HouseSizes = 0.966, 3000, nil
	for n := 0.0; n <= 17; n++ {
		wide.HouseSizes = append(wide.HouseSizes, math.Pow(1.25, n))
	}
	wide.ShelterSizes = append([]float64{0.1}, wide.HouseSizes...)
	for _, c := range []struct {
		name    string
		p       us.Country
		at      us.Prices
		fall    float64
		samples int
	}{
		{"us", smallUS(), us.Prices{House: 3.05, Rent: 0.241}, 0, 500},
		{"us with every size", full, us.Prices{House: 3.05, Rent: 0.241}, 0, 120},
		{"us with caps", capped, us.Prices{House: 3.05, Rent: 0.25}, 0, 500},
		{"us with wide wages and sizes", wide, us.Prices{House: 2.3, Rent: 0.19}, 0, 120},
		{"us with bequests", bequeathing(), us.Prices{House: 3.05, Rent: 0.241}, 0.05, 200},
		{"switzerland", smallSwiss(), us.Prices{House: 8.4, Rent: 0.42}, 0, 500},
		{"switzerland after prices fall", smallSwiss(), us.Prices{House: 8.4, Rent: 0.42}, 0.12, 1000},
	} {
		h, _ := settled(t, c.p, c.at, 1+2*c.fall)
		s, year := h.space, h.setting
		year.before = s.positions(h.Collateral(c.at) / (1 - c.fall))
		h.enter(year)
		clear(h.steps) // the last choices are hints, and must not matter
		h.solve(slices.Clone(h.expected))
		random := rand.New(rand.NewPCG(1, 2))
		for range c.samples {
			owned, w, u := random.IntN(s.houses()), random.IntN(s.wages), random.Float64()
			node := s.floor[owned] + int(u*u*float64(len(s.units)-s.floor[owned]))
			state, want := s.state(owned, node, w), exhaustive(&year, h.expected, owned, node, w)
			if got := h.value[state]; h.steps[state].option != destitute && math.Abs(got-want) > 1e-9 || want > got+1e-9 {
				t.Fatalf("%s: house %d, node %d, wage %d is worth %.12f, but exhaustive search gives %.12f", c.name, owned, node, w, got, want)
			}
		}
	}
}

func TestCashTableMatchesTheBudget(t *testing.T) {
	capped := smallUS()
	capped.DeductiblePrincipalCap, capped.InterestCredit, capped.RentalLossDeductibility = 90_000, 0.3, 0
	cheapest, letFirst := capped, smallSwiss()
	cheapest.DebtSplit, cheapest.InterestCredit, cheapest.LandlordExpenses = "cheapest", 0, "printed"
	letFirst.DebtSplit, letFirst.InterestDeductibility = "let_first", 0
	for _, p := range []us.Country{capped, cheapest, smallSwiss(), letFirst} {
		h, _ := settled(t, p, start(p), 1)
		// The second table starts from the kinks of the first.
		for _, fall := range []float64{0, 0.1} {
			h.enter(stationary(h.model, h.space, us.Prices{House: h.prices.House * (1 - fall), Rent: h.prices.Rent}, h.band))
			h.foresee(h.expected)
			for w, wage := range h.wages.Levels {
				for o, choice := range h.options {
					for i, position := range h.before {
						want := h.Cash(new(us.Filing), h.prices, wage, position, h.houses[choice.house], h.ShelterSizes[choice.shelter])
						testenv.Near(t, "cash", h.wageTables[w].cash[o*h.wageTables[w].width+i], want, 1e-9)
					}
				}
			}
		}
	}
}

// Listing a block's moves late must give those that a solve would have listed, and listing must change no value.
func TestMovesAreTheSameHoweverLateTheyAreListed(t *testing.T) {
	h, _ := settled(t, smallUS(), start(smallUS()), 1)
	movesWith := func(listed bool) ([]move, []float64) {
		for block := range h.inhabited {
			h.inhabited[block] = listed
		}
		h.solve(slices.Clone(h.expected))
		values := slices.Clone(h.value)
		for block := range h.inhabited {
			h.list(&h.policy, block)
		}
		return slices.SortedFunc(slices.Values(h.policy.moves), func(a, b move) int { return cmp.Or(int(a.from-b.from), int(a.option-b.option)) }), values
	}
	early, earlyValues := movesWith(true)
	late, lateValues := movesWith(false)
	if len(early) <= h.space.size() || !slices.Equal(early, late) || !slices.Equal(earlyValues, lateValues) {
		t.Errorf("%d states have %d moves if listed at once and %d if listed late, or their values differ", h.space.size(), len(early), len(late))
	}
}

func householdOf(o *outcome, i int) (h us.Household) {
	o.household(&h, &o.cells[i])
	return h
}

// One plain year must leave the values and the distribution where the fast solvers put them.
func TestSolutionsAreFixedPoints(t *testing.T) {
	for _, p := range []us.Country{smallUS(), smallSwiss()} {
		h, _ := settled(t, p, start(p), 1)
		moved, total := 0.0, 0.0
		next := make([]float64, len(h.mass))
		h.advance(next, slices.Clone(next), h.policy.moves, h.mass)
		for k, mass := range next {
			moved, total = moved+math.Abs(mass-h.mass[k]), total+mass
		}
		testenv.Near(t, "total mass", total, 1, 1e-12)
		testenv.Near(t, "mass that moves", moved, 0, 1e-5)
		testenv.Near(t, "change in value", h.solve(h.expected), 0, 1e-4)
	}
}

// Wages and interest pay for consumption, taxes, upkeep, moving, and the estates that are lost.
func TestResourcesAddUp(t *testing.T) {
	for _, p := range []us.Country{smallUS(), smallSwiss()} {
		_, o := settled(t, p, start(p), 1)
		q, balance := o.prices.House, 0.0
		for i := range o.cells {
			h := householdOf(o, i)
			before, dies := o.houses[o.cells[i].house], o.wages.Death[h.WageState]
			interest := o.InterestRate*h.NetPosition + o.MortgageSpread*min(h.NetPosition, 0)
			spent := h.Consumption + h.Total() + o.MaintenanceRate*q*h.House + o.prices.Rent*(h.Shelter-h.House)
			if h.Lets() {
				spent += o.LandlordFixedCost
			}
			if h.House != before {
				spent += o.BuyingCost * q * h.House
			}
			if h.House < before || h.House > before && o.SellingCostOn == "any_move" {
				spent += o.SellingCost * q * before
			}
			balance += h.Mass * (h.Wage + interest - spent - dies*(h.Position+q*h.House))
			if h.Mortgage() > (1-o.DownPayment)*q*h.House+1e-9 || h.Consumption <= 0 {
				t.Fatalf("a constraint is broken by %+v", h)
			}
		}
		testenv.Near(t, "resources left over", balance, 0, 1e-5)
	}
}

func TestHouseholdsLiveTheirLifetime(t *testing.T) {
	for _, c := range []struct {
		p     us.Country
		years float64
	}{{smallUS(), 50}, {smallSwiss(), 40}} {
		_, o := settled(t, c.p, start(c.p), 1)
		deaths := 0.0
		for i := range o.cells {
			h := householdOf(o, i)
			deaths += h.Mass * o.wages.Death[h.WageState]
		}
		testenv.Near(t, "lifetime", 1/deaths, c.years, 1e-3)
	}
}

func TestPowerMatchesPow(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, exponent := range []float64{-6.2, -1.0275, -0.49, 0.137} {
		p := newPower(exponent)
		for range 2000 {
			x := math.Exp(40*random.Float64() - 20)
			testenv.Near(t, "relative power", p.of(x)/math.Pow(x, exponent), 1, 1e-11)
		}
	}
}
