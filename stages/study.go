package stages

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/compare"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/pipeline"
)

// planStudies works on all cores, since planning is most of a run with nothing to do.
func (p *Project) planStudies(names []string) error {
	p.studies = make([]*study.Study, len(names))
	errs := make([]error, len(names))
	parallel.On(runtime.GOMAXPROCS(0)).For(len(names), func(_, i int) { p.studies[i], errs[i] = p.planStudy(names[i]) })
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	for _, s := range p.studies {
		p.stages = append(p.stages, s.Stages...)
	}
	return nil
}

// planStudy plans a study with the exhibits that every model gets.
func (p *Project) planStudy(name string) (*study.Study, error) {
	// Error bars and sweeps multiply a study's cost, so they are never inherited.
	settings, err := study.Inherit(p.root.Get("studies"), name, "title", "robustness", "sweeps", "experiments")
	if err = cmp.Or(err, study.CheckName(name, settings)); err != nil {
		return nil, err
	}
	s, err := p.planModel(name, settings)
	if err != nil {
		return nil, err
	}
	reform.Plan(s)
	return s, compare.Plan(s, p.planModel)
}

// planModel plans only what the study's model makes of the settings.
func (p *Project) planModel(name string, settings *config.Value) (*study.Study, error) {
	var head struct {
		Model string `toml:"model"`
		Title string `toml:"title" optional:"true"`
	}
	if err := config.Decode(settings, &head, settings.Keys()...); err != nil {
		return nil, err
	}
	var known []string
	for _, model := range models {
		if model.Name == head.Model {
			s := &study.Study{Name: name, Title: cmp.Or(head.Title, name), Model: model, Settings: settings, Data: p.data}
			s.Uncaptioned = !p.figures.Captions
			if err := model.Plan(s); err != nil {
				return nil, err
			}
			return s, s.MarkStages()
		}
		known = append(known, model.Name)
	}
	return nil, settings.Get("model").Errorf("%q is not one of %s%s", head.Model, strings.Join(known, ", "), param.Hint(head.Model, known))
}

// find returns a study that has the scenario.
func (p *Project) find(name, scenario string) (*study.Study, error) {
	i := slices.IndexFunc(p.studies, func(s *study.Study) bool { return s.Name == name })
	if i < 0 {
		return nil, fmt.Errorf("no study %q%s", name, param.Hint(name, p.root.Get("studies").Keys()))
	}
	_, err := p.studies[i].Case(scenario)
	return p.studies[i], err
}

// Solve returns the name of the stage that solves a scenario ("" for the
// baseline) and writes a "summary" artifact of names and values. Given prices,
// it adds a stage that solves households at those, and clears no market.
func (p *Project) Solve(studyName, scenario string, prices map[string]float64) (string, error) {
	scenario = cmp.Or(scenario, study.Baseline)
	s, err := p.find(studyName, scenario)
	if err != nil {
		return "", &pipeline.InputError{Err: err}
	}
	if len(prices) == 0 {
		return s.Steady(scenario), nil
	}
	if s.Solvers != nil {
		s.FixedPrices = study.FixedPrices{Names: s.Solvers.Prices(), Stage: func(name, scenario string, prices []float64) pipeline.Stage {
			return s.Solvers.At(name, scenario, prices, 0)
		}}
	}
	ordered, err := study.OrderPrices(s.FixedPrices.Names, prices)
	if err != nil {
		return "", &pipeline.InputError{Err: fmt.Errorf("study %s: %w", s.Name, err)}
	}
	name := s.Stage("at/" + scenario)
	p.stages = slices.DeleteFunc(p.stages, func(stage pipeline.Stage) bool { return stage.Name == name })
	p.stages = append(p.stages, s.FixedPrices.Stage(name, scenario, ordered))
	return name, nil
}

// Sweep adds a stage for a scenario ("" for the baseline) at each combination of
// values, each axis written "name=a,b,c", and returns the name of the stage
// that tabulates and draws them.
func (p *Project) Sweep(studyName, scenario string, axes ...string) (string, error) {
	scenario = cmp.Or(scenario, study.Baseline)
	s, err := p.find(studyName, scenario)
	if err != nil {
		return "", &pipeline.InputError{Err: err}
	}
	planned := len(s.Stages)
	name, err := compare.SweepOnce(s, p.planModel, scenario, axes)
	if err != nil {
		return "", &pipeline.InputError{Err: err}
	}
	for _, stage := range s.Stages[planned:] {
		stage.Occasional = true
		p.stages = append(p.stages, stage)
	}
	return name, nil
}
