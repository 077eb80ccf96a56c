package path

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// durable is a market for a stock that wears out by a fifth each date and is
// built in proportion to its price. Demand falls with the user cost, in lumps if
// lump is positive. The steady state has price and stock of one.
func durable(dates int, lump float64) Problem[[]float64] {
	return Problem[[]float64]{
		Unknowns: []Unknown{{Name: "price", Step: 0.005, End: 1, EndGap: 0.002}}, Conditions: []string{"housing"}, Dates: dates,
		Solve: func(_ context.Context, x [][]float64) (residuals [][]float64, excess []float64, err error) {
			stock := 0.9
			for date := range x {
				next := 1.0
				if date+1 < dates {
					next = x[date+1][0]
				}
				demand := 1 - 2*(x[date][0]-0.75*next-0.25)
				if lump > 0 {
					demand = lump * math.Round(demand/lump)
				}
				stock = 0.8*stock + 0.2*x[date][0]
				residuals, excess = append(residuals, []float64{demand - stock}), append(excess, demand-stock)
			}
			return residuals, excess, nil
		},
	}
}

// saddlePath is durable's closed form: gaps shrink by the stable root of 1.5λ² - 3.4λ + 1.6.
func saddlePath(date int) float64 {
	root := (3.4 - math.Sqrt(3.4*3.4-4*1.5*1.6)) / 3
	return 1 - 0.1*(root-0.8)/0.2*math.Pow(root, float64(date))
}

func TestFindsTheSaddlePath(t *testing.T) {
	for _, c := range []struct{ lump, tolerance, priceError float64 }{{0, 1e-8, 1e-6}, {0.004, 1e-3, 2e-3}} {
		result, err := Solve(t.Context(), durable(30, c.lump), Settings{Tolerance: c.tolerance})
		if err != nil {
			t.Fatal(err)
		}
		for date, x := range result.X {
			excess := result.Mean(func(excess []float64) float64 { return excess[date] })
			if math.Abs(x[0]-saddlePath(date)) > c.priceError || math.Abs(excess) > c.tolerance {
				t.Errorf("lump %g, date %d: price %g, want %g; excess demand %g", c.lump, date, x[0], saddlePath(date), excess)
			}
		}
		if total := result.Mean(func([]float64) float64 { return 1 }); math.Abs(total-1) > 1e-12 || c.lump > 0 && len(result.Mix) < 2 {
			t.Errorf("lump %g: %d weights sum to %g", c.lump, len(result.Mix), total)
		}
	}
}

func TestRecoversFromAPoorJacobian(t *testing.T) {
	problem := durable(20, 0)
	poor := mat.NewDense(20, 20, nil)
	for date := range 20 {
		poor.Set(date, date, -1.5) // no expectations and no accumulation
	}
	result, err := Solve(t.Context(), problem, Settings{Jacobian: poor})
	if err != nil || math.Abs(result.X[0][0]-saddlePath(0)) > 2e-3 {
		t.Fatalf("%v: %v", result.X, err)
	}
}

func TestShortHorizonSaysSo(t *testing.T) {
	_, err := Solve(t.Context(), durable(4, 0), Settings{})
	if short := new(TooShort); !errors.As(err, &short) || !strings.Contains(err.Error(), "4 periods is too short") {
		t.Errorf("got %v", err)
	}
}

func TestFailureNamesDateAndResidual(t *testing.T) {
	problem := durable(20, 0)
	problem.Unknowns[0].Max = 1.01
	_, err := Solve(t.Context(), problem, Settings{MaxPaths: 8})
	if failure := new(NotCleared); !errors.As(err, &failure) || failure.Paths != 8 || failure.Date != 0 || failure.Residual < 0.01 {
		t.Errorf("got %v", err)
	}
	problem.Solve = func(_ context.Context, x [][]float64) ([][]float64, []float64, error) {
		x[3][0] = math.NaN()
		return x, nil, nil
	}
	if _, err := Solve(t.Context(), problem, Settings{}); err == nil || !strings.Contains(err.Error(), "housing at date 3 is NaN") {
		t.Errorf("got %v", err)
	}
}

func TestFromNewsMatchesDirectDifferences(t *testing.T) {
	// Households save 0.5^ahead of a coming rise and 0.3 of the last one; savings then decay by 0.9 a date.
	saved := func(ahead int) float64 {
		if ahead < 0 {
			return 0.3
		}
		return math.Pow(0.5, float64(ahead))
	}
	const dates = 6
	jacobian := FromNews(dates, 1, func(_, _, ahead, after int) float64 { return saved(ahead) * math.Pow(0.9, float64(after)) })
	for shocked := range dates {
		stock := 0.0
		for date := range dates {
			if stock *= 0.9; date <= shocked+1 {
				stock += saved(shocked - date)
			}
			if math.Abs(jacobian.At(date, shocked)-stock) > 1e-12 {
				t.Errorf("date %d, shock at %d: %g, want %g", date, shocked, jacobian.At(date, shocked), stock)
			}
		}
	}
}
