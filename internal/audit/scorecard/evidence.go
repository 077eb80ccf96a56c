package scorecard

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/render"
	"tenure/internal/study"
)

// Evidence is what a study's experiments and checks found.
type Evidence struct {
	Trials         []Trial
	Contradictions []Contradiction
	// ErrorBars is the table of the study's headlines under all its variants, if it has one.
	ErrorBars *render.Table
}

// A Trial is an experiment with the table that it made.
type Trial struct {
	study.Experiment
	Table *render.Table
}

// A Contradiction is a check's finding, with the stage that made it.
type Contradiction struct {
	study.Contradiction
	Stage string
}

// targetSlack is how far a variant's mean gap to the fitted numbers may exceed
// the study's own. One that ignored the targets could reach any number.
const targetSlack = Tolerance / 2

// admit drops the variants of unprinted inputs that may not explain a difference, and says why.
func (e Evidence) admit(scores []Score) (admitted Evidence, objections []string) {
	var variants, refused []string
	for _, trial := range e.Trials {
		if trial.Cause == study.ByUnprinted && !slices.Contains(variants, trial.Name) {
			variants = append(variants, trial.Name)
		}
	}
	for _, name := range variants {
		if objection := e.missesTargets(name, scores); objection != "" {
			refused = append(refused, name)
			objections = append(objections, fmt.Sprintf("variant %s is not used to explain differences from the paper: %s", name, objection))
		}
	}
	e.Trials = slices.DeleteFunc(slices.Clone(e.Trials), func(t Trial) bool {
		return t.Cause == study.ForRange || t.Cause == study.ByUnprinted && slices.Contains(refused, t.Name)
	})
	return e, objections
}

// missesTargets is "" for a variant that keeps the paper's fitted levels about as well as the study does.
func (e Evidence) missesTargets(variant string, scores []Score) string {
	var own, varied, compared float64
	targets := 0
	for _, s := range scores {
		if s.Basis != render.Fitted || s.Verdict == NotComputed || s.Change != nil {
			continue
		}
		targets++
		for _, trial := range e.Trials {
			if trial.Cause != study.ByUnprinted || trial.Name != variant || trial.Exhibit != s.Exhibit {
				continue
			}
			// A reform's effect may be marked fitted, but it is no baseline target.
			_, column := trial.Table.Headings(s.Row, s.Column)
			if value, ok := trial.Table.Number(s.Row, s.Column); ok && column.Baseline == "" {
				own += math.Abs(s.Gap())
				varied += math.Abs(s.gapTo(value))
				compared++
			}
		}
	}
	switch {
	case targets > 0 && compared == 0:
		return "no table with the paper's targets is made under it, so add one to robustness.explains"
	case compared > 0 && (varied-own)/compared > targetSlack:
		return fmt.Sprintf("it misses the paper's targets by %.1f%% on average, where the study misses them by %.1f%%", 100*varied/compared, 100*own/compared)
	}
	return ""
}
