package income

import (
	"errors"
	"fmt"
	"math"
)

// maxPersistence bounds the search. It lies above 1 so that a random walk is an interior estimate.
const maxPersistence = 1.2

// ErrUnidentified marks a panel from which no estimate can be had.
var ErrUnidentified = errors.New("the panel cannot identify the income process")

// identifies reports why the moments do not pin down four parameters, if they do not.
func identifies(moments []Moment) error {
	lags, largest := map[int]bool{}, 0.0
	for _, m := range moments {
		lags[m.Lag] = true
		largest = max(largest, math.Abs(m.Covariance))
	}
	switch {
	case len(lags) < 3:
		return fmt.Errorf("%w: it is too short; persistence needs people seen in at least three years", ErrUnidentified)
	case math.IsNaN(largest) || math.IsInf(largest, 0):
		return fmt.Errorf("%w: its covariances overflow", ErrUnidentified)
	case largest < 1e-14:
		return fmt.Errorf("%w: age and the controls explain all of income, so there are too few people or their incomes do not vary", ErrUnidentified)
	}
	return nil
}

// minimumDistance solves (F.4) with a diagonal weighting matrix. Given ρ the
// covariances are linear in the three variances, so only ρ is searched: on a
// grid, against local minima, and then by golden section.
func minimumDistance(moments []Moment, ages int, equalWeights bool) Process {
	const gridPoints, tolerance = 60, 1e-10
	const step = maxPersistence / gridPoints
	power, accumulated := make([]float64, 2*ages), make([]float64, ages)
	at := func(rho float64) (Process, float64) {
		power[0] = 1
		for i := 1; i < len(power); i++ {
			power[i] = power[i-1] * rho
		}
		for age := 1; age < ages; age++ {
			accumulated[age] = rho*rho*accumulated[age-1] + 1
		}
		var q quadratic
		for _, m := range moments {
			// cov = σ²ε [lag = 0] + σ²u ρ^lag Σ ρ^2k + σ²z0 ρ^(lag + 2 age)
			x := [3]float64{0, power[m.Lag] * accumulated[m.Age], power[m.Lag+2*m.Age]}
			if m.Lag == 0 {
				x[0] = 1
			}
			weight := m.Pairs
			if equalWeights {
				weight = 1
			}
			q.add(x, m.Covariance, weight)
		}
		v, distance := q.minimumNonNegative()
		return Process{Persistence: rho, TransitoryVariance: v[0], PersistentVariance: v[1], InitialVariance: v[2]}, distance
	}

	best, least := at(0)
	try := func(rho float64) float64 {
		p, distance := at(rho)
		if distance < least {
			best, least = p, distance
		}
		return distance
	}
	for i := 1; i <= gridPoints; i++ {
		try(float64(i) * step)
	}
	low, high := max(best.Persistence-step, 0), min(best.Persistence+step, maxPersistence)
	left, right := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	atLeft, atRight := try(left), try(right)
	for high-low > tolerance {
		if atLeft < atRight {
			high, right, atRight = right, left, atLeft
			left = high - (high-low)/math.Phi
			atLeft = try(left)
		} else {
			low, left, atLeft = left, right, atRight
			right = low + (high-low)/math.Phi
			atRight = try(right)
		}
	}
	return best
}

// A quadratic is a weighted sum of squares in three coefficients, less its constant.
type quadratic struct {
	xx [3][3]float64 // lower triangle
	xy [3]float64
}

func (q *quadratic) add(x [3]float64, y, weight float64) {
	for i := range x {
		q.xy[i] += weight * x[i] * y
		for j := 0; j <= i; j++ {
			q.xx[i][j] += weight * x[i] * x[j]
		}
	}
}

// minimumNonNegative tries every set of coefficients held at zero.
func (q *quadratic) minimumNonNegative() (best [3]float64, least float64) {
	for free := 1; free < 8; free++ {
		var xx [9]float64
		var xy [3]float64
		for i := range 3 {
			if free>>i&1 == 1 {
				xy[i] = q.xy[i]
				copy(xx[3*i:], q.xx[i][:])
			}
		}
		v := [3]float64((&normalEquations{3, xx[:], xy[:]}).solve())
		if distance := -dot(v[:], q.xy[:]); min(v[0], v[1], v[2]) >= 0 && distance < least {
			best, least = v, distance
		}
	}
	return best, least
}
