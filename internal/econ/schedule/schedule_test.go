package schedule

import (
	"math"
	"testing"
)

// Australia's scale for 2013-14, whose tax at each threshold the tax office prints.
var australia = Schedule{{18200, 0.19}, {37000, 0.325}, {80000, 0.37}, {180000, 0.45}}

func TestMatchesAPrintedScale(t *testing.T) {
	for _, c := range []struct{ income, tax, marginal float64 }{
		{-500, 0, 0}, {18200, 0, 0.19}, {37000, 3572, 0.325}, {80000, 17547, 0.37}, {180000, 54547, 0.45}, {200000, 63547, 0.45},
	} {
		if tax := australia.Tax(c.income); math.Abs(tax-c.tax) > 1e-9 {
			t.Errorf("Tax(%g) = %g, want %g", c.income, tax, c.tax)
		}
		if rate := australia.Marginal(c.income); rate != c.marginal {
			t.Errorf("Marginal(%g) = %g, want %g", c.income, rate, c.marginal)
		}
		if tax := australia.Scaled(2, 0.9).Tax(2 * c.income); math.Abs(tax-1.8*c.tax) > 1e-9 {
			t.Errorf("scaled tax on %g = %g, want %g", 2*c.income, tax, 1.8*c.tax)
		}
	}
}

func TestValidate(t *testing.T) {
	if err := australia.Validate(); err != nil {
		t.Error(err)
	}
	for _, bad := range []Schedule{nil, {{0, 19}}, {{0, math.NaN()}}, {{math.Inf(1), 0.1}}, {{5, 0.1}, {5, 0.2}}} {
		if bad.Validate() == nil {
			t.Errorf("%v passed", bad)
		}
	}
}
