package solver

import (
	"context"
	"fmt"

	"tenure/internal/economy"
	model "tenure/internal/papers/australia2026"
	"tenure/internal/parallel"
)

type parameters = model.Parameters

// Model is the model as the shared steps see it. It is also a Comparer, a Mover and a Refiner.
type Model struct{}

// Abilities implements economy.Model.
func (m Model) Abilities(parameters) economy.Abilities[parameters] {
	return economy.Abilities[parameters]{Mover: m, Comparer: m, Refiner: m}
}

// Declare implements economy.Model. An economy in its own right has a house price of 1,
// and its demand at that price places the supply curve for its reforms.
func (Model) Declare(c economy.Case[parameters]) economy.Declaration {
	solver := c.Parameters.Solver
	return economy.Declaration{
		Markets: []economy.Market{
			{Name: "housing", Price: "price", Start: 1, Step: 0.01, Min: 0.2, Max: 3, Fixed: c.Baseline == nil},
			{Name: "rental", Price: "rent", Start: solver.StartRent, Step: 0.04, Min: 0.5, Max: 20},
			lettingMarket(c),
		},
		Levers: []economy.Lever{
			{Name: "transfer", Step: 300, Min: -20000, Max: 50000},
			{Name: "tax_scale", Step: 1, Max: 200},
			{Name: "rental_assistance", Step: 600, Min: -20000, Max: 50000},
			{Name: "land_tax", Step: 0.03, Max: 5},
		},
		Tolerance: solver.Tolerance, MaxSolves: solver.MaxSolves,
		Headlines: []string{"price", "rent", "ownership_rate", "housing_stock"},
	}
}

// Relative implements economy.Model.
func (Model) Relative(before, after economy.Summary) economy.Summary {
	if before == nil {
		return nil
	}
	return model.Effects(before, after)
}

// Refine implements economy.Refiner. No paper's grid is to be copied, so the study's own is the accurate one.
func (Model) Refine(p parameters, accuracy economy.Accuracy) parameters {
	if accuracy == economy.Finer {
		p.Grid.DebtSteps *= 2
		p.Grid.SavingPoints = 2*p.Grid.SavingPoints - 1
		p.Grid.WealthPoints = 2*p.Grid.WealthPoints - 1
		p.Grid.LossPoints = 2*p.Grid.LossPoints - 1
		p.Grid.HouseShocks += 2
	}
	return p
}

// The totals are what is kept of a solve, or of one date of a path.
type totals struct {
	byAge    []model.Totals
	checks   []checks  // by age
	newborns []newborn // by income state
}

// A newborn is a row of the table that a steady state keeps for its reforms.
type newborn struct {
	Value    float64 `col:"value" doc:"lifetime utility, by income state"`
	Spending float64 `col:"spending" unit:"dollars a period" doc:"on goods and housing, in the first period of life"`
}

const newbornsTable = "newborns"

func (g *grid) newTotals() totals {
	return totals{make([]model.Totals, g.ages()), make([]checks, g.ages()), make([]newborn, g.incomes())}
}

// record adds a cohort at one age, once it has gone forward through it.
func (s totals) record(c *cohort, age int) {
	for income := range c.groups[age] {
		g := &c.groups[age][income]
		s.byAge[age].Add(1, &g.totals)
		s.checks[age].add(1, g.checks)
		if age == 0 {
			s.newborns[income] = newborn{Value: g.value[0]}
			if g.households[renters] > 0 {
				s.newborns[income].Spending = g.spending[renters] / g.households[renters]
			}
		}
	}
}

func (c *cohort) totals() totals {
	s := c.newTotals()
	for age := range c.ages() {
		s.record(c, age)
	}
	return s
}

func (s totals) add(weight float64, other totals) {
	for age := range s.byAge {
		s.byAge[age].Add(weight, &other.byAge[age])
		s.checks[age].add(weight, other.checks[age])
	}
	for income, born := range other.newborns {
		s.newborns[income].Value += weight * born.Value
		s.newborns[income].Spending += weight * born.Spending
	}
}

// excess measures excess demands against five years of earnings, which is about the value of the stock.
func excess(p *parameters, all *model.Totals, supply, let float64) []float64 {
	size := 5 * p.MeanEarnings
	return []float64{(all.Stock() - supply) / size, all.RentalExcess() / size, (all.Rented() - let) / size}
}

func balance(t *model.Period, byAge []model.Totals, supply, let float64) economy.Balance {
	b, all := t.Books(byAge), model.Sum(byAge)
	b.Excess = excess(t.Parameters, &all, supply, let)
	return b
}

// supply is the stock that a price maintains, on the curve through a baseline.
func supply(p *parameters, price float64, baseline *economy.Equilibrium[parameters]) float64 {
	return p.Supply(price, &baseline.Parameters, baseline.Summary.Get("housing_stock"), baseline.Summary.Get("price"))
}

type households struct {
	economy.Case[parameters]
	cohort *cohort
	powers powers
	origin origin // none without a baseline
	trials []totals
}

// Households implements economy.Model.
func (Model) Households(run parallel.Runner, c economy.Case[parameters]) (economy.Households[parameters], error) {
	g, err := newGrid(&c.Parameters, c.Parameters.Carries(), false)
	if err != nil {
		return nil, err
	}
	h := &households{Case: c, cohort: newCohort(g, run), powers: newPowers(&c.Parameters)}
	if c.Baseline != nil {
		h.origin, err = originOf(c.Baseline)
	}
	return h, err
}

func (h *households) Solve(ctx context.Context, p parameters, prices []float64) (economy.Trial, error) {
	period := h.origin.period(&p, prices)
	if err := h.cohort.solve(ctx, h.cohort.newDate(period, h.powers)); err != nil {
		return economy.Trial{}, err
	}
	found := h.cohort.totals()
	all := model.Sum(found.byAge)
	stock, let := all.Stock(), all.Rented()
	if h.Baseline != nil {
		stock, let = supply(&p, prices[0], h.Baseline), h.origin.let(prices)
	}
	trial := economy.Trial{Balance: balance(period, found.byAge, stock, let), ID: len(h.trials)}
	for income, born := range found.newborns {
		trial.Value += h.cohort.earnings.Shares[income] * born.Value
	}
	h.trials = append(h.trials, found)
	return trial, nil
}

func (h *households) Describe(ctx context.Context, mix economy.Mix[parameters]) (d economy.Description, err error) {
	pooled := h.cohort.newTotals()
	for _, part := range mix.Parts {
		pooled.add(part.Weight, h.trials[part.ID])
	}
	p := &mix.Parameters
	d.Levels = p.Levels(h.origin.prices(p, mix.Prices), pooled.byAge)
	all := model.Sum(pooled.byAge)
	d.Levels.Add("rental_excess", excess(p, &all, all.Stock(), all.Rented())[1])
	d.Caveats = h.cohort.caveats(p, mix.Prices[0], pooled)
	if h.LevelsOnly {
		return d, nil
	}
	if err := h.chargeNewborns(ctx, mix.Heaviest(), pooled.newborns); err != nil {
		return d, err
	}
	from := h.origin
	if h.Baseline == nil {
		if from, err = h.measureOrigin(ctx, mix, all.Rented()); err != nil {
			return d, err
		}
	}
	d.Levels.Fill(from.otherRents(p, mix.Prices, all.Rented())...)
	d.Tables = economy.Tables{economy.NewTable(newbornsTable, pooled.newborns), from.table()}
	if h.Welfare {
		before, err := economy.Rows[newborn](h.Baseline.Tables, newbornsTable)
		if err != nil {
			return d, err
		}
		population, gains := h.cohort.newbornsGains(p, before, pooled.newborns)
		d.Populations, d.Welfare = []economy.Population{population}, gains
	}
	return d, nil
}

func (g *grid) caveats(p *parameters, price float64, s totals) (caveats economy.Caveats) {
	var held checks
	for _, ofAge := range s.checks {
		held.add(1, ofAge)
	}
	warn := func(mass, most float64, about economy.Topic, text, remedy string) {
		if mass > most {
			caveats.Add(about, economy.Material, fmt.Sprintf("%.2g%% of households %s", 100*mass, text), remedy)
		}
	}
	warn(held.atTop, 0.005, economy.AboutNumerics, "are at the top of a grid",
		"raise grid.max_saving and grid.max_wealth in the study's parameters")
	warn(held.atTopLoss, 0.001, economy.AboutNumerics, "forfeit losses beyond the top of their grid",
		"raise grid.max_loss and grid.loss_points in the study's parameters")
	warn(held.insolvent, 0.001, economy.AboutModel, "cannot pay their debts or the least rent, and are let off, since the model has no default",
		"raise down_payment or transfer")
	if (1-p.DownPayment/100)*price > deepestDebt {
		caveats.Add(economy.AboutNumerics, economy.Grave, "prices have risen so far that the grid, and not down_payment, limits debt",
			"try a smaller change")
	}
	if g.earnings.Misfit != "" {
		caveats.Add(economy.AboutNumerics, economy.Material, g.earnings.Misfit,
			`in the study's parameters set grid.income_chain = "rouwenhorst", with two or more grid.income_states`)
	}
	return caveats
}
