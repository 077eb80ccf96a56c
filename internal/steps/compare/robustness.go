package compare

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"tenure/internal/config"
	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// robustnessTable is a study's `robustness` table.
type robustnessTable struct {
	Headlines []headline `toml:"headlines"`
	// Variants hold a title and any of the study's keys, to lay over it.
	Variants map[string]*config.Value `toml:"variants"`
	// Explains lists the exhibits to make again under each variant, for the scorecard.
	Explains []string `toml:"explains" optional:"true"`
}

// A headline is an effect of a reform: a number whose sign is a conclusion.
type headline struct {
	Scenario string `toml:"scenario"`
	Row      string `toml:"row"`
	// Measure is the number itself, which must then be an effect already, or its change from the baseline.
	Measure string `toml:"measure" choices:"value,change,change_pct"`
}

// robustnessSubject lists the study as it stands first among the variants.
type robustnessSubject struct {
	Effects  []effect
	Variants []heading
}

type heading struct{ Key, Label string }

type effect struct {
	Headline      headline
	Baseline      string
	Section, Name string
	// Unit and Factor are those of the number as it is shown.
	Unit   string
	Factor float64
	Digits int
}

const (
	mainVariant    = "main"
	mostExplaining = 6
)

// A named variant is one of the `robustness` table's.
type namedVariant struct {
	heading
	*variant
}

func planRobustness(s *study.Study, plan Planner) error {
	value := s.Settings.Get("robustness")
	var table robustnessTable
	if value != nil {
		if err := config.Decode(value, &table); err != nil {
			return err
		}
	}
	variants, err := planVariants(s, plan, value, table.Explains)
	if err != nil {
		return err
	}
	if value != nil {
		if err := addErrorBars(s, study.ErrorBars, table.Headlines, variants, economy.Paper); err != nil {
			return value.Get("headlines").Errorf("%w", err)
		}
		if err := planClaimRanges(s, table.Headlines, variants, value); err != nil {
			return err
		}
	}
	for _, c := range s.Cases {
		if !c.ErrorBars {
			continue
		}
		if len(variants) == 0 {
			return s.Errorf("scenarios."+c.Name+".error_bars", "the study has no variants to solve it under: add some as [studies.%s.robustness.variants.NAME]", s.Name)
		}
		var list []headline
		for _, row := range headlines(s, c) {
			h := headline{c.Name, row.Key, "change"}
			if row.Effect {
				h.Measure = "value"
			} else if row.Unit.IsAmount() {
				h.Measure = "change_pct"
			}
			list = append(list, h)
		}
		if err := addErrorBars(s, reform.ID(c.Name)+"-robustness", list, variants, c.Grid); err != nil {
			return s.Errorf("scenarios."+c.Name+".error_bars", "%w", err)
		}
	}
	return nil
}

func planVariants(s *study.Study, plan Planner, table *config.Value, explains []string) (variants []namedVariant, err error) {
	tables := table.Get("variants")
	explaining := 0
	for _, name := range tables.Keys() {
		changes := tables.Get(name)
		head := struct {
			Title string `toml:"title" optional:"true"`
			// Explains is false for a variant that departs from what the paper prints, and so explains no miss.
			Explains bool `toml:"explains" optional:"true"`
		}{name, true}
		if err := cmp.Or(study.CheckName(name, changes), config.Decode(changes, &head, changes.Keys()...)); err != nil {
			return nil, err
		}
		if slices.Contains([]string{mainVariant, "low", "high", "sign_holds"}, name) {
			return nil, changes.Errorf("the table has a column %q of its own; give the variant another name", name)
		}
		v, err := newVariant(s, plan, "robustness/"+name, changes.Without("explains"))
		if err == nil && head.Explains && len(explains) > 0 {
			explaining++
			if explaining > mostExplaining {
				return nil, table.Get("explains").Errorf("a range over more than %d variants would explain almost any number: give some of them `explains = false`, or remove this key", mostExplaining)
			}
			err = v.remake(study.Experiment{Name: name, Title: head.Title, Cause: study.ByUnprinted}, explains, table.Get("explains"))
		}
		if err != nil {
			return nil, err
		}
		variants = append(variants, namedVariant{heading{name, head.Title}, v})
	}
	return variants, nil
}

func addErrorBars(s *study.Study, id string, list []headline, variants []namedVariant, grid economy.Accuracy) error {
	about := robustnessSubject{Variants: []heading{{mainVariant, "As configured"}}}
	for _, h := range list {
		e, err := describe(s, h)
		if err != nil {
			return err
		}
		about.Effects = append(about.Effects, e)
	}
	inputs := about.inputs(s, mainVariant, grid)
	for _, v := range variants {
		about.Variants = append(about.Variants, v.heading)
		maps.Copy(inputs, v.joinInputs(about.inputs(v.altered, v.Key, grid)))
	}
	robustnessExhibit.Add(s, id, about, inputs)
	return nil
}

func describe(s *study.Study, h headline) (effect, error) {
	c, err := s.Case(h.Scenario)
	if err != nil {
		return effect{}, err
	}
	_, units := s.Solvers.Parameters(c.Name)
	var keys []string
	for _, row := range append(slices.Clone(s.Model.Rows), reform.RevenueRow(units)) {
		if keys = append(keys, row.Key); row.Key != h.Row {
			continue
		}
		d := reform.DisplayOf(row, units)
		e := effect{Headline: h, Baseline: cmp.Or(c.Baseline, study.Baseline), Section: c.Title, Name: d.Name, Unit: d.Unit, Factor: d.Factor, Digits: d.Digits + 1}
		switch h.Measure {
		case "change_pct":
			e.Unit, e.Factor, e.Digits = "Change, %", 1, 2
		case "change":
			e.Unit = d.ChangeLabel(row)
		}
		return e, nil
	}
	return effect{}, errors.New("the model has no row " + h.Row + param.Hint(h.Row, keys))
}

func (about robustnessSubject) inputs(s *study.Study, variant string, grid economy.Accuracy) pipeline.Inputs {
	inputs := pipeline.Inputs{}
	for _, e := range about.Effects {
		for _, scenario := range []string{e.Baseline, e.Headline.Scenario} {
			inputs[variant+"/"+scenario] = pipeline.From(s.Solvers.SteadyOn(scenario, grid), artifact.SummaryName)
		}
	}
	return inputs
}
