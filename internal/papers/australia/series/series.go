// Package series stores statistics by age and quintile, in one form for the model and for surveys.
package series

import (
	"tenure/internal/papers/australia/census"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// ProfilesName is the artifact.
const ProfilesName = "profiles"

type row struct {
	Statistic string  `col:"statistic"`
	By        string  `col:"by" doc:"age, or quintile of income or wealth"`
	Group     string  `col:"group"`
	Value     float64 `col:"value" doc:"null for an empty group"`
}

// Write stores profiles.
func Write(task *pipeline.Task, profiles []census.Profile) error {
	var rows []row
	for _, profile := range profiles {
		for g, label := range profile.By.Labels() {
			rows = append(rows, row{string(profile.Statistic), string(profile.By), label, profile.Values[g]})
		}
	}
	return artifact.Write(task, ProfilesName, rows)
}

// Profiles are those of one population.
type Profiles struct{ rows []row }

// Read returns an input's profiles, or none if the stage has no such input.
func Read(task *pipeline.Task, input string) (Profiles, error) {
	if !task.Has(input, "") {
		return Profiles{}, nil
	}
	rows, err := artifact.Read[row](task, input, ProfilesName)
	return Profiles{rows}, err
}

// Of returns a statistic by group, or nil if it was not measured.
func (p Profiles) Of(statistic census.Statistic, by census.Grouping) []float64 {
	var values []float64
	for _, r := range p.rows {
		if r.Statistic == string(statistic) && r.By == string(by) {
			values = append(values, r.Value)
		}
	}
	return values
}
