package calibrate

import (
	"errors"
	"math"

	"tenure/internal/econ/smm"
	"tenure/internal/economy"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The artifacts of a calibration. It also has a summary: the objective, the
// markets' residuals and the count of solves.
const (
	EstimatesName  = "estimates"  // of artifact.Number
	PricesName     = "prices"     // of artifact.Number
	ParametersName = "parameters" // of Parameter
	FitName        = "fit"        // of Fit
	ResponsesName  = "responses"  // of Response
	WarningsName   = "warnings"   // of Warning
)

// A Parameter is an estimate with its diagnostics.
type Parameter struct {
	Name          string  `col:"name"`
	Estimate      float64 `col:"estimate"`
	StandardError float64 `col:"standard_error" doc:"null without variances, on a bound, or if not identified"`
	Start         float64 `col:"start"`
	Lower         float64 `col:"lower"`
	Upper         float64 `col:"upper"`
	Influence     float64 `col:"influence" doc:"how far the scaled moments move as it crosses its range, net of what other parameters can undo"`
	Identified    bool    `col:"identified"`
	AtBound       bool    `col:"at_bound"`
}

// A Fit sets a moment of the model beside its target.
type Fit struct {
	Moment        string  `col:"moment"`
	Model         float64 `col:"model"`
	Target        float64 `col:"target"`
	StandardError float64 `col:"standard_error" doc:"of the target"`
	Weight        float64 `col:"weight"`
	Deviation     float64 `col:"deviation" doc:"model less target, over the target's scale"`
}

// A Response links one parameter and one moment.
type Response struct {
	Parameter   string  `col:"parameter"`
	Moment      string  `col:"moment"`
	Jacobian    float64 `col:"jacobian" doc:"derivative of the moment in the parameter, with markets clearing"`
	Sensitivity float64 `col:"sensitivity" doc:"derivative of the estimate in the target"`
}

// A Warning is a reason to doubt an estimate.
type Warning struct {
	Text string `col:"text"`
}

// farApart is a ratio between a fitted moment and its target that suggests another unit, such as months for years.
const farApart = 8

func write(task *pipeline.Task, problem smm.Problem, targets []Target, r smm.Result) error {
	var (
		estimates, prices, summary artifact.Summary
		parameters                 []Parameter
		fit                        []Fit
		responses                  []Response
		warnings                   []Warning
	)
	for j, p := range r.Parameters {
		estimates.Add(p.Name, p.Value)
		parameters = append(parameters, Parameter{p.Name, p.Value, p.StandardError, p.Start, p.Lower, p.Upper, p.Influence, p.Identified, p.AtBound})
		for i, target := range problem.Targets {
			responses = append(responses, Response{p.Name, target.Name, r.Jacobian[i][j], r.Sensitivity[j][i]})
		}
	}
	for i, target := range problem.Targets {
		standardError := math.NaN()
		if problem.Covariance != nil {
			standardError = math.Sqrt(targets[i].Variance)
		}
		fit = append(fit, Fit{target.Name, r.Moments[i], target.Value, standardError, target.Weight, target.Deviation(r.Moments[i])})
	}
	summary.Add("objective", r.Objective)
	for k, price := range problem.Prices {
		prices.Add(price.Name, r.Prices[k])
		summary.Fill(economy.Diagnostic(problem.Markets[k].Name, r.Residuals[k]))
	}
	summary.Fill(economy.Diagnostic("solves", float64(r.Evaluations)), economy.Diagnostic("failed_solves", float64(r.Failures)))
	for _, text := range r.Warnings {
		warnings = append(warnings, Warning{text})
	}
	for _, f := range fit {
		if ratio := f.Target / f.Model; f.Weight > 0 && f.Model != 0 && ratio > 0 && max(ratio, 1/ratio) > farApart {
			task.Warn("the target %s is %g, and the model gives %.4g; check that the target is in the model's unit", f.Moment, f.Target, f.Model)
		}
	}
	task.Measure("objective", r.Objective)
	return errors.Join(
		artifact.Write(task, EstimatesName, estimates), artifact.Write(task, PricesName, prices),
		artifact.Write(task, ParametersName, parameters), artifact.Write(task, FitName, fit),
		artifact.Write(task, ResponsesName, responses), artifact.Write(task, WarningsName, warnings),
		artifact.WriteSummary(task, summary),
	)
}
