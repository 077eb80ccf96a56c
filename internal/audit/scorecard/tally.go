package scorecard

import (
	"cmp"
	"math"
	"slices"

	"tenure/internal/render"
	"tenure/internal/study"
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
	Effects, SyntheticEffects     EffectCount
	// ByExperiment counts the numbers, predicted or synthetic, whose cause is an experiment,
	// and ByChance those that have one when every gap is mirrored.
	ByExperiment, ByChance int
	// Sensitive counts those that an experiment reaches without being their cause.
	Sensitive int
	// WrongSign counts the [Reversals].
	WrongSign int
}

// Sum tallies scores.
func Sum(scores []Score) Tally {
	t := Tally{Published: len(scores), WrongSign: len(Reversals(scores))}
	effects := map[render.Basis][]Effect{}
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
		if !s.counts() {
			continue
		}
		if s.Effect != nil {
			effects[s.Basis] = append(effects[s.Basis], *s.Effect)
		}
		if isExperiment(s.Cause.Kind) {
			t.ByExperiment++
		}
		if isExperiment(s.CauseIfMirrored) {
			t.ByChance++
		}
		if s.Sensitivity.Kind != "" {
			t.Sensitive++
		}
	}
	t.Effects, t.SyntheticEffects = CountEffects(effects[render.Predicted]), CountEffects(effects[render.Synthetic])
	return t
}

// isExperiment is false for a contradiction, which does not depend on our numbers, and so owes nothing to chance.
func isExperiment(cause string) bool { return cause != "" && cause != study.ByInconsistency }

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
