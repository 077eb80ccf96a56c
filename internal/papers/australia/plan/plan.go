// Package plan plans the study of Cho, Li and Uren (2022).
package plan

import (
	"slices"

	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/kinds"
	"tenure/internal/papers/australia/panel"
	"tenure/internal/steps/scenarios"
	"tenure/internal/study"
	"tenure/internal/table/datafile"
)

type settings struct {
	dataSettings
	Parameters australia.Parameters `toml:"parameters"`
	// FutureCohortsGain is a reading of Figure 13, whose limits are those of Table 6 in goods alone.
	FutureCohortsGain string `toml:"future_cohorts_gain" choices:"bundle,goods" default:"'bundle'"`
	// LandlordsGrouped is a reading of Table 8, which does not say when a household counts as a landlord.
	LandlordsGrouped string       `toml:"landlords_grouped" choices:"at_reform,period_before" default:"'at_reform'"`
	Income           panel.Income `toml:"income"`
	LifeCycle        struct {
		File string            `toml:"file"`
		Read datafile.Settings `toml:"read" optional:"true"`
	} `toml:"lifecycle"`
}

type scenario = study.Scenario[australia.Parameters]

// A planner adds one study's stages.
type planner struct {
	*scenarios.Plan[australia.Parameters]
	settings settings
	// targets is the stage that supplies them.
	targets      string
	calibrations []calibration
}

func planStudy(s *study.Study) (err error) {
	p := &planner{}
	if err := s.Decode(&p.settings); err != nil {
		return err
	}
	if p.Plan, err = scenarios.New(s, kinds.Kinds, p.settings.Parameters); err != nil {
		return err
	}
	p.Adjust = p.useEstimates
	p.countStampDuty()
	p.planLifeCycle()
	p.planIncome()
	if err := p.planCalibrations(); err != nil {
		return err
	}
	if err := p.AddSolvers(); err != nil {
		return err
	}
	p.planDataExhibits()
	p.planFitExhibits()
	p.planSteadyExhibits()
	p.planWelfareExhibits()
	p.planNoShockExhibits()
	p.planTransitionExhibits()
	p.planReadings()
	p.planContradictions()
	return p.planEvidence()
}

// countStampDuty counts the duty as revenue in any reform that changes it, or builds on one that does, unless the scenario says otherwise.
// The paper counts it as a cost that no one receives, and none of its reforms changes it.
func (p *planner) countStampDuty() {
	for i, c := range p.Scenarios {
		before, isReform := p.Scenario(c.Baseline)
		if isReform && !slices.Contains(c.Changed, "count_stamp_duty") {
			counted := c.Parameters.CountStampDuty || before.Parameters.CountStampDuty
			p.Scenarios[i].Parameters.CountStampDuty = counted || c.Parameters.BuyingCost != before.Parameters.BuyingCost
		}
	}
}
