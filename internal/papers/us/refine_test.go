package us

import (
	"slices"
	"testing"

	"tenure/internal/economy"
)

func TestRefiningKeepsWhatCanBeHad(t *testing.T) {
	var p Parameters
	p.HouseSizes, p.ShelterSizes = []float64{1, 2, 2.5, 5}, []float64{0.5, 1, 2, 2.5, 3, 5}
	accurate, finer := p.Refined(economy.Accurate), p.Refined(economy.Finer)
	if want := []float64{1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 5}; !slices.Equal(accurate.HouseSizes, want) {
		t.Errorf("the accurate houses are %v, not %v", accurate.HouseSizes, want)
	}
	if got := finer.ShelterSizes; len(got) != 16 || !slices.Equal(got[:3], []float64{0.5, 1, 1.125}) || len(p.ShelterSizes) != 6 {
		t.Errorf("the finer shelters are %v, and the study's %v", got, p.ShelterSizes)
	}
}
