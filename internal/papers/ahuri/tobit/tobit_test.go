package tobit

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func draw(random *rand.Rand, n int, truth Model) (x [][]float64, y []float64) {
	for range n {
		row := []float64{1, 0.02 * random.NormFloat64(), float64(random.IntN(2))}
		x = append(x, row)
		y = append(y, max(0, dot(row, truth.Coefficients)+truth.Sigma*random.NormFloat64()))
	}
	return x, y
}

func TestEstimatesAndErrorsMatchRepeatedSamples(t *testing.T) {
	truth := Model{Coefficients: []float64{-4, 80, 3}, Sigma: 6}
	random := rand.New(rand.NewPCG(3, 4))
	const samples = 150
	var estimates, reported [3][]float64
	var sigmas []float64
	for range samples {
		x, y := draw(random, 600, truth)
		e, err := Fit(t.Context(), x, y)
		if err != nil {
			t.Fatal(err)
		}
		sigmas = append(sigmas, e.Sigma)
		for j := range estimates {
			estimates[j] = append(estimates[j], e.Coefficients[j])
			reported[j] = append(reported[j], e.StandardErrors[j])
		}
	}
	for j, want := range truth.Coefficients {
		mean, spread := stat.MeanStdDev(estimates[j], nil)
		if !(math.Abs(mean-want) < 3.5*spread/math.Sqrt(samples)) {
			t.Errorf("coefficient %d averages %g, want %g", j, mean, want)
		}
		if ratio := stat.Mean(reported[j], nil) / spread; !(math.Abs(ratio-1) < 0.2) {
			t.Errorf("coefficient %d: standard error is %g times the spread of the estimates", j, ratio)
		}
	}
	if mean := stat.Mean(sigmas, nil); !(math.Abs(mean-truth.Sigma) < 0.1) {
		t.Errorf("sigma averages %g, want %g", mean, truth.Sigma)
	}
}

func TestWithoutCensoringItIsLeastSquares(t *testing.T) {
	x, y := draw(rand.New(rand.NewPCG(5, 6)), 200, Model{[]float64{50, 80, 0}, 2})
	regressor := make([]float64, len(x))
	for i := range x {
		regressor[i], x[i][2] = x[i][1], 0
	}
	e, err := Fit(t.Context(), x, y)
	if err != nil {
		t.Fatal(err)
	}
	constant, slope := stat.LinearRegression(regressor, y, nil, false)
	if got := e.Coefficients; !(math.Abs(got[0]-constant) < 1e-6 && math.Abs(got[1]-slope) < 1e-6 && got[2] == 0) {
		t.Errorf("got %v, want %g, %g and the empty regressor left out", got, constant, slope)
	}
}

func TestExpectedIsTheMeanOfTheCensoredVariable(t *testing.T) {
	m := Model{[]float64{-3}, 5}
	const step = 1e-3
	want := 0.0
	for y := step / 2; y < 50; y += step {
		want += y * math.Exp(-(y+3)*(y+3)/50) / (5 * math.Sqrt(2*math.Pi)) * step
	}
	if got := m.Expected([]float64{1}); !(math.Abs(got-want) < 1e-6) {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestUnidentifiedDataAreRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	few, fewY := draw(random, 8, Model{[]float64{5, 0, 0}, 1})
	zeros, zerosY := draw(random, 100, Model{[]float64{-50, 0, 0}, 1})
	collinear, collinearY := draw(random, 100, Model{[]float64{1, 0, 0}, 1})
	for _, row := range collinear {
		row[2] = 3 * row[1]
	}
	exact, exactY := draw(random, 100, Model{[]float64{5, 0, 0}, 0})
	for name, c := range map[string]struct {
		x [][]float64
		y []float64
	}{"empty": {}, "few": {few, fewY}, "all censored": {zeros, zerosY}, "collinear": {collinear, collinearY}, "exact": {exact, exactY}} {
		if _, err := Fit(t.Context(), c.x, c.y); !errors.Is(err, ErrUnidentified) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
