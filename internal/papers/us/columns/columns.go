// Package columns lays out what the US and Swiss papers' tables have in
// common: steady states side by side, lists of parameters, moments against data, and their printed numbers.
package columns

import (
	"cmp"
	"slices"

	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A Column shows a scenario, whose summary is the input of that name.
type Column struct {
	Key, Label, Group string
	Scenario          string
	Against           string // key of the column that it is a reform of
}

// Scenarios lists the columns' scenarios.
func Scenarios(columns []Column) (names []string) {
	for _, c := range columns {
		names = append(names, c.Scenario)
	}
	return names
}

// Start returns a table with the columns, and the summary of each.
func Start(task *pipeline.Task, title string, columns []Column) (*render.Table, []artifact.Summary, error) {
	t := render.NewTable(title)
	summaries := make([]artifact.Summary, len(columns))
	for i, c := range columns {
		t.Column(c.Key, c.Label).In(c.Group).Against(c.Against)
		var err error
		if summaries[i], err = artifact.ReadSummary(task, c.Scenario); err != nil {
			return nil, nil, err
		}
	}
	return t, summaries, nil
}

// A Parameter is a row of a table of parameters.
type Parameter struct{ Name, Label string }

// Parameters tabulates parameters by name, with any estimates in place of the configured values.
func Parameters[P any](task *pipeline.Task, title string, p P, rows []Parameter) (*render.Table, error) {
	if err := calibrate.Apply(task, &p); err != nil {
		return nil, err
	}
	t := render.NewTable(title)
	t.Basis, t.Stub = render.Input, "Parameter"
	t.Column("value", "Value")
	for _, row := range rows {
		value, err := param.Get(p, row.Name)
		if err != nil {
			return nil, err
		}
		t.Row(row.Name, row.Label).Digits(3).Values(value)
	}
	return t, nil
}

// Fit is the parameters of a table of the baseline against data.
type Fit struct {
	Estimated bool
	// Fitted lists the moments that some input or reading was chosen to meet.
	Fitted []string
}

// A Moment is a row of such a table.
type Moment struct {
	Key, Label string
	Name       string // in the summary and the targets
	Scale      float64
	Digits     int
}

// Table sets the input study.Baseline beside the input calibrate.TargetsInput.
func (fit Fit) Table(task *pipeline.Task, title string, moments []Moment) (*render.Table, error) {
	baseline, errBaseline := artifact.ReadSummary(task, study.Baseline)
	targets, errTargets := artifact.Read[calibrate.Target](task, calibrate.TargetsInput, calibrate.TargetsName)
	t := render.NewTable(title)
	t.Stub = "Moment"
	t.Column("data", "Data").As(render.Input).Skip("Not in the study's targets file.")
	t.Column("model", "Model")
	for _, m := range moments {
		t.Row(m.Key, m.Label).Digits(m.Digits)
		cell := t.Set(m.Key, "model", m.Scale*baseline.Get(m.Name))
		if fit.Estimated || slices.Contains(fit.Fitted, m.Name) {
			cell.As(render.Fitted)
		}
		for _, target := range targets {
			if target.Moment == m.Name {
				t.Set(m.Key, "data", m.Scale*target.Value)
			}
		}
	}
	return t, cmp.Or(errBaseline, errTargets)
}
