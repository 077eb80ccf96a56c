// Package survey estimates the Dutch model's age profiles and income process
// from a household panel, as in section 3 and appendix B.2 of Schmidt (2022),
// and draws a synthetic stand-in for the DNB Household Survey.
package survey

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/papers/netherlands"
)

// The controls that a panel carries. Only Education is required.
const (
	Education = "education" // 0 for low, 1 for high
	Adults    = "adults"    // the head, and a partner if there is one
	Members   = "members"   // everyone in the household
)

// Settings are the ages to cover and the estimator's choices.
type Settings struct {
	FirstAge      int `toml:"first_age"`
	RetirementAge int `toml:"retirement_age"`
	LastAge       int `toml:"last_age"`
	Method
}

// Method holds the choices that the paper leaves open.
type Method struct {
	// Bandwidth is the half-width, in years, of the smoother's Epanechnikov kernel.
	Bandwidth float64 `toml:"bandwidth" range:"[1.5,50]"`
	// EurosPerUnit converts the panel's incomes, which are in 2019 prices, to euros.
	EurosPerUnit float64 `toml:"euros_per_unit" range:"(0,inf)"`
	// ShockVariance is "corrected", or "printed" for B.2's formula, which gives σ²/(1+ρ).
	ShockVariance string `toml:"shock_variance" choices:"corrected,printed"`
	Bootstrap     int    `toml:"bootstrap" range:"[2,100000]"`
	Seed          int    `toml:"seed" range:"[0,inf)"`
}

func control(p income.Panel, name string) []float64 {
	for _, c := range p.Controls {
		if c.Name == name {
			return c.Values
		}
	}
	return nil
}

func weight(p income.Panel, row int) float64 {
	if p.Weight == nil {
		return 1
	}
	return p.Weight[row]
}

func checkControls(p income.Panel) error {
	if control(p, Education) == nil {
		return fmt.Errorf("the panel has no %s column", Education)
	}
	for _, c := range p.Controls {
		for row, x := range c.Values {
			switch {
			case c.Name == Education && x != 0 && x != 1:
				return fmt.Errorf("%s is %g for a household aged %d in %d; it must be 0 (low) or 1 (high)", c.Name, x, p.Age[row], p.Year[row])
			case c.Name != Education && !(x >= 1 && x <= 50):
				return fmt.Errorf("%s is %g for a household aged %d in %d; it must be from 1 to 50", c.Name, x, p.Age[row], p.Year[row])
			}
		}
	}
	return nil
}

// An ageMean is a mean at one age, with the weight behind it.
type ageMean struct{ age, mean, weight float64 }

// Profiles estimates Figure 1. Without a members column it keeps the
// household sizes of the fallback profiles.
func Profiles(p income.Panel, s Settings, fallback []netherlands.Profile) ([]netherlands.Profile, error) {
	if err := checkControls(p); err != nil {
		return nil, err
	}
	profiles := make([]netherlands.Profile, s.LastAge-s.FirstAge+1)
	for j := range profiles {
		profiles[j].Age = s.FirstAge + j
	}
	working := p.WithinAges(s.FirstAge, s.RetirementAge-1)
	for _, e := range netherlands.Educations {
		education := control(working, Education)
		group := working.Keep(func(row int) bool { return education[row] == float64(e) })
		netOfYears, err := income.FitProfile(group, 0, true)
		if err != nil {
			return nil, fmt.Errorf("%s education: %w", e, err)
		}
		var means []ageMean
		for _, at := range netOfYears {
			means = append(means, ageMean{float64(at.Age), at.Mean + math.Log(s.EurosPerUnit/1000), float64(at.Observations)})
		}
		for j := range profiles {
			if profiles[j].LogIncome[e], err = smooth(means, min(profiles[j].Age, s.RetirementAge-1), s.Bandwidth); err != nil {
				return nil, fmt.Errorf("income with %s education: %w", e, err)
			}
		}
	}

	members := control(p, Members)
	var sizes []ageMean
	if members != nil {
		sizes = meansByAge(p, func(row int) float64 { return math.Sqrt(members[row]) })
	}
	for j := range profiles {
		age := profiles[j].Age
		if members != nil {
			var err error
			if profiles[j].HouseholdSize, err = smooth(sizes, age, s.Bandwidth); err != nil {
				return nil, fmt.Errorf("household size: %w", err)
			}
		} else if i := slices.IndexFunc(fallback, func(f netherlands.Profile) bool { return f.Age == age }); i >= 0 {
			profiles[j].HouseholdSize = fallback[i].HouseholdSize
		} else {
			return nil, fmt.Errorf("the panel has no %s column, and the profiles no household size at age %d", Members, age)
		}
	}
	return profiles, nil
}

// meansByAge is indexed by age.
func meansByAge(p income.Panel, of func(row int) float64) []ageMean {
	means := make([]ageMean, slices.Max(p.Age)+1)
	for row, age := range p.Age {
		means[age].mean += weight(p, row) * of(row)
		means[age].weight += weight(p, row)
	}
	for age := range means {
		means[age].age = float64(age)
		means[age].mean /= means[age].weight
	}
	return means
}

// smooth is a local linear regression.
func smooth(means []ageMean, age int, bandwidth float64) (float64, error) {
	var ages int
	var w, wx, wxx, wy, wxy float64
	for _, m := range means {
		x := (m.age - float64(age)) / bandwidth
		if k := m.weight * (1 - x*x); k > 0 {
			ages++
			w, wx, wxx, wy, wxy = w+k, wx+k*x, wxx+k*x*x, wy+k*m.mean, wxy+k*x*m.mean
		}
	}
	if ages < 2 {
		return 0, fmt.Errorf("the panel has fewer than two ages within %g years of %d; widen the bandwidth or the sample", bandwidth, age)
	}
	return (wxx*wy - wx*wxy) / (w*wxx - wx*wx), nil
}
