package calibrate

import (
	"errors"
	"math"
	"slices"

	"tenure/internal/econ/smm"
	"tenure/internal/param"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The artifacts that hold a calibration's errors.
const (
	SpreadsName = "spreads" // of Spread
	ShiftsName  = "shifts"  // of Shift
	TestName    = "test"    // of one Test
)

// A Spread is how uncertain one estimate is.
type Spread struct {
	Name    string  `col:"name"`
	Total   float64 `col:"total_standard_error" doc:"from the targets and from earlier estimates, as far as they have variances"`
	Earlier float64 `col:"earlier_standard_error" doc:"the part from earlier estimates"`
	Search  float64 `col:"search_error" doc:"standard deviation of where the search stops"`
}

// The sources of error.
const (
	FromEarlier = "earlier"
	FromTargets = "targets"
	FromSearch  = "search"
)

// A Shift is one parameter's part in one of several independent errors.
type Shift struct {
	Source    string  `col:"source"`
	Error     int     `col:"error" doc:"counts the source's errors from 0"`
	Parameter string  `col:"parameter"`
	Value     float64 `col:"value" doc:"how far one standard deviation of the error moves the parameter"`
}

// ErrorsFrom gathers a source's shifts into its errors.
func ErrorsFrom(source string, shifts []Shift) (moves []artifact.Summary) {
	for _, shift := range shifts {
		if shift.Source != source {
			continue
		}
		if shift.Error == len(moves) {
			moves = append(moves, nil)
		}
		moves[shift.Error].Add(shift.Parameter, shift.Value)
	}
	return moves
}

// A Test is that of the overidentifying restrictions.
type Test struct {
	Statistic float64 `col:"statistic"`
	PValue    float64 `col:"p_value"`
	Freedom   int     `col:"degrees_of_freedom"`
	WhyNot    string  `col:"why_not" doc:"why there is no test; empty if there is one"`
}

// EarlierErrors splits the covariance of the stage's EarlierInput, among the parameters that are wanted, into independent errors.
func EarlierErrors(task *pipeline.Task, wanted func(name string) bool) ([]artifact.Summary, error) {
	if !task.Has(EarlierInput, CovarianceName) {
		return nil, nil
	}
	pairs, err := artifact.Read[Pair](task, EarlierInput, CovarianceName)
	var names []string
	for _, pair := range pairs {
		if pair.First == pair.Second && wanted(pair.First) {
			names = append(names, pair.First)
		}
	}
	covariance := make([][]float64, len(names))
	for i := range covariance {
		covariance[i] = make([]float64, len(names))
	}
	for _, pair := range pairs {
		if i, j := slices.Index(names, pair.First), slices.Index(names, pair.Second); i >= 0 && j >= 0 {
			covariance[i][j], covariance[j][i] = pair.Covariance, pair.Covariance
		}
	}
	var moves []artifact.Summary
	for _, column := range smm.Factor(covariance) {
		var move artifact.Summary
		for i, name := range names {
			move.Add(name, column[i])
		}
		moves = append(moves, move)
	}
	return moves, err
}

// Reach is how many standard errors to move each way for a slope. At √3, as in Gauss-Hermite
// quadrature of three points, a central difference is the mean slope of a cubic under a normal error.
var Reach = math.Sqrt(3)

// movedBy moves the model's parameters by an error, in the direction of sign, as far towards Reach as is valid.
func (m Model[P]) movedBy(shift artifact.Summary, sign float64) (moved Model[P], standardErrors float64) {
	for reach := Reach; reach > 0.01; reach /= 2 {
		var values artifact.Summary
		for _, part := range shift {
			value, _ := param.Get(m.Parameters, part.Name) // only parameters have shifts
			values.Add(part.Name, value+sign*reach*part.Value)
		}
		moved = m
		if set(&moved.Parameters, values) == nil {
			return moved, reach
		}
	}
	return m, 0
}

func writeErrors(task *pipeline.Task, earlier []artifact.Summary, r smm.Result) error {
	var shifts []Shift
	add := func(source string, moves [][]float64) {
		for k, move := range moves {
			for j, p := range r.Parameters {
				shifts = append(shifts, Shift{source, k, p.Name, move[j]})
			}
		}
	}
	add(FromEarlier, r.Errors.Earlier)
	for k := range r.Errors.Earlier {
		for _, part := range earlier[k] {
			shifts = append(shifts, Shift{FromEarlier, k, part.Name, part.Value})
		}
	}
	add(FromTargets, r.Errors.Targets)
	add(FromSearch, r.Errors.Search)
	var spreads []Spread
	for j, p := range r.Parameters {
		spread := Spread{Name: p.Name, Total: p.TotalStandardError, Search: p.SearchError}
		for _, move := range r.Errors.Earlier {
			spread.Earlier = math.Hypot(spread.Earlier, move[j])
		}
		spreads = append(spreads, spread)
	}
	return errors.Join(
		artifact.Write(task, SpreadsName, spreads), artifact.Write(task, ShiftsName, shifts), artifact.Write(task, TestName, []Test{Test(r.Test)}),
	)
}
