package smm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A region is an ellipsoid of parameters: long where the moments barely respond, and short where they do.
type region struct {
	centre []float64 // a point; its prices play no part
	// axes are orthogonal unit moves, in shares of each range, and radii their lengths.
	axes  columns
	radii []float64
}

// coordinates puts a move in units of the radii.
func (r region) coordinates(move []float64) []float64 {
	z := make([]float64, len(r.axes))
	for k, a := range r.axes {
		z[k] = floats.Dot(a, move[:len(a)]) / r.radii[k]
	}
	return z
}

// move undoes coordinates.
func (r region) move(z []float64) []float64 {
	return r.axes.addTimes(make([]float64, len(z)), floats.MulTo(make([]float64, len(z)), z, r.radii))
}

// A sample is a solved point, with the misses and then the prices that it would have with its markets cleared.
type sample struct {
	point, outputs, excess []float64
	// correction is how far clearing them moved the misses.
	correction float64
}

func (s *search) sampleOf(e Evaluation, d slopes) sample {
	excess := s.excess(e)
	outputs := s.misses(d.cleared(e.Moments, excess))
	correction := floats.Distance(outputs, s.misses(e.Moments), 2)
	for k, share := range d.clearing(excess) {
		outputs = append(outputs, e.Point[d.parameters+k]+share*s.problem.Prices[k].span())
	}
	return sample{e.Point, outputs, excess, correction}
}

// A surface gives each output of a sample as a quadratic in a region's coordinates.
type surface struct {
	region
	coefficients columns // by term
}

// quadraticTerms are 1, each coordinate, and each product of two.
func quadraticTerms(z []float64) []float64 {
	terms := append([]float64{1}, z...)
	for i := range z {
		for _, other := range z[:i+1] {
			terms = append(terms, z[i]*other)
		}
	}
	return terms
}

const (
	// kernelRadii is the standard deviation of the weights by distance.
	kernelRadii = 2
	// ridge shrinks the curvature, which few points cannot measure.
	ridge = 0.02
)

// fitSurface is a local regression. A sample counts for less if it is far away, or if clearing its
// markets moved it by more than reach. Its weight is also multiplied by its count. Excess demands
// are regressors too, which takes out what the slopes in prices have wrong.
func (s *search) fitSurface(r region, samples []sample, counts []float64, reach float64) (surface, bool) {
	n := len(r.axes)
	size := len(quadraticTerms(make([]float64, n)))
	largestExcess := 1.0
	for _, one := range samples {
		largestExcess = max(largestExcess, norm(one.excess))
	}
	var regressors, outputs []float64
	for i, one := range samples {
		z := r.coordinates(s.between(r.centre, one.point))
		doubt := one.correction / reach
		root := math.Sqrt(counts[i] * math.Exp(-floats.Dot(z, z)/(2*kernelRadii*kernelRadii)) / (1 + doubt*doubt))
		regressors = append(regressors, times(root, append(quadraticTerms(z), times(4/largestExcess, one.excess)...))...)
		outputs = append(outputs, times(root, one.outputs)...)
	}
	x := mat.NewDense(len(samples), len(regressors)/len(samples), regressors)
	y := mat.NewDense(len(samples), len(outputs)/len(samples), outputs)
	var xx mat.SymDense
	xx.SymOuterK(1, x.T())
	for j := range xx.SymmetricDim() {
		penalty := ridge
		if j <= n {
			penalty = 1e-12
		}
		xx.SetSym(j, j, xx.At(j, j)+penalty)
	}
	var factor mat.Cholesky
	var xy, coefficients mat.Dense
	xy.Mul(x.T(), y)
	if !factor.Factorize(&xx) || factor.SolveTo(&coefficients, &xy) != nil {
		return surface{}, false
	}
	f := surface{region: r}
	for j := range size {
		f.coefficients = append(f.coefficients, slices.Clone(coefficients.RawRowView(j)))
	}
	return f, true
}

// predict returns the misses that the surface expects at a point's parameters, and the prices that clear there.
func (s *search) predict(f surface, point []float64) (misses, prices []float64) {
	terms := quadraticTerms(f.coordinates(s.between(f.centre, point)))
	outputs := f.coefficients.addTimes(make([]float64, len(f.coefficients[0])), terms)
	targets := len(s.problem.Targets)
	return outputs[:targets], outputs[targets:]
}

// responseOn is the surface's weighted Jacobian. Central differences of a quadratic are exact.
func (s *search) responseOn(f surface, point []float64) columns {
	const step = 0.01
	response := make(columns, len(f.axes))
	for j, parameter := range s.problem.Parameters {
		down, up := slices.Clone(point), slices.Clone(point)
		down[j] -= step * parameter.span()
		up[j] += step * parameter.span()
		below, _ := s.predict(f, down)
		above, _ := s.predict(f, up)
		response[j] = quotient(below, above, 2*step)
	}
	return response
}

// onSurface moves a point's parameters within their bounds, and gives it the surface's prices.
func (s *search) onSurface(f surface, from, move []float64) []float64 {
	point := slices.Clone(from)
	for j, parameter := range s.problem.Parameters {
		point[j] = parameter.moved(from[j], move[j])
	}
	_, prices := s.predict(f, point)
	for k, price := range s.problem.Prices {
		point[len(move)+k] = price.moved(prices[k], 0)
	}
	return point
}

// lowest descends a surface from its centre, by damped Gauss-Newton steps within the bounds and the region.
func (s *search) lowest(f surface, reach float64) []float64 {
	const mostSteps = 60
	point := s.onSurface(f, f.centre, make([]float64, len(f.axes)))
	misses, _ := s.predict(f, point)
	damping := reach * reach
	for range mostSteps {
		next := s.onSurface(f, point, s.boundedStep(point, s.responseOn(f, point), misses, damping))
		nextMisses, _ := s.predict(f, next)
		if inside := norm(f.coordinates(s.between(f.centre, next))) <= 1; !inside || norm(nextMisses) >= norm(misses) {
			damping *= 4
			continue
		}
		point, misses, damping = next, nextMisses, damping/2
	}
	return point
}

func times(factor float64, x []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(x)), factor, x)
}
