package scorecard

import (
	"cmp"
	"math"
	"slices"

	"tenure/internal/render"
)

// ratioLimit keeps one wild ratio from squeezing the others together.
const ratioLimit = 3

// Chart draws each finding as a ratio to the paper's, in a panel for each study under its title.
func Chart(findings []Finding, titles map[string]string) *render.Figure {
	f := render.NewFigure("The papers' main findings, as computed here")
	f.Columns = 1
	findings = slices.DeleteFunc(slices.Clone(findings), func(finding Finding) bool { return !finding.Computed || finding.Published == 0 })
	if len(findings) == 0 {
		f.Reason = "No finding was computed."
		return f
	}
	isSynthetic := func(finding Finding) bool { return finding.Basis == render.Synthetic }
	isReal := func(finding Finding) bool { return !isSynthetic(finding) }
	findings = append(slices.DeleteFunc(slices.Clone(findings), isSynthetic), slices.DeleteFunc(findings, isReal)...)
	for len(findings) > 0 {
		name := findings[0].Study
		title := cmp.Or(titles[name], name)
		if isSynthetic(findings[0]) {
			title += " (synthetic data)"
		}
		others := func(finding Finding) bool { return finding.Study != name }
		drawRatios(f.Panel(title, "", "").ShareScale("ratio"), slices.DeleteFunc(slices.Clone(findings), others))
		findings = slices.DeleteFunc(findings, func(finding Finding) bool { return !others(finding) })
	}
	f.Panels[len(f.Panels)-1].YLabel = "Effect here ÷ effect in the paper"
	f.Note("At 1 the effect is the paper's, between the dashed lines it is within a quarter, and below 0 it has the other sign. " +
		"Whiskers are the range over the study's variants, cut off at ±3, and not a confidence interval. † The sign is not the same in every variant.")
	return f
}

func drawRatios(panel *render.Panel, findings []Finding) {
	var names []string
	for _, finding := range findings {
		name := finding.Text
		if finding.Basis == render.Fitted {
			name += " (fitted)"
		}
		if finding.SignFlips() {
			name += " †"
		}
		names = append(names, name)
	}
	panel.Over(names...).Sideways().Span(0, 1.5).MarkY(1-EffectTolerance, "").MarkY(1+EffectTolerance, "")
	for _, kind := range []struct {
		basis render.Basis
		label string
	}{{render.Predicted, "Predicted"}, {render.Fitted, "Fitted to this result"}, {render.Synthetic, "On synthetic data"}} {
		ratios := slices.Repeat([]float64{math.NaN()}, len(findings))
		low, high := slices.Clone(ratios), slices.Clone(ratios)
		drawn := false
		for i, finding := range findings {
			if finding.Basis != kind.basis {
				continue
			}
			drawn, ratios[i] = true, finding.Ratio()
			if finding.Varied {
				a, b := finding.Low/finding.Published, finding.High/finding.Published
				low[i], high[i] = min(max(min(a, b), -ratioLimit), ratios[i]), max(min(max(a, b), ratioLimit), ratios[i])
			}
		}
		if drawn {
			panel.Points(string(kind.basis), kind.label, nil, ratios).Between(low, high)
		}
	}
}
