package market

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
)

func problemIn(unknowns []Unknown, residuals func(x []float64) []float64) Problem[struct{}] {
	p := Problem[struct{}]{Unknowns: unknowns}
	for _, u := range unknowns {
		p.Conditions = append(p.Conditions, u.Name+"'s market")
	}
	p.Solve = func(_ context.Context, x []float64) ([]float64, struct{}, error) {
		if r := residuals(x); r != nil {
			return r, struct{}{}, nil
		}
		return nil, struct{}{}, fmt.Errorf("%w here", ErrNoSolution)
	}
	return p
}

// steep is the demand for capital against saving that grows without bound as r nears the rate of time preference.
func steep(r float64) float64 { return 1 - min(200, 0.0012/max(1e-9, 1/0.96-1-r)+0.2)/5.45 }

const steepRoot = 1/0.96 - 1 - 0.0012/5.25

func behindAWall(x []float64) []float64 {
	if x[0] > 1.05 {
		return nil
	}
	return []float64{1 - math.Pow(x[0], 8)}
}

func TestSmoothSearchFindsTheRootItself(t *testing.T) {
	one := func(f func(float64) float64) func([]float64) []float64 {
		return func(x []float64) []float64 { return []float64{f(x[0])} }
	}
	for _, c := range []struct {
		name       string
		unknowns   []Unknown
		residuals  func([]float64) []float64
		root       []float64
		mostSolves int
	}{
		{"nearly linear", []Unknown{{"p", 0.8, 0.05, 0.1, 10}}, one(func(p float64) float64 { return 1/p - p }), []float64{1}, 8},
		{"steep", []Unknown{{"r", 0.02, 0.001, -0.04, 0.2}}, one(steep), []float64{steepRoot}, 24},
		{"steep, at a bound", []Unknown{{"r", 0.02, 0.001, -0.04, 0.04166}}, one(steep), []float64{steepRoot}, 24},
		{"from where it is flat", []Unknown{{"r", 0.1, 0.001, -0.04, 0.2}}, one(steep), []float64{steepRoot}, 36},
		{"negative and far", []Unknown{{"r", 0.5, 0.001, 0, 0}}, one(func(r float64) float64 { return math.Atan(r + 3) }), []float64{-3}, 20},
		{"behind a wall", []Unknown{{"p", 0.8, 0.05, 0.1, 10}}, behindAWall, []float64{1}, 10},
		{"starting beyond the wall", []Unknown{{"p", 1.5, 0.05, 0.1, 10}}, behindAWall, []float64{1}, 12},
		{"two, coupled", []Unknown{{"a", 1, 0.05, 0, 0}, {"b", 1, 0.05, 0, 0}},
			func(x []float64) []float64 { return []float64{x[0]*x[1] - 6, x[0] + x[1]*x[1] - 11} }, []float64{2, 3}, 20},
		{"two, each clearing the other's market", []Unknown{{"a", 1, 0.05, 0, 0}, {"b", 1, 0.05, 0, 0}},
			func(x []float64) []float64 { return []float64{math.Exp(x[1]) - 1, x[0] - 2} }, []float64{2, 0}, 20},
		{"two, one steep", []Unknown{{"r", 0.02, 0.001, -0.04, 0.2}, {"t", 0, 0.01, -1, 1}},
			func(x []float64) []float64 {
				return []float64{steep(x[0] - 0.01*(x[1]-0.3)), x[1] - 0.3 + x[0] - steepRoot}
			}, []float64{steepRoot, 0.3}, 70},
	} {
		t.Run(c.name, func(t *testing.T) {
			found, err := Clear(t.Context(), problemIn(c.unknowns, c.residuals), Settings{Smooth: true, Tolerance: 1e-9})
			if err != nil {
				t.Fatal(err)
			}
			if len(found.Mix) != 1 || !(largest(c.residuals(found.X)) <= 1e-9) || found.Solves > c.mostSolves {
				t.Errorf("%d parts, true residuals %g, %d solves", len(found.Mix), c.residuals(found.X), found.Solves)
			}
			for i, want := range c.root {
				if !(math.Abs(found.X[i]-want) < 1e-7) {
					t.Errorf("the root is %v, want %v", found.X, c.root)
				}
			}
		})
	}
}

func TestSmoothSearchSaysWhyThereIsNoRoot(t *testing.T) {
	for want, residual := range map[string]func(float64) float64{
		"keeps its sign for p from 0 to 2": func(p float64) float64 { return 3 - p },
		"jumps from":                       func(p float64) float64 { return 0.01*math.Copysign(1, 1.3-p) + 1.3 - p },
	} {
		problem := problemIn([]Unknown{{"p", 1, 0.01, 0, 2}}, func(x []float64) []float64 { return []float64{residual(x[0])} })
		_, err := Clear(t.Context(), problem, Settings{Smooth: true})
		missed, ok := errors.AsType[*NotCleared](err)
		if !ok || !strings.Contains(err.Error(), want) || (missed.Gap > 0) != (want == "jumps from") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSearchOverJumpsStepsBack(t *testing.T) {
	found, err := Clear(t.Context(), problemIn([]Unknown{{"p", 0.8, 0.05, 0.1, 10}}, behindAWall), Settings{})
	if err != nil || !(math.Abs(found.X[0]-1) < 1e-3) {
		t.Errorf("got %v, %v", found.X, err)
	}
	_, err = Clear(t.Context(), problemIn([]Unknown{{"p", 9, 0.05, 0.1, 10}}, behindAWall), Settings{})
	if !errors.Is(err, ErrNoSolution) {
		t.Errorf("far beyond the wall: %v", err)
	}
}
