package exhibit

import (
	"math/rand/v2"
	"testing"
)

func TestHiddenPartsCannotBeFoundBySubtraction(t *testing.T) {
	random, rule := rand.New(rand.NewPCG(1, 7)), Disclosure{10}
	for range 2000 {
		counts := make([]int, 1+random.IntN(5))
		for i := range counts {
			counts[i] = random.IntN(30)
		}
		var shown, behind, small int
		for i, hidden := range rule.HidesParts(counts) {
			if counts[i] > 0 && counts[i] < 10 {
				small++
			}
			if hidden {
				behind += counts[i]
			} else if shown += counts[i]; counts[i] > 0 && counts[i] < 10 {
				t.Fatalf("of %v, part %d shows", counts, i)
			}
		}
		if small == 0 && behind > 0 || small > 0 && behind < 10 && shown > 0 {
			t.Fatalf("of %v, the hidden parts hold %d", counts, behind)
		}
	}
}
