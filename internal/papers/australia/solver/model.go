package solver

import (
	"context"
	"strconv"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	"tenure/internal/papers/australia"
	"tenure/internal/parallel"
)

// The contract's types, for this model.
type (
	Case        = economy.Case[australia.Parameters]
	Mix         = economy.Mix[australia.Parameters]
	Equilibrium = economy.Equilibrium[australia.Parameters]
)

// Model implements economy.Model, with transitions, comparisons and finer grids.
type Model struct{}

// PricesOf names prices that are in the order of the markets.
func PricesOf(prices []float64) australia.Prices {
	return australia.Prices{House: prices[0], Rent: prices[1]}
}

// Abilities implements economy.Model.
func (m Model) Abilities(australia.Parameters) economy.Abilities[australia.Parameters] {
	return economy.Abilities[australia.Parameters]{Mover: m, Comparer: m, Refiner: m}
}

// Declare sizes each step to move its market by a few per cent.
func (Model) Declare(c Case) economy.Declaration {
	settings := c.Parameters.Solver
	start := []float64{settings.StartPrice, settings.StartRent}
	if c.Baseline != nil {
		start = c.Baseline.Prices
	}
	market := func(name, price string, start float64) economy.Market {
		return economy.Market{Name: name, Price: price, Start: start, Step: 0.005 * start, Min: start / 20, Max: start * 20}
	}
	return economy.Declaration{
		Markets: []economy.Market{market("housing", "price", start[0]), market("rental", "rent", start[1])},
		Levers: []economy.Lever{
			{Name: "transfer", Step: 0.002, Min: -1, Max: 1},
			{Name: "rental_assistance", Step: 0.002, Min: -1, Max: 1},
			{Name: "tax_scale", Step: 0.005, Max: 2},
			{Name: "land_tax", Step: 0.001, Min: -0.1, Max: 0.2},
		},
		Tolerance: settings.Tolerance, MaxSolves: settings.MaxSolves,
		Headlines: []string{"price", "rent", "ownership_rate", "landlord_rate"},
	}
}

// Relative gives the rows of Table 6 that are indices.
func (Model) Relative(before, after economy.Summary) (s economy.Summary) {
	if before == nil {
		before = after
		s.Add("cev_pct", 0)
	}
	s.Add("housing_supply", after.Get("housing_stock")/before.Get("housing_stock"))
	s.Add("tax_revenue", after.Get("taxes")/before.Get("taxes"))
	return s
}

// Refine implements economy.Refiner. The paper's 73 savings become 225, and then 673.
// The numbers of sizes, incomes and shocks stay, since they are assumptions of the model.
func (Model) Refine(p australia.Parameters, grid economy.Accuracy) australia.Parameters {
	p.Grid.SavingsSpacing = "uneven"
	p.Grid.Refinement += 3
	if grid == economy.Finer {
		p.Grid.Refinement = max(12, 2*p.Grid.Refinement)
	}
	return p
}

// An outcome is what a search keeps of one date of a trial.
type outcome struct {
	australia.Date
	newborns []newborn // by income state
}

// add adds a share of another outcome, but not of its prices.
func (o *outcome) add(weight float64, other outcome) {
	o.Totals.Add(weight, other.Totals)
	o.Supply += weight * other.Supply
	if o.newborns == nil {
		o.newborns = make([]newborn, len(other.newborns))
	}
	for z, n := range other.newborns {
		o.newborns[z].add(weight, n)
	}
}

// A search holds the trials of one steady state (Appendix B.3).
type search struct {
	Case
	run    parallel.Runner
	trials []outcome
}

// Households implements economy.Model.
func (Model) Households(run parallel.Runner, c Case) (economy.Households[australia.Parameters], error) {
	return &search{Case: c, run: run}, nil
}

func (s *search) Solve(ctx context.Context, p australia.Parameters, prices []float64) (economy.Trial, error) {
	at := PricesOf(prices)
	h, err := Solve(ctx, s.run, p, at)
	if err != nil {
		return economy.Trial{}, err
	}
	defer h.Release()
	o := outcome{australia.Date{Prices: at, Totals: h.Totals, Supply: p.BaselineSupply(at.House)}, h.t.newbornsOf(h.ages[0])}
	stock := o.Supply
	if s.Baseline != nil {
		o.Supply = p.Supply(s.Baseline.Origin.Get("price"), at.House)
		o.Payments[australia.StampDuty] += p.StampDutyOffset(s.Baseline.Origin)
		stock = s.Baseline.Summary.Get("housing_stock")
	}
	s.trials = append(s.trials, o)
	return economy.Trial{Balance: p.Balance(o.Date, stock), Value: meanValue(o.newborns), ID: len(s.trials) - 1}, nil
}

func (s *search) Describe(_ context.Context, mix Mix) (d economy.Description, err error) {
	p := mix.Parameters
	mean := outcome{Date: australia.Date{Prices: PricesOf(mix.Prices)}}
	for _, part := range mix.Parts {
		mean.add(part.Weight, s.trials[part.ID])
	}
	if err := Check(p, mean.Totals); err != nil {
		return d, err
	}
	chain, err := p.IncomeChain()
	if err != nil {
		return d, err
	}
	d.Levels = p.Levels(mean.Date)
	d.Levels.Add("income_chain_sd", chain.SD())
	d.Levels.Add("income_chain_persistence", chain.Persistence())
	if misfit := p.IncomeProcess().Misfit(chain); misfit != "" {
		d.Caveats.Add(economy.AboutNumerics, economy.Material, misfit,
			`set grid.income_chain = "rouwenhorst", or raise grid.income_states, in the study's parameters`)
	}
	d.Tables = economy.Tables{economy.NewTable(newbornsName, mean.newborns)}
	if !s.Welfare {
		return d, nil
	}
	before, err := economy.Rows[newborn](s.Baseline.Tables, newbornsName)
	if err != nil {
		return d, err
	}
	d.Welfare = meanGains(&p, before, mean.newborns)
	d.Populations = []economy.Population{newbornPopulation(&p, before, mean.newborns)}
	return d, nil
}

func newbornPopulation(p *australia.Parameters, before, after []newborn) economy.Population {
	population := economy.Population{Name: "newborns"}
	byState := economy.Split{Dimension: "income_state"}
	for z, was := range before {
		cell := economy.Cell{Age: p.Life[0].Age, Class: residents.Renters, Kind: z}
		cell.Add(after[z].Share, p.Gain(was.Value, after[z].Value), was.Spending)
		population.Cells = append(population.Cells, cell)
		byState.Groups = append(byState.Groups, economy.Group{Key: strconv.Itoa(z + 1), Has: func(c *economy.Cell) bool { return c.Kind == z }})
	}
	population.Splits = []economy.Split{byState}
	return population
}
