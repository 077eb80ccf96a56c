package reform

import (
	"context"
	"slices"
	"strings"

	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

var winners = exhibit.NewBoth("reform.winners", winnersAndLosers)

func winnersAndLosers(_ context.Context, task *pipeline.Task, about Subject) (*render.Table, *render.Figure, error) {
	e, err := ReadEffects(task, "", about.Layout.Rows...)
	units := e.Units
	if err != nil {
		return nil, nil, err
	}
	var groups []artifact.Group
	for _, input := range []string{gainsInput, livingInput, pathInput} {
		if task.Has(input, artifact.WelfareName) {
			more, err := artifact.Read[artifact.Group](task, input, artifact.WelfareName)
			if err != nil {
				return nil, nil, err
			}
			groups = append(groups, more...)
		}
	}
	p, err := about.readPath(task, e)
	if err != nil {
		return nil, nil, err
	}

	t := render.NewTable(about.Title + ": winners and losers")
	if about.Timing != nil {
		t.Title += " during the transition"
	}
	money := strings.TrimSuffix("Mean gain, "+e.perHousehold().Unit, ", ")
	t.Column("mass", "Share of all").Digits(3)
	t.Column("mean_pct", "Mean gain, %").Digits(2)
	t.Column("mean_money", money).Digits(e.perHousehold().Digits)
	t.Column("share_gaining", "Share gaining").Digits(2)
	f := render.NewFigure(t.Title)
	if len(groups) == 0 {
		f.Reason = "Welfare cannot be compared between these two economies."
		t.Row("all", "All households").Skip(f.Reason)
	}
	for _, split := range bySplit(groups) {
		first := split[0]
		heading := about.Layout.InWords(first.Population)
		whole := len(split) == 1 && first.Mass > 1-1e-9 && !slices.ContainsFunc(t.Rows, func(r *render.Row) bool { return r.Group == heading })
		if !whole {
			heading = about.splitTitle(first)
		}
		if first.Partial {
			heading += " (these groups overlap or leave some out, so they do not add up)"
		}
		t.Section(heading)
		var labels []string
		var gains []float64
		var respondents []int
		for _, g := range split {
			respondents = append(respondents, g.Respondents)
		}
		rule := exhibit.DisclosureOf(task)
		hidden := rule.HidesParts(respondents)
		for i, g := range split {
			key, label := g.Dimension+"."+g.Group, about.Layout.InWords(g.Group)
			if whole {
				label = "All"
			}
			if slices.ContainsFunc(t.Rows, func(r *render.Row) bool { return r.Key == key }) {
				key = g.Population + "." + key
			}
			t.Row(key, label).Values(g.Mass, g.MeanPct, g.MeanMoney, g.ShareGaining)
			if hidden[i] {
				rule.Screen(t, key, 1)
				continue
			}
			labels, gains = append(labels, label), append(gains, g.MeanMoney)
		}
		if len(split) > 1 && slices.ContainsFunc(gains, func(gain float64) bool { return gain != 0 }) {
			f.Panel(about.splitTitle(first), "", money).Over(labels...).Sideways().Bars("mean_money", "", gains).ShareScale("gain")
		}
	}
	if len(f.Panels) == 0 && f.Reason == "" {
		f.Reason = "No group gains or loses."
	}
	for _, note := range about.gainNotes(task, units) {
		t.Note(note)
	}
	t.Note(sentences(about.LawNote(e), about.BudgetNote(e)))
	f.Notes = slices.Clone(t.Notes)
	if slices.ContainsFunc(groups, func(g artifact.Group) bool { return g.MeanPct*g.MeanMoney < 0 }) {
		t.Note("A group's two means can differ in sign, because the mean in money gives more weight to its richer households.")
	}
	doubts, err := about.Doubts(task, e, p.caveats...)
	t.Notes = withDoubts(t.Notes, doubts)
	return t, f, err
}

func (about Subject) splitTitle(g artifact.Group) string {
	return about.Layout.InWords(g.Population) + ": " + about.Layout.InWords(g.Dimension)
}

// bySplit cuts the groups where their population or dimension changes.
func bySplit(groups []artifact.Group) (splits [][]artifact.Group) {
	for i, g := range groups {
		if i == 0 || g.Population != groups[i-1].Population || g.Dimension != groups[i-1].Dimension {
			splits = append(splits, nil)
		}
		splits[len(splits)-1] = append(splits[len(splits)-1], g)
	}
	return splits
}

func (about Subject) gainNotes(task *pipeline.Task, units param.Units) []string {
	const equivalent = "A gain is the lasting rise in consumption that is worth as much to a household as the reform."
	notes := []string{Sentence(about.Layout.Welfare)}
	switch {
	case about.Timing != nil:
		notes = []string{equivalent + " These are the households alive when it is announced, who live through the transition."}
	case task.Has(livingInput, ""):
		notes = append(notes, equivalent+" Prices and taxes jump at once to the new steady state. "+about.Layout.Notes.LongRun)
	}
	last := "Each figure is a mean over the group's households. " + MoneyNote(units)
	if about.Refines {
		last += " The numerical error of a group's gain is not estimated."
	}
	return append(notes, last)
}
