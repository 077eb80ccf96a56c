package program

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/economy"
	"tenure/internal/parallel"
)

// RevenueCondition names, among a program's slopes, those of the sum of its accounts.
const RevenueCondition = "revenue"

type mover struct {
	economy.Change[Parameters]
	spec   Spec
	trials []Answer
}

// Transition implements economy.Mover.
func (Model) Transition(_ context.Context, _ parallel.Runner, change economy.Change[Parameters]) (economy.Transition[Parameters], error) {
	m := &mover{Change: change, spec: change.End.Parameters.Spec}
	t := economy.Transition[Parameters]{Solve: m.solve, Describe: m.describe, Tolerance: m.spec.pathTolerance()}
	if m.spec.answers(AnswersSlopes) {
		t.Slopes = m.slopes
	}
	return t, nil
}

// pathTolerance is looser than a steady state's, since a path's ends are known only to that.
func (s Spec) pathTolerance() float64 { return 10 * s.Tolerance }

func (m *mover) request(dates []Parameters, prices [][]float64) Request {
	request := Request{Ask: AskPath, At: m.End.Parameters.at(m.End.Prices), Baseline: m.Baseline.Parameters.at(m.Baseline.Prices)}
	for t, p := range dates {
		request.Dates = append(request.Dates, p.at(prices[t]))
	}
	return request
}

func (m *mover) solve(ctx context.Context, dates []Parameters, prices [][]float64) (economy.PathTrial, error) {
	answer, err := Ask(ctx, m.spec, m.request(dates, prices))
	if err != nil {
		return economy.PathTrial{}, err
	}
	m.trials = append(m.trials, Answer{Dates: answer.Dates, Caveats: answer.Caveats})
	trial := economy.PathTrial{ID: len(m.trials) - 1}
	for _, date := range answer.Dates {
		trial.Dates = append(trial.Dates, m.spec.balance(date))
	}
	return trial, nil
}

func (m *mover) describe(ctx context.Context, mix economy.PathMix[Parameters]) (d economy.PathDescription, err error) {
	for t, p := range mix.Dates {
		var levels economy.Summary
		for _, part := range mix.Parts {
			levels.AddScaled(part.Weight, m.trials[part.ID].Dates[t].Levels)
		}
		d.Levels = append(d.Levels, p.levels(mix.Prices[t], levels))
	}
	d.Caveats = ownCaveats(m.trials[mix.Parts[0].ID])
	if !m.Welfare || !m.spec.answers(AnswersGains) {
		return d, nil
	}
	request := m.request(mix.Dates, mix.Prices)
	request.Gains = true
	answer, err := Ask(ctx, m.spec, request)
	if err != nil {
		return d, err
	}
	d.Populations = []economy.Population{living(answer)}
	d.TotalWelfare.Add(GainName, meanGain(d.Populations[0]))
	return d, nil
}

// slopes lays the program's matrices out date by date. One that it leaves out is zero.
func (m *mover) slopes(ctx context.Context, _ []float64, _ economy.MoveLever[Parameters]) (*mat.Dense, error) {
	periods := len(m.Dates)
	answer, err := Ask(ctx, m.spec, Request{Ask: AskSlopes, At: m.End.Parameters.at(m.End.Prices), Periods: periods, Lever: m.End.Lever})
	if err != nil {
		return nil, err
	}
	conditions, unknowns := m.spec.slopeNames(m.End.Lever)
	n := len(unknowns)
	jacobian := mat.NewDense(n*periods, n*periods, nil)
	for i, condition := range conditions {
		for j, unknown := range unknowns {
			for k, slope := range answer.Slopes[[2]string{condition, unknown}] {
				jacobian.Set(k/periods*n+i, k%periods*n+j, slope)
			}
		}
	}
	return jacobian, nil
}

func (s Spec) slopeNames(lever string) (conditions, unknowns []string) {
	for _, m := range s.Markets {
		conditions, unknowns = append(conditions, m.Name), append(unknowns, m.Price)
	}
	if lever != "" {
		conditions, unknowns = append(conditions, RevenueCondition), append(unknowns, lever)
	}
	return conditions, unknowns
}
