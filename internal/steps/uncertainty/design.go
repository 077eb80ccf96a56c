package uncertainty

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/econ/smm"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/solve"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// mostEarlier bounds the independent errors of earlier estimates: an income process has four.
const mostEarlier = 4

// longestMove is the most that a calibrated parameter is moved, as a share of its range.
const longestMove = 0.15

// A direction is one standard deviation of an error in the parameters. A
// scenario is solved at so many of them above the estimates, and so many below.
type direction struct {
	move         artifact.Summary
	above, below float64
}

// A design is the estimates, and the directions in which they may be wrong.
type design struct {
	centre artifact.Summary
	// earlier are the errors of earlier estimates, each with the calibration's response to it.
	earlier []direction
	// own span the calibration's other errors. targets and search give each of those in terms of them.
	own             []direction
	targets, search [][]float64
}

// A bound is the interval of one of the model's parameters, which is empty if any number will do.
type bound struct{ Name, Range string }

func boundsOf(values []param.Value) (bounds []bound) {
	for _, v := range values {
		if _, isNumber := v.Number(); isNumber {
			bounds = append(bounds, bound{v.Name, v.Field.Tag.Get("range")})
		}
	}
	return bounds
}

// A limit is how far one parameter may go.
type limit struct{ low, high float64 }

func readDesign(task *pipeline.Task, bounds []bound) (d design, err error) {
	var calibrated []calibrate.Parameter
	var shifts []calibrate.Shift
	if task.Has(calibrate.EstimatesInput, "") {
		var errShifts error
		calibrated, err = artifact.Read[calibrate.Parameter](task, calibrate.EstimatesInput, calibrate.ParametersName)
		shifts, errShifts = artifact.Read[calibrate.Shift](task, calibrate.EstimatesInput, calibrate.ShiftsName)
		if err := cmp.Or(err, errShifts); err != nil {
			return d, err
		}
	}
	limits := map[string]limit{}
	for _, p := range calibrated {
		d.centre.Add(p.Name, p.Estimate)
		longest := longestMove * (p.Upper - p.Lower)
		limits[p.Name] = limit{max(p.Lower, p.Estimate-longest), min(p.Upper, p.Estimate+longest)}
	}
	if err := d.addEarlierEstimates(task, bounds, limits); err != nil {
		return d, err
	}
	earlier := calibrate.ErrorsFrom(calibrate.FromEarlier, shifts)
	if calibrated == nil {
		if earlier, err = calibrate.EarlierErrors(task, func(name string) bool { return !math.IsNaN(d.centre.Get(name)) }); err != nil {
			return d, err
		}
	}
	for _, move := range earlier[:min(len(earlier), mostEarlier)] {
		d.earlier = append(d.earlier, d.towards(move, limits))
	}
	d.addOwnErrors(calibrate.ErrorsFrom(calibrate.FromTargets, shifts), calibrate.ErrorsFrom(calibrate.FromSearch, shifts), limits)
	return d, nil
}

func (d *design) addEarlierEstimates(task *pipeline.Task, bounds []bound, limits map[string]limit) error {
	if !task.Has(solve.IncomeInput, "") {
		return nil
	}
	estimates, err := artifact.Read[artifact.Number](task, solve.IncomeInput, solve.IncomeName)
	for _, estimate := range estimates {
		i := slices.IndexFunc(bounds, func(b bound) bool { return b.Name == estimate.Name })
		if _, calibrated := limits[estimate.Name]; i < 0 || calibrated {
			continue
		}
		// A program need declare no range. No estimate of an income process is negative, and one below 1 may be a persistence.
		low, high := 0.0, math.Inf(1)
		if bounds[i].Range != "" {
			low, high = param.Ends(bounds[i].Range)
		} else if estimate.Value < 1 {
			high = 1
		}
		const inside = 0.9 // the end of an interval may be left out of it
		d.centre.Add(estimate.Name, estimate.Value)
		limits[estimate.Name] = limit{estimate.Value + inside*(low-estimate.Value), estimate.Value + inside*(high-estimate.Value)}
	}
	return err
}

// towards goes as far along a move, each way, as calibrate.Reach and the limits allow.
func (d *design) towards(move artifact.Summary, limits map[string]limit) direction {
	found := direction{move, calibrate.Reach, calibrate.Reach}
	for _, part := range move {
		if part.Value == 0 {
			continue
		}
		at, l := d.centre.Get(part.Name), limits[part.Name]
		toHigh, toLow := (l.high-at)/part.Value, (l.low-at)/part.Value
		found.above, found.below = min(found.above, max(toHigh, toLow)), min(found.below, -min(toHigh, toLow))
	}
	return found
}

// addOwnErrors lets the targets and the search share one set of directions, which halves the solves.
func (d *design) addOwnErrors(targets, search []artifact.Summary, limits map[string]limit) {
	all := slices.Concat(targets, search)
	if len(all) == 0 {
		return
	}
	n := len(all[0])
	covariance := make([][]float64, n)
	for i := range covariance {
		covariance[i] = make([]float64, n)
		for _, move := range all {
			for j := range n {
				covariance[i][j] += move[i].Value * move[j].Value
			}
		}
	}
	factors := smm.Factor(covariance)
	if len(factors) == 0 {
		return
	}
	standardised := func(value float64, i int) float64 { return value / cmp.Or(math.Sqrt(covariance[i][i]), 1) }
	basis := mat.NewDense(n, len(factors), nil)
	for k, factor := range factors {
		var move artifact.Summary
		for i, value := range factor {
			move.Add(all[0][i].Name, value)
			basis.Set(i, k, standardised(value, i))
		}
		d.own = append(d.own, d.towards(move, limits))
	}
	coordinates := func(moves []artifact.Summary) (found [][]float64) {
		for _, move := range moves {
			shift, solved := mat.NewVecDense(n, nil), &mat.VecDense{}
			for i, part := range move {
				shift.SetVec(i, standardised(part.Value, i))
			}
			_ = solved.SolveVec(basis, shift) // the factors are independent, so at worst it remarks on their condition
			found = append(found, solved.RawVector().Data)
		}
		return found
	}
	d.targets, d.search = coordinates(targets), coordinates(search)
}

// A point is one end of a direction. Planning reads no data, so there may be
// more points than directions: the others are the estimates themselves, and share one key.
type point struct {
	Earlier   bool
	Direction int
	Above     bool
}

func (d design) at(p point) artifact.Summary {
	directions, values := d.own, slices.Clone(d.centre)
	if p.Earlier {
		directions = d.earlier
	}
	if p.Direction >= len(directions) {
		return values
	}
	along := directions[p.Direction]
	distance := -along.below
	if p.Above {
		distance = along.above
	}
	for i, value := range values {
		if shift := along.move.Get(value.Name); !math.IsNaN(shift) {
			values[i].Value += distance * shift
		}
	}
	return values
}

type pointSettings struct {
	Point  point
	Bounds []bound
}

// pointKind writes a point as a calibration writes its estimates, so that any model's solver can take it.
var pointKind = pipeline.NewKind("uncertainty.point", func(_ context.Context, task *pipeline.Task, s pointSettings) error {
	d, errDesign := readDesign(task, s.Bounds)
	prices, errPrices := calibrate.Prices(task)
	if err := cmp.Or(errDesign, errPrices); err != nil {
		return err
	}
	return errors.Join(artifact.Write(task, calibrate.EstimatesName, d.at(s.Point)), artifact.Write(task, calibrate.PricesName, prices))
})
