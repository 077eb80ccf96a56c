package income

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// An AgeMean is one point of Figure F-5.
type AgeMean struct {
	Age          int     `col:"age" unit:"years"`
	Observations int     `col:"observations" doc:"Rows at this age"`
	Mean         float64 `col:"mean_log_income" doc:"Mean log income; missing where no one is seen"`
	Fitted       float64 `col:"fitted_log_income" doc:"The polynomial in age"`
}

// A Profile is the deterministic part γ(a), at every age from the youngest seen to the oldest.
type Profile []AgeMean

// FitProfile averages log income by age and fits a polynomial to the averages,
// each weighted by its sample. With netOfYears it first removes year effects,
// which nominal incomes need.
func FitProfile(p Panel, degree int, netOfYears bool) (Profile, error) {
	if p.Len() == 0 {
		return nil, fmt.Errorf("%w: no rows are left in the sample", ErrUnidentified)
	}
	youngest, oldest := slices.Min(p.Age), slices.Max(p.Age)
	firstYear, years, err := yearsOf(p)
	if err != nil {
		return nil, err
	}
	profile := make(Profile, oldest-youngest+1)
	effects := make([]float64, years)
	if netOfYears {
		effects = yearEffects(p, youngest, len(profile), firstYear, years)
	}
	weights := make([]float64, len(profile))
	for row, age := range p.Age {
		i, w := age-youngest, p.weight(row)
		profile[i].Observations++
		profile[i].Mean += w * (p.LogIncome[row] - effects[p.Year[row]-firstYear])
		weights[i] += w
	}
	powers := func(i int) []term {
		return appendPowers(nil, span{0, float64(len(profile) - 1)}.scale(float64(i)), degree)
	}
	equations := newNormalEquations(degree + 1)
	for i := range profile {
		profile[i].Age = int(youngest) + i
		if profile[i].Mean /= weights[i]; weights[i] > 0 {
			equations.add(powers(i), profile[i].Mean, weights[i])
		}
	}
	beta := equations.solve()
	for i := range profile {
		profile[i].Fitted = predict(powers(i), beta)
	}
	return profile, nil
}

// yearEffects come from a regression on age and year dummies, and average zero.
func yearEffects(p Panel, youngest int32, ages int, firstYear int32, years int) []float64 {
	equations := newNormalEquations(ages + years)
	for row, age := range p.Age {
		dummies := [2]term{{int(age - youngest), 1}, {ages + int(p.Year[row]-firstYear), 1}}
		equations.add(dummies[:], p.LogIncome[row], p.weight(row))
	}
	effects := equations.solve()[ages:]
	sum, total := 0.0, 0.0
	for row, year := range p.Year {
		sum += p.weight(row) * effects[year-firstYear]
		total += p.weight(row)
	}
	for i := range effects {
		effects[i] -= sum / total
	}
	return effects
}

// Reshape gives a model's income by period the estimated shape. Period i of
// assumed covers the years from age firstAge + i × years.
//
// A panel settles neither the model's unit of income nor ages that it does not
// cover, where a polynomial cannot be trusted. So the covered periods keep
// their assumed total, and the others their assumed ratio to the nearest covered one.
func (p Profile) Reshape(assumed []float64, firstAge, years int) ([]float64, error) {
	if len(p) == 0 {
		return nil, errors.New("the age profile is empty")
	}
	shaped := make([]float64, len(assumed))
	first, last := len(assumed), -1
	estimatedTotal, assumedTotal := 0.0, 0.0
	for i := range assumed {
		from := firstAge + i*years - p[0].Age
		if from < 0 || from+years > len(p) {
			continue
		}
		for _, at := range p[from : from+years] {
			shaped[i] += math.Exp(at.Fitted - p[0].Fitted)
		}
		first, last = min(first, i), i
		estimatedTotal += shaped[i]
		assumedTotal += assumed[i]
	}
	if last < 0 {
		return nil, fmt.Errorf("the panel's ages, %d to %d, cover no whole period of the model", p[0].Age, p[len(p)-1].Age)
	}
	if !(assumed[first] > 0 && assumed[last] > 0) {
		return nil, errors.New("assumed income must be positive at the panel's first and last ages")
	}
	result := make([]float64, len(assumed))
	for i := range result {
		nearest := min(max(i, first), last)
		result[i] = shaped[nearest] * assumedTotal / estimatedTotal
		if i != nearest {
			result[i] *= assumed[i] / assumed[nearest]
		}
	}
	return result, nil
}
