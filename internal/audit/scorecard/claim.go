package scorecard

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/study"
)

// A Finding sets one of a paper's claims beside what is computed here.
type Finding struct {
	Study string
	study.Claim
	Computed bool
	Effect   // in the claim's unit
	Decimals int
	Size     bool // whether it matches by the rule for a level
	Basis    render.Basis
	Diagnosis
	// Low and High are the effect's range over all the study's variants, if Varied.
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

// Verdict says in a few words how far the claim is reproduced.
func (f Finding) Verdict() string {
	if !f.Computed {
		return "not computed"
	}
	return map[Outcome]string{Close: "reproduced", SameSign: "same sign, other size", NotReproduced: "not reproduced here"}[f.Outcome()]
}

// SignFlips reports whether the effect's sign differs between the study's variants, by the rule of its error bars.
func (f Finding) SignFlips() bool { return f.Varied && f.Low <= 0 && f.High >= 0 && f.Low != f.High }

// CountFindings sums up the findings that were computed.
func CountFindings(findings []Finding) EffectCount {
	var effects []Effect
	for _, f := range findings {
		if f.Computed {
			effects = append(effects, f.Effect)
		}
	}
	return CountEffects(effects)
}

// judgeClaim takes its range from all the evidence, and its cause from what the inquiry admits.
func judgeClaim(name string, claim study.Claim, t *render.Table, in inquiry, all Evidence) Finding {
	f := Finding{Study: name, Claim: claim}
	q, ok := claimed(claim, in.scores, t)
	if !ok {
		return f
	}
	f.Computed, f.Effect = true, Effect{q.published, q.ours, q.lastDigit}
	f.Decimals = max(int(math.Ceil(-math.Log10(q.lastDigit)-1e-9)), 0)
	f.Basis = t.BasisOf(claim.Row, claim.Column)
	q.show = f.Show
	f.Size = q.matches(q.ours)
	if !f.Size {
		f.Diagnosis = in.explain(q)
	}
	if values := all.underVariants(claim, q); len(values) > 0 {
		f.Varied, f.Low, f.High = true, min(slices.Min(values), q.ours), max(slices.Max(values), q.ours)
	}
	return f
}

// underVariants lists the ends of the claim's error bar, or else its effect in each variant's table.
func (e Evidence) underVariants(claim study.Claim, q quantity) (values []float64) {
	if e.ErrorBars != nil {
		own, _ := e.ErrorBars.Number(claim.Headline, "main")
		low, _ := e.ErrorBars.Number(claim.Headline, "low")
		high, _ := e.ErrorBars.Number(claim.Headline, "high")
		// The headline may be the claim's opposite, as owners are of renters. One in another measure is of no use.
		for _, factor := range []float64{cmp.Or(claim.Times, 1), -cmp.Or(claim.Times, 1)} {
			if own != 0 && math.Abs(factor*own-q.ours) <= 1e-6*math.Abs(q.ours) {
				return []float64{factor * low, factor * high}
			}
		}
	}
	for _, trial := range e.Trials {
		if value, ok := q.under(trial); ok && (trial.Cause == study.ByUnprinted || trial.Cause == study.ForRange) {
			values = append(values, value)
		}
	}
	return values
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
	q.aim = q.published
	q.lastDigit = math.Abs(effect(printedBaseline+unit(decimals), printedBaseline))
	q.matches = func(v float64) bool {
		return agrees(q.published, v, q.lastDigit) && (q.published == 0 || v*q.published > 0)
	}
	q.ours, ok = q.of(t)
	return q, ok && isFinite(q.published)
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// Explanation says in words why the effect is not the paper's, to within 5%.
func (f Finding) Explanation() string {
	if !f.Computed || f.Size {
		return ""
	}
	return cmp.Or(f.Cause.Finding, strings.TrimSpace("The gap is unexplained. "+f.Sensitivity.Finding))
}
