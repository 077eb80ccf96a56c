package scorecard

import (
	"cmp"
	"math"
	"slices"

	"tenure/internal/render"
)

// A Count is how many of some computed numbers match, and how many others have a cause shown.
type Count struct{ Match, Explained, Of int }

func (c *Count) add(v Verdict, cause Cause) {
	c.Of++
	if v == Match {
		c.Match++
	} else if cause.Kind != "" {
		c.Explained++
	}
}

// Unexplained is how many differ for no cause that has been shown.
func (c Count) Unexplained() int { return c.Of - c.Match - c.Explained }

// A Tally sums scores up. Copied and repeated numbers are counted apart, and never as matches.
type Tally struct {
	Published                     int
	Predicted, Fitted, Synthetic  Count
	Copied, Repeated, NotComputed int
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
		case s.RepeatOf != "":
			t.Repeated++
		case s.Basis == render.Input:
			t.Copied++
		case s.Basis == render.Fitted:
			t.Fitted.add(s.Verdict, s.Cause)
		case s.Basis == render.Synthetic:
			t.Synthetic.add(s.Verdict, s.Cause)
		default:
			t.Predicted.add(s.Verdict, s.Cause)
		}
		if s.Change != nil && s.counts() {
			t.Effects.add(s.Change.Verdict, Cause{})
		}
	}
	return t
}

// counts reports whether a match would be evidence: the number was not aimed at, and is no repeat.
func (s Score) counts() bool {
	return s.RepeatOf == "" && (s.Basis == render.Predicted || s.Basis == render.Synthetic)
}

// Misses lists the numbers that were not aimed at and differ, the widest gap first.
func Misses(scores []Score) []Score {
	misses := slices.DeleteFunc(slices.Clone(scores), func(s Score) bool { return s.Verdict != Differs || !s.counts() })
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
	return slices.DeleteFunc(slices.Clone(scores), func(s Score) bool { return !s.Reversed() || !s.counts() })
}
