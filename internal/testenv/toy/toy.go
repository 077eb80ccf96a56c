// Package toy is the smallest model that uses every shared step, and whose answers can be worked by hand.
// The steps' tests and docs/extending.md are built on it.
//
// Ten tenants with incomes of 1 to 10 spend a fixed share on rent, which is taxed, and builders slowly follow the rent.
package toy

import (
	"context"
	"math"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
)

// Parameters are the toy's.
type Parameters struct {
	HousingShare float64 `toml:"housing_share" range:"(0,1)" role:"preference" unit:"share" doc:"Share of spending on housing"`
	Building     float64 `toml:"building" range:"(0,1]" role:"environment" unit:"share/period" doc:"Share of the stock that is rebuilt"`
	RentTax      float64 `toml:"rent_tax" range:"[0,1]" role:"policy" unit:"share" doc:"Tax on rent"`
	TaxCap       float64 `toml:"tax_cap" range:"[0,inf)" role:"policy" unit:"money/period" cap:"true" default:"0" doc:"Most income tax that anyone pays" advice:"0 for no cap"`
	IncomeTax    float64 `toml:"income_tax" range:"[0,0.9]" role:"policy" unit:"share" doc:"Tax on income"`
	// The grid overstates every income by one part in Points, so its error is known.
	Points int `toml:"points" range:"[1,1000000000]" role:"grid" unit:"count" doc:"Points of the grid"`

	// Lot, if not 0, rounds each dwelling down to a multiple of itself, so that demand jumps.
	Lot float64
	// Unbooked is a fault: a tax that every tenant pays, and that the accounts leave out.
	Unbooked float64
	// OwnSlopes gives paths a Jacobian, which the step otherwise finds for itself.
	OwnSlopes bool
	// EndTolerance is a path's.
	EndTolerance float64
}

// Units implements economy.Parameters.
func (Parameters) Units() param.Units {
	return param.Units{Symbol: "$", Code: "USD", PerUnit: 10_000, YearsPerPeriod: 1, PriceYear: "2020", Households: 1e6}
}

const tenants = 10

type tenant struct {
	income, incomeTax, spending, housing, goods float64
	// utility is in units of spending, so that a ratio of two is a consumption equivalent.
	utility float64
}

func (p Parameters) tenants(rent float64) (all [tenants]tenant) {
	price := rent * (1 + p.RentTax)
	for i := range all {
		t := &all[i]
		t.income = float64(i+1) * (1 + 1/float64(p.Points))
		t.incomeTax = p.IncomeTax * t.income
		if p.TaxCap > 0 {
			t.incomeTax = min(t.incomeTax, p.TaxCap)
		}
		t.spending = t.income - t.incomeTax - p.Unbooked
		t.housing = p.HousingShare * t.spending / price
		if p.Lot > 0 {
			t.housing = p.Lot * math.Floor(t.housing/p.Lot)
		}
		t.goods = t.spending - price*t.housing
		t.utility = t.spending / math.Pow(price, p.HousingShare)
	}
	return all
}

// year adds up the tenants, given the stock of housing.
func (p Parameters) year(rent, stock float64) (trial economy.Trial, levels economy.Summary) {
	var income, incomeTax, housing, goods float64
	for _, t := range p.tenants(rent) {
		income += t.income / tenants
		incomeTax += t.incomeTax / tenants
		housing += t.housing / tenants
		goods += t.goods / tenants
		trial.Value += t.utility / tenants
	}
	trial.Excess = []float64{housing - stock}
	trial.Accounts.Add("income_tax", incomeTax)
	trial.Accounts.Add("rent_tax", p.RentTax*rent*housing)
	trial.Flows.Add("income", income)
	trial.Flows.Add("goods", -goods)
	trial.Flows.Add("rent", -rent*housing)
	trial.Brought.Add("dwellings", stock)
	trial.Carried.Add("dwellings", stock)
	levels.Add("rent", rent)
	levels.Add("housing", housing)
	levels.Add("revenue", trial.Flows.Sum())
	return trial, levels
}

// gains are what it is worth to the baseline's tenants to live a year under p, and their mean.
func (p Parameters) gains(rent float64, baseline economy.Equilibrium[Parameters]) (economy.Population, economy.Summary) {
	population, mean := economy.Population{Name: "tenants", Standard: residents.Splits()}, 0.0
	after := p.tenants(rent)
	for i, was := range baseline.Parameters.tenants(baseline.Prices[0]) {
		cell := economy.Cell{Income: was.income, Class: residents.Renters}
		cell.Add(1.0/tenants, after[i].utility/was.utility-1, was.spending)
		population.Cells = append(population.Cells, cell)
		mean += cell.Gain
	}
	return population, economy.Summary{{Name: "gain_pct", Value: 100 * mean}}
}

// Model is an economy.Model, Comparer, Mover and Refiner.
type Model struct{}

// Abilities implements economy.Model.
func (m Model) Abilities(Parameters) economy.Abilities[Parameters] {
	return economy.Abilities[Parameters]{Mover: m, Comparer: m, Refiner: m}
}

// Declare implements economy.Model.
func (Model) Declare(economy.Case[Parameters]) economy.Declaration {
	return economy.Declaration{
		Markets:   []economy.Market{{Name: "housing", Price: "rent", Start: 1, Step: 0.01, Min: 0.01, Max: 100}},
		Levers:    []economy.Lever{{Name: "income_tax", Step: 0.005, Max: 0.9}},
		Tolerance: 1e-7, Headlines: []string{"rent", "housing"},
	}
}

// Households implements economy.Model.
func (Model) Households(_ parallel.Runner, c economy.Case[Parameters]) (economy.Households[Parameters], error) {
	return households{c}, nil
}

// Relative implements economy.Model.
func (Model) Relative(before, after economy.Summary) economy.Summary {
	if before == nil {
		before = after
	}
	return economy.Summary{{Name: "rent_index", Value: after.Get("rent") / before.Get("rent")}}
}

// Refine implements economy.Refiner. Each grid has a third of the last one's error.
func (Model) Refine(p Parameters, grid economy.Accuracy) Parameters {
	p.Points *= 3
	if grid == economy.Finer {
		p.Points *= 3
	}
	return p
}

// Compare implements economy.Comparer. Tenants own nothing, so the living gain as newborns do.
func (Model) Compare(
	_ context.Context, _ parallel.Runner, baseline, reform economy.Equilibrium[Parameters], unbalanced Parameters,
) (c economy.Comparison, _ error) {
	rent, after := baseline.Prices[0], unbalanced.tenants(baseline.Prices[0])
	for i, was := range baseline.Parameters.tenants(rent) {
		due := economy.Summary{{Name: "income_tax", Value: after[i].incomeTax}, {Name: "rent_tax", Value: unbalanced.RentTax * rent * was.housing}}
		c.Static.AddScaled(1.0/tenants, due)
	}
	c.Living, _ = reform.Parameters.gains(reform.Prices[0], baseline)
	c.Living.Taxed = true
	for i, was := range baseline.Parameters.tenants(rent) {
		more := after[i].incomeTax - was.incomeTax + (unbalanced.RentTax-baseline.Parameters.RentTax)*rent*was.housing
		c.Living.Cells[i].Tax = more / tenants
	}
	return c, nil
}

type households struct{ economy.Case[Parameters] }

// In the long run the stock equals the rent.
func (households) Solve(_ context.Context, p Parameters, prices []float64) (economy.Trial, error) {
	trial, _ := p.year(prices[0], prices[0])
	return trial, nil
}

func (h households) Describe(_ context.Context, mix economy.Mix[Parameters]) (d economy.Description, _ error) {
	for _, part := range mix.Parts {
		_, levels := part.Parameters.year(part.Prices[0], 0)
		d.Levels.AddScaled(part.Weight, levels)
	}
	if h.Welfare {
		newborns, gains := mix.Parameters.gains(mix.Prices[0], *h.Baseline)
		d.Welfare, d.Populations = gains, []economy.Population{{Name: "newborns", Cells: newborns.Cells}}
	}
	return d, nil
}

// Transition implements economy.Mover. No tenant looks ahead, and the living are those of the second year.
func (Model) Transition(_ context.Context, _ parallel.Runner, c economy.Change[Parameters]) (economy.Transition[Parameters], error) {
	solve := func(_ context.Context, dates []Parameters, prices [][]float64) (path economy.PathTrial, _ error) {
		stock := c.Baseline.Prices[0]
		for t, p := range dates {
			built := p.Building * (prices[t][0] - stock)
			trial, _ := p.year(prices[t][0], stock+built)
			trial.Brought[0].Value = stock
			path.Dates = append(path.Dates, trial.Balance)
			stock += built
		}
		return path, nil
	}
	describe := func(_ context.Context, mix economy.PathMix[Parameters]) (d economy.PathDescription, _ error) {
		for t, p := range mix.Dates {
			_, levels := p.year(mix.Prices[t][0], 0)
			living, gains := p.gains(mix.Prices[t][0], c.Baseline)
			d.Levels, d.Welfare = append(d.Levels, levels), append(d.Welfare, gains)
			if t == 1 {
				d.Populations = []economy.Population{living}
			}
		}
		return d, nil
	}
	path := economy.Transition[Parameters]{Solve: solve, Describe: describe, Tolerance: 1e-7, Spread: 0.01}
	path.EndTolerance = c.End.Parameters.EndTolerance
	if c.End.Parameters.OwnSlopes {
		path.Slopes = slopes(c)
	}
	return path, nil
}
