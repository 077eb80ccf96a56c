package survey

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"tenure/internal/econ/income"
	"tenure/internal/papers/netherlands"
)

// A Process is B.2's persistent and transitory parts of log income.
type Process struct {
	Persistence        float64 // ρ
	ShockVariance      float64 // σ²_ε
	TransitoryVariance float64 // σ²_ζ, which the model leaves out
}

// An Estimate is a process with bootstrap standard errors that hold the profiles fixed.
type Estimate struct {
	Process
	StandardError Process
	// Covariance is that of the persistence with the variance of shocks.
	Covariance               float64
	Households, Observations int
}

// covariances holds, for lags 0 to 2, the weighted sums that give a covariance.
type covariances [3]struct{ weight, now, then, product float64 }

func (c *covariances) add(other *covariances) {
	for lag, o := range other {
		sum := &c[lag]
		sum.weight, sum.now, sum.then, sum.product = sum.weight+o.weight, sum.now+o.now, sum.then+o.then, sum.product+o.product
	}
}

func (c *covariances) at(lag int) float64 {
	s := c[lag]
	return s.product/s.weight - s.now*s.then/(s.weight*s.weight)
}

// process is B.2's three equations.
func (c *covariances) process(m Method) Process {
	rho := c.at(2) / c.at(1)
	transitory := c.at(0) - c.at(1)/rho
	lag := 2
	if m.ShockVariance == "printed" {
		lag = 1
	}
	return Process{rho, c.at(0) - c.at(lag) - transitory, transitory}
}

// EstimateProcess fits the process to what the profiles, as Profiles returns
// them, and the number of adults leave of log income before retirement.
func EstimateProcess(ctx context.Context, p income.Panel, s Settings, profiles []netherlands.Profile) (Estimate, error) {
	p = p.WithinAges(s.FirstAge, s.RetirementAge-1)
	residuals := residuals(p, s, profiles)
	var households []covariances
	var all covariances
	for from, to := range p.Histories() {
		var c covariances
		for row := from; row < to; row++ {
			for earlier := row; earlier >= from && p.Year[row]-p.Year[earlier] <= 2; earlier-- {
				sum, w := &c[p.Year[row]-p.Year[earlier]], weight(p, row)
				sum.weight += w
				sum.now += w * residuals[row]
				sum.then += w * residuals[earlier]
				sum.product += w * residuals[row] * residuals[earlier]
			}
		}
		households = append(households, c)
		all.add(&c)
	}
	if all[1].weight == 0 || all[2].weight == 0 {
		return Estimate{}, errors.New("the estimator needs households seen one year apart and households seen two years apart")
	}
	found := all.process(s.Method)
	if !(all.at(1) > 0 && found.Persistence > 0 && found.Persistence < 1) {
		return Estimate{}, fmt.Errorf("autocovariances of %.4g and %.4g at one and two years give a persistence of %.4g, and the model needs one between 0 and 1", all.at(1), all.at(2), found.Persistence)
	}

	random := rand.New(rand.NewPCG(uint64(s.Seed), 0))
	var rho, shock, transitory []float64
	for range s.Bootstrap {
		if err := ctx.Err(); err != nil {
			return Estimate{}, err
		}
		var sample covariances
		for range households {
			sample.add(&households[random.IntN(len(households))])
		}
		drawn := sample.process(s.Method)
		rho, shock, transitory = append(rho, drawn.Persistence), append(shock, drawn.ShockVariance), append(transitory, drawn.TransitoryVariance)
	}
	errs := Process{stat.StdDev(rho, nil), stat.StdDev(shock, nil), stat.StdDev(transitory, nil)}
	return Estimate{found, errs, stat.Covariance(rho, shock, nil), len(households), p.Len()}, nil
}

func residuals(p income.Panel, s Settings, profiles []netherlands.Profile) []float64 {
	education, adults := control(p, Education), control(p, Adults)
	var meanAdults []ageMean
	if adults != nil {
		meanAdults = meansByAge(p, func(row int) float64 { return adults[row] })
	}
	residuals := make([]float64, p.Len())
	for row, age := range p.Age {
		residuals[row] = p.LogIncome[row] + math.Log(s.EurosPerUnit/1000) - profiles[int(age)-s.FirstAge].LogIncome[int(education[row])]
		if adults != nil {
			residuals[row] -= math.Log(adults[row]/meanAdults[age].mean) / 2
		}
	}
	return residuals
}
