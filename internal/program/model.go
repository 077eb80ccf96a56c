// Package program keeps the contract of package economy for a model that is the user's
// own program. It turns the steps' trials into requests, and the answers into results.
package program

import (
	"context"
	"math"
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/solve"
	"tenure/internal/steps/steady"
)

// Kinds are the solver stages of every program. Its Spec and its files tell one from another.
var Kinds = solve.NewKinds[Parameters]("program", Model{}, nil)

// The rows of mean gains, in per cent: of the baseline's households, and of those born into the new steady state.
const (
	GainName        = "cev_pct"
	NewbornGainName = "newborn_gain_pct"
)

// Model is any program. Its methods must be called within a stage.
type Model struct{}

// Declare implements economy.Model.
func (Model) Declare(c economy.Case[Parameters]) economy.Declaration {
	spec := c.Parameters.Spec
	d := economy.Declaration{Tolerance: spec.Tolerance, Smooth: true}
	for _, m := range spec.Markets {
		d.Markets = append(d.Markets, economy.Market{Name: m.Name, Price: m.Price, Start: m.Start, Step: m.Step, Min: m.Min, Max: m.Max, Signed: true})
		d.Smooth = d.Smooth && !m.Jumps
	}
	for _, l := range spec.Levers {
		d.Levers = append(d.Levers, economy.Lever(l))
	}
	return d
}

// Abilities implements economy.Model.
func (m Model) Abilities(p Parameters) (can economy.Abilities[Parameters]) {
	if p.Spec.answers(AnswersPath) {
		can.Mover = m
	}
	if p.Spec.answers(AnswersGains) {
		can.Comparer = m
	}
	if slices.ContainsFunc(p.Spec.Declared, func(d Declared) bool { return d.Refine }) {
		can.Refiner = m
	}
	return can
}

// Relative implements economy.Model.
func (Model) Relative(_, _ economy.Summary) economy.Summary { return nil }

// Refine implements economy.Refiner. The accurate grid has twice the study's points, and the finer one four times.
func (Model) Refine(p Parameters, to economy.Accuracy) Parameters {
	for i, v := range param.Values(&p) {
		if p.Spec.Declared[i].Refine {
			v.Value.SetInt(v.Value.Int() << int(to))
		}
	}
	return p
}

// Households implements economy.Model.
func (Model) Households(_ parallel.Runner, c economy.Case[Parameters]) (economy.Households[Parameters], error) {
	return &households{Case: c}, nil
}

type households struct {
	economy.Case[Parameters]
	trials []Answer
}

func (h *households) Solve(ctx context.Context, p Parameters, prices []float64) (economy.Trial, error) {
	answer, err := Ask(ctx, p.Spec, Request{Ask: AskSteady, At: p.at(prices)})
	if err != nil {
		return economy.Trial{}, err
	}
	h.trials = append(h.trials, Answer{Date: answer.Date, Caveats: answer.Caveats})
	trial := economy.Trial{Balance: p.Spec.balance(answer.Date), Value: answer.Value, ID: len(h.trials) - 1}
	if math.IsNaN(trial.Value) && !p.Spec.answers(AnswersGains) { // then no gain could be overlooked
		trial.Value = 0
	}
	return trial, nil
}

func (s Spec) balance(d Date) economy.Balance {
	b := economy.Balance{Accounts: d.Accounts, Flows: d.Flows}
	for _, m := range s.Markets {
		b.Excess = append(b.Excess, d.Excess.Get(m.Name))
	}
	return b
}

// levels puts the prices and the levers before a program's own levels.
func (p Parameters) levels(prices []float64, own economy.Summary) (levels economy.Summary) {
	for i, m := range p.Spec.Markets {
		levels.Add(m.Price, prices[i])
	}
	for _, l := range p.Spec.Levers {
		value, _ := param.Get(p, l.Name) // the plan has checked it
		levels.Add(l.Name, value)
	}
	levels.Fill(own...)
	return levels
}

func (h *households) Describe(ctx context.Context, mix economy.Mix[Parameters]) (d economy.Description, err error) {
	var levels economy.Summary
	for _, part := range mix.Parts {
		levels.AddScaled(part.Weight, h.trials[part.ID].Levels)
	}
	main := mix.Heaviest()
	d.Levels, d.Caveats = mix.Parameters.levels(mix.Prices, levels), ownCaveats(h.trials[main.ID])
	gains := h.Welfare && h.Parameters.Spec.answers(AnswersGains)
	if h.LevelsOnly || !gains && h.Baseline != nil {
		return d, nil
	}
	// A baseline is asked for twice, since all that follows from it would cache a chance result.
	request := Request{Ask: AskSteady, At: main.Parameters.at(main.Prices), Gains: gains}
	if gains {
		request.Baseline = h.Baseline.Parameters.at(h.Baseline.Prices)
	}
	again, err := Ask(ctx, h.Parameters.Spec, request)
	if err != nil {
		return d, err
	}
	if difference := differs(h.trials[main.ID].Date, again.Date, 100*h.Parameters.Spec.Tolerance); difference != "" {
		d.Caveats.Add(economy.AboutNumerics, economy.Grave, "the program answers one question in two ways, so its results are partly chance: "+difference,
			"seed its random numbers afresh for each request, and let no answer depend on an earlier request")
	}
	if gains {
		d.Welfare.Add(GainName, meanGain(living(again)))
	}
	if gains && again.Newborns != nil {
		d.Populations = []economy.Population{population("newborns", again.Newborns)}
		d.Welfare.Add(NewbornGainName, meanGain(d.Populations[0]))
	}
	return d, nil
}

func ownCaveats(answer Answer) (caveats economy.Caveats) {
	for _, text := range answer.Caveats {
		caveats.Add(economy.AboutModel, economy.Material, strings.TrimSuffix(text, "."), "")
	}
	return caveats
}

// Compare implements economy.Comparer. A program gives no accounts from before its households respond.
func (Model) Compare(ctx context.Context, _ parallel.Runner, baseline, reform economy.Equilibrium[Parameters], _ Parameters) (economy.Comparison, error) {
	answer, err := Ask(ctx, reform.Parameters.Spec, Request{
		Ask: AskSteady, At: reform.Parameters.at(reform.Prices), Baseline: baseline.Parameters.at(baseline.Prices), Gains: true,
	})
	if err != nil {
		return economy.Comparison{}, err
	}
	return economy.Comparison{Living: living(answer)}, nil
}

// ReservedNames are those of the numbers that Tenure adds to a program's levels.
var ReservedNames = []string{GainName, NewbornGainName, steady.NationalRevenue, steady.LeverValue, "solves"}
