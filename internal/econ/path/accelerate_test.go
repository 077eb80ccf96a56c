package path

import (
	"errors"
	"math"
	"testing"
)

func TestAcceleratedFindsTheSaddlePath(t *testing.T) {
	for _, c := range []struct{ lump, tolerance, priceError float64 }{{0, 1e-8, 1e-6}, {0.004, 1e-3, 2e-3}} {
		result, err := SolveAccelerated(t.Context(), durable(30, c.lump), Settings{Tolerance: c.tolerance, MaxPaths: 60})
		if err != nil {
			t.Fatal(err)
		}
		for date, x := range result.X {
			if math.Abs(x[0]-saddlePath(date)) > c.priceError {
				t.Errorf("lump %g, date %d: price %g, want %g", c.lump, date, x[0], saddlePath(date))
			}
		}
	}
	if _, err := SolveAccelerated(t.Context(), durable(3, 0), Settings{}); !errors.As(err, new(*TooShort)) {
		t.Errorf("three dates gave %v", err)
	}
}
