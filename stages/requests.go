package stages

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"tenure/internal/audit"
	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/compare"
	"tenure/internal/study"
	"tenure/pipeline"
)

// find returns one of the project's studies.
func (p *Project) find(name string) (*study.Study, error) {
	i := slices.IndexFunc(p.studies, func(s *study.Study) bool { return s.Name == name })
	if i < 0 {
		return nil, &pipeline.InputError{Err: fmt.Errorf("no study %q%s", name, param.Hint(name, p.root.Get("studies").Keys()))}
	}
	return p.studies[i], nil
}

// request adds to a study the stages that one command needs, and returns the name of the last.
func (p *Project) request(studyName string, plan func(*study.Study) (string, error)) (string, error) {
	s, err := p.find(studyName)
	if err != nil {
		return "", err
	}
	planned := len(s.Stages)
	name, err := plan(s)
	if err != nil {
		s.Stages = s.Stages[:planned]
		return "", &pipeline.InputError{Err: err}
	}
	for _, stage := range s.Stages[planned:] {
		stage.Occasional = true
		p.stages = append(slices.DeleteFunc(p.stages, func(earlier pipeline.Stage) bool { return earlier.Name == stage.Name }), stage)
	}
	return name, nil
}

// Solve returns the name of the stage that solves a scenario ("" for the
// baseline) and writes a "summary" artifact of names and values. Given prices,
// it adds a stage that solves households at those, and clears no market.
func (p *Project) Solve(studyName, scenario string, prices map[string]float64) (string, error) {
	return p.solve(studyName, scenario, prices, economy.Paper)
}

// SolveAccurately is Solve on the model's accurate grid, in place of the study's own.
func (p *Project) SolveAccurately(studyName, scenario string, prices map[string]float64) (string, error) {
	return p.solve(studyName, scenario, prices, economy.Accurate)
}

func (p *Project) solve(studyName, scenario string, prices map[string]float64, grid economy.Accuracy) (string, error) {
	return p.request(studyName, func(s *study.Study) (string, error) {
		c, err := s.Case(cmp.Or(scenario, study.Baseline))
		if err != nil {
			return "", err
		}
		if len(prices) == 0 {
			return s.Solvers.SteadyOn(c.Name, grid), nil
		}
		ordered, err := s.Solvers.OrderPrices(prices)
		if err != nil {
			return "", fmt.Errorf("study %s: %w", s.Name, err)
		}
		return s.Add(s.Solvers.At(s.Stage("at/"+c.Name), c.Name, ordered, grid)), nil
	})
}

// Sweep adds a stage for a scenario ("" for the baseline) at each combination of
// values, each axis written "name=a,b,c", and returns the name of the stage
// that tabulates and draws them.
func (p *Project) Sweep(studyName, scenario string, axes ...string) (string, error) {
	return p.RankedSweep(studyName, scenario, "", axes...)
}

// RankedSweep is Sweep with the points in the order of a result, given by its key:
// the highest first, or the lowest if the key follows a minus sign.
func (p *Project) RankedSweep(studyName, scenario, rank string, axes ...string) (string, error) {
	return p.request(studyName, func(s *study.Study) (string, error) {
		return compare.SweepOnce(s, p.planModel, cmp.Or(scenario, study.Baseline), rank, axes)
	})
}

// Compare adds an exhibit of some scenarios' effects side by side, and returns the name of its stage.
func (p *Project) Compare(studyName string, scenarios ...string) (string, error) {
	return p.request(studyName, func(s *study.Study) (string, error) {
		if len(scenarios) < 2 {
			return "", fmt.Errorf("name at least two scenarios of %s", s.Name)
		}
		return compare.Scenarios(s, scenarios)
	})
}

const papersTarget = "papers"

// papers lists the studies that the target "papers" stands for. Each has its model's name, and the paper's numbers.
func (p *Project) papers() []*study.Study {
	if slices.ContainsFunc(p.stages, func(stage pipeline.Stage) bool { return strings.HasPrefix(stage.Name+"/", papersTarget+"/") }) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(p.studies), func(s *study.Study) bool { return s.Name != s.Model.Name || audit.Published(s) == "" })
}

// printedExhibit matches "table-6" and "figure-c-1", but not an addition such as "table-3-band".
var printedExhibit = regexp.MustCompile(`^(table|figure)-.*\d$`)

// Targets adds to the project's stages any that are made on request, such as a reform's brief.
// It replaces "papers" with the exhibits that the papers print, unless the project has a stage or study of that name.
func (p *Project) Targets(targets ...string) []string {
	for _, target := range targets {
		p.planRequested(target)
	}
	at := slices.Index(targets, papersTarget)
	if at < 0 {
		return targets
	}
	var printed []string
	for _, s := range p.papers() {
		for _, e := range s.Exhibits {
			if printedExhibit.MatchString(e.ID) {
				printed = append(printed, s.Stage(e.ID))
			}
		}
	}
	if printed == nil { // so that the target is reported as unknown, and not taken for everything
		return targets
	}
	return slices.Concat(targets[:at], printed, targets[at+1:])
}
