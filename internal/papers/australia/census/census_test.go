package census

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"tenure/internal/parallel"
)

// town is small enough to work out by hand. Its weights sum to 10 and to 4.
var town = Population{
	MedianIncome: 100, Depreciation: 0.02,
	Households: []Household{
		{Weight: 1, Age: 25, Income: 40, Wealth: 0, RentPaid: 8},
		{Weight: 2, Age: 34, Income: 60, Wealth: 10, RentPaid: 15},
		{Weight: 1, Age: 30, Income: 100, Wealth: 60, HomeValue: 300, HomeDebt: 240, HomeInterest: 12},
		{Weight: 2, Age: 35, Income: 150, Wealth: 400, HomeValue: 500, InvestedValue: 300, HomeDebt: 100, InvestmentDebt: 300, HomeInterest: 5},
		{Weight: 3, Age: 65, Income: 50, Wealth: 500, HomeValue: 400},
		{Weight: 1, Age: 90, Income: 0, Wealth: 5}, // lives rent-free
	},
	Returns: []Return{
		{Weight: 3, Age: 40, Income: 90, Rent: 20, Interest: 15, CapitalWorks: 2, Other: 8},
		{Weight: 1, Age: 72, Income: 30, Rent: 40, Other: 10},
	},
}

func same(t *testing.T, name string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 || math.IsNaN(a) && math.IsNaN(b) }) {
		t.Errorf("%s: got %v, want %v", name, got, want)
	}
}

func TestStatisticsOfATown(t *testing.T) {
	none := math.NaN()
	same(t, "moments", town.Moments(), 0.6, 0.25, 0.75, 0.16, 0.5, 0.25, 0.2, 0.75, 0.75, 0.6, 4)
	want := map[string][]float64{
		"ownership_rate by age":              {0.5, 0.5, none, none, 1, 0},
		"ownership_rate by wealth":           {0, 0, 1, 1, 1},
		"landlord_rate by wealth":            {0, 0, 0.5, 0.5, 0},
		"owner_mean_ltv by age":              {0.8, 0.5, none, none, none, none},
		"median_owner_cost_to_income by age": {0.18, 0.1, none, none, 0.16, none},
		"negatively_geared_share by income":  {0, 0.75, 1, 1, 1},
		"mean_net_rent by age":               {none, -0.05, none, none, none, 0.3},
	}
	for name, values := range want {
		statistic, by, _ := strings.Cut(name, " by ")
		same(t, name, town.Profiles().Of(Statistic(statistic), Grouping(by)), values...)
	}
	outright, mortgaged, renting := town.Tenures()
	same(t, "tenures", []float64{outright, mortgaged, renting}, 0.3, 0.3, 0.4)
	same(t, "debts", []float64{town.LandlordsOwing(true, true), town.LandlordsOwing(false, true)}, 1, 0)
	same(t, "histogram", town.LoanShareHistogram(2), 0, 1)
	same(t, "accounts", []float64{town.Accounts(false).Rent, town.Accounts(true).Expenses}, 25, 25)
	mean, _ := town.DepreciationRates(0.04)
	same(t, "depreciation", []float64{mean}, 0.0175)
}

func TestRoundingDoesNotSplitATie(t *testing.T) {
	p := Population{MedianIncome: 1, Interpolate: true, Households: []Household{
		{Weight: 4, HomeValue: 0.2}, {Weight: 3, HomeValue: 0.3}, {Weight: 3, HomeValue: 0.1, InvestedValue: 0.2},
	}}
	same(t, "median house value", p.Moments()[len(Moments)-1:], 0.26)
}

func TestBootstrapMatchesTheBinomial(t *testing.T) {
	const n = 1000
	p := Population{MedianIncome: 1}
	for i := range n {
		h := Household{Weight: 7, Age: 40}
		if i%10 < 7 {
			h.HomeValue = 1
		}
		if i%10 < 2 {
			h.InvestedValue = 1
		}
		p.Households = append(p.Households, h)
	}
	covariance, err := p.Covariance(t.Context(), parallel.On(3), 1000, 1)
	if err != nil {
		t.Fatal(err)
	}
	const owners, landlords = 0, 6
	for _, c := range []struct {
		i, j int
		want float64
	}{{owners, owners, 0.7 * 0.3}, {landlords, landlords, 0.2 * 0.8}, {owners, landlords, 0.2 - 0.7*0.2}} {
		if got := n * covariance[c.i][c.j]; !(math.Abs(got-c.want) < 0.02) {
			t.Errorf("n·cov(%s, %s) = %g, want %g", Moments[c.i].Key, Moments[c.j].Key, got, c.want)
		}
	}
	if serial, _ := p.Covariance(t.Context(), parallel.Serial{}, 1000, 1); fmt.Sprint(serial) != fmt.Sprint(covariance) {
		t.Error("the covariance depends on the number of workers")
	}
}
