package stages

import (
	"slices"
	"testing"

	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/testenv"
)

func TestOneIdeaHasOneLabel(t *testing.T) {
	labels := map[study.Concept]string{}
	for _, model := range models {
		for _, row := range model.Rows {
			// A model without time has no newborns.
			if row.Concept == "" || row.Concept == study.Welfare && row.Unit != param.Percent {
				continue
			}
			if label, seen := labels[row.Concept]; seen && label != row.Label {
				t.Errorf("%s calls %s %q, and another model %q", model.Name, row.Concept, row.Label, label)
			}
			labels[row.Concept] = row.Label
		}
	}
}

func TestModelsNameOnlyParametersThatTheyHave(t *testing.T) {
	project, err := Load(testenv.Root(t))
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range project.studies {
		values, _ := s.Solvers.Parameters(study.Baseline)
		for name := range s.Model.Policies {
			if !slices.ContainsFunc(values, func(v param.Value) bool { return v.Name == name }) {
				t.Errorf("%s gives a name to %s, which is no parameter", s.Name, name)
			}
		}
	}
}
