package imports

import (
	"cmp"
	"context"
	"errors"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/papers/netherlands/kinds"
	"tenure/internal/papers/netherlands/survey"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/solve"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// PanelInput is the imported panel.
const PanelInput = "panel"

// Income takes the age profiles and the income process from a panel.
// It writes kinds.ProfilesName and solve.IncomeName. For a panel that does not
// count household members, it takes their number from kinds.ProfilesInput.
var Income = pipeline.NewKind("netherlands.income", func(ctx context.Context, task *pipeline.Task, settings survey.Settings) error {
	panel, err := fit.ReadPanel(task, PanelInput)
	if err != nil {
		return err
	}
	var fallback []model.Profile
	if task.Has(kinds.ProfilesInput, "") {
		if fallback, err = kinds.ReadProfiles(task); err != nil {
			return err
		}
	}
	profiles, err := survey.Profiles(panel, settings, fallback)
	if err != nil {
		return &pipeline.InputError{Err: err}
	}
	e, err := survey.EstimateProcess(ctx, panel, settings, profiles)
	if err != nil {
		return cmp.Or[error](ctx.Err(), &pipeline.InputError{Err: err})
	}
	task.Measure("households", float64(e.Households))
	task.Measure("observations", float64(e.Observations))
	if e.TransitoryVariance < 0 {
		task.Warn("the transitory variance is negative (%.3g): the panel does not fit the process", e.TransitoryVariance)
	}

	rows := make([]kinds.Profile, len(profiles))
	for i, p := range profiles {
		rows[i] = kinds.Profile{Age: p.Age, LogIncomeLow: p.LogIncome[model.Low], LogIncomeHigh: p.LogIncome[model.High], HouseholdSize: p.HouseholdSize}
	}
	return errors.Join(artifact.Write(task, kinds.ProfilesName, rows), artifact.Write(task, solve.IncomeName, []kinds.Estimate{
		{Name: "income_persistence", Value: e.Persistence, StandardError: e.StandardError.Persistence},
		{Name: "income_shock_variance", Value: e.ShockVariance, StandardError: e.StandardError.ShockVariance},
		{Name: "transitory_variance", Value: e.TransitoryVariance, StandardError: e.StandardError.TransitoryVariance},
	}))
})
