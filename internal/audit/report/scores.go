package report

import (
	"fmt"
	"html/template"
	"slices"

	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
)

// A findingsView sums up the papers' main findings and the features of their figures.
type findingsView struct {
	scorecard.EffectCount
	Fitted, Synthetic int // among those that are close
	Features          featureCount
	Chart             template.HTML
}

func viewFindings(card scorecard.Card, papers []*studyView) (findingsView, error) {
	v := findingsView{EffectCount: scorecard.CountFindings(card.Findings), Features: countFeatures(card.Features)}
	if v.Of == 0 {
		return v, nil
	}
	closeOn := func(basis render.Basis) int {
		others := func(f scorecard.Finding) bool { return f.Basis != basis }
		return scorecard.CountFindings(slices.DeleteFunc(slices.Clone(card.Findings), others)).Close
	}
	v.Fitted, v.Synthetic = closeOn(render.Fitted), closeOn(render.Synthetic)
	titles := map[string]string{}
	for _, paper := range papers {
		titles[paper.Name] = paper.Title
	}
	chart := scorecard.Chart(card.Findings, titles)
	for _, panel := range chart.Panels { // on a screen they need not stand in one column
		panel.YLabel = chart.Panels[len(chart.Panels)-1].YLabel
	}
	html, err := chart.HTML()
	v.Chart = template.HTML(html) // package render has escaped all text in it
	return v, err
}

type featureCount struct{ Of, Reproduced int }

func countFeatures(verdicts []scorecard.FigureVerdict) (n featureCount) {
	for _, v := range verdicts {
		if v.Computed {
			n.Of++
		}
		if v.Reproduced {
			n.Reproduced++
		}
	}
	return n
}

func percent(share float64) string { return render.Typeset(render.Digits(0).Show(100*share)) + "%" }

// ratio is "" for an effect that the paper prints as zero.
func ratio(e scorecard.Effect) string {
	if e.Published == 0 {
		return ""
	}
	return "×" + render.Typeset(render.Digits(2).Show(e.Ratio()))
}

// annotate puts each published number under ours, and marks the cells of the main findings.
func annotate(grid *render.Grid, scores []scorecard.Score, findings []scorecard.Finding, tally scorecard.Tally) {
	for _, s := range scores {
		saidAbove := tally.Copied == tally.Published && s.Verdict == scorecard.Match
		cell := grid.Cell(s.Row, s.Column)
		if cell == nil || saidAbove {
			continue
		}
		cell.Aside = aside(s, tally.Predicted.Of > 0)
		for _, f := range findings {
			if f.Exhibit == s.Exhibit && f.Row == s.Row && f.Column == s.Column {
				cell.Aside.Class += " " + findingClass(f)
				cell.Aside.Tooltip += " A main finding: " + f.Text + "."
			}
		}
	}
}

// findingClass lets a link to the finding's table pick out its cell.
func findingClass(f scorecard.Finding) string { return "finding at-" + anchor(f.Row+"/"+f.Column) }

func aside(s scorecard.Score, somePredicted bool) render.Aside {
	printed := render.Typeset(s.Printed)
	a := render.Aside{Text: "✓ " + printed, Class: "hit", Tooltip: fmt.Sprintf("Published %s; basis: %s.", printed, s.Basis)}
	switch {
	case s.Verdict == scorecard.NotComputed:
		return render.Aside{Text: printed, Class: "copy", Tooltip: "Published. Not computed: " + s.Reason}
	case s.Verdict == scorecard.Differs:
		a.Text, a.Class = "✗ "+printed, "miss"
		if s.Cause.Kind != "" {
			a.Text, a.Class = "△ "+printed, "known"
		}
	case s.Basis == render.Input:
		a.Text, a.Class = "copied", "copy"
	case s.Basis == render.Fitted:
		a.Class = "fit"
	}
	switch {
	case s.Effect == nil || s.Basis == render.Input:
	case s.HidesAMiss():
		a.Text, a.Class = "◐ "+printed+" "+ratio(*s.Effect), "miss"
	case s.Verdict == scorecard.Differs && s.Effect.Outcome() == scorecard.Close:
		a.Text, a.Class = "≈ "+printed+" "+ratio(*s.Effect), "hit"
	}
	if s.Basis == render.Fitted {
		a.Text = "fit " + a.Text
	} else if s.Basis == render.Synthetic && somePredicted {
		a.Text = "syn " + a.Text
	}
	if s.Change != nil {
		a.Tooltip += " Effect: " + render.Typeset(s.Change.String()) + "."
	}
	if s.Reversed() {
		a.Text, a.Class = "⇅ "+a.Text, "reversed"
	}
	for _, remark := range []string{s.Explanation(), s.Note} {
		if remark != "" {
			a.Tooltip += " (" + remark + ")"
		}
	}
	return a
}
