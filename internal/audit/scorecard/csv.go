package scorecard

import (
	"cmp"
	"fmt"
	"slices"

	"tenure/internal/render"
)

// CSV writes scorecard.csv.
func CSV(scores []Score) []byte {
	records := [][]string{{
		"study", "exhibit", "row", "column", "published", "reproduced", "verdict", "basis",
		"reason", "baseline", "published_change", "reproduced_change", "change_verdict", "note",
		"repeat_of", "cause", "evidence", "effect_ratio", "effect_verdict", "sensitive_to", "cause_if_mirrored",
	}}
	for _, s := range scores {
		reproduced, change, effect := "", make([]string, 4), make([]string, 2)
		if s.Verdict != NotComputed {
			reproduced = render.Exact(s.Reproduced)
		}
		if c := s.Change; c != nil {
			change = []string{c.Baseline, render.Exact(c.Published), render.Exact(c.Reproduced), string(c.Verdict)}
		}
		if s.Effect != nil {
			effect = s.Effect.fields()
		}
		records = append(records, slices.Concat(
			[]string{s.Study, s.Exhibit, s.Row, s.Column, s.Printed, reproduced, string(s.Verdict), string(s.Basis), s.Explanation()},
			change,
			[]string{s.Note, s.RepeatOf, s.Cause.Kind, s.Cause.Stage},
			effect,
			[]string{s.Sensitivity.Stage, s.CauseIfMirrored},
		))
	}
	return render.CSV(records)
}

func (e Effect) fields() []string {
	ratio := ""
	if e.Published != 0 {
		ratio = render.Exact(e.Ratio())
	}
	return []string{ratio, string(e.Outcome())}
}

var yesNo = map[bool]string{true: "yes", false: "no"}

// ClaimsCSV writes claims.csv.
func ClaimsCSV(findings []Finding) []byte {
	records := [][]string{{
		"study", "claim", "exhibit", "row", "column", "baseline", "unit", "published", "reproduced",
		"sign_holds", "size_holds", "basis", "low", "high", "cause", "evidence", "reason",
		"effect_ratio", "effect_verdict", "sensitive_to", "sign_flips",
	}}
	for _, f := range findings {
		judged, spread, effect, flips := make([]string, 5), make([]string, 2), make([]string, 2), ""
		if f.Computed {
			published := fmt.Sprintf("%.*f", f.Decimals, f.Published)
			judged = []string{published, render.Exact(f.Reproduced), yesNo[f.Outcome() != NotReproduced], yesNo[f.Size], string(f.Basis)}
			effect = f.fields()
		}
		if f.Varied {
			spread, flips = []string{render.Exact(f.Low), render.Exact(f.High)}, yesNo[f.SignFlips()]
		}
		records = append(records, slices.Concat(
			[]string{f.Study, f.Text, f.Exhibit, f.Row, f.Column, f.Against, f.Unit},
			judged, spread,
			[]string{f.Cause.Kind, f.Cause.Stage, f.Explanation()},
			effect,
			[]string{f.Sensitivity.Stage, flips},
		))
	}
	return render.CSV(records)
}

// FeaturesCSV writes features.csv.
func FeaturesCSV(verdicts []FigureVerdict) []byte {
	records := [][]string{{"study", "exhibit", "feature", "reproduced", "evidence"}}
	for _, v := range verdicts {
		reproduced := ""
		if v.Computed {
			reproduced = yesNo[v.Reproduced]
		}
		records = append(records, []string{v.Study, v.Exhibit, v.Text, reproduced, v.Evidence})
	}
	return render.CSV(records)
}

// ExperimentsCSV writes experiments.csv.
func ExperimentsCSV(trials []TrialVerdict) []byte {
	records := [][]string{{"study", "experiment", "title", "kind", "exhibit", "gap_cut", "is_cause", "stage"}}
	for _, t := range trials {
		title := cmp.Or(t.Title, t.Name)
		records = append(records, []string{t.Study, t.Name, title, t.Cause, t.Exhibit, render.Exact(t.GapCut), yesNo[t.IsCause()], t.Stage})
	}
	return render.CSV(records)
}
