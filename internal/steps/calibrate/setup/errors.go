package setup

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/render"
	"tenure/internal/steps/calibrate"
)

const noErrorNote = "A parameter that is on a bound or not identified has no standard error."

func (r results) hasEarlierErrors() bool {
	return slices.ContainsFunc(r.spreads, func(s calibrate.Spread) bool { return s.Earlier > 0 })
}

// addSpreads fills in the total standard errors and the noise of the search.
func (r results) addSpreads(t *render.Table) {
	for j, s := range r.spreads {
		if !math.IsNaN(s.Total) && (r.hasVariances() || r.hasEarlierErrors()) {
			t.Set(s.Name, "total_standard_error", s.Total)
		}
		if !r.parameters[j].AtBound {
			t.Set(s.Name, "search_error", s.Search)
		}
	}
	switch {
	case r.hasEarlierErrors() && r.hasVariances():
		t.Note("The standard error comes from the targets alone. The total adds the sampling error of the income process, taken as independent of theirs.")
	case r.hasEarlierErrors():
		t.Note("The total standard error is that of the income process alone. It takes the targets as exact, and so is too small.")
	case r.hasVariances():
		t.Note("No earlier estimate with a known error enters the model, so the total standard error is that from the targets.")
	}
	t.Note("Noise is an estimate of how far, as a standard deviation, another search would end on the same data. It does not cover a better fit far away.")
}

// addTest reports the test of the overidentifying restrictions.
func (r results) addTest(t *render.Table) {
	if r.test.WhyNot != "" {
		t.Note("There is no test of the overidentifying restrictions, because " + r.test.WhyNot + ".")
		return
	}
	for _, row := range []struct {
		key, label string
		value      float64
	}{
		{"j_statistic", "J statistic", r.test.Statistic},
		{"j_degrees_of_freedom", "Degrees of freedom of J", float64(r.test.Freedom)},
		{"j_p_value", "p-value of J", r.test.PValue},
	} {
		t.Row(row.key, row.label).DataOnly()
		t.Set(row.key, "model", row.value)
	}
	verdict := "Sampling error can account for what the model misses."
	if r.test.PValue < 0.05 {
		verdict = "The model misses by more than sampling error, and the standard errors assume that it does not."
	}
	t.Note(fmt.Sprintf("Test of the overidentifying restrictions: J = %.2f, degrees of freedom %d, p = %.3f. %s",
		r.test.Statistic, r.test.Freedom, r.test.PValue, verdict))
}
