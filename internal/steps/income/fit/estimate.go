package fit

import (
	"context"
	"errors"
	"fmt"

	"tenure/internal/econ/income"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The artifacts of an estimate. Each has one row, but for the profile and the moments.
// It also has artifact.CovarianceName, among income.Keys, which is empty without a bootstrap.
const (
	ProcessName = "process"         // income.Process, annual
	ErrorsName  = "standard_errors" // income.Process
	ProfileName = "profile"         // income.AgeMean
	MomentsName = "moments"
	SizeName    = "size"
)

// Estimate is the settings of one estimate. Its input is "panel".
type Estimate struct {
	FirstAge         int
	ConsecutiveYears int
	Specification    income.Specification
	EqualWeights     bool
	Bootstrap        int
	Seed             uint64
	ProfileDegree    int
	NetOfYears       bool
}

// Size is that of the sample behind an estimate.
type Size struct {
	People       int `col:"households"`
	Observations int `col:"observations"`
}

type moment struct {
	Age        int     `col:"age" unit:"years" doc:"The earlier of the two ages"`
	Lag        int     `col:"lag" unit:"years"`
	Pairs      int     `col:"pairs" doc:"People seen at both ages"`
	Covariance float64 `col:"covariance" doc:"Of residual log income, or of its growth"`
	Fitted     float64 `col:"fitted" doc:"What the estimated process implies"`
}

// EstimateKind fits the age profile and the process of Appendix F.
var EstimateKind = pipeline.NewKind("panel.estimate", func(ctx context.Context, task *pipeline.Task, e Estimate) error {
	p, err := e.sample(task)
	if err != nil {
		return err
	}
	task.Progress(0, 0, fmt.Sprintf("fitting %d rows", p.Len()))
	r, err := income.Estimate(ctx, task, p, e.settings())
	if err != nil {
		return &pipeline.InputError{Err: err}
	}
	for _, doubt := range r.Doubts() {
		task.Warn("%s", doubt)
	}
	profile, err := income.FitProfile(p, e.ProfileDegree, e.NetOfYears)
	if err != nil {
		return err
	}
	var moments []moment
	for i, m := range r.Moments {
		moments = append(moments, moment{e.FirstAge + m.Age, m.Lag, int(m.Pairs), m.Covariance, r.Fitted[i]})
	}
	return errors.Join(
		artifact.Write(task, ProcessName, []income.Process{r.Process}),
		artifact.Write(task, ErrorsName, []income.Process{r.StandardErrors}),
		artifact.Write(task, artifact.CovarianceName, pairsOf(r.Covariance)),
		artifact.Write(task, ProfileName, profile),
		artifact.Write(task, MomentsName, moments),
		artifact.Write(task, SizeName, []Size{{r.People, r.Observations}}),
	)
})

func (e Estimate) settings() income.Settings {
	return income.Settings{FirstAge: e.FirstAge, Specification: e.Specification, EqualWeights: e.EqualWeights, Draws: e.Bootstrap, Seed: e.Seed}
}

func (e Estimate) sample(task *pipeline.Task) (income.Panel, error) {
	p, err := ReadPanel(task, "panel")
	if err != nil {
		return p, err
	}
	if p = p.WithRun(e.ConsecutiveYears); p.Len() == 0 {
		err = &pipeline.InputError{Err: fmt.Errorf("the panel is too short: no one is seen in %d consecutive years; lower income.consecutive_years", e.ConsecutiveYears)}
	}
	return p, err
}

// ReadProcess returns an input's annual process. Its method Every converts it to a model's period.
func ReadProcess(task *pipeline.Task, input string) (income.Process, error) {
	return artifact.ReadOne[income.Process](task, input, ProcessName)
}

// ReadProfile returns an input's age profile. Its method Reshape fits it into a model's life cycle.
func ReadProfile(task *pipeline.Task, input string) (income.Profile, error) {
	return artifact.Read[income.AgeMean](task, input, ProfileName)
}
