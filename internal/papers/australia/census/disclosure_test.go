package census

import (
	"math"
	"slices"
	"testing"
)

func TestSmallCellsOfRestrictedDataAreLeftOut(t *testing.T) {
	// Owners and renters by age group.
	var households []Household
	for group, counts := range [][2]int{{10, 30}, {3, 40}, {4, 0}, {12, 0}} {
		households = append(households, slices.Repeat([]Household{{Age: 25 + 10*group, Weight: 500, Income: 1, HomeValue: 1}}, counts[0])...)
		households = append(households, slices.Repeat([]Household{{Age: 25 + 10*group, Weight: 500, Income: 1}}, counts[1])...)
	}
	rates := Population{Households: households, MinCellSize: 10}.Profiles().Of(Ownership, ByAge)
	if rates[0] != 0.25 || !math.IsNaN(rates[1]) || !math.IsNaN(rates[2]) || rates[3] != 1 {
		t.Errorf("ownership rates by age: %v", rates)
	}
}
