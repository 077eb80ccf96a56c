package scorecard

import (
	"cmp"
	"math"
	"slices"

	"tenure/internal/render"
)

// A Count is how many of some computed numbers match.
type Count struct{ Match, Of int }

func (c *Count) add(v Verdict) {
	if c.Of++; v == Match {
		c.Match++
	}
}

// Differ is how many do not.
func (c Count) Differ() int { return c.Of - c.Match }

// A Tally sums scores up. Copied numbers are counted apart, and never as matches.
type Tally struct {
	Published                    int
	Predicted, Fitted, Synthetic Count
	Copied, NotComputed          int
	// Effects counts reforms' changes from the baseline that are predicted or
	// rest on synthetic data.
	Effects Count
	// WrongSign counts the [Reversals].
	WrongSign int
}

// Sum tallies scores.
func Sum(scores []Score) Tally {
	t := Tally{Published: len(scores), WrongSign: len(Reversals(scores))}
	for _, s := range scores {
		switch {
		case s.Verdict == NotComputed:
			t.NotComputed++
		case s.Basis == render.Input:
			t.Copied++
		case s.Basis == render.Fitted:
			t.Fitted.add(s.Verdict)
		case s.Basis == render.Synthetic:
			t.Synthetic.add(s.Verdict)
		default:
			t.Predicted.add(s.Verdict)
		}
		if s.Change != nil && s.unaimed() {
			t.Effects.add(s.Change.Verdict)
		}
	}
	return t
}

func (s Score) unaimed() bool { return s.Basis == render.Predicted || s.Basis == render.Synthetic }

// Misses lists the numbers that were not aimed at and differ, the widest gap first.
func Misses(scores []Score) []Score {
	misses := slices.DeleteFunc(slices.Clone(scores), func(s Score) bool { return s.Verdict != Differs || !s.unaimed() })
	slices.SortStableFunc(misses, func(a, b Score) int { return cmp.Compare(math.Abs(b.Gap()), math.Abs(a.Gap())) })
	return misses
}

// Reversed reports whether the number's change from the baseline has the wrong
// sign or, for one such as a welfare gain that is a change already, the number itself.
func (s Score) Reversed() bool {
	if s.Change != nil {
		return s.Change.Verdict == WrongSign
	}
	return s.Verdict == Differs && s.Value()*s.Reproduced < 0
}

// Reversals lists the reversed numbers that were not aimed at, in the paper's order.
func Reversals(scores []Score) []Score {
	return slices.DeleteFunc(slices.Clone(scores), func(s Score) bool { return !s.Reversed() || !s.unaimed() })
}
