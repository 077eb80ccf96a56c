package setup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"tenure/internal/render"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/solve"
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
	maps.Copy(stage.Inputs, Earlier(stage.Inputs))
	name := s.AddHeavy(stage)
	id, inputs := strings.TrimPrefix(name, s.Stage("")), pipeline.Inputs{calibrate.EstimatesInput: pipeline.From(name)}
	for _, diagnostic := range []struct {
		suffix string
		kind   exhibit.Kind[labels]
	}{{"-estimates", estimatesTable}, {"-fit", fitTable}, {"-jacobian", jacobianTable}, {"-sensitivity", sensitivityExhibit}} {
		diagnostic.kind.Add(s, id+diagnostic.suffix, labelsOf(s), inputs)
	}
	return calibrate.Estimates(name)
}

// Earlier returns, as calibrate.EarlierInput, the covariance of the income process among a solver's inputs, if there is one.
func Earlier(inputs pipeline.Inputs) pipeline.Inputs {
	income, estimated := inputs[solve.IncomeInput]
	if !estimated {
		return nil
	}
	return pipeline.Inputs{calibrate.EarlierInput: pipeline.From(income.Stage, calibrate.CovarianceName)}
}

// labels put the names of parameters and moments into words.
type labels struct {
	Parameters map[string]study.Estimated
	Moments    map[string]string
}

func labelsOf(s *study.Study) labels {
	moments := map[string]string{}
	for _, row := range s.Model.Rows {
		moments[row.Key] = row.Label
	}
	maps.Copy(moments, s.Model.Labels)
	return labels{s.Estimated, moments}
}

func (l labels) parameter(name string) string {
	return cmp.Or(l.Parameters[name].Meaning, inWords(name))
}
func (l labels) moment(name string) string { return cmp.Or(l.Moments[name], inWords(name)) }

// inWords serves for a name without a label: "ownership_rate_pct" is "Ownership rate, %".
func inWords(name string) string {
	words := strings.NewReplacer("_pct", ", %", "_", " ", ".", ": ").Replace(name)
	first, size := utf8.DecodeRuneInString(words)
	return string(unicode.ToUpper(first)) + words[size:]
}

func (l labels) parameterWithUnit(name string) string {
	if unit := l.Parameters[name].Unit; unit != "" {
		return l.parameter(name) + " (" + unit + ")"
	}
	return l.parameter(name)
}

func (l labels) meanings() map[string]string {
	meanings := map[string]string{}
	for name := range l.Parameters {
		meanings[name] = l.parameter(name)
	}
	return meanings
}

var (
	identifier = regexp.MustCompile(`\w+(\.\w+)*`)
	largeBound = regexp.MustCompile(`bound of \d{4,}$`)
)

// WarningNote words a search's warning for a table, with labels in place of the parameters' names.
func WarningNote(warning calibrate.Warning, labels map[string]string) string {
	text := largeBound.ReplaceAllStringFunc(warning.Text, func(phrase string) string {
		bound, _ := strconv.ParseFloat(strings.TrimPrefix(phrase, "bound of "), 64)
		return "bound of " + render.Digits(0).Show(bound)
	})
	text = identifier.ReplaceAllStringFunc(text, func(name string) string {
		if label, known := labels[name]; known {
			return "“" + label + "”"
		}
		return name
	})
	return "Warning: " + text + "."
}

type results struct {
	labels
	parameters []calibrate.Parameter
	fit        []calibrate.Fit
	responses  []calibrate.Response // by parameter, then moment
	warnings   []calibrate.Warning
	summary    artifact.Summary
	spreads    []calibrate.Spread // by parameter
	test       calibrate.Test
}

func readResults(task *pipeline.Task, names labels) (r results, err error) {
	r.labels = names
	const input = calibrate.EstimatesInput
	var errs [7]error
	r.parameters, errs[0] = artifact.Read[calibrate.Parameter](task, input, calibrate.ParametersName)
	r.fit, errs[1] = artifact.Read[calibrate.Fit](task, input, calibrate.FitName)
	r.responses, errs[2] = artifact.Read[calibrate.Response](task, input, calibrate.ResponsesName)
	r.warnings, errs[3] = artifact.Read[calibrate.Warning](task, input, calibrate.WarningsName)
	r.summary, errs[4] = artifact.ReadSummary(task, input)
	r.spreads, errs[5] = artifact.Read[calibrate.Spread](task, input, calibrate.SpreadsName)
	r.test, errs[6] = artifact.ReadOne[calibrate.Test](task, input, calibrate.TestName)
	return r, errors.Join(errs[:]...)
}

func (r results) hasVariances() bool {
	return slices.ContainsFunc(r.fit, func(f calibrate.Fit) bool { return !math.IsNaN(f.StandardError) })
}

func resultsTable(name string, build func(results) *render.Table) exhibit.Kind[labels] {
	return exhibit.NewTable(name, func(_ context.Context, task *pipeline.Task, names labels) (*render.Table, error) {
		r, err := readResults(task, names)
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
		t.Note("Each cell is the change in a moment when a parameter rises by one unit and prices adjust to clear markets. It is computed by central differences at the estimate.")
		return t
	})
	sensitivityExhibit = exhibit.NewBoth("calibration-sensitivity", func(_ context.Context, task *pipeline.Task, names labels) (*render.Table, *render.Figure, error) {
		r, err := readResults(task, names)
		if err != nil {
			return nil, nil, err
		}
		t := r.matrix("Sensitivity of each estimate to each target", func(c calibrate.Response) float64 { return c.Sensitivity })
		t.Note("Each cell is the change in an estimate when a target rises by one unit (Andrews, Gentzkow and Shapiro 2017). " +
			"It is zero for a parameter on a bound or a moment that is not fitted, and blank for a parameter that is not identified.")
		return t, r.sensitivityFigure(), nil
	})
)

func (r results) estimates() *render.Table {
	t := render.NewTable("Calibrated parameters")
	t.Basis = render.Fitted
	t.Column("estimate", "Estimate")
	withErrors := r.hasVariances()
	if withErrors {
		t.Column("standard_error", "Standard error").Skip(noErrorNote)
	}
	if withErrors || r.hasEarlierErrors() {
		t.Column("total_standard_error", "Total standard error").Skip(noErrorNote)
	}
	t.Column("search_error", "Noise").In("Search").Skip(noErrorNote)
	t.Column("start", "Start").In("Search")
	t.Column("lower", "Lower").In("Search")
	t.Column("upper", "Upper").In("Search")
	t.Column("influence", "Influence").Digits(3)
	for _, p := range r.parameters {
		t.Row(p.Name, r.parameterWithUnit(p.Name))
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
		t.Note("No standard errors from the targets are given, because they need the sampling variance of every fitted target.")
	}
	r.addSpreads(t)
	t.Note("Influence measures how well the targets pin a parameter down. It is the change in the weighted moments " +
		"when the parameter goes from its lower to its upper bound and the other parameters offset all that they can.")
	for _, warning := range r.warnings {
		t.Note(WarningNote(warning, r.meanings()))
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
		t.Column("standard_error", "Standard error of the data")
	}
	add := func(fitted bool, basis render.Basis) {
		for _, f := range r.fit {
			if fitted != (f.Weight > 0) {
				continue
			}
			t.Row(f.Moment, r.moment(f.Moment)).As(basis).Values(f.Model, f.Target, 100*f.Deviation, f.Weight, f.Weight*f.Deviation*f.Deviation)
			if relative := (f.Model - f.Target) / math.Abs(f.Target); math.Abs(f.Deviation-relative) > 1e-9 {
				t.Cells[f.Moment]["deviation_pct"].Flagged("*", "A percentage of the scale that this target is given, and not of its value.")
			}
			if !math.IsNaN(f.StandardError) {
				t.Set(f.Moment, "standard_error", f.StandardError)
			}
		}
	}
	add(true, render.Fitted)
	t.Row("objective", "Objective")
	t.Set("objective", "contribution", r.summary.Get("objective"))
	t.Section("Not fitted")
	add(false, render.Predicted)
	r.addTest(t)
	t.Note("A moment's contribution is its weight times the square of its deviation, taken as a fraction. The search minimises their sum, the objective.")
	t.Note(fmt.Sprintf("The search solved the model %s times, of which %s failed.",
		render.Digits(0).Show(r.summary.Get("solves")), render.Digits(0).Show(r.summary.Get("failed_solves"))))
	return t
}

// matrix numbers the moments, whose names are too long to head a dozen columns.
func (r results) matrix(title string, entry func(calibrate.Response) float64) *render.Table {
	t := render.NewTable(title)
	var legend []string
	for i, f := range r.fit {
		t.Column(f.Moment, fmt.Sprintf("(%d)", i+1))
		legend = append(legend, fmt.Sprintf("(%d) %s", i+1, r.moment(f.Moment)))
	}
	for _, p := range r.parameters {
		t.Row(p.Name, r.parameterWithUnit(p.Name))
	}
	largest := map[string]float64{}
	for _, response := range r.responses {
		if size := math.Abs(entry(response)); size > largest[response.Parameter] {
			largest[response.Parameter] = size
		}
	}
	exponents := false
	for _, response := range r.responses {
		if value := entry(response); !math.IsNaN(value) {
			format := derivativeFormat(value, largest[response.Parameter])
			t.Set(response.Parameter, response.Moment, value).Format = format
			exponents = exponents || format.Exponent
		}
	}
	t.Note("Moments: " + strings.Join(legend, "; ") + ".")
	if exponents {
		t.Note("Very small and very large numbers have an exponent: 1.2e−7 is 1.2 × 10^{−7}.")
	}
	return t
}

// derivativeFormat keeps a row readable whatever its parameter's unit, given the size of its largest entry.
func derivativeFormat(value, largest float64) render.Format {
	switch size := math.Abs(value); {
	case largest > 0 && largest < 0.01, largest >= 1e4:
		return render.Format{Exponent: true, Digits: 1}
	case size >= 100:
		return render.Digits(0)
	case size >= 1:
		return render.Digits(2)
	}
	return render.Digits(3)
}

// targetsShown is how many targets each panel of the sensitivity figure names.
const targetsShown = 3

func (r results) sensitivityFigure() *render.Figure {
	f := render.NewFigure("Change in each estimate when a target rises by 1%")
	f.SharedY = true
	for j, p := range r.parameters {
		meaning, _, _ := strings.Cut(r.parameter(p.Name), ";") // without remarks such as "0 for no limit"
		panel := f.Panel(meaning, "", "Change, % of range")
		switch {
		case !p.Identified:
			panel.Reason = "the targets do not identify the estimate"
		case p.AtBound:
			panel.Reason = "the estimate is on a bound, so a small change in a target does not move it"
		default:
			targets, shifts := r.largestShifts(j)
			panel.Over(targets...).Sideways().Bars("sensitivity", "", shifts)
		}
	}
	f.Note("Each panel is an estimated parameter, with the targets that move it most; the table gives every target. " +
		"So that parameters can be compared, each change is a share of the range that was searched.")
	return f
}

// largestShifts gives the targets whose rise by 1% moves a parameter most, and by what percentage of its range.
func (r results) largestShifts(parameter int) (targets []string, shifts []float64) {
	p := r.parameters[parameter]
	shift := func(target int) float64 {
		return r.responses[parameter*len(r.fit)+target].Sensitivity * math.Abs(r.fit[target].Target) / (p.Upper - p.Lower)
	}
	order := make([]int, len(r.fit))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(shift(b)), math.Abs(shift(a))) })
	for _, i := range order[:min(len(order), targetsShown)] {
		targets, shifts = append(targets, r.moment(r.fit[i].Moment)), append(shifts, shift(i))
	}
	return targets, shifts
}
