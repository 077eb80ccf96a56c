package income

import "math"

// A term is a regressor that is not zero in some row.
type term struct {
	index int
	value float64
}

// normalEquations accumulate a weighted regression.
type normalEquations struct {
	size int
	xx   []float64 // lower triangle, by rows of length size
	xy   []float64
}

func newNormalEquations(size int) *normalEquations {
	return &normalEquations{size, make([]float64, size*size), make([]float64, size)}
}

// add takes a row whose terms are in rising order of index.
func (n *normalEquations) add(terms []term, y, weight float64) {
	for i, a := range terms {
		weighted, row := weight*a.value, n.xx[a.index*n.size:]
		n.xy[a.index] += weighted * y
		for _, b := range terms[:i+1] {
			row[b.index] += weighted * b.value
		}
	}
}

// solve is a Cholesky solve that gives the coefficient 0 to a regressor that
// earlier ones span, as statistical packages do. It uses up the equations.
func (n *normalEquations) solve() []float64 {
	const spanned = 1e-11 // share of a regressor's sum of squares left unexplained
	row := func(i int) []float64 { return n.xx[i*n.size:][:i+1] }
	beta := n.xy
	for i := range n.size {
		l := row(i)
		for j := range i {
			if pivot := row(j)[j]; pivot > 0 {
				l[j] = (l[j] - dot(l[:j], row(j))) / pivot
			} else {
				l[j] = 0
			}
		}
		if left := l[i] - dot(l[:i], l); left > spanned*l[i] {
			l[i] = math.Sqrt(left)
			beta[i] = (beta[i] - dot(l[:i], beta)) / l[i]
		} else {
			clear(l)
			beta[i] = 0
		}
	}
	for i := n.size - 1; i >= 0; i-- {
		if l := row(i); l[i] > 0 {
			beta[i] /= l[i]
			for j := range i {
				beta[j] -= l[j] * beta[i]
			}
		}
	}
	return beta
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

func predict(terms []term, beta []float64) float64 {
	sum := 0.0
	for _, t := range terms {
		sum += t.value * beta[t.index]
	}
	return sum
}

// A span maps a variable onto [−1, 1], which keeps its powers well conditioned.
type span struct{ low, high float64 }

func (s span) including(x float64) span { return span{min(s.low, x), max(s.high, x)} }

func (s span) scale(x float64) float64 {
	if s.high == s.low {
		return 0
	}
	return (2*x - s.low - s.high) / (s.high - s.low)
}

// appendPowers starts a row with 1, x, …, x^degree.
func appendPowers(terms []term, x float64, degree int) []term {
	for i, power := 0, 1.0; i <= degree; i, power = i+1, power*x {
		terms = append(terms, term{i, power})
	}
	return terms
}
