package setup

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// Add adds a model's calibration stage, named STUDY/ID, and the exhibits
// ID-estimates, ID-fit, ID-jacobian and ID-sensitivity. It returns the input
// that later stages take as calibrate.EstimatesInput.
func Add(s *study.Study, stage pipeline.Stage) pipeline.Input {
	stage.Marks = append(stage.Marks, pipeline.Fitted)
	name := s.AddHeavy(stage)
	id, inputs := strings.TrimPrefix(name, s.Stage("")), pipeline.Inputs{calibrate.EstimatesInput: pipeline.From(name)}
	for _, diagnostic := range []struct {
		suffix string
		kind   exhibit.Kind[struct{}]
	}{{"-estimates", estimatesTable}, {"-fit", fitTable}, {"-jacobian", jacobianTable}, {"-sensitivity", sensitivityExhibit}} {
		diagnostic.kind.Add(s, id+diagnostic.suffix, struct{}{}, inputs)
	}
	return calibrate.Estimates(name)
}

type results struct {
	parameters []calibrate.Parameter
	fit        []calibrate.Fit
	responses  []calibrate.Response // by parameter, then moment
	warnings   []calibrate.Warning
	summary    artifact.Summary
}

func readResults(task *pipeline.Task) (r results, err error) {
	const input = calibrate.EstimatesInput
	var errs [5]error
	r.parameters, errs[0] = artifact.Read[calibrate.Parameter](task, input, calibrate.ParametersName)
	r.fit, errs[1] = artifact.Read[calibrate.Fit](task, input, calibrate.FitName)
	r.responses, errs[2] = artifact.Read[calibrate.Response](task, input, calibrate.ResponsesName)
	r.warnings, errs[3] = artifact.Read[calibrate.Warning](task, input, calibrate.WarningsName)
	r.summary, errs[4] = artifact.ReadSummary(task, input)
	return r, errors.Join(errs[:]...)
}

func (r results) hasVariances() bool {
	return slices.ContainsFunc(r.fit, func(f calibrate.Fit) bool { return !math.IsNaN(f.StandardError) })
}

func resultsTable(name string, build func(results) *render.Table) exhibit.Kind[struct{}] {
	return exhibit.NewTable(name, func(_ context.Context, task *pipeline.Task, _ struct{}) (*render.Table, error) {
		r, err := readResults(task)
		if err != nil {
			return nil, err
		}
		return build(r), nil
	})
}

var (
	estimatesTable = resultsTable("calibration-estimates", results.estimates)
	fitTable       = resultsTable("calibration-fit", results.moments)
	jacobianTable  = resultsTable("calibration-jacobian", func(r results) *render.Table {
		t := r.matrix("Response of each moment to each parameter", func(c calibrate.Response) float64 { return c.Jacobian })
		t.Note("Derivatives at the estimate by central differences, with prices adjusting to clear markets.")
		return t
	})
	sensitivityExhibit = exhibit.NewBoth("calibration-sensitivity", func(_ context.Context, task *pipeline.Task, _ struct{}) (*render.Table, *render.Figure, error) {
		r, err := readResults(task)
		if err != nil {
			return nil, nil, err
		}
		t := r.matrix("Sensitivity of each estimate to each target", func(c calibrate.Response) float64 { return c.Sensitivity })
		t.Note("Derivatives of the estimate in the target (Andrews, Gentzkow and Shapiro 2017). " +
			"Zero for a parameter on a bound; blank for one that is not identified.")
		return t, r.sensitivityFigure(), nil
	})
)

func (r results) estimates() *render.Table {
	t := render.NewTable("Calibrated parameters")
	t.Basis = render.Fitted
	t.Column("estimate", "Estimate")
	withErrors := r.hasVariances()
	if withErrors {
		t.Column("standard_error", "Standard error").Skip("A parameter that is on a bound or not identified has no standard error.")
	}
	t.Column("start", "Start").In("Search")
	t.Column("lower", "Lower").In("Search")
	t.Column("upper", "Upper").In("Search")
	t.Column("influence", "Influence").Digits(3)
	for _, p := range r.parameters {
		t.Row(p.Name, p.Name)
		t.Set(p.Name, "estimate", p.Estimate)
		if withErrors && !math.IsNaN(p.StandardError) {
			t.Set(p.Name, "standard_error", p.StandardError)
		}
		t.Set(p.Name, "start", p.Start)
		t.Set(p.Name, "lower", p.Lower)
		t.Set(p.Name, "upper", p.Upper)
		t.Set(p.Name, "influence", p.Influence)
	}
	if !withErrors {
		t.Note("Standard errors need a variance for every fitted target.")
	}
	t.Note("Influence is how far the scaled moments move " +
		"as a parameter crosses its range, net of what the others can undo.")
	for _, warning := range r.warnings {
		t.Note("Warning: " + warning.Text + ".")
	}
	return t
}

func (r results) moments() *render.Table {
	t := render.NewTable("Fit of the calibration")
	t.Basis = render.Fitted
	t.Column("model", "Model")
	t.Column("data", "Data")
	t.Column("deviation_pct", "Deviation, %").Digits(1)
	t.Column("weight", "Weight")
	t.Column("contribution", "Contribution").Digits(4)
	if r.hasVariances() {
		t.Column("standard_error", "S.e. of data")
	}
	for _, f := range r.fit {
		t.Row(f.Moment, f.Moment).Values(f.Model, f.Target, 100*f.Deviation, f.Weight, f.Weight*f.Deviation*f.Deviation)
		if !math.IsNaN(f.StandardError) {
			t.Set(f.Moment, "standard_error", f.StandardError)
		}
	}
	t.Row("objective", "Objective")
	t.Set("objective", "contribution", r.summary.Get("objective"))
	t.Note(fmt.Sprintf("The search took %.0f solves, of which %.0f failed.", r.summary.Get("solves"), r.summary.Get("failed_solves")))
	return t
}

// matrix numbers the moments, whose names are too long to head a dozen columns.
func (r results) matrix(title string, entry func(calibrate.Response) float64) *render.Table {
	t := render.NewTable(title)
	var legend []string
	for i, f := range r.fit {
		t.Column(f.Moment, fmt.Sprintf("(%d)", i+1))
		legend = append(legend, fmt.Sprintf("(%d) %s", i+1, f.Moment))
	}
	for _, p := range r.parameters {
		t.Row(p.Name, p.Name)
	}
	for _, response := range r.responses {
		value := entry(response)
		if math.IsNaN(value) {
			continue
		}
		digits := 2
		if math.Abs(value) < 1 {
			digits = 3
		}
		t.Set(response.Parameter, response.Moment, value).Digits(digits)
	}
	t.Note("Moments: " + strings.Join(legend, ", ") + ".")
	return t
}

func (r results) sensitivityFigure() *render.Figure {
	f := render.NewFigure("Change in each estimate when a target rises by 1%")
	var numbers, legend []string
	for i, fit := range r.fit {
		numbers, legend = append(numbers, fmt.Sprint(i+1)), append(legend, fmt.Sprintf("%d %s", i+1, fit.Moment))
	}
	for j, p := range r.parameters {
		panel := f.Panel(p.Name, "Target", "% of its range")
		switch {
		case !p.Identified:
			panel.Reason = "The targets do not identify it"
		case p.AtBound:
			panel.Reason = "It is held by its bound"
		default:
			shifts := make([]float64, len(r.fit))
			for i, fit := range r.fit {
				shifts[i] = r.responses[j*len(r.fit)+i].Sensitivity * math.Abs(fit.Target) / (p.Upper - p.Lower)
			}
			panel.Over(numbers...).Bars("sensitivity", "", shifts)
		}
	}
	f.Note("Targets: " + strings.Join(legend, ", ") + ".")
	return f
}
