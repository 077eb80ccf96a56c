package stages

import (
	"fmt"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/pipeline"
)

// CheckTargets refuses the first target that the graph lacks, and says what was probably meant or what would make it.
func (p *Project) CheckTargets(graph *pipeline.Graph, targets ...string) error {
	for i, target := range targets {
		_, err := graph.Select(target)
		if err == nil {
			continue
		}
		if advice := p.adviseOn(target, targets[:i]); advice != "" {
			return &pipeline.InputError{Err: fmt.Errorf("no study or stage %q%s", target, advice)}
		}
		return fmt.Errorf("%w\n`tenure list` names what there is", err)
	}
	return nil
}

func meant(name string) string { return fmt.Sprintf("; did you mean %q?", name) }

func (p *Project) adviseOn(target string, earlier []string) string {
	for _, name := range slices.Backward(earlier) {
		if s, err := p.find(name); err == nil {
			if s.Has(s.Stage(target)) {
				return meant(s.Stage(target))
			}
			return adviseOnExhibit(s, target)
		}
	}
	name, id, _ := strings.Cut(target, "/")
	if s, err := p.find(name); err == nil {
		return adviseOnExhibit(s, id)
	}
	var having []string
	for _, s := range inModelOrder(p.studies) {
		if s.Has(s.Stage(target)) {
			having = append(having, s.Stage(target))
		} else if s.Has(s.Stage(reform.ID(target))) {
			having = append(having, s.Stage(reform.ID(target)))
		}
	}
	if len(having) > 1 {
		return "; name its study too: " + strings.Join(having, ", ")
	} else if len(having) == 1 {
		return meant(having[0])
	}
	return ""
}

func adviseOnExhibit(s *study.Study, id string) string {
	for _, missing := range s.Unavailable {
		if missing.ID == id {
			return ": it is not made. " + missing.Reason
		}
	}
	// Of the scenarios "cap" and "cap-low", the longer name is meant.
	cases := slices.SortedFunc(slices.Values(declaredCases(s)), func(a, b study.Case) int { return len(b.Name) - len(a.Name) })
	for _, c := range cases {
		rest, ok := strings.CutPrefix(strings.TrimPrefix(id, reform.ID("")), c.Name)
		if !ok || c.Name == study.Baseline || rest != "" && rest[0] != '-' {
			continue
		}
		table, stage := fmt.Sprintf("[studies.%s.scenarios.%s]", s.Name, c.Name), s.Stage(reform.ID(c.Name))
		switch {
		case s.Has(stage + rest):
			return meant(stage + rest)
		case onRequest[rest] != nil && c.Against != "" && id != reform.ID(c.Name)+rest:
			return meant(stage + rest)
		case slices.Contains([]string{"-path", "-living", "-budget-years"}, rest) && c.Transition == nil:
			return fmt.Sprintf(": the scenario has no path. Add `transition = { periods = N }` to %s", table)
		case !s.Has(stage):
			return fmt.Sprintf(": the paper's own exhibits show that scenario. For a reform's tables too, add `report = true` to %s", table)
		}
	}
	return ""
}

// misplacedParameter explains a failure to load that comes of leaving "parameters" out of an assignment. Otherwise it is nil.
func misplacedParameter(dir string, assignments []string, failure error) error {
	for _, text := range assignments {
		assignment, err := config.Assignment("--set", text)
		if err != nil || len(assignment.Leaves()) == 0 {
			continue
		}
		name, key, _ := strings.Cut(strings.TrimPrefix(assignment.Leaves()[0], "studies."), ".")
		first, _, _ := strings.Cut(key, ".")
		if !strings.Contains(failure.Error(), fmt.Sprintf("unknown key %q", first)) {
			continue
		}
		plain, err := LoadToSolve(dir)
		if err != nil {
			return nil
		}
		s, err := plain.find(name)
		if err != nil {
			continue
		}
		values, _ := s.Solvers.Parameters(study.Baseline)
		if slices.ContainsFunc(values, func(v param.Value) bool { return v.Name == key }) {
			return fmt.Errorf("--set: %s is a parameter, so write %s.parameters.%[1]s", key, name)
		}
	}
	return nil
}
