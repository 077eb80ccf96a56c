package scorecard

import (
	"math"
	"slices"

	"tenure/internal/study"
)

// EffectTolerance is the share of a paper's effect by which ours may miss it. Five per cent is
// too loose for a level, which a reform seldom moves by as much, and too tight for an effect.
const EffectTolerance = 0.25

// leastEffect is in units of the last printed digit. A smaller effect is mostly the paper's rounding.
const leastEffect = 3

// An Effect is what a reform does to a number, in the paper and here.
type Effect struct {
	Published, Reproduced float64
	LastDigit             float64 // one unit of the last printed digit
}

// An Outcome says how far an effect is reproduced.
type Outcome string

// The outcomes.
const (
	Close         Outcome = "within_quarter"
	SameSign      Outcome = "same_sign"
	NotReproduced Outcome = "not_reproduced"
)

// Outcome always allows one unit of the last digit, since the paper rounds.
func (e Effect) Outcome() Outcome {
	allowed := max(EffectTolerance*math.Abs(e.Published), e.LastDigit) * rounding
	switch {
	case e.Published != 0 && e.Published*e.Reproduced <= 0:
		return NotReproduced
	case math.Abs(e.Reproduced-e.Published) <= allowed:
		return Close
	case e.Published == 0:
		return NotReproduced
	}
	return SameSign
}

// Ratio is our effect over the paper's.
func (e Effect) Ratio() float64 { return e.Reproduced / e.Published }

// effect is the number's change from the baseline, or the number itself if it is among the changes.
// It is nil for a level, and for an effect that is too small for the printed digits to measure.
func (s Score) effect(changes []study.Cells) *Effect {
	e := &Effect{Published: s.Value(), Reproduced: s.Reproduced, LastDigit: unit(s.Decimals())}
	isChange := slices.ContainsFunc(changes, func(c study.Cells) bool { return c.Include(s.Exhibit, s.Row, s.Column) })
	switch {
	case s.Change != nil:
		e.Published, e.Reproduced = s.Change.Published, s.Change.Reproduced
	case s.Verdict == NotComputed || !isChange:
		return nil
	}
	if math.Abs(e.Published)*rounding < leastEffect*e.LastDigit {
		return nil
	}
	return e
}

// HidesAMiss reports whether the level matches although the reform's effect on it is not reproduced.
func (s Score) HidesAMiss() bool {
	return s.Verdict == Match && s.Effect != nil && s.Effect.Outcome() != Close
}

// An EffectCount sums some effects up. Those that are Close have the same sign too.
type EffectCount struct {
	Of, SameSign, Close int
	MedianError         float64 // as a share of the paper's effect
}

// CountEffects sums effects up.
func CountEffects(effects []Effect) EffectCount {
	count := EffectCount{Of: len(effects)}
	var errors []float64
	for _, e := range effects {
		if e.Outcome() != NotReproduced {
			count.SameSign++
		}
		if e.Outcome() == Close {
			count.Close++
		}
		if e.Published != 0 {
			errors = append(errors, math.Abs(e.Ratio()-1))
		}
	}
	slices.Sort(errors)
	if n := len(errors); n > 0 {
		count.MedianError = (errors[(n-1)/2] + errors[n/2]) / 2
	}
	return count
}
