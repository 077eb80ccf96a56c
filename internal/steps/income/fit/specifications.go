package fit

import (
	"context"
	"errors"
	"math"

	"tenure/internal/econ/income"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// StatisticsName is the artifact of rows of Statistic, and the input that has it.
const StatisticsName = "statistics"

// A Statistic is an estimate, or the sampling covariance of two.
type Statistic struct {
	Name  string  `col:"statistic"`
	With  string  `col:"covariance_with" doc:"empty for the statistic itself"`
	Value float64 `col:"value"`
}

// The statistics of a specification besides income.Keys.
const (
	FixedVariance = "fixed_effect_variance"
	Misfit        = "misfit"
	MisfitNoise   = "misfit_from_sampling"
)

// StatisticName is that of a key under a specification, such as "differences.income_persistence".
func StatisticName(s income.Specification, key string) string {
	if s == "" || s == income.Standard {
		return key
	}
	return string(s) + "." + key
}

// StatisticNames lists all that SpecificationsKind can write.
func StatisticNames() (names []string) {
	for _, s := range income.Specifications {
		for _, key := range append(income.Keys[:], FixedVariance, Misfit, MisfitNoise) {
			names = append(names, StatisticName(s, key))
		}
	}
	return names
}

// SpecificationsKind estimates every specification that the input "panel" identifies.
var SpecificationsKind = pipeline.NewKind("panel.specifications", func(ctx context.Context, task *pipeline.Task, e Estimate) error {
	p, err := e.sample(task)
	if err != nil {
		return err
	}
	var statistics []Statistic
	for done, s := range income.Specifications {
		task.Progress(done, len(income.Specifications), "processes")
		e.Specification = s
		r, err := income.Estimate(ctx, task, p, e.settings())
		if errors.Is(err, income.ErrUnidentified) {
			continue
		} else if err != nil {
			return err
		}
		statistics = append(statistics, statisticsOf(s, r)...)
	}
	return artifact.Write(task, StatisticsName, statistics)
})

func statisticsOf(s income.Specification, r income.Result) (statistics []Statistic) {
	add := func(key, with string, value float64) {
		if with != "" {
			with = StatisticName(s, with)
		}
		if !math.IsNaN(value) {
			statistics = append(statistics, Statistic{StatisticName(s, key), with, value})
		}
	}
	for i, key := range income.Keys {
		add(key, "", r.Process.Values()[i])
	}
	add(FixedVariance, "", r.FixedVariance)
	add(Misfit, "", r.Misfit)
	add(MisfitNoise, "", r.Noise)
	for _, pair := range pairsOf(r.Covariance) {
		add(pair.First, pair.Second, pair.Covariance)
	}
	add(FixedVariance, FixedVariance, r.FixedVarianceError*r.FixedVarianceError)
	return statistics
}
