package solve

import (
	"slices"
	"testing"

	"tenure/internal/papers/us"
	"tenure/internal/study/timing"
)

func TestCapsArriveFromAbove(t *testing.T) {
	var before, after us.USParameters
	before.DeductiblePropertyTaxCap, after.DeductiblePrincipalCap = 1_000, 100_000
	years, err := phaseIn(timing.Timing{Periods: 6, Announce: 1, PhaseIn: 4}, before, after)
	if err != nil {
		t.Fatal(err)
	}
	var principal, propertyTax []int
	for _, p := range years {
		principal, propertyTax = append(principal, int(p.DeductiblePrincipalCap)), append(propertyTax, int(p.DeductiblePropertyTaxCap))
	}
	if want := []int{0, 400_000, 200_000, 133_333, 100_000, 100_000}; !slices.Equal(principal, want) {
		t.Errorf("a new cap is %v, want %v", principal, want)
	}
	if want := []int{1_000, 1_333, 2_000, 4_000, 0, 0}; !slices.Equal(propertyTax, want) {
		t.Errorf("a lifted cap is %v, want %v", propertyTax, want)
	}
}
