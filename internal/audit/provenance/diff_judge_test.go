package provenance

import (
	"math"
	"testing"
)

func TestVerdicts(t *testing.T) {
	nan := math.NaN()
	full := doubts{numerical: 0.3 / math.Sqrt2, search: 0.2 / math.Sqrt2, earlier: 1, targets: 2} // a noise of 0.5
	newWave, newSurvey := overlap{true, 0.98}, overlap{true, 0}
	for name, c := range map[string]struct {
		move          float64
		was, now      doubts
		basis         basis
		want          Verdict
		errorOfChange float64
	}{
		"within the noise":           {0.49, full, full, basis{newWave, overlap{}, true}, Noise, nan},
		"the same samples":           {0.51, full, full, basis{searched: true}, Moved, nan},
		"no search ran":              {0.31, full, full, basis{}, Moved, nan},
		"a new wave":                 {0.6, full, full, basis{newWave, overlap{}, true}, Sampling, 0.2},
		"a wave that differs":        {0.7, full, full, basis{newWave, overlap{}, true}, Moved, 0.2},
		"a new survey":               {5, full, full, basis{overlap{}, newSurvey, true}, Sampling, 2 * math.Sqrt2},
		"errors in one run only":     {6, unknownDoubts(), full, basis{overlap{}, newSurvey, true}, Moved, 2 * math.Sqrt2},
		"targets without variances":  {6, unknownDoubts(), doubts{0, 0.1, 1, nan}, basis{overlap{}, newSurvey, true}, Unknown, nan},
		"a search of unknown noise":  {6, unknownDoubts(), doubts{0.3, nan, nan, nan}, basis{searched: true}, Unknown, nan},
		"a grid of unknown accuracy": {6, unknownDoubts(), unknownDoubts(), basis{}, Unknown, nan},
	} {
		j := judge(Move{From: new(1.0), To: new(1 - c.move)}, c.was, c.now, c.basis)
		found := nan
		if j.ErrorOfChange != nil {
			found = *j.ErrorOfChange
		}
		if j.Verdict != c.want || math.IsNaN(found) != math.IsNaN(c.errorOfChange) || math.Abs(found-c.errorOfChange) > 1e-9 {
			t.Errorf("%s: %s with an error of %v, want %s and %v", name, j.Verdict, found, c.want, c.errorOfChange)
		}
	}
}
