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
}

// Assess judges a study's numbers and claims, and looks in the evidence for the
// cause of each difference. The warnings tell what it could not use.
func Assess(name string, published []Published, tables map[string]*render.Table, claims []study.Claim, evidence Evidence) (card Card, warnings []string) {
	card.Scores = Judge(name, published, tables)
	evidence, warnings = evidence.admit(card.Scores)
	for i, s := range card.Scores {
		if s.Verdict == Differs {
			card.Scores[i].Cause = evidence.explain(s.quantity())
		}
	}
	shareCauses(card.Scores)
	for _, claim := range claims {
		finding := judgeClaim(name, claim, card.Scores, tables[claim.Exhibit], evidence)
		if !finding.Computed && tables[claim.Exhibit] != nil && len(tables[claim.Exhibit].Cells) > 0 {
			warnings = append(warnings, fmt.Sprintf("the claim %q is not judged: the paper's file or %s lacks its number", claim.Text, claim.Exhibit))
		}
		card.Findings = append(card.Findings, finding)
	}
	return card, warnings
}

// shareCauses lets the evidence on a number serve wherever the paper prints it with the same digits.
func shareCauses(scores []Score) {
	result := func(s Score) [2]string {
		if s.RepeatOf != "" {
			return [2]string{s.RepeatOf, s.Printed}
		}
		return [2]string{s.cell().String(), s.Printed}
	}
	causes := map[[2]string]Cause{}
	for _, s := range scores {
		if causes[result(s)].Kind == "" {
			causes[result(s)] = s.Cause
		}
	}
	for i, s := range scores {
		if s.Verdict == Differs && s.Cause.Kind == "" {
			scores[i].Cause = causes[result(s)]
		}
	}
}

// CSV writes scorecard.csv.
func CSV(scores []Score) []byte {
	records := [][]string{{
		"study", "exhibit", "row", "column", "published", "reproduced", "verdict", "basis",
		"reason", "baseline", "published_change", "reproduced_change", "change_verdict", "note",
		"repeat_of", "cause", "evidence",
	}}
	for _, s := range scores {
		reproduced, change := "", make([]string, 4)
		if s.Verdict != NotComputed {
			reproduced = render.Exact(s.Reproduced)
		}
		if c := s.Change; c != nil {
			change = []string{c.Baseline, render.Exact(c.Published), render.Exact(c.Reproduced), string(c.Verdict)}
		}
		record := []string{s.Study, s.Exhibit, s.Row, s.Column, s.Printed, reproduced, string(s.Verdict), string(s.Basis), s.Explanation()}
		record = append(record, change...)
		records = append(records, append(record, s.Note, s.RepeatOf, s.Cause.Kind, s.Cause.Stage))
	}
	return render.CSV(records)
}

// ClaimsCSV writes claims.csv.
func ClaimsCSV(findings []Finding) []byte {
	records := [][]string{{
		"study", "claim", "exhibit", "row", "column", "baseline", "unit", "published", "reproduced",
		"sign_holds", "size_holds", "basis", "low", "high", "cause", "evidence", "reason",
	}}
	yesNo := map[bool]string{true: "yes", false: "no"}
	for _, f := range findings {
		judged, spread := make([]string, 5), make([]string, 2)
		if f.Computed {
			judged = []string{fmt.Sprintf("%.*f", f.Decimals, f.Published), render.Exact(f.Reproduced), yesNo[f.Sign], yesNo[f.Size], string(f.Basis)}
		}
		if f.Varied {
			spread = []string{render.Exact(f.Low), render.Exact(f.High)}
		}
		record := []string{f.Study, f.Text, f.Exhibit, f.Row, f.Column, f.Against, f.Unit}
		record = append(append(record, judged...), spread...)
		records = append(records, append(record, f.Cause.Kind, f.Cause.Stage, f.Explanation()))
	}
	return render.CSV(records)
}
