package solve

import (
	"context"
	"errors"
	"fmt"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The artifacts of a steady state, besides the summary and welfare.
const (
	AgesName      = "ages"      // of Age
	MovesName     = "moves"     // of Move
	GroupsName    = "groups"    // of Group; reforms only
	NewbornsName  = "newborns"  // of model.Newborn
	ReferenceName = "reference" // one reference
)

// A reference is what a reform needs of its baseline, besides the newborns.
type reference struct {
	model.Anchor
	IncomeTax           float64 `col:"income_tax_revenue" unit:"€1,000 a household"`
	LifetimeConsumption float64 `col:"lifetime_consumption" unit:"€1,000" doc:"a newborn's, discounted at r"`
	ConsumptionExponent float64 `col:"consumption_exponent"`
}

// Steady is a steady state: a reform if the stage has a BaselineInput.
type Steady struct {
	Setup
	Balance string `toml:"balance"`
	// Inherited are the levers that stay where the baseline's own budget put them.
	Inherited []string `toml:"inherited"`
}

// SteadyKind solves a steady state.
var SteadyKind = pipeline.NewKind("netherlands.steady", func(ctx context.Context, task *pipeline.Task, p Steady) error {
	e, err := p.Economy(task)
	if err != nil {
		return err
	}
	if !task.Has(BaselineInput, "") {
		eq, err := model.Baseline(ctx, task, e)
		if err != nil {
			return err
		}
		return writeSteady(task, eq, p.Balance, referenceOf(eq), 0)
	}

	base, err := artifact.ReadOne[reference](task, BaselineInput, ReferenceName)
	if err != nil {
		return err
	}
	if err := takeLevers(task, BaselineInput, &e.Parameters, p.Inherited); err != nil {
		return err
	}
	eq, err := model.Clear(ctx, task, model.Reform{Economy: e, Balance: p.Balance, Progress: progress(task)}, base.Anchor)
	if err != nil {
		return err
	}
	gain, err := writeWelfare(task, base, eq)
	if err != nil {
		return err
	}
	return writeSteady(task, eq, p.Balance, base, gain)
})

func progress(task *pipeline.Task) func(int, float64) {
	return func(done int, residual float64) {
		task.Progress(done, 0, fmt.Sprintf("clearing markets, residual %.1e", residual))
	}
}

// takeLevers sets levers to their values in a solved steady state.
func takeLevers(task *pipeline.Task, input string, p *model.Parameters, levers []string) error {
	summary, err := artifact.ReadSummary(task, input)
	for _, lever := range levers {
		err = errors.Join(err, param.Set(p, lever, summary.Get(lever)))
	}
	return err
}

func referenceOf(eq *model.Equilibrium) reference {
	return reference{eq.Anchor(), eq.Total()[model.IncomeTax], eq.LifetimeConsumption(), eq.ConsumptionExponent()}
}

func writeSteady(task *pipeline.Task, eq *model.Equilibrium, balance string, base reference, gain float64) error {
	s := summarise(eq.Parameters, eq.Population)
	s.Add("price_change_pct", 100*(eq.Price/base.Price-1))
	s.Add("income_tax_revenue_pct", 100*(eq.Total()[model.IncomeTax]/base.IncomeTax-1))
	s.Add("cev_pct", 100*gain)
	s.Add("cev_eur", 1000*gain*base.LifetimeConsumption)
	s.Add("housing_residual", eq.HousingGap)
	if balance != "" {
		s.Add("budget_residual", eq.BudgetGap)
	}
	s.Add("solves", float64(eq.Solves))
	return errors.Join(
		artifact.WriteSummary(task, s),
		artifact.Write(task, AgesName, ages(eq)),
		artifact.Write(task, MovesName, moves(eq)),
		artifact.Write(task, NewbornsName, eq.Newborns),
		artifact.Write(task, ReferenceName, []reference{referenceOf(eq)}),
	)
}

// AtPrice is households and their distribution at a given price.
type AtPrice struct {
	Setup
	Price float64 `toml:"price"`
}

// AtPriceKind writes a summary, and clears no market.
var AtPriceKind = pipeline.NewKind("netherlands.at-price", func(ctx context.Context, task *pipeline.Task, p AtPrice) error {
	e, err := p.Economy(task)
	if err != nil {
		return err
	}
	population, err := model.Solve(ctx, task, e, p.Price)
	if err != nil {
		return err
	}
	s := summarise(e.Parameters, population)
	s.Add("price_change_pct", 100*(p.Price/model.BaselinePrice-1))
	s.Add("solves", 1)
	return artifact.WriteSummary(task, s)
})

// Calibration is the simulated method of moments of section 3.
type Calibration struct {
	Setup
	Search calibrate.Search `toml:"search"`
}

// CalibrationKind needs no market to clear, since the baseline defines the unit of housing.
var CalibrationKind = pipeline.NewKind("netherlands.calibration", func(ctx context.Context, task *pipeline.Task, p Calibration) error {
	e, err := p.Economy(task)
	if err != nil {
		return err
	}
	return calibrate.Run(ctx, task, p.Search, calibrate.Model[model.Parameters]{
		Parameters: e.Parameters,
		Solve: func(ctx context.Context, run parallel.Runner, trial model.Parameters, _ []float64) (artifact.Summary, error) {
			population, err := model.Solve(ctx, run, model.Economy{Parameters: trial, Profiles: e.Profiles}, model.BaselinePrice)
			if err != nil {
				return nil, err
			}
			return summarise(trial, population), nil
		},
	})
})
