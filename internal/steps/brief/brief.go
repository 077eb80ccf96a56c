package brief

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/render"
	"tenure/internal/steps/evidence"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// TableName is the artifact that holds the brief's numbers as a render.Table, for a terminal to lay out.
const TableName = "brief.json"

// What fits on a page.
const (
	mostCaveats  = 3
	mostChanges  = 6
	mostFindings = 3
)

// A brief is the page's content. Its fields are plain text.
type brief struct {
	Title, Study, Headline, Reform, Budget string
	Results                                []result
	ResultsHeading, RangeNote              string
	Payers                                 *payers
	Outside, Caveats                       []string
	Footer                                 string
}

func writeBrief(_ context.Context, task *pipeline.Task, about subject) error {
	b, err := about.compose(task)
	if err != nil {
		return err
	}
	t := b.table()
	for _, mark := range task.Marks() {
		t.Marks = append(t.Marks, string(mark))
	}
	b.Footer = strings.Join(append([]string{b.Footer}, render.Cautions(t.Marks)...), " ")
	var errs []error
	encoders := map[string]func() ([]byte, error){FragmentName: b.fragment, "html": b.page, "csv": t.CSV, "md": t.Markdown}
	encoders[TableName] = func() ([]byte, error) { return json.Marshal(t) }
	for name, encode := range encoders {
		content, err := encode()
		errs = append(errs, cmp.Or(err, task.Write(name, content)))
	}
	return errors.Join(errs...)
}

func (about subject) compose(task *pipeline.Task) (b brief, err error) {
	r, rows := about.Reform, about.Reform.Layout.MainRows()
	e, errEffects := reform.ReadEffects(task, "", r.Layout.Rows...)
	others, errOthers := about.Assumptions.Effects(task, about.Scenario, rows...)
	if err := cmp.Or(errEffects, errOthers); err != nil {
		return b, err
	}
	about.Assumptions.Warn(task)
	if len(others) < 2 { // only the study's own, on another grid
		others = nil
	}
	b = brief{Title: r.Title, Study: about.Study, Reform: about.changes(e), Footer: reform.MoneyNote(e.Units)}
	if e.Withheld != "" {
		b.Headline = reform.Sentence(e.Withheld)
		task.Warn("%s", e.Withheld)
		return b, nil
	}
	shown := e
	b.ResultsHeading = "Effects in the long run"
	if r.IsTemporary() {
		b.ResultsHeading = "Effects on the path, at their largest"
		rows = slices.DeleteFunc(rows, func(row study.Row) bool { return row.Concept == study.Revenue })
		if shown, err = r.AtFurthest(task, e); err != nil {
			return b, err
		}
	}
	for _, row := range rows {
		if measured, ok := measure(row, shown, others); ok && !r.Holds(row) {
			b.Results = append(b.Results, measured)
		}
	}
	b.Headline, b.RangeNote = headline(about.opening(others), b.Results), about.rangeNote(shown, others)
	raised, errBudget := r.BeforeLever(task, e)
	b.Results = append(b.Results, about.beforeLever(e, raised)...)
	outside, errOutside := evidence.Concerning(about.Findings, about.changed(), mostFindings)
	winners, _, errWinners := exhibit.Read(task, winnersInput)
	var outline []reform.Entry
	if winners != nil {
		outline, errWinners = artifact.Read[reform.Entry](task, winnersInput, reform.OutlineName)
	}
	if err := cmp.Or(errBudget, errOutside, errWinners); err != nil {
		return b, err
	}
	b.Budget, b.Outside, b.Payers = about.budget(e), outside, payersOf(winners, outline, r.Timing != nil, r.Layout.Notes)
	ofPath, err := r.PathCaveats(task, e)
	if err != nil {
		return b, err
	}
	more := append(ofPath, r.OffAmounts(e, r.Layout.Rows)...)
	if b.Payers != nil {
		more = append(r.Windfall(e, b.Payers.tax, b.Payers.gain), more...)
	}
	doubts, err := r.Doubts(task, e, more...)
	for i, doubt := range doubts {
		if i < mostCaveats {
			b.Caveats = append(b.Caveats, reform.Sentence(doubt.Finding))
		}
		if doubt.Severity == economy.Grave && about.Depth == Full {
			task.Warn("%s", doubt)
		}
	}
	if len(doubts) > mostCaveats {
		b.Footer += " The reform's tables have further caveats."
	}
	return b, err
}

// opening starts the headline with what its numbers rest on.
func (about subject) opening(others []reform.Effects) string {
	opening := "In the long run"
	switch {
	case about.Reform.IsTemporary():
		opening = "The change is temporary. At the peak, under the study's own assumptions"
	case about.Depth == Quick:
		opening = "Provisionally, in the long run"
	case len(others) == 0:
		opening = "Under the study's own assumptions, in the long run"
	}
	if lever := about.Reform.Lever; lever != nil && about.Reform.Target == 0 {
		opening += ", with the budget balanced by a lever (" + reform.LowerFirst(lever.Label) + ")"
	}
	return opening
}

// beforeLever stands in for net revenue, where a lever holds that still.
func (about subject) beforeLever(e reform.Effects, raised float64) []result {
	row, ok := study.RowFor(about.Reform.Layout.Rows, study.Revenue)
	if !ok || !about.Reform.Holds(row) || math.IsNaN(raised) || about.Reform.IsTemporary() {
		return nil
	}
	if e.Units.HasNation() {
		raised = e.Units.National(raised)
	}
	return []result{{
		Key: reform.BeforeLeverKey, Name: "Revenue before the lever", Level: "no range is estimated",
		Size: raised, Low: raised, High: raised, unit: unitOf(row, e.Display(row), e.Units, raised),
	}}
}

func (about subject) changed() (names []string) {
	for _, p := range about.Reform.Changes {
		names = append(names, p.Name)
	}
	if lever := about.Reform.Lever; lever != nil && about.Reform.Target != 0 {
		names = append(names, lever.Name)
	}
	return names
}

// changes names the law, and the first of the reform's changes to it.
func (about subject) changes(e reform.Effects) string {
	r, rest := about.Reform, ""
	r.Changes = slices.Clone(r.Changes)
	for i, p := range r.Changes {
		r.Changes[i].Meaning = p.Label
	}
	if len(r.Changes) > mostChanges {
		rest = fmt.Sprintf(" The table of effects lists %d more changes.", len(r.Changes)-mostChanges+1)
		r.Changes = r.Changes[:mostChanges-1]
	}
	return strings.TrimSpace(r.LawNote(e) + " " + r.ChangesNote(e) + rest)
}

// budget says what balances it, and which governments gain.
func (about subject) budget(e reform.Effects) string {
	r := about.Reform
	said := []string{r.BudgetNote(e)}
	var levels []string
	for _, g := range r.Layout.Governments {
		effect := e.Of(study.Row{Accounts: g.Lines})
		if amount := render.Typeset(e.Units.FormatNational(effect.Size)); effect.Unresolved() {
			levels = append(levels, g.Label+", too small to tell")
		} else if effect.Size != 0 {
			levels = append(levels, g.Label+", "+amount)
		}
	}
	if len(levels) > 1 {
		said = append(said, "Change in net revenue: "+strings.Join(levels, "; ")+".")
	}
	return strings.TrimSpace(strings.Join(said, " "))
}

func (about subject) rangeNote(e reform.Effects, others []reform.Effects) string {
	if about.Depth == Quick {
		return "Provisional: solved on the study's coarse grid, which can give an effect the wrong size or sign."
	}
	var holds []string
	if e.Estimated {
		holds = append(holds, "the numerical error")
	}
	if len(others) > 0 {
		var titles []string
		for _, v := range about.Assumptions.Variants[1:] {
			titles = append(titles, v.Label)
		}
		holds = append(holds, "the result under each of these other assumptions: "+strings.Join(titles, "; "))
	}
	note := "Each row has its own scale, with no change in the middle. "
	switch {
	case len(others) > 0:
		note += "Its range is no confidence interval. It holds " + list(holds, "and") + "."
	case e.Estimated:
		note += "Its range is only the numerical error: no other assumption has been tried, and they usually matter more."
	default:
		note += "No other assumption has been tried, so the results have no range."
	}
	if about.Reform.Refines && !e.Estimated && !about.Reform.IsTemporary() {
		note += " It is solved on the study's coarse grid, which can give small effects the wrong sign."
	}
	if slices.ContainsFunc(others, func(other reform.Effects) bool { return other.Withheld != "" }) {
		note += " Under some of them a market vanishes, and those give no result."
	}
	return note
}

// table holds the brief's numbers, and its words for the terminal.
func (b brief) table() *render.Table {
	t := render.NewTable(b.Title + ": in brief")
	t.Column("change", "Change")
	t.Column("low", "Low").In("Range")
	t.Column("high", "High").In("Range")
	for _, r := range b.Results {
		t.Row(r.Key, r.Name)
		t.Set(r.Key, "change", r.Size).ShowAs(r.Change())
		t.Set(r.Key, "low", r.Low).ShowAs(r.signed(r.Low))
		t.Set(r.Key, "high", r.High).ShowAs(r.signed(r.High))
	}
	if b.Results == nil {
		t.Row("result", "Result")
	}
	t.Notes = slices.DeleteFunc(slices.Concat([]string{b.Headline, b.Reform, b.Budget}, b.Caveats), func(note string) bool { return note == "" })
	return t
}
