package scorecard

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/study"
)

// A Finding says whether one of a paper's claims holds here.
type Finding struct {
	Study string
	study.Claim
	Computed              bool
	Published, Reproduced float64 // the effect, in the claim's unit
	Decimals              int
	Sign, Size            bool // whether each holds; size needs sign
	Basis                 render.Basis
	Cause                 Cause // why it does not hold, if that has been shown
	// Low and High are the effect's range over the variants of unprinted inputs, if Varied.
	Varied    bool
	Low, High float64
}

// Show gives an effect with its sign and unit.
func (f Finding) Show(effect float64) string {
	number := render.Digits(visibleDecimals(effect, f.Decimals)).Show(effect)
	if effect > 0 {
		number = "+" + number
	}
	if f.Unit == "" || strings.HasPrefix(f.Unit, "%") {
		return number + f.Unit
	}
	return number + " " + strings.TrimSpace(f.Unit)
}

// Outcome says in a few words how far the claim holds.
func (f Finding) Outcome() string {
	switch {
	case !f.Computed:
		return "not computed"
	case f.Size:
		return "holds in sign and size"
	case f.Sign:
		return "holds in sign only"
	}
	return "does not hold"
}

// judgeClaim holds the claim's effect to the rule for any number.
func judgeClaim(name string, claim study.Claim, scores []Score, t *render.Table, evidence Evidence) Finding {
	f := Finding{Study: name, Claim: claim}
	q, ok := claimed(claim, scores, t)
	if !ok {
		return f
	}
	f.Computed, f.Published, f.Reproduced = true, q.published, q.ours
	f.Decimals = max(int(math.Ceil(-math.Log10(q.lastDigit)-1e-9)), 0)
	f.Basis = t.BasisOf(claim.Row, claim.Column)
	q.show = f.Show
	f.Size = q.matches(q.ours)
	f.Sign = f.Size || q.published*q.ours > 0
	if !f.Size {
		f.Cause = evidence.explain(q)
	}
	if r, varied := evidence.rangeOf(q); varied {
		f.Varied, f.Low, f.High = true, r.low, r.high
	}
	return f
}

// claimed is the claim's effect, if the paper prints it and the table has it.
func claimed(claim study.Claim, scores []Score, t *render.Table) (q quantity, ok bool) {
	at := cell{claim.Exhibit, claim.Row, claim.Column}
	i := slices.IndexFunc(scores, func(s Score) bool { return s.cell() == at })
	if i < 0 || scores[i].Verdict == NotComputed {
		return q, false
	}
	times := cmp.Or(claim.Times, 1)
	effect := func(level, baseline float64) float64 {
		if claim.InPercent {
			return times * 100 * (level - baseline) / math.Abs(baseline)
		}
		return times * (level - baseline)
	}
	q.cells = []cell{at}
	q.of = func(t *render.Table) (float64, bool) {
		level, hasLevel := t.Number(claim.Row, claim.Column)
		baseline, hasBaseline := t.Number(claim.Row, claim.Against)
		value := effect(level, baseline)
		return value, hasLevel && (hasBaseline || claim.Against == "") && isFinite(value)
	}
	printedBaseline, decimals := 0.0, scores[i].Decimals()
	if claim.Against != "" {
		at.column = claim.Against
		ours, _ := t.Number(at.row, at.column)
		theirs, printed := publishedBaseline(at, ours, scores)
		if !printed {
			return q, false
		}
		q.cells = append(q.cells, at)
		printedBaseline, decimals = theirs.Value(), min(decimals, theirs.Decimals())
	}
	q.published = effect(scores[i].Value(), printedBaseline)
	q.lastDigit = math.Abs(effect(printedBaseline+unit(decimals), printedBaseline))
	q.matches = func(v float64) bool {
		return agrees(q.published, v, q.lastDigit) && (q.published == 0 || v*q.published > 0)
	}
	q.ours, ok = q.of(t)
	return q, ok && isFinite(q.published)
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// Explanation says in words why the claim does not hold in full.
func (f Finding) Explanation() string {
	if !f.Computed || f.Size {
		return ""
	}
	return cmp.Or(f.Cause.Finding, "The gap is unexplained.")
}
