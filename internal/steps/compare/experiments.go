package compare

import (
	"cmp"
	"slices"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/study"
)

// planExperiments makes exhibits again under each of the study's `experiments`, for the scorecard.
func planExperiments(s *study.Study, plan Planner) error {
	tables := s.Settings.Get("experiments")
	if tables != nil && !tables.IsTable() {
		return tables.Errorf("expected tables such as [studies.%s.experiments.NAME]", s.Name)
	}
	for _, name := range tables.Keys() {
		changes := tables.Get(name)
		head := struct {
			Title    string   `toml:"title" optional:"true"`
			Cause    string   `toml:"cause" choices:"reading,prices"`
			Exhibits []string `toml:"exhibits"`
		}{Title: name}
		if err := cmp.Or(study.CheckName(name, changes), config.Decode(changes, &head, changes.Keys()...)); err != nil {
			return err
		}
		v, err := newVariant(s, plan, "experiments/"+name, changes.Without("cause").Without("exhibits"))
		if err != nil {
			return err
		}
		v.unaided = true
		if err := v.remake(study.Experiment{Name: name, Title: head.Title, Cause: head.Cause}, head.Exhibits, changes.Get("exhibits")); err != nil {
			return err
		}
	}
	return nil
}

// planClaimRanges makes a claim's table again under every variant, unless the error bars hold the claim's effect.
func planClaimRanges(s *study.Study, headlines []headline, variants []namedVariant, at *config.Value) error {
	for _, claim := range s.Model.Claims {
		held := slices.ContainsFunc(headlines, func(h headline) bool { return h.Scenario+"."+h.Row == claim.Headline })
		made := slices.ContainsFunc(s.Exhibits, func(e study.Exhibit) bool { return e.ID == claim.Exhibit })
		if held || !made {
			continue
		}
		for _, v := range variants {
			remade := slices.ContainsFunc(s.Experiments, func(e study.Experiment) bool { return e.Name == v.Key && e.Exhibit == claim.Exhibit })
			if remade {
				continue
			}
			if err := v.remake(study.Experiment{Name: v.Key, Title: v.Label, Cause: study.ForRange}, []string{claim.Exhibit}, at); err != nil {
				return err
			}
		}
	}
	return nil
}

// remake adds some of the variant's exhibits to the original study as experiments.
func (v *variant) remake(experiment study.Experiment, exhibits []string, at *config.Value) error {
	var known []string
	for _, e := range v.altered.Exhibits {
		known = append(known, e.ID)
	}
	for _, id := range exhibits {
		switch {
		case slices.Contains(known, id):
			experiment.Exhibit, experiment.Stage = id, v.join(v.altered.Stage(id))
			v.original.Experiments = append(v.original.Experiments, experiment)
		case !slices.ContainsFunc(v.altered.Unavailable, func(u study.Unavailable) bool { return u.ID == id }):
			return at.Errorf("the study has no exhibit %q%s", id, param.Hint(id, known))
		}
	}
	return nil
}
