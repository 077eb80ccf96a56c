package imports

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/steps/solve"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// WagesInput is optional, and a stage of the kind WageProcess.
const WagesInput = "wages"

// Taken says what the model takes from the survey's statistics.
type Taken struct {
	// Determines lists the parameters that follow the survey. Written has the study's own values of all that could.
	Determines []string
	Written    artifact.Summary
	// PriceLevel is that of the survey's incomes over that of PriceYear, or 0 to look it up.
	PriceLevel float64
	PriceYear  int
}

// Determinable lists the parameters that a survey can determine.
var Determinable = []string{"currency_per_unit", "households", "wage_floor", "joint_intercept", "joint_slope"}

// Parameters gives the solvers those of the WagesInput, with their covariance, and what the survey determines.
var Parameters = pipeline.NewKind("us-today.parameters", func(_ context.Context, task *pipeline.Task, taken Taken) error {
	survey, err := Read(task)
	if err != nil {
		return err
	}
	determined, warnings := taken.fromSurvey(survey)
	for _, warning := range warnings {
		task.Warn("%s", warning)
	}
	var wages artifact.Summary
	var covariance []artifact.Pair
	if task.Has(WagesInput, "") {
		var errCovariance error
		wages, err = artifact.Read[artifact.Number](task, WagesInput, solve.IncomeName)
		covariance, errCovariance = artifact.Read[artifact.Pair](task, WagesInput, artifact.CovarianceName)
		if err := cmp.Or(err, errCovariance); err != nil {
			return err
		}
	}
	return errors.Join(
		artifact.Write(task, solve.IncomeName, slices.Concat(wages, determined)),
		artifact.Write(task, artifact.CovarianceName, covariance),
	)
})

// priceLevel is that of a survey's incomes, which are the year's before it. Prices are indexed like the tax
// brackets, by the start of the third joint one. The extract has no year, but each survey has its own number of families.
func (t Taken) priceLevel(families float64) float64 {
	const bracketOf2026 = 100_800.0
	switch {
	case t.PriceLevel > 0:
		return t.PriceLevel
	case t.PriceYear == 2026 && families == 5777: // the survey of 2019
		return 77_400 / bracketOf2026
	case t.PriceYear == 2026 && families == 4595: // of 2022
		return 81_050 / bracketOf2026
	}
	return math.NaN()
}

// fromSurvey returns the parameters that follow the survey, and warns of others that disagree with it.
func (t Taken) fromSurvey(survey Statistics) (determined artifact.Summary, warnings []string) {
	rounded := func(x float64, decimals int) float64 {
		if decimals < 0 {
			return math.Round(x/math.Pow10(-decimals)) * math.Pow10(-decimals)
		}
		return math.Round(x*math.Pow10(decimals)) / math.Pow10(decimals)
	}
	measured := []float64{ // in the order of Determinable, to the digits that the study writes
		rounded(survey.Value(MedianIncome)/t.priceLevel(survey.Value(Families)), 0),
		rounded(survey.Value(Households), -5),
		rounded(survey.Value(LowIncome), 2),
		rounded(survey.Value(MarriedIntercept), 3),
		rounded(survey.Value(MarriedSlope), 3),
	}
	var disagree, unmeasured []string
	for i, name := range Determinable {
		written, follows := t.Written.Get(name), slices.Contains(t.Determines, name)
		switch isUnit := i == 0; {
		case math.IsNaN(measured[i]) && isUnit:
			warnings = append(warnings, fmt.Sprintf("the year of the survey's prices is not known, so currency_per_unit stays at %.0f beside its median income of %.0f; "+
				"give survey.price_level, the prices of its incomes over those of %d", written, survey.Value(MedianIncome), t.PriceYear))
		case math.IsNaN(measured[i]) && follows:
			unmeasured = append(unmeasured, name)
		case follows:
			determined.Add(name, measured[i])
		case math.Abs(measured[i]-written) > 0.01*math.Abs(written):
			disagree = append(disagree, fmt.Sprintf("%s is %.10g, and the survey gives %.10g", name, written, measured[i]))
		}
	}
	if unmeasured != nil {
		warnings = append(warnings, "the survey does not give "+strings.Join(unmeasured, ", ")+", so the study's own values stay")
	}
	if disagree != nil {
		warnings = append(warnings, "the study disagrees with its survey: "+strings.Join(disagree, "; ")+"; list them in survey.determines to follow it")
	}
	return determined, warnings
}
