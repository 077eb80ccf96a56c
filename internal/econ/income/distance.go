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

// identifies reports why the moments do not pin down the parameters, if they do not.
func (e estimator) identifies(moments []Moment) error {
	lags, largest := map[int]bool{}, 0.0
	for _, m := range moments {
		lags[m.Lag] = true
		largest = max(largest, math.Abs(m.Covariance))
	}
	switch {
	case len(lags) < 3 && e.gap > 0, len(lags) < 4 && e.fixedEffect:
		return fmt.Errorf("%w: it is too short; this process needs people seen in at least four years", ErrUnidentified)
	case len(lags) < 3:
		return fmt.Errorf("%w: it is too short; persistence needs people seen in at least three years", ErrUnidentified)
	case math.IsNaN(largest) || math.IsInf(largest, 0):
		return fmt.Errorf("%w: its covariances overflow", ErrUnidentified)
	case largest < 1e-14:
		return fmt.Errorf("%w: age and the controls explain all of income, so there are too few people or their incomes do not vary", ErrUnidentified)
	}
	return nil
}

// A fit is a process with the variance of a fixed effect, which is 0 unless it is estimated.
type fit struct {
	Process
	fixedVariance float64
}

// An estimator says what a panel's moments are, and how they are fitted.
type estimator struct {
	// ages counts those from the first to the oldest.
	ages         int
	equalWeights bool
	fixedEffect  bool
	// gap is the years over which growth is measured, or 0 for moments in levels.
	gap int
}

// loadings hold, for one persistence, how each variance enters a covariance.
type loadings struct {
	estimator
	power, accumulated []float64
}

func (e estimator) newLoadings() loadings {
	return loadings{e, make([]float64, 2*e.ages), make([]float64, e.ages)}
}

func (l *loadings) setPersistence(rho float64) {
	l.power[0] = 1
	for i := 1; i < len(l.power); i++ {
		l.power[i] = l.power[i-1] * rho
	}
	for age := 1; age < l.ages; age++ {
		l.accumulated[age] = rho*rho*l.accumulated[age-1] + 1
	}
}

// ofLevels is cov = σ²ε [lag = 0] + σ²u ρ^lag Σ ρ^2k + σ²z0 ρ^(lag + 2 age) + σ²α.
func (l *loadings) ofLevels(age, lag int) variances {
	x := variances{0, l.power[lag] * l.accumulated[age], l.power[lag+2*age], 1}
	if lag == 0 {
		x[0] = 1
	}
	return x
}

func (l *loadings) of(m Moment) (x variances) {
	if l.gap == 0 {
		return l.ofLevels(m.Age, m.Lag)
	}
	between := func(a, b int) variances { return l.ofLevels(min(a, b), max(a, b)-min(a, b)) }
	early, late := m.Age, m.Age+m.Lag
	ends, starts := between(early+l.gap, late+l.gap), between(early, late)
	endWithStart, startWithEnd := between(early+l.gap, late), between(early, late+l.gap)
	for i := range x {
		x[i] = ends[i] + starts[i] - endWithStart[i] - startWithEnd[i]
	}
	return x
}

func (e estimator) weight(m Moment) float64 {
	if e.equalWeights {
		return 1
	}
	return m.Pairs
}

// implied returns the covariances that a fit gives the moments.
func (e estimator) implied(f fit, moments []Moment) []float64 {
	l := e.newLoadings()
	l.setPersistence(f.Persistence)
	covariances := make([]float64, len(moments))
	for i, m := range moments {
		x := l.of(m)
		covariances[i] = dot(x[:], []float64{f.TransitoryVariance, f.PersistentVariance, f.InitialVariance, f.fixedVariance})
	}
	return covariances
}

// minimumDistance solves (F.4) with a diagonal weighting matrix. Given ρ the
// covariances are linear in the variances, so only ρ is searched: on a
// grid, against local minima, and then by golden section.
func (e estimator) minimumDistance(moments []Moment) fit {
	const gridPoints, tolerance = 60, 1e-10
	const step = maxPersistence / gridPoints
	l := e.newLoadings()
	at := func(rho float64) (fit, float64) {
		l.setPersistence(rho)
		q := quadratic{size: 3}
		if e.fixedEffect {
			q.size++
		}
		for _, m := range moments {
			q.add(l.of(m), m.Covariance, e.weight(m))
		}
		v, distance := q.minimumNonNegative()
		return fit{Process{Persistence: rho, TransitoryVariance: v[0], PersistentVariance: v[1], InitialVariance: v[2]}, v[3]}, distance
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

// variances are the transitory, the persistent, the initial and that of the fixed effect.
type variances [4]float64

// A quadratic is a weighted sum of squares in the first few variances, less its constant.
type quadratic struct {
	size int
	xx   [4]variances // lower triangle
	xy   variances
}

func (q *quadratic) add(x variances, y, weight float64) {
	for i := range x[:q.size] {
		q.xy[i] += weight * x[i] * y
		for j := 0; j <= i; j++ {
			q.xx[i][j] += weight * x[i] * x[j]
		}
	}
}

// minimumNonNegative tries every set of coefficients held at zero.
func (q *quadratic) minimumNonNegative() (best variances, least float64) {
	const n = len(best)
	for free := 1; free < 1<<q.size; free++ {
		var xx [n * n]float64
		var xy variances
		for i := range n {
			if free>>i&1 == 1 {
				xy[i] = q.xy[i]
				copy(xx[n*i:], q.xx[i][:])
			}
		}
		v := variances((&normalEquations{n, xx[:], xy[:]}).solve())
		if distance := -dot(v[:], q.xy[:]); min(v[0], v[1], v[2], v[3]) >= 0 && distance < least {
			best, least = v, distance
		}
	}
	return best, least
}
