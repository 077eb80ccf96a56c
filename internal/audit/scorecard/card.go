package scorecard

import (
	"fmt"

	"tenure/internal/render"
	"tenure/internal/study"
)

// CardName is the artifact that holds a study's Card, in the stage named by Stage.
const CardName = "card.json"

// Stage names the stage that judges a study.
func Stage(study string) string { return study + "/scorecard" }

// A Card is the whole judgement of one study.
type Card struct {
	Findings []Finding
	Scores   []Score
	Features []FigureVerdict
	Trials   []TrialVerdict
}

// A Paper is what a study is set beside.
type Paper struct {
	Numbers  []Published
	Changes  []study.Cells
	Claims   []study.Claim
	Features []study.Feature
}

// Results are a study's exhibits, by ID.
type Results struct {
	Tables  map[string]*render.Table
	Figures map[string]*render.Figure
}

// Assess judges a study's numbers, claims and figures, and looks in the evidence for the
// cause of each difference. The warnings tell what it could not use.
func Assess(name string, paper Paper, ours Results, evidence Evidence) (card Card, warnings []string) {
	card.Scores = Judge(name, paper.Numbers, ours.Tables)
	admitted, warnings := evidence.admit(card.Scores)
	inquiry := admitted.inquire(card.Scores, asPrinted)
	found, byChance := inquiry.explainAll(), admitted.inquire(card.Scores, mirrored).explainAll()
	for i := range card.Scores {
		s := &card.Scores[i]
		s.Effect, s.Diagnosis, s.CauseIfMirrored = s.effect(paper.Changes), found[i], byChance[i].Cause.Kind
	}
	for _, trial := range inquiry.trials {
		card.Trials = append(card.Trials, TrialVerdict{name, trial.Experiment, trial.gapCut})
	}
	for _, claim := range paper.Claims {
		table := ours.Tables[claim.Exhibit]
		finding := judgeClaim(name, claim, table, inquiry, evidence)
		if !finding.Computed && table != nil && len(table.Cells) > 0 {
			warnings = append(warnings, fmt.Sprintf("the claim %q is not judged: the paper's file or %s lacks its number", claim.Text, claim.Exhibit))
		}
		card.Findings = append(card.Findings, finding)
	}
	for _, feature := range paper.Features {
		card.Features = append(card.Features, judgeFeature(name, feature, ours.Figures[feature.Points.Exhibit]))
	}
	return card, warnings
}

// Add appends another study's card.
func (c *Card) Add(other Card) {
	c.Findings = append(c.Findings, other.Findings...)
	c.Scores = append(c.Scores, other.Scores...)
	c.Features = append(c.Features, other.Features...)
	c.Trials = append(c.Trials, other.Trials...)
}
