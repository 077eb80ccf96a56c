package uncertainty

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/reform"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// PartsName is the exhibit's artifact of Parts, by which two runs are compared.
const PartsName = "parts"

// Parts are the errors of one row's effect, in the unit in which the exhibit's files hold it. What does not apply is NaN.
type Parts struct {
	Row       string  `col:"row"`
	Numerical float64 `col:"numerical"`
	Earlier   float64 `col:"earlier" doc:"standard error from the income process"`
	Targets   float64 `col:"targets" doc:"standard error from the calibration's targets"`
	Search    float64 `col:"search" doc:"standard deviation from where the search stops"`
}

// sampling joins the two samples' errors, which are taken as independent.
func (p Parts) sampling() float64 {
	if math.IsNaN(p.Earlier) {
		return p.Targets
	}
	if math.IsNaN(p.Targets) {
		return p.Earlier
	}
	return math.Hypot(p.Earlier, p.Targets)
}

// ends are a scenario's effects at both ends of a direction.
type ends struct {
	above, below reform.Effects
	direction    direction
}

func (e ends) slope(row study.Row) float64 {
	apart := e.direction.above + e.direction.below
	if apart == 0 {
		return 0
	}
	return (e.above.Of(row).Size - e.below.Of(row).Size) / apart
}

// evidence is all that the stage has read.
type evidence struct {
	subject
	effects reform.Effects
	// variants are on the study's grid, and start with its own settings.
	variants     []reform.Effects
	design       design
	earlier, own []ends
	// What the scenario rests on.
	calibrated, targetsHaveVariances, hasIncome bool
}

func readEvidence(task *pipeline.Task, about subject) (e evidence, err error) {
	e = evidence{subject: about, calibrated: task.Has(calibrate.EstimatesInput, ""), hasIncome: task.Has(solve.IncomeInput, "")}
	var errs [6]error
	e.effects, errs[0] = reform.ReadEffects(task, "", about.Layout.Rows...)
	e.variants, errs[1] = about.Assumptions.Effects(task, about.Scenario, about.Headlines...)
	e.design, errs[2] = readDesign(task, about.Bounds)
	e.earlier, errs[3] = readEnds(task, e.design.earlier, true)
	e.own, errs[4] = readEnds(task, e.design.own, false)
	if e.calibrated {
		var fit []calibrate.Fit
		fit, errs[5] = artifact.Read[calibrate.Fit](task, calibrate.EstimatesInput, calibrate.FitName)
		e.targetsHaveVariances = slices.ContainsFunc(fit, func(f calibrate.Fit) bool { return f.StandardError > 0 })
	}
	return e, cmp.Or(errs[:]...)
}

func readEnds(task *pipeline.Task, directions []direction, earlier bool) (all []ends, err error) {
	for k, d := range directions {
		above, errAbove := reform.ReadEffects(task, point{earlier, k, true}.prefix())
		below, errBelow := reform.ReadEffects(task, point{earlier, k, false}.prefix())
		if err := cmp.Or(errAbove, errBelow); err != nil {
			return nil, err
		}
		all = append(all, ends{above, below, d})
	}
	return all, nil
}

// partsOf is in the model's units.
func (e evidence) partsOf(row study.Row) Parts {
	slopes := func(all []ends) (found []float64) {
		for _, one := range all {
			found = append(found, one.slope(row))
		}
		return found
	}
	own := slopes(e.own)
	spread := func(errors [][]float64) (sd float64) {
		for _, coordinates := range errors {
			sd = math.Hypot(sd, floats.Dot(coordinates, own))
		}
		return sd
	}
	p := Parts{Row: row.Key, Numerical: e.effects.Of(row).Error, Earlier: math.NaN(), Targets: math.NaN(), Search: math.NaN()}
	if len(e.earlier) > 0 {
		p.Earlier = floats.Norm(slopes(e.earlier), 2)
	}
	if e.targetsHaveVariances && e.targetsReach() {
		p.Targets = spread(e.design.targets)
	}
	if e.calibrated && len(e.design.search) > 0 {
		p.Search = spread(e.design.search)
	}
	return p
}

// isUneven reports an effect whose slopes above and below the estimates are far apart, as where it bends or the grid makes it jump.
func (e evidence) isUneven(row study.Row) bool {
	const tolerated = 0.3 // half their gap, over their mean
	centre := e.variants[0].Of(row).Size
	var gaps, slopes float64
	for _, one := range slices.Concat(e.earlier, e.own) {
		if d := one.direction; d.above > 0 && d.below > 0 {
			above, below := (one.above.Of(row).Size-centre)/d.above, (centre-one.below.Of(row).Size)/d.below
			gaps, slopes = math.Hypot(gaps, (above-below)/2), math.Hypot(slopes, one.slope(row))
		}
	}
	return gaps > tolerated*slopes && gaps > 1e-6*math.Abs(centre)
}

// targetsReach reports whether the targets' errors move any estimate. They move none that is on a bound, or that no moment responds to.
func (e evidence) targetsReach() bool {
	return slices.ContainsFunc(e.design.targets, func(coordinates []float64) bool { return floats.Norm(coordinates, 2) > 0 })
}

// rangeOf adds to the effect how far each variant moves it on the study's grid. It is NaN without variants.
func (e evidence) rangeOf(row study.Row) (low, high float64) {
	if len(e.variants) < 2 {
		return math.NaN(), math.NaN()
	}
	size, own := e.effects.Of(row).Size, e.variants[0].Of(row).Size
	low, high = size, size
	for _, variant := range e.variants[1:] {
		if moved := size + variant.Of(row).Size - own; !math.IsNaN(moved) {
			low, high = min(low, moved), max(high, moved)
		}
	}
	return low, high
}
