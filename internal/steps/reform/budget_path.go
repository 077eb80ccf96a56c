package reform

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"tenure/internal/render"
	"tenure/internal/steps/steady"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// budgetYears is how much of a path is printed: the span of a budget's projections.
const budgetYears = 10

var budgetPath = exhibit.NewTable("reform.budget-path", func(_ context.Context, task *pipeline.Task, about Subject) (*render.Table, error) {
	e, errEffects := ReadEffects(task, "", about.Layout.Rows...)
	p, errPath := about.readPath(task, e)
	if err := cmp.Or(errEffects, errPath); err != nil {
		return nil, err
	}
	clock, unit := clockOf(e.Units), e.blocks()[0]
	t := render.NewTable(about.Title + ": the change in the budget, " + clock.unit + " by " + clock.unit)
	if e.Withheld != "" || len(e.after.accounts) == 0 {
		return emptyTable(t, study.NetRevenue, "Net revenue", cmp.Or(e.Withheld, "the model keeps no accounts")), nil
	}
	dates := make([]artifact.Summary, about.Timing.Periods+1)
	for _, point := range p.points {
		dates[point.Period].Add(point.Name, point.Value)
	}
	for period := 1; period < len(dates); period++ {
		from, to := clock.after(period-1), clock.after(period)
		label := fmt.Sprintf("%g", from)
		if to-from > 1 {
			label += fmt.Sprintf(" to %g", to-1)
		}
		t.Column(strconv.Itoa(period), label).In(capital(clock.unit)).Digits(unit.Digits).Unprinted = from >= budgetYears
	}
	t.Column("long_run", "Long run").Digits(unit.Digits)
	for _, line := range about.Layout.budgetLines(e.after.accounts) {
		t.Section(line.section)
		row, moves := t.Row(line.key, line.label), false
		was := line.sumIn(e.before.accounts, "")
		for period := 1; period < len(dates); period++ {
			change := line.sumIn(dates[period], steady.AccountPrefix) - was
			t.Set(line.key, strconv.Itoa(period), change*unit.Factor)
			moves = moves || change != 0
		}
		t.Set(line.key, "long_run", (line.sumIn(e.after.accounts, "")-was)*unit.Factor)
		row.Unprinted = !moves && line.key != study.NetRevenue
	}
	t.Note(sentences(about.LawNote(e), about.timingNote(clock), about.datedNote(e), about.BudgetNote(e)))
	t.Note(unit.heading + ". Taxes are positive and outlays negative. " + MoneyNote(e.Units) +
		" The economy does not grow, and the numerical error of a path is not estimated.")
	doubts, err := about.Doubts(task, e, append(about.OffAmounts(e, nil), p.caveats...)...)
	t.Notes = withDoubts(t.Notes, doubts)
	return t, err
})
