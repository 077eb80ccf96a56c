package fit

import (
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// pairsOf lists the covariances that are known.
func pairsOf(c income.Covariance) (pairs []artifact.Pair) {
	for i, first := range income.Keys {
		for j := i; j < len(c); j++ {
			if !math.IsNaN(c[i][j]) {
				pairs = append(pairs, artifact.Pair{First: first, Second: income.Keys[j], Covariance: c[i][j]})
			}
		}
	}
	return pairs
}

// ReadCovariance returns that of an input's annual process. What is not known is zero.
func ReadCovariance(task *pipeline.Task, input string) (c income.Covariance, err error) {
	pairs, err := artifact.Read[artifact.Pair](task, input, artifact.CovarianceName)
	for _, pair := range pairs {
		i, j := slices.Index(income.Keys[:], pair.First), slices.Index(income.Keys[:], pair.Second)
		c[i][j], c[j][i] = pair.Covariance, pair.Covariance
	}
	return c, err
}

// Converted is the covariance of a model's parameters, which convert makes of a process, by the delta method.
// Slopes are taken over a standard error each way, which keeps that of a square root finite at zero.
func Converted(p income.Process, c income.Covariance, convert func(income.Process) artifact.Summary) (pairs []artifact.Pair) {
	parameters := convert(p)
	slopes := make([][4]float64, len(parameters))
	for k := range c {
		if !(c[k][k] > 0) {
			continue
		}
		down, up := p.Values(), p.Values()
		down[k] = max(down[k]-math.Sqrt(c[k][k]), 0)
		up[k] += math.Sqrt(c[k][k])
		below, above := convert(income.ProcessOf(down)), convert(income.ProcessOf(up))
		for i := range parameters {
			slopes[i][k] = (above[i].Value - below[i].Value) / (up[k] - down[k])
		}
	}
	for i, first := range parameters {
		for j := i; j < len(parameters); j++ {
			pair := artifact.Pair{First: first.Name, Second: parameters[j].Name}
			for k := range c {
				for l := range c {
					pair.Covariance += slopes[i][k] * c[k][l] * slopes[j][l]
				}
			}
			if math.Abs(pair.Covariance) > 0 {
				pairs = append(pairs, pair)
			}
		}
	}
	return pairs
}
