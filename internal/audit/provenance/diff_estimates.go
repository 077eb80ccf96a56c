package provenance

import (
	"cmp"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/income/fit"
	"tenure/internal/table"
	"tenure/pipeline"
)

// An Estimate is a statistic of the data, or an estimated parameter, that moved.
type Estimate struct {
	Stage string `json:"stage"`
	Move
	// StandardError is the later run's, and nil if it has none.
	StandardError *float64 `json:"standard_error"`
	// TotalStandardError adds to a calibrated parameter's that of the income process, and is nil without one.
	TotalStandardError *float64 `json:"total_standard_error,omitempty"`
	Judgement
}

// estimated is the form of an income process by name, to which the other kinds of estimate are converted.
type estimated struct {
	Name          string  `col:"name"`
	Value         float64 `col:"value"`
	StandardError float64 `col:"standard_error"`
}

// rowsOf returns nil if a step lacks the artifact, or if it has another shape.
func rowsOf[Row any](engine *pipeline.Engine, s Step, name string) []Row {
	artifact, ok := s.Record.Artifact(name)
	if !ok || isCommand(s) {
		return nil
	}
	content, err := engine.Read(artifact.Hash)
	if err != nil {
		return nil
	}
	rows, _ := table.DecodeRows[Row](content)
	return rows
}

// processOf lists a step's income process, in whichever form it holds one.
func processOf(engine *pipeline.Engine, s Step) []estimated {
	list := rowsOf[estimated](engine, s, fit.ProcessName)
	process, standardErrors := rowsOf[income.Process](engine, s, fit.ProcessName), rowsOf[income.Process](engine, s, fit.ErrorsName)
	if len(process) == 1 && len(standardErrors) == 1 {
		for i, key := range income.Keys {
			list = append(list, estimated{key, process[0].Values()[i], standardErrors[0].Values()[i]})
		}
	}
	if len(Needs(s)) > 0 { // its statistics repeat those of an earlier stage
		return list
	}
	statistics := rowsOf[fit.Statistic](engine, s, fit.StatisticsName)
	for _, key := range income.Keys {
		e := estimated{key, math.NaN(), math.NaN()}
		for _, statistic := range statistics {
			if statistic.Name == key && statistic.With == "" {
				e.Value = statistic.Value
			} else if statistic.Name == key && statistic.With == key {
				e.StandardError = math.Sqrt(statistic.Value)
			}
		}
		if !math.IsNaN(e.Value) {
			list = append(list, e)
		}
	}
	return list
}

// A doubted estimate has its errors by source.
type doubted struct {
	estimated
	doubts
}

// estimatesOf lists a step's calibrated parameters, calibration targets or income process.
func estimatesOf(engine *pipeline.Engine, s Step) (list []doubted) {
	for _, e := range processOf(engine, s) {
		list = append(list, doubted{e, doubts{earlier: e.StandardError}})
	}
	for _, t := range rowsOf[calibrate.Target](engine, s, calibrate.TargetsName) {
		standardError := math.Sqrt(t.Variance)
		list = append(list, doubted{estimated{t.Moment, t.Value, standardError}, doubts{targets: standardError}})
	}
	spreads := rowsOf[calibrate.Spread](engine, s, calibrate.SpreadsName)
	for j, p := range rowsOf[calibrate.Parameter](engine, s, calibrate.ParametersName) {
		e := doubted{estimated{p.Name, p.Estimate, p.StandardError}, unknownDoubts()}
		e.targets = p.StandardError
		if j < len(spreads) {
			e.search = spreads[j].Search
			if spreads[j].Earlier > 0 {
				e.earlier = spreads[j].Earlier
			}
		}
		list = append(list, e)
	}
	return list
}

func (c comparison) addEstimates(was, now Step, results Headlines) {
	before, after := estimatesOf(c.engine, was), estimatesOf(c.engine, now)
	if len(after) == 0 {
		return
	}
	var b basis
	has := func(name string) bool {
		_, ok := now.Record.Artifact(name)
		return ok
	}
	switch {
	case has(calibrate.ParametersName):
		b = c.basisOf(now.Stage)
		b.searched = true
	case has(calibrate.TargetsName):
		b.targets = c.blindOverlap(calibrate.TargetsName)(was, now)
	case has(fit.StatisticsName):
		b.earlier = c.blindOverlap(fit.StatisticsName)(was, now)
	default:
		b.earlier = c.earlierOverlap(was, now)
	}
	for _, is := range after {
		e := Estimate{Stage: now.Stage, Move: Move{Row: is.Name, To: ifFinite(is.Value)}, StandardError: ifFinite(is.StandardError)}
		if has(calibrate.ParametersName) && is.earlier > 0 {
			e.TotalStandardError = new(math.Hypot(is.earlier, *cmp.Or(e.StandardError, new(0.0))))
		}
		earlier := unknownDoubts()
		if i := slices.IndexFunc(before, func(other doubted) bool { return other.Name == is.Name }); i >= 0 {
			e.From, earlier = ifFinite(before[i].Value), before[i].doubts
		}
		if !e.still() {
			e.Judgement, e.points = judge(e.Move, earlier, is.doubts, b), results.pointsIn(now.Stage, e.Row)
			c.Estimates = append(c.Estimates, e)
		}
	}
}
