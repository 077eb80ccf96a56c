package plan

import (
	"slices"

	"tenure/internal/config"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/census"
	"tenure/internal/papers/australia/imports"
	"tenure/internal/papers/australia/kinds"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/calibrate/setup"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// noShock is the economy of Appendix D.2.
const noShock = "no_shock"

// dataSettings are the study's keys for what the model is fitted to and held against.
type dataSettings struct {
	Calibrate setup.Settings `toml:"calibrate"`
	// CalibrateNoShock is laid over Calibrate to estimate the no-shock economy too.
	CalibrateNoShock *config.Value `toml:"calibrate_no_shock"`
	Survey           struct {
		Households string            `toml:"households" optional:"true"`
		Landlords  string            `toml:"landlords" optional:"true"`
		Loans      string            `toml:"loans" optional:"true"`
		Public     []string          `toml:"public" optional:"true"`
		Moves      string            `toml:"moves" optional:"true"`
		ReadMoves  datafile.Settings `toml:"read_moves" optional:"true"`
		imports.SurveyOptions
	} `toml:"survey"`
}

// A calibration is a planned calibration stage.
type calibration struct {
	stage   string
	economy scenario // what it starts from
	names   []string // what it estimates
}

func momentNames() []string {
	var names []string
	for _, moment := range census.Moments {
		names = append(names, moment.Key)
	}
	return names
}

// planTargets imports the targets file, and measures the targets afresh on any survey files.
func (p *planner) planTargets() (err error) {
	if p.targets, err = setup.Targets(p.Study, p.settings.Calibrate, momentNames()); err != nil {
		return err
	}
	files, inputs := p.settings.Survey, pipeline.Inputs{}
	if files.Moves != "" {
		p.Add(imports.Moves.Stage(p.Stage("moves"), files.ReadMoves, pipeline.Inputs{imports.FileInput: p.File(files.Moves)}))
	}
	for input, path := range map[string]string{imports.HouseholdsInput: files.Households, imports.LandlordsInput: files.Landlords, imports.LoansInput: files.Loans} {
		if path != "" {
			inputs[input] = p.File(path)
		}
	}
	if len(inputs) == 0 {
		return nil
	}
	survey := imports.Survey.Stage(p.Stage("survey"), imports.SurveyParameters{
		SurveyOptions: files.SurveyOptions,
		MedianIncome:  p.settings.Parameters.IncomeUnit / australia.YearsPerPeriod,
		Depreciation:  p.settings.Parameters.DepreciationRate / australia.YearsPerPeriod,
		MinCellSize:   p.MinCellSize(),
	}, inputs)
	survey.SeesMarks = true
	measured := p.Add(survey)
	p.targets = p.Add(imports.Retarget.Stage(p.Stage("survey-targets"), struct{}{}, pipeline.Inputs{
		imports.FileInput:     pipeline.From(p.targets),
		imports.MeasuredInput: pipeline.From(measured, calibrate.TargetsName, calibrate.CovarianceName),
	}))
	return nil
}

// planCalibrations must come after the sources of the economy and before the scenarios.
func (p *planner) planCalibrations() error {
	if err := p.planTargets(); err != nil {
		return err
	}
	if err := p.planCalibration("calibration", "calibrate", p.settings.Calibrate, p.Scenarios[0]); err != nil {
		return err
	}
	economy, present := p.Scenario(noShock)
	if p.settings.CalibrateNoShock == nil || !present {
		return nil
	}
	var settings setup.Settings
	if err := config.Decode(config.Merge(p.Settings.Get("calibrate"), p.settings.CalibrateNoShock), &settings); err != nil {
		return err
	}
	settings.Parameters = slices.DeleteFunc(settings.Parameters, func(name string) bool { return name == "depreciation_shock_sd" })
	return p.planCalibration("calibration-no-shock", "calibrate_no_shock", settings, economy)
}

func (p *planner) planCalibration(id, key string, settings setup.Settings, economy scenario) error {
	search, err := setup.Search(p.Study, key, settings, economy.Parameters, momentNames())
	if err != nil || !settings.Active() {
		return err
	}
	start, inputs := p.Setup(economy)
	delete(inputs, calibrate.EstimatesInput)
	inputs[calibrate.TargetsInput] = pipeline.From(p.targets)
	stage := setup.Add(p.Study, kinds.Calibration.Stage(p.Stage(id), solve.Calibration[australia.Parameters]{Setup: start, Search: search}, inputs)).Stage
	p.calibrations = append(p.calibrations, calibration{stage, economy, settings.Parameters})
	return nil
}

// calibrationOf finds the calibration of the nearest economy that a scenario starts from.
func (p *planner) calibrationOf(c scenario) (calibration, bool) {
	for name := c.Name; name != ""; name = c.Baseline {
		c, _ = p.Scenario(name)
		if i := slices.IndexFunc(p.calibrations, func(found calibration) bool { return found.economy.Name == name }); i >= 0 {
			return p.calibrations[i], true
		}
	}
	if len(p.calibrations) > 0 && p.calibrations[0].economy.Name == study.Baseline {
		return p.calibrations[0], true
	}
	return calibration{}, false
}

// useEstimates gives a scenario its calibration. What a recalibrated economy
// sets was only the start of its search, so the estimates replace it.
func (p *planner) useEstimates(c scenario, to *solve.Setup[australia.Parameters], inputs pipeline.Inputs) {
	found, ok := p.calibrationOf(c)
	if !ok {
		return
	}
	inputs[calibrate.EstimatesInput] = calibrate.Estimates(found.stage)
	to.Keep = slices.DeleteFunc(append([]string{}, c.Changed...), func(name string) bool {
		own, _ := param.Get(c.Parameters, name)
		start, _ := param.Get(found.economy.Parameters, name)
		return slices.Contains(found.names, name) && slices.Contains(found.economy.Changed, name) && own == start
	})
}
