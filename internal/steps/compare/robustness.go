package compare

import (
	"cmp"
	"errors"
	"slices"

	"tenure/internal/config"
	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
)

// robustnessTable is a study's `robustness` table.
type robustnessTable struct {
	Headlines []headline `toml:"headlines" optional:"true"`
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

// robustnessSubject is some effects, under the study's own settings and under each variant that reaches them.
type robustnessSubject struct {
	Effects     []effect
	Assumptions Assumptions
	// Limits are those that hold for every reform.
	Limits []string
}

type effect struct {
	Headline     headline
	Section, Law string
	Row          study.Row
	// Held is set if a lever keeps it still on purpose.
	Held bool
}

const (
	mainVariant    = "main"
	mostExplaining = 6
)

// A named variant is one of the `robustness` table's.
type namedVariant struct {
	Heading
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
	if len(table.Headlines) > 0 {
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
		for _, row := range s.Headlines(c) {
			h := headline{c.Name, row.Key, "change"}
			if row.Effect {
				h.Measure = "value"
			} else if row.Unit.IsAmount() && row.Concept != study.Revenue {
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
		variants = append(variants, namedVariant{Heading{name, head.Title}, v})
	}
	return variants, nil
}

func addErrorBars(s *study.Study, id string, list []headline, variants []namedVariant, grid economy.Accuracy) error {
	var about robustnessSubject
	var scenarios []string
	for _, h := range list {
		c, err := s.Case(h.Scenario)
		if err != nil {
			return err
		}
		row, err := findRow(s.Rows(c), h.Row)
		if err != nil {
			return err
		}
		about.Effects = append(about.Effects, effect{h, c.Title, s.LawOf(c.Against), row, reform.Describe(s, c).Holds(row)})
		scenarios = append(scenarios, c.Name)
	}
	assumptions, inputs, err := under(s, variants, scenarios, grid)
	if err != nil {
		return err
	}
	about.Assumptions = assumptions
	for _, limit := range s.Model.Limits {
		if limit.Parameters == nil {
			about.Limits = append(about.Limits, limit.Text)
		}
	}
	robustnessExhibit.Add(s, id, about, inputs)
	return nil
}

func findRow(rows []study.Row, key string) (study.Row, error) {
	var keys []string
	for _, row := range rows {
		if row.Key == key {
			return row, nil
		}
		keys = append(keys, row.Key)
	}
	return study.Row{}, errors.New("the model has no row " + key + param.Hint(key, keys))
}
