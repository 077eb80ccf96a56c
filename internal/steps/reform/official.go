package reform

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// farOff is the gap to an official figure, as a share of it, from which tables warn of an amount.
const farOff = 0.5

const recalled = "Model-recalled, and not checked"

type checkSubject struct {
	Law    string
	Layout Layout
}

func addBaselineCheck(s *study.Study) {
	if len(s.Model.Official) == 0 {
		return
	}
	c, _ := s.Case(s.Start())
	about := checkSubject{s.LawOf(c.Name), Layout{Official: s.Model.Official}}
	baselineCheck.Add(s, "baseline-check", about, pipeline.Inputs{afterInput: solvedInput(s, c.Name, c.Grid)})
}

var baselineCheck = exhibit.NewTable("reform.baseline-check", checkBaseline)

func checkBaseline(_ context.Context, task *pipeline.Task, about checkSubject) (*render.Table, error) {
	var rows []study.Row
	for _, o := range about.Layout.Official {
		rows = append(rows, o.Row)
	}
	e, err := ReadEffects(task, "", rows...)
	if err != nil {
		return nil, err
	}
	t := render.NewTable("The baseline beside official figures")
	t.Column("model", "Model")
	t.Column("official", "Official").As(render.Input)
	t.Column("ratio", "Ratio").Digits(2)
	t.Column("source", "Source")
	for _, o := range about.Layout.Official {
		d := e.Display(o.Row)
		model := e.Of(o.Row).Reform * d.Factor
		d.Amount = d.Amount || o.Row.Unit.IsAmount() // so that it is rounded
		t.Row(o.Row.Key, d.Label())
		cell := t.Set(o.Row.Key, "model", model).ShowAs(d.Level(model / d.Factor))
		if o.Fitted {
			cell.As(render.Fitted).Flagged("*", "The model was fitted to this figure, or to one like it.")
		}
		t.Set(o.Row.Key, "official", o.Value).ShowAs(d.Level(o.Value / d.Factor))
		if ratio := t.Set(o.Row.Key, "ratio", model/o.Value); isFarOff(model, o) {
			ratio.Flagged("‡", "Off by half or more. Reforms' tables that show this amount say so.")
		}
		t.SetText(o.Row.Key, "source", cmp.Or(o.Source, recalled))
	}
	t.Note("The model is under “" + about.Law + "”. " + MoneyNote(e.Units) +
		" Official figures are as their sources give them, for the years named.")
	return t, nil
}

func isFarOff(model float64, o study.Official) bool { return math.Abs(model/o.Value-1) >= farOff }

// OffAmounts are the caveats on those of the baseline's amounts that are far from their official figures.
// They are those that the rows show, directly or as quotes, or with no rows the lines of the accounts; and any tax that the reform moves.
func (about Subject) OffAmounts(e Effects, rows []study.Row) (caveats economy.Caveats) {
	for _, o := range about.Layout.Official {
		shown := slices.ContainsFunc(rows, func(row study.Row) bool {
			return row.Key == o.Row.Key || row.Quote != nil && row.Quote.Key == o.Row.Key
		})
		d, effect := e.Display(o.Row), e.Of(o.Row)
		level := effect.Baseline
		moved := o.Row.National && o.Row.Unit == param.MoneyPerPeriod && math.Abs(effect.Size) > 0.1*math.Abs(level)
		shown = shown || moved || rows == nil && o.Row.Accounts != nil
		if !shown || !isFarOff(level*d.Factor, o) {
			continue
		}
		official := "an official " + d.Level(o.Value/d.Factor)
		if o.Source == "" {
			official = "about " + d.Level(o.Value/d.Factor) + " in fact (a model-recalled figure)"
		}
		finding := fmt.Sprintf("the baseline's “%s” is %s, against %s, so trust its changes in per cent more than in money",
			d.Label(), d.Level(level), official)
		caveats = append(caveats, economy.Caveat{About: economy.AboutCalibration, Name: o.Row.Key, Finding: finding})
	}
	return caveats
}
