// Package uncertainty sets each of a scenario's headline effects beside its four doubts: the
// numerical error, the sampling error, the noise of the calibration's search, and the range over assumptions.
//
// The second and third come by the delta method. The calibration says in which directions the
// estimates may be wrong, and the model's own steady states are solved again at both ends of each.
package uncertainty

import (
	"fmt"
	"maps"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/calibrate/setup"
	"tenure/internal/steps/compare"
	"tenure/internal/steps/reform"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
	"tenure/pipeline"
)

// Suffix ends the exhibit's ID, after reform.ID.
const Suffix = "-uncertainty"

type subject struct {
	reform.Subject
	Scenario    string
	Headlines   []study.Row
	Assumptions compare.Assumptions
	Bounds      []bound
	// Mixed is set if the scenario and what it is compared with rest on different estimates.
	Mixed bool
}

// Add adds the exhibit for a scenario other than the baseline, with the stages that it needs, and returns its stage.
func Add(s *study.Study, plan compare.Planner, c study.Case) (string, error) {
	about := subject{Subject: reform.Describe(s, c), Scenario: c.Name, Headlines: s.Headlines(c)}
	assumptions, inputs, err := compare.AssumptionsOf(s, plan, c, economy.Paper)
	if err != nil {
		return "", err
	}
	about.Assumptions = assumptions
	maps.Copy(inputs, reform.EffectInputs(s, c, ""))
	maps.Copy(inputs, reform.CalibratedInput(s, c))

	own, other := stageOf(s, s.Steady(c.Name)).Inputs, stageOf(s, s.Steady(c.Against)).Inputs
	about.Mixed = own[calibrate.EstimatesInput].Stage != other[calibrate.EstimatesInput].Stage
	if sources := sourcesOf(own); len(sources) > 0 && !about.Mixed {
		parameters, _ := s.Solvers.Parameters(study.Baseline)
		about.Bounds = boundsOf(parameters)
		maps.Copy(inputs, sources)
		for _, p := range pointsOf(s, sources) {
			m := mover{s, pointSettings{p, about.Bounds}, sources}
			for label, input := range reform.SolvedInputs(s, c, economy.Paper, p.prefix()) {
				input.Stage = m.solve(input.Stage)
				inputs[label] = input
			}
		}
	}
	id := reform.ID(c.Name) + Suffix
	kind.Add(s, id, about, inputs)
	return s.Stage(id), nil
}

func stageOf(s *study.Study, name string) pipeline.Stage {
	stage, _ := s.Find(name)
	return stage
}

// sourcesOf picks out of a solver's inputs those that are estimates, with their errors.
func sourcesOf(solver pipeline.Inputs) pipeline.Inputs {
	sources := pipeline.Inputs{}
	if estimates, calibrated := solver[calibrate.EstimatesInput]; calibrated {
		sources[calibrate.EstimatesInput] = pipeline.From(estimates.Stage,
			calibrate.ParametersName, calibrate.PricesName, calibrate.ShiftsName, calibrate.FitName)
	}
	if income, estimated := solver[solve.IncomeInput]; estimated {
		sources[solve.IncomeInput] = income
		maps.Copy(sources, setup.Earlier(solver))
	}
	return sources
}

func pointsOf(s *study.Study, sources pipeline.Inputs) (points []point) {
	add := func(earlier bool, directions int) {
		for k := range directions {
			points = append(points, point{earlier, k, true}, point{earlier, k, false})
		}
	}
	if _, estimated := sources[solve.IncomeInput]; estimated {
		add(true, mostEarlier)
	}
	if _, calibrated := sources[calibrate.EstimatesInput]; calibrated {
		add(false, len(s.Estimated))
	}
	return points
}

func (p point) String() string {
	source, side := "calibrated", "below"
	if p.Earlier {
		source = "earlier"
	}
	if p.Above {
		side = "above"
	}
	return fmt.Sprintf("%s-%d-%s", source, p.Direction+1, side)
}

func (p point) prefix() string { return p.String() + " " }

// A mover solves a study's steady states again at a point.
type mover struct {
	*study.Study
	settings pointSettings
	sources  pipeline.Inputs
}

// solve adds a copy of a steady state, and of those that it starts from, which takes the point for its estimates.
// Each starts its search from the original. Scenarios with one calibration share their copies.
func (m mover) solve(original string) string {
	folder := m.Stage("uncertainty/")
	if calibration, calibrated := m.sources[calibrate.EstimatesInput]; calibrated {
		folder += strings.TrimPrefix(calibration.Stage, m.Stage("")) + "/"
	}
	folder += m.settings.Point.String() + "/"
	estimates, name := folder+"estimates", folder+strings.TrimPrefix(original, m.Stage(""))
	if !m.Has(estimates) {
		m.Add(pointKind.Stage(estimates, m.settings, m.sources))
	}
	if m.Has(name) {
		return name
	}
	stage := stageOf(m.Study, original)
	stage.Name, stage.Inputs, stage.Outputs = name, maps.Clone(stage.Inputs), nil
	stage.Inputs[calibrate.EstimatesInput] = calibrate.Estimates(estimates)
	stage.Inputs[solve.GuessInput] = pipeline.From(original)
	if baseline, isReform := stage.Inputs[solve.BaselineInput]; isReform {
		stage.Inputs[solve.GuessBaselineInput] = baseline
		stage.Inputs[solve.BaselineInput] = pipeline.From(m.solve(baseline.Stage))
	}
	return m.Add(stage)
}
