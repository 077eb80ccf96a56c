package calibrate

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/econ/smm"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The artifacts of a stage that supplies targets.
const (
	TargetsName    = "targets"
	CovarianceName = artifact.CovarianceName // optional
)

// A Target is a row of the targets artifact.
type Target struct {
	Moment   string  `col:"moment"`
	Value    float64 `col:"value"`
	Weight   float64 `col:"weight"`
	Scale    float64 `col:"scale" doc:"divides the deviation; 0 for a deviation relative to the value"`
	Variance float64 `col:"variance" doc:"sampling variance; null if unknown"`
}

// ForSearch returns the target as package smm takes it.
func (t Target) ForSearch() smm.Target {
	return smm.Target{Name: t.Moment, Value: t.Value, Weight: t.Weight, Scale: t.Scale}
}

// A Pair is a row of the covariance artifact.
type Pair = artifact.Pair

// readTargets also returns the covariance matrix, or nil if a fitted target has no variance.
func readTargets(task *pipeline.Task, weights []Weight) ([]Target, [][]float64, error) {
	targets, err := artifact.Read[Target](task, TargetsInput, TargetsName)
	if err != nil {
		return nil, nil, err
	}
	index := func(moment string) int {
		return slices.IndexFunc(targets, func(t Target) bool { return t.Moment == moment })
	}
	for _, weight := range weights {
		if i := index(weight.Moment); i >= 0 {
			targets[i].Weight = weight.Weight
		} else if weight.Weight > 0 {
			return nil, nil, &pipeline.InputError{Err: fmt.Errorf("calibrate.weights gives a weight to %s, which has no target", weight.Moment)}
		}
	}

	covariance := make([][]float64, len(targets))
	var known, unknown []string
	for i, target := range targets {
		covariance[i] = make([]float64, len(targets))
		switch {
		case target.Weight == 0:
		case math.IsNaN(target.Variance):
			unknown = append(unknown, target.Moment)
		default:
			covariance[i][i], known = target.Variance, append(known, target.Moment)
		}
	}
	if len(unknown) > 0 {
		if len(known) > 0 {
			task.Warn("there are no standard errors, because these targets have no variance: %q", unknown)
		}
		return targets, nil, nil
	}
	if !task.Has(TargetsInput, CovarianceName) {
		return targets, covariance, nil
	}
	pairs, err := artifact.Read[Pair](task, TargetsInput, CovarianceName)
	for _, pair := range pairs {
		if slices.Contains(known, pair.First) && slices.Contains(known, pair.Second) {
			i, j := index(pair.First), index(pair.Second)
			covariance[i][j], covariance[j][i] = pair.Covariance, pair.Covariance
		}
	}
	return targets, covariance, err
}
