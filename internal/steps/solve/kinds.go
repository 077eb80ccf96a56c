// Package solve makes the stage kinds that solve any model: steady states, their
// errors, winners and losers, transitions and calibrations.
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/steady"
	"tenure/internal/steps/transition"
	"tenure/internal/steps/welfare"
	"tenure/internal/study/artifact"
	"tenure/internal/study/timing"
	"tenure/pipeline"
)

// The inputs that are steady states. Each is the whole of its stage.
const (
	BaselineInput = "baseline"
	ReformInput   = "reform"
	// The same scenario and its baseline on the next coarser grid, or under other assumptions, from which a search starts.
	GuessInput         = "guess"
	GuessBaselineInput = "guess baseline"
	// The same on the study's own grid, which gives slopes cheaply.
	CoarseInput         = "coarse"
	CoarseBaselineInput = "coarse baseline"
)

// Kinds are one model's solver stages.
type Kinds[P economy.Parameters] struct {
	Model       economy.Model[P]
	Steady      pipeline.Kind[Steady[P]]
	Error       pipeline.Kind[Steady[P]]
	Welfare     pipeline.Kind[Welfare]
	Split       pipeline.Kind[Split]
	Transition  pipeline.Kind[Transition]
	Calibration pipeline.Kind[Calibration[P]]

	name string
	load func(*pipeline.Task, *P) error
}

// NewKinds belongs in a package-level variable of a package of the paper's own, so
// that the kinds' code is that model's and no other's. load, which may be nil, reads
// the model's data from a stage's inputs.
func NewKinds[P economy.Parameters](name string, model economy.Model[P], load func(*pipeline.Task, *P) error) *Kinds[P] {
	k := &Kinds[P]{Model: model, name: name, load: load}
	k.Steady = pipeline.NewKind(name+".steady", k.steady)
	k.Error = pipeline.NewKind(name+".error", k.numericalError)
	k.Welfare = pipeline.NewKind(name+".welfare", k.welfare)
	k.Split = pipeline.NewKind(name+".split", k.split)
	k.Transition = pipeline.NewKind(name+".transition", k.transition)
	k.Calibration = pipeline.NewKind(name+".smm", k.calibration)
	return k
}

// Owns reports whether a stage is of one of the model's kinds, which are all named as NewKinds names them.
func (k *Kinds[P]) Owns(stage pipeline.Stage) bool {
	return strings.HasPrefix(stage.Kind(), k.name+".")
}

// Steady is a steady state: a reform if the stage has a BaselineInput.
type Steady[P economy.Parameters] struct {
	Setup[P]
	Balance string `toml:"balance"`
	// Revenue is the change in net revenue that Balance is to reach.
	Revenue float64 `toml:"revenue"`
	// Inherited are the levers that stay where the baseline's own budget put them.
	Inherited []string `toml:"inherited"`
	// Prices, if given, are held.
	Prices    []float64 `toml:"prices"`
	MaxSolves int       `toml:"max_solves"`
	// LevelsOnly is set if nothing but the summary will be read.
	LevelsOnly bool `toml:"levels_only"`
}

func (k *Kinds[P]) steady(ctx context.Context, task *pipeline.Task, stage Steady[P]) error {
	search, err := k.search(task, stage)
	if err != nil {
		return err
	}
	solution, err := steady.Solve(ctx, task, k.Model, search)
	if err != nil {
		return err
	}
	if search.Baseline != nil {
		err = artifact.Write(task, artifact.WelfareName, welfare.Groups(solution.Parameters.Units(), solution.Populations...))
	}
	return errors.Join(err, steady.Write(task, solution))
}

func (k *Kinds[P]) search(task *pipeline.Task, stage Steady[P]) (search steady.Search[P], err error) {
	search = steady.Search[P]{Lever: stage.Balance, MaxSolves: stage.MaxSolves, LevelsOnly: stage.LevelsOnly, Progress: progress(task, "household solves")}
	search.Revenue = stage.Revenue
	if len(stage.Prices) > 0 {
		search.Prices = stage.Prices
	}
	if search.Parameters, err = k.Economy(task, stage.Setup); err != nil {
		return search, err
	}
	if search.Baseline, err = optional[P](task, BaselineInput); err != nil {
		return search, err
	}
	for _, lever := range stage.Inherited {
		value, err := param.Get(search.Baseline.Parameters, lever)
		if err = cmp.Or(err, param.Set(&search.Parameters, lever, value)); err != nil {
			return search, err
		}
	}
	if task.Has(GuessInput, "") {
		solved, errSolved := steady.Read[P](task, GuessInput)
		itsBaseline, errBaseline := optional[P](task, GuessBaselineInput)
		if err := cmp.Or(errSolved, errBaseline); err != nil {
			return search, err
		}
		search.Guess = steady.GuessFrom(solved, itsBaseline, search.Baseline)
	}
	return search, nil
}

func optional[P economy.Parameters](task *pipeline.Task, input string) (*economy.Equilibrium[P], error) {
	if !task.Has(input, "") {
		return nil, nil
	}
	solution, err := steady.Read[P](task, input)
	return &solution.Equilibrium, err
}

func progress(task *pipeline.Task, counted string) func(int, float64) {
	return func(count int, residual float64) {
		task.Progress(count, 0, fmt.Sprintf("%d %s, residual %.1e", count, counted, residual))
	}
}

// numericalError writes the numbers of the GuessInput as a finer grid has them. It writes none for an inert reform, which is exact.
func (k *Kinds[P]) numericalError(ctx context.Context, task *pipeline.Task, stage Steady[P]) error {
	fine, errFine := k.search(task, stage)
	accurate, errAccurate := steady.Read[P](task, GuessInput)
	rough, errRough := steady.Read[P](task, CoarseInput)
	roughBaseline, errBaseline := optional[P](task, CoarseBaselineInput)
	if err := cmp.Or(errFine, errAccurate, errRough, errBaseline); err != nil {
		return err
	}
	if accurate.Inert {
		return artifact.Write[artifact.Finer](task, artifact.FinerName, nil)
	}
	task.Progress(0, 0, "solving on a finer grid")
	coarse := steady.Search[P]{Parameters: rough.Parameters, Baseline: roughBaseline, Lever: fine.Lever, Prices: fine.Prices, Guess: steady.GuessFrom(rough, nil, nil)}
	rows, err := steady.OnFinerGrid(ctx, task, k.Model, fine, coarse)
	if err != nil {
		return err
	}
	return artifact.Write(task, artifact.FinerName, rows)
}

// Welfare takes the households of the BaselineInput into the ReformInput.
type Welfare struct {
	// Unbalanced is the lever's value as the scenario wrote it. Without it, that is the baseline's.
	Unbalanced *float64 `toml:"unbalanced"`
}

func (k *Kinds[P]) welfare(ctx context.Context, task *pipeline.Task, stage Welfare) error {
	baseline, reform, err := ends[P](task)
	if err != nil {
		return err
	}
	unbalanced, err := unbalance(stage, baseline, reform)
	if err != nil {
		return err
	}
	task.Progress(0, 0, "valuing the reform for each household")
	c, err := welfare.Compare(ctx, task, k.Model.Abilities(reform.Parameters).Comparer, baseline, reform, unbalanced)
	if err != nil {
		return err
	}
	return errors.Join(
		artifact.Write(task, artifact.WelfareName, welfare.Groups(reform.Parameters.Units(), c.Living)),
		artifact.Write(task, artifact.StaticName, c.Static),
	)
}

func ends[P economy.Parameters](task *pipeline.Task) (baseline, reform economy.Equilibrium[P], err error) {
	before, errBefore := steady.Read[P](task, BaselineInput)
	after, errAfter := steady.Read[P](task, ReformInput)
	return before.Equilibrium, after.Equilibrium, cmp.Or(errBefore, errAfter)
}

// Transition is the path from the BaselineInput to the ReformInput.
type Transition struct {
	Timing timing.Timing `toml:"transition"`
	// Settings holds, as JSON, the parameters that only a path reads.
	Settings map[string]string `toml:"parameters"`
	// HoldsLever makes the lever's long-run value part of the reform, so that no date's budget is balanced.
	HoldsLever bool `toml:"holds_lever"`
}

// applyTo gives a path's ends the parameters that only it reads.
func applyTo[P any](stage Transition, baseline, end *P) error {
	var settings []steady.Setting
	for name, value := range stage.Settings {
		settings = append(settings, steady.Setting{Name: name, Value: value})
	}
	return cmp.Or(steady.Apply(baseline, settings), steady.Apply(end, settings))
}

func (k *Kinds[P]) transition(ctx context.Context, task *pipeline.Task, stage Transition) error {
	baseline, end, err := ends[P](task)
	if err != nil {
		return err
	}
	if err := applyTo(stage, &baseline.Parameters, &end.Parameters); err != nil {
		return err
	}
	if stage.HoldsLever {
		end.Lever = ""
	}
	task.Progress(0, 0, "finding how households respond")
	solution, err := transition.Solve(ctx, task, k.Model, transition.Search[P]{Baseline: baseline, End: end, Timing: stage.Timing, Progress: progress(task, "trial paths")})
	if err != nil {
		return err
	}
	return transition.Write(task, solution, end.Parameters.Units())
}

// Calibration is an estimation by the simulated method of moments that clears the markets at every trial point.
type Calibration[P economy.Parameters] struct {
	Setup[P]
	Search calibrate.Search `toml:"search"`
}

func (k *Kinds[P]) calibration(ctx context.Context, task *pipeline.Task, stage Calibration[P]) error {
	start, err := k.Economy(task, stage.Setup)
	if err != nil {
		return err
	}
	return calibrate.Run(ctx, task, stage.Search, calibrate.Model[P]{
		Parameters: start,
		Solve: func(ctx context.Context, run parallel.Runner, p P, _ []float64) (artifact.Summary, error) {
			solution, err := steady.Solve(ctx, run, k.Model, steady.Search[P]{Parameters: p, LevelsOnly: true})
			return solution.Summary, err
		},
	})
}
