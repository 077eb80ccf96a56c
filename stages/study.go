package stages

import (
	"cmp"
	"runtime"
	"strings"

	"tenure/internal/config"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/compare"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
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
	if p.solvesOnly && len(p.commands) == 0 {
		return s, nil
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
			s.Figures = p.figures
			if err := model.Plan(s); err != nil {
				return nil, err
			}
			return s, s.MarkStages()
		}
		known = append(known, model.Name)
	}
	return nil, settings.Get("model").Errorf("%q is not one of %s%s", head.Model, strings.Join(known, ", "), param.Hint(head.Model, known))
}
