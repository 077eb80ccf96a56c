package stages

import (
	"context"
	"math"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
)

// A toy model, on which docs/extending.md is built. Ten tenants of different incomes
// spend a fixed share on rent, which is taxed, and builders slowly follow the rent.
type toyParameters struct {
	HousingShare float64 `toml:"housing_share" range:"(0,1)" role:"preference" unit:"share" doc:"Share of spending on housing"`
	Building     float64 `toml:"building" range:"(0,1]" role:"environment" unit:"share/period" doc:"Share of the stock that is rebuilt"`
	RentTax      float64 `toml:"rent_tax" range:"[0,1]" role:"policy" unit:"share" doc:"Tax on rent"`
	TaxCap       float64 `toml:"tax_cap" range:"[0,inf)" role:"policy" unit:"money/period" cap:"true" default:"0" doc:"Most income tax that anyone pays; 0 for no cap"`
	IncomeTax    float64 `toml:"income_tax" range:"[0,0.9]" role:"policy" unit:"share" doc:"Tax on income"`
}

func (toyParameters) Units() param.Units {
	return param.Units{Symbol: "$", Code: "USD", PerUnit: 10_000, YearsPerPeriod: 1, PriceYear: "2020", Households: 1e6}
}

// tenant returns the income tax, spending and housing of the one whose income is given.
func (p toyParameters) tenant(income, rent float64) (tax, spending, housing float64) {
	if tax = p.IncomeTax * income; p.TaxCap > 0 {
		tax = min(tax, p.TaxCap)
	}
	return tax, income - tax, p.HousingShare * (income - tax) / (rent * (1 + p.RentTax))
}

// utility is in units of spending, so that a ratio of two is a consumption equivalent.
func (p toyParameters) utility(income, rent float64) float64 {
	_, spending, _ := p.tenant(income, rent)
	return spending / math.Pow(rent*(1+p.RentTax), p.HousingShare)
}

// year adds up the tenants, given the stock of housing.
func (p toyParameters) year(rent, stock float64) (trial economy.Trial, levels economy.Summary) {
	var demand, spent float64
	for income := 1.0; income <= 10; income++ {
		tax, spending, housing := p.tenant(income, rent)
		trial.Accounts.AddScaled(0.1, economy.Summary{{Name: "income_tax", Value: tax}, {Name: "rent_tax", Value: p.RentTax * rent * housing}})
		trial.Value += p.utility(income, rent) / 10
		demand += housing / 10
		spent += ((1-p.HousingShare)*spending + rent*housing) / 10
	}
	trial.Excess = []float64{demand - stock}
	return trial, economy.Summary{{Name: "rent", Value: rent}, {Name: "housing", Value: demand}, {Name: "revenue", Value: 5.5 - spent}}
}

func (p toyParameters) gains(rent float64, baseline economy.Equilibrium[toyParameters]) []economy.Population {
	tenants := economy.Population{Name: "tenants", Standard: true}
	for income := 1.0; income <= 10; income++ {
		cell, was := economy.Cell{Income: income, Tenure: economy.Renters}, baseline.Parameters
		_, spending, _ := was.tenant(income, baseline.Prices[0])
		cell.Add(0.1, p.utility(income, rent)/was.utility(income, baseline.Prices[0])-1, spending)
		tenants.Cells = append(tenants.Cells, cell)
	}
	return []economy.Population{tenants}
}

type toyModel struct{ economy.Case[toyParameters] }

func (toyModel) Declare(economy.Case[toyParameters]) economy.Declaration {
	return economy.Declaration{
		Markets:   []economy.Market{{Name: "housing", Price: "rent", Start: 1, Step: 0.01, Min: 0.01, Max: 100}},
		Levers:    []economy.Lever{{Name: "income_tax", Step: 0.005, Max: 0.9}},
		Tolerance: 1e-7, Headlines: []string{"rent", "housing"},
	}
}

func (toyModel) Households(_ parallel.Runner, c economy.Case[toyParameters]) (economy.Households[toyParameters], error) {
	return toyModel{c}, nil
}

func (toyModel) Relative(_, _ economy.Summary) economy.Summary { return nil }

// In the long run the stock equals the rent.
func (toyModel) Solve(_ context.Context, p toyParameters, prices []float64) (economy.Trial, error) {
	trial, _ := p.year(prices[0], prices[0])
	return trial, nil
}

// Demand is smooth, so the mean of a mix stands for its parts.
func (m toyModel) Describe(_ context.Context, mix economy.Mix[toyParameters]) (d economy.Description, _ error) {
	_, d.Levels = mix.Parameters.year(mix.Prices[0], 0)
	if m.Welfare {
		d.Populations = mix.Parameters.gains(mix.Prices[0], *m.Baseline)
	}
	return d, nil
}

func (toyModel) Transition(_ context.Context, _ parallel.Runner, c economy.Change[toyParameters]) (economy.Transition[toyParameters], error) {
	solve := func(_ context.Context, dates []toyParameters, prices [][]float64) (path economy.PathTrial, _ error) {
		stock := c.Baseline.Prices[0]
		for t, p := range dates {
			stock += p.Building * (prices[t][0] - stock)
			trial, _ := p.year(prices[t][0], stock)
			path.Dates = append(path.Dates, trial.Balance)
		}
		return path, nil
	}
	describe := func(_ context.Context, mix economy.PathMix[toyParameters]) (d economy.PathDescription, _ error) {
		for t, p := range mix.Dates {
			_, levels := p.year(mix.Prices[t][0], 0)
			d.Levels = append(d.Levels, levels)
		}
		d.Populations = mix.Dates[1].gains(mix.Prices[1][0], c.Baseline) // the tenants of the second year
		return d, nil
	}
	return economy.Transition[toyParameters]{Solve: solve, Describe: describe, Tolerance: 1e-7, Spread: 0.01}, nil
}
