package solve

import (
	"context"
	"math"

	"tenure/internal/papers/us"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Steady is the parameters of a steady state. A reform's has a BaselineInput,
// from which its Solved levers come.
type Steady[P us.Parameters] struct {
	Economy[P]
	Balance string `toml:"balance"`
	// NewTastes is set if a reform changes preferences, which leaves welfare undefined.
	NewTastes bool `toml:"new_tastes"`
}

func steady[P us.Parameters](ctx context.Context, task *pipeline.Task, stage Steady[P]) error {
	search := us.Search{Lever: stage.Balance, Progress: progress(task, "household solves")}
	var before artifact.Summary
	var err error
	if task.Has(BaselineInput, artifact.SummaryName) {
		if before, search.Baseline, err = readBaseline(task); err != nil {
			return err
		}
	}
	p, err := stage.resolve(task, before)
	if err != nil {
		return err
	}
	state, err := us.Solve(ctx, task, p, search)
	if err != nil {
		return err
	}

	var summary artifact.Summary
	jobs := []func(){
		func() { summary = summarise(p, state) },
		func() { err = artifact.Write(task, LivingName, state.Baseline.Living) },
	}
	if task.For(len(jobs), func(_, i int) { jobs[i]() }); err != nil {
		return err
	}
	summary.Add("supply_price", state.Baseline.SupplyPrice)
	for _, lever := range stage.Solved {
		if lever != stage.Balance {
			summary.Add(lever, before.Get(lever))
		}
	}
	if stage.Balance != "" {
		summary.Add(stage.Balance, state.Lever)
		summary.Add("revenue_residual", state.Baseline.Revenue/search.Baseline.Revenue-1)
	}
	if before != nil {
		if !stage.NewTastes {
			summary.Add("welfare_pct", change(before, summary, "newborn_value"))
			summary.Add("newborn_gain_pct", 100*state.Gains[0].Mean)
		}
		summary.Add("income_tax_revenue_pct", change(before, summary, "income_tax_revenue"))
		summary.Add("property_tax_revenue_pct", change(before, summary, "property_tax_revenue"))
		// The paper's total leaves out the payroll tax.
		summary.Add("total_tax_revenue_pct", change(before, summary, "income_tax_revenue", "property_tax_revenue"))
		if err := writeGains(task, state.Gains, stage.NewTastes); err != nil {
			return err
		}
	}
	if p, isUS := any(p).(us.USParameters); isUS && before == nil {
		if err := artifact.Write(task, QuintilesName, p.Quintiles(state.Population)); err != nil {
			return err
		}
	}
	return artifact.WriteSummary(task, summary)
}

// AtPrices is the parameters of a stage that solves households and clears no market.
type AtPrices[P us.Parameters] struct {
	Economy[P]
	Price float64 `toml:"price"`
	Rent  float64 `toml:"rent"`
}

func atPrices[P us.Parameters](ctx context.Context, task *pipeline.Task, stage AtPrices[P]) error {
	p, err := stage.resolve(task, nil)
	if err != nil {
		return err
	}
	state, err := us.SolveAt(ctx, task, p, us.Prices{House: stage.Price, Rent: stage.Rent})
	if err != nil {
		return err
	}
	return artifact.WriteSummary(task, summarise(p, state))
}

func summarise(p us.Parameters, state us.SteadyState) (summary artifact.Summary) {
	for _, statistic := range p.Describe(state.Snapshot) {
		summary.Add(statistic.Name, statistic.Value)
	}
	summary.Add("newborn_value", state.Baseline.NewbornValue)
	summary.Add("household_solves", float64(state.Solves))
	return summary
}

// change is the percentage change in a sum of levels.
func change(before, after artifact.Summary, levels ...string) float64 {
	var was, is float64
	for _, level := range levels {
		was, is = was+before.Get(level), is+after.Get(level)
	}
	return 100 * (is - was) / math.Abs(was)
}

func readBaseline(task *pipeline.Task) (artifact.Summary, *us.Baseline, error) {
	summary, err := artifact.ReadSummary(task, BaselineInput)
	if err != nil {
		return nil, nil, err
	}
	living, err := artifact.Read[us.Member](task, BaselineInput, LivingName)
	return summary, &us.Baseline{
		Prices: pricesIn(summary), SupplyPrice: summary.Get("supply_price"),
		Revenue: summary.Get("revenue"), NewbornValue: summary.Get("newborn_value"), Living: living,
	}, err
}

func pricesIn(summary artifact.Summary) us.Prices {
	return us.Prices{House: summary.Get("price"), Rent: summary.Get("rent")}
}

func writeGains(task *pipeline.Task, gains []us.Gain, newTastes bool) error {
	if newTastes {
		task.Warn("the scenario changes preferences, so its welfare is not compared with the baseline's")
		gains = nil
	}
	groups := make([]artifact.Group, len(gains))
	for i, g := range gains {
		groups[i] = artifact.Group{Dimension: g.Dimension, Group: g.Group, Mass: g.Mass, MeanPct: 100 * g.Mean, ShareGaining: g.ShareGaining}
	}
	return artifact.Write(task, artifact.WelfareName, groups)
}
