package scorecard

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"tenure/internal/render"
)

// markRepeats finds the results that a paper prints more than once, such as a
// baseline that heads every table. The one that counts is that of the least
// telling basis, so that a target is not predicted in another table; then the
// most precisely printed; then the first.
func markRepeats(scores []Score) {
	var computed []*Score
	for i := range scores {
		if s := &scores[i]; s.Verdict != NotComputed && s.Basis != render.Input {
			computed = append(computed, s)
		}
	}
	slices.SortStableFunc(computed, func(a, b *Score) int {
		return cmp.Or(slices.Index(render.Bases, b.Basis)-slices.Index(render.Bases, a.Basis), b.Decimals()-a.Decimals())
	})
	var originals []*Score
	for _, s := range computed {
		if i := slices.IndexFunc(originals, s.repeats); i >= 0 {
			s.RepeatOf = originals[i].cell().String()
		} else {
			originals = append(originals, s)
		}
	}
}

// repeats holds if our two numbers are the same, and so are the paper's to the
// digits that both have. Round numbers may be equal by chance, so they must
// also stand in the same row and column of their tables.
func (s *Score) repeats(other *Score) bool {
	if math.Abs(s.Reproduced-other.Reproduced) > 1e-12*math.Abs(s.Reproduced) {
		return false
	}
	if math.Abs(s.Value()-other.Value()) > unit(min(s.Decimals(), other.Decimals()))/2*rounding {
		return false
	}
	samePlace := s.Row == other.Row && s.Column == other.Column
	return !isRound(s.Reproduced) || (samePlace && s.Reproduced != math.Trunc(s.Reproduced))
}

// isRound reports whether seven significant digits say all of a number.
func isRound(v float64) bool {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 6, 64), 64)
	return math.Abs(v-short) <= 1e-13*math.Abs(v)
}
