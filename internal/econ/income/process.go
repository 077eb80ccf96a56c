// Package income estimates an income process from a household panel, as in
// Appendix F of Cho, Li and Uren (2022).
//
// Log income at age a is a common profile, a persistent part and a transitory part:
//
//	log y(a) = γ(a) + z(a) + ε(a)    (F.2)
//	z(a)     = ρ z(a−1) + u(a)       (F.3)
package income

import "math"

// A Process is the stochastic part of log income. Its columns are the row keys of Table F-9.
type Process struct {
	Persistence        float64 `toml:"income_persistence" range:"[0,1.2]" col:"income_persistence" doc:"Persistence ρ"`
	PersistentVariance float64 `toml:"persistent_variance" range:"[0,10]" col:"persistent_variance" doc:"Variance of the innovation u"`
	InitialVariance    float64 `toml:"initial_variance" range:"[0,10]" col:"initial_variance" doc:"Variance of z at the first age"`
	TransitoryVariance float64 `toml:"transitory_variance" range:"[0,10]" col:"transitory_variance" doc:"Variance of the transitory shock ε"`
}

// Keys name the entries of Process.Values.
var Keys = [4]string{"income_persistence", "persistent_variance", "initial_variance", "transitory_variance"}

// Values lists the parameters in the order of Table F-9.
func (p Process) Values() [4]float64 {
	return [4]float64{p.Persistence, p.PersistentVariance, p.InitialVariance, p.TransitoryVariance}
}

// ProcessOf undoes Values.
func ProcessOf(values [4]float64) Process { return Process{values[0], values[1], values[2], values[3]} }

// InnovationSD is the standard deviation of u.
func (p Process) InnovationSD() float64 { return math.Sqrt(p.PersistentVariance) }

// Covariance is that of residual log income, age years after the first age and lag years after that.
func (p Process) Covariance(age, lag int) float64 {
	variance := p.InitialVariance
	for range age {
		variance = p.Persistence*p.Persistence*variance + p.PersistentVariance
	}
	if lag == 0 {
		return variance + p.TransitoryVariance
	}
	return math.Pow(p.Persistence, float64(lag)) * variance
}

// Every converts an annual process to a model period: the same process, seen once in so many years.
func (p Process) Every(years int) Process {
	converted := p
	converted.Persistence, converted.PersistentVariance = 1, 0
	for range years {
		converted.Persistence *= p.Persistence
		converted.PersistentVariance = p.Persistence*p.Persistence*converted.PersistentVariance + p.PersistentVariance
	}
	return converted
}
