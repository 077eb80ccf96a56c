package exhibits

import (
	"context"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/render"
	"tenure/internal/steps/income/fit"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

var specificationTitles = map[income.Specification]string{
	income.Standard: "Standard", income.FixedEffect: "With a fixed effect", income.Differences: "From differences",
}

// Processes sets the specifications in the input fit.StatisticsName side by side.
var Processes = exhibit.NewTable("panel.processes", func(_ context.Context, task *pipeline.Task, _ struct{}) (*render.Table, error) {
	statistics, err := artifact.Read[fit.Statistic](task, fit.StatisticsName, fit.StatisticsName)
	if err != nil {
		return nil, err
	}
	find := func(name, with string) (float64, bool) {
		i := slices.IndexFunc(statistics, func(s fit.Statistic) bool { return s.Name == name && s.With == with })
		if i < 0 {
			return 0, false
		}
		return statistics[i].Value, true
	}
	t := render.NewTable(OfPanel(task, "The yearly income process under three specifications"))
	t.Format = render.Digits(4)
	rows := [][2]string{
		{"income_persistence", "Persistence"},
		{"persistent_variance", "Variance of persistent shocks"},
		{"initial_variance", "Variance at the first age"},
		{"transitory_variance", "Variance of transitory shocks"},
		{fit.FixedVariance, "Variance of the fixed effect"},
		{fit.Misfit, "Misfit of the covariances"},
		{fit.MisfitNoise, "Misfit from sampling alone"},
	}
	for _, row := range rows {
		t.Row(row[0], row[1])
	}
	for _, s := range income.Specifications {
		if _, estimated := find(fit.StatisticName(s, income.Keys[0]), ""); !estimated {
			t.Note(specificationTitles[s] + ": no estimate, since the panel does not identify one or none is stored.")
			continue
		}
		t.Column(string(s), "Estimate").In(specificationTitles[s])
		t.Column(string(s)+"_se", "Standard error").In(specificationTitles[s])
		for _, row := range rows {
			name := fit.StatisticName(s, row[0])
			if value, known := find(name, ""); known {
				t.Set(row[0], string(s), value)
			}
			if variance, known := find(name, name); known {
				t.Set(row[0], string(s)+"_se", math.Sqrt(variance))
			}
		}
	}
	t.Note("The first two fit the covariances of log income, and the third those of its growth. They agree if income follows the standard process. " +
		"Where they differ by more than their standard errors, the choice among them matters more than the sample.")
	t.Note("Misfit is the root mean square gap between the panel's covariances and the fitted ones. A process that fits has about as much as " +
		"sampling alone would give. Growth has smaller covariances, so do not compare its misfit with the others'.")
	return t, nil
})
