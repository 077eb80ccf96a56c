package reform

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/render"
	"tenure/internal/steps/steady"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

const calibratedInput = "calibrated"

// CalibratedInput is the study's baseline on a scenario's grid, which Doubts needs.
func CalibratedInput(s *study.Study, c study.Case) pipeline.Inputs {
	return pipeline.Inputs{calibratedInput: pipeline.From(s.Solvers.SteadyOn(study.Baseline, c.Grid), artifact.SummaryName)}
}

// A Shown is one scenario's effects in a table.
type Shown struct {
	Effects
	// Name tells it from the table's others.
	Name string
	Rows []study.Row
}

// Doubts lists a scenario's caveats, the gravest first: the model's limits, the solvers' own, and those that its results raise.
func (about Subject) Doubts(task *pipeline.Task, e Effects, more ...economy.Caveat) (economy.Caveats, error) {
	calibrated, err := artifact.ReadSummary(task, calibratedInput)
	own := slices.DeleteFunc(slices.Clone(e.Caveats), func(c economy.Caveat) bool { // which more may have in other words
		return slices.ContainsFunc(more, func(other economy.Caveat) bool {
			return c == other || c.Name != "" && c.About == other.About && c.Name == other.Name
		})
	})
	return ranked(about.Limits, Shown{Effects: e, Rows: about.Layout.Rows}.raised(calibrated), own, more), err
}

func ranked(lists ...economy.Caveats) economy.Caveats {
	all := slices.Concat(lists...)
	slices.SortStableFunc(all, func(a, b economy.Caveat) int { return cmp.Compare(b.Severity, a.Severity) })
	return all
}

// ReportDoubts warns of the model's limits, of results that are withheld or far from the calibration, and of
// headline effects that are smaller than their errors. It notes them under the table, with the solvers' caveats.
func ReportDoubts(task *pipeline.Task, t *render.Table, limits economy.Caveats, scenarios ...Shown) error {
	calibrated, err := artifact.ReadSummary(task, calibratedInput)
	if err != nil {
		return err
	}
	// each lists the scenarios' doubts. One that all share is given once, and the others with their scenario's name.
	each := func(of func(Shown) economy.Caveats) (all economy.Caveats) {
		for _, s := range scenarios {
			for _, caveat := range of(s) {
				if slices.ContainsFunc(scenarios, func(other Shown) bool { return !slices.Contains(of(other), caveat) }) {
					caveat.Finding = s.Name + ": " + caveat.Finding
				}
				if !slices.Contains(all, caveat) {
					all = append(all, caveat)
				}
			}
		}
		return all
	}
	raised := each(func(s Shown) economy.Caveats { return s.raised(calibrated) })
	// A limit of every scenario is no news to the terminal.
	particular := slices.DeleteFunc(slices.Clone(limits), func(c economy.Caveat) bool { return c.About == economy.AboutCalibration })
	for _, doubt := range slices.Concat(particular, raised, each(Shown.unresolved)) {
		task.Warn("%s", doubt)
	}
	t.Notes = withDoubts(t.Notes, ranked(limits, raised, each(func(s Shown) economy.Caveats { return s.Caveats })))
	return nil
}

// raised are the doubts that a scenario's results raise.
func (s Shown) raised(calibrated artifact.Summary) (caveats economy.Caveats) {
	if s.Withheld != "" {
		caveats.Add(economy.AboutCalibration, economy.Grave, s.Withheld, "try a smaller change")
	}
	for _, row := range s.Rows {
		if is, was := s.Of(row).Reform, calibrated.Get(row.Key); row.Far > 0 && math.Abs(is/was-1) > row.Far {
			d := s.Display(row)
			finding := fmt.Sprintf("this is far from the economy that the model was fitted to (%s: %s, against %s), "+
				"so trust the direction more than the size",
				d.Label(), d.Level(is), d.Level(was))
			caveats = append(caveats, economy.Caveat{About: economy.AboutCalibration, Name: row.Key, Finding: finding})
		}
	}
	return caveats
}

func (s Shown) unresolved() (caveats economy.Caveats) {
	balanced := !math.IsNaN(s.after.numbers.Get(steady.LeverValue)) // a lever holds revenue still on purpose
	var names []string
	for _, row := range s.Rows {
		if row.Headline && s.Of(row).Unresolved() && !(balanced && row.Concept == study.Revenue) {
			names = append(names, row.Name())
		}
	}
	if names != nil {
		finding := "these effects are smaller than their numerical error, so their signs are in doubt: " + strings.Join(names, "; ")
		caveats.Add(economy.AboutNumerics, economy.Material, finding, "")
	}
	return caveats
}

// withDoubts puts the grave caveats before an exhibit's notes, and the others after them. It drops empty notes.
func withDoubts(notes []string, caveats economy.Caveats) []string {
	var first []string
	for _, caveat := range caveats {
		switch note := Sentence(caveat.Finding); {
		case slices.Contains(first, note) || slices.Contains(notes, note):
		case caveat.Severity == economy.Grave:
			first = append(first, note)
		default:
			notes = append(notes, note)
		}
	}
	return slices.DeleteFunc(append(first, notes...), func(note string) bool { return note == "" })
}

// onFigure are the caveats for which a figure has room: the grave ones, and at least two.
func onFigure(doubts economy.Caveats) economy.Caveats {
	n := min(2, len(doubts))
	for n < len(doubts) && doubts[n].Severity == economy.Grave {
		n++
	}
	return doubts[:n]
}

// NoteDoubts prints warnings under a table.
func NoteDoubts(t *render.Table, doubts ...[]string) {
	for _, doubt := range slices.Concat(doubts...) {
		t.Note(Sentence(doubt))
	}
}
