package imports

import (
	"context"
	"errors"
	"fmt"
	"math"

	"tenure/internal/papers/ustoday/survey"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// The survey's statistics that are not moments.
const (
	Families     = "families"
	MedianIncome = "median_income"
)

// The statistics of a survey.Nation, which a file stored by an earlier release lacks.
const (
	Households       = "households"
	LowIncome        = "low_income_to_median"
	MarriedIntercept = "married_intercept"
	MarriedSlope     = "married_slope"
)

// MomentNames lists the survey's moments.
func MomentNames() (names []string) {
	for _, moment := range survey.Moments {
		names = append(names, moment.Key)
	}
	return names
}

// SurveySettings say how to read and resample the survey.
type SurveySettings struct {
	Read      datafile.Settings `toml:"read" optional:"true"`
	Bootstrap int               `toml:"bootstrap" range:"[20,100000]"`
	Seed      uint64            `toml:"seed" optional:"true"`
}

// Survey measures the moments, and their covariance, on the FileInput.
var Survey = pipeline.NewKind("us-today.survey", func(ctx context.Context, task *pipeline.Task, settings SurveySettings) error {
	statistics, err := userfile.Parse(ctx, task, FileInput, func(file datafile.File) (Statistics, error) {
		rows, err := datafile.Rows[survey.Row](ctx, file, settings.Read)
		if err != nil {
			return nil, err
		}
		warnings, err := survey.Check(rows)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		for _, warning := range warnings {
			task.Warn("%s: %s", file.Name, warning)
		}
		measured := survey.Measure(rows, settings.Bootstrap, settings.Seed)
		return tabulate(file.Name, measured, survey.Describe(rows, measured.MedianIncome))
	})
	if err != nil {
		return err
	}
	return statistics.write(task, FileInput)
})

func tabulate(file string, m survey.Measured, n survey.Nation) (statistics Statistics, err error) {
	for i, moment := range survey.Moments {
		if math.IsNaN(m.Values[i] + m.Covariance.At(i, i)) {
			return nil, fmt.Errorf("%s: too few of its %d families count towards %s to measure it and its error", file, m.Families, moment.Key)
		}
		statistics.add(moment.Key, "", m.Values[i])
	}
	statistics.add(Families, "", float64(m.Families))
	statistics.add(MedianIncome, "", m.MedianIncome)
	statistics.add(Households, "", n.Households)
	statistics.add(LowIncome, "", n.LowIncome)
	statistics.add(MarriedIntercept, "", n.MarriedIntercept)
	statistics.add(MarriedSlope, "", n.MarriedSlope)
	for i, first := range survey.Moments {
		for j := i; j < len(survey.Moments); j++ {
			statistics.add(first.Key, survey.Moments[j].Key, m.Covariance.At(i, j))
		}
	}
	return statistics, nil
}

// Targets makes a calibration's targets of the survey's statistics.
var Targets = pipeline.NewKind("us-today.targets", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
	statistics, err := Read(task)
	if err != nil {
		return err
	}
	var targets []calibrate.Target
	var pairs []calibrate.Pair
	for i, moment := range survey.Moments {
		target := calibrate.Target{Moment: moment.Key, Value: statistics.Value(moment.Key), Variance: statistics.Covariance(moment.Key, moment.Key)}
		if moment.Fitted {
			target.Weight = 1
		}
		targets = append(targets, target)
		for _, earlier := range survey.Moments[:i] {
			if covariance := statistics.Covariance(earlier.Key, moment.Key); !math.IsNaN(covariance) {
				pairs = append(pairs, calibrate.Pair{First: earlier.Key, Second: moment.Key, Covariance: covariance})
			}
		}
	}
	return errors.Join(artifact.Write(task, calibrate.TargetsName, targets), artifact.Write(task, calibrate.CovarianceName, pairs))
})
