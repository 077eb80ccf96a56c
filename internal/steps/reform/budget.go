package reform

import (
	"cmp"
	"context"
	"math"
	"slices"

	"tenure/internal/render"
	"tenure/internal/steps/steady"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

var budget = exhibit.NewTable("reform.budget", tabulateBudget)

// A budgetLine is one line of the accounts, or a sum of them.
type budgetLine struct {
	key, label, section string
	lines               []string
}

// budgetLines lists each government's lines and their sum, then net revenue.
func (l Layout) budgetLines(accounts artifact.Summary) (lines []budgetLine) {
	var all, listed []string
	for _, line := range accounts {
		all = append(all, line.Name)
	}
	for _, g := range l.Governments {
		for _, name := range g.Lines {
			lines = append(lines, budgetLine{name, l.InWords(name), capital(g.Label), []string{name}})
		}
		lines = append(lines, budgetLine{study.NetRevenue + "_" + g.Key, "Net revenue", capital(g.Label), g.Lines})
		listed = append(listed, g.Lines...)
	}
	section := ""
	if l.Governments != nil {
		section = "All governments"
	}
	for _, name := range all {
		if !slices.Contains(listed, name) {
			lines = append(lines, budgetLine{name, l.InWords(name), section, []string{name}})
		}
	}
	return append(lines, budgetLine{study.NetRevenue, "Net revenue", section, all})
}

// sumIn adds up the line among some accounts, whose names have a prefix.
func (b budgetLine) sumIn(accounts artifact.Summary, prefix string) (sum float64) {
	for _, name := range b.lines {
		sum += accounts.Get(prefix + name)
	}
	return sum
}

// A block is a group of columns in one unit.
type block struct {
	prefix, heading string
	Display
}

// blocks give the nation's totals, if the model has a nation, and a household's.
func (e Effects) blocks() []block {
	household := e.perHousehold()
	household.Name = "Per household"
	if !e.Units.HasNation() {
		return []block{{"", household.Label(), household}}
	}
	nation := Display{Name: "National total", Unit: string(study.Millions(e.Units)), Factor: e.Units.National(1), Amount: true}
	return []block{{"", nation.Label(), nation}, {"household_", household.Label(), household}}
}

func tabulateBudget(_ context.Context, task *pipeline.Task, about Subject) (*render.Table, error) {
	e, err := ReadEffects(task, "", about.Layout.Rows...)
	if err != nil {
		return nil, err
	}
	static, err := readStatic(task)
	if err != nil {
		return nil, err
	}
	t := render.NewTable(about.Title + ": the government's budget")
	if e.Withheld != "" || len(e.after.accounts) == 0 {
		return emptyTable(t, study.NetRevenue, "Net revenue", cmp.Or(e.Withheld, "the model keeps no accounts")), nil
	}
	for _, b := range e.blocks() {
		t.Column(b.prefix+"baseline", "Baseline").In(b.heading)
		t.Column(b.prefix+"reform", "Reform").In(b.heading).DataOnly()
		if len(static) > 0 {
			t.Column(b.prefix+"change_static", "Change before any response").In(b.heading)
		}
		t.Column(b.prefix+"change", "Change").In(b.heading)
		if e.Estimated {
			t.Column(b.prefix+"error", "Error, ±").In(b.heading)
		}
	}
	for _, line := range about.Layout.budgetLines(e.after.accounts) {
		e.addBudgetLine(t, line, line.sumIn(static, ""))
	}
	if about.Lever != nil {
		unflag(t, study.NetRevenue)
	}

	nation := ""
	if e.Units.HasNation() {
		nation = "The nation has " + render.Digits(0).Show(e.Units.Households) + " households."
	}
	t.Note(sentences(about.temporaryNote(), about.LawNote(e), about.BudgetNote(e)))
	t.Note(sentences("Taxes are positive and outlays negative.", nation, MoneyNote(e.Units)))
	if len(static) > 0 {
		t.Note("The change before any response applies the new law to the baseline's prices and choices, with no lever. " +
			"The other change is in the long run, once households and prices have responded.")
	} else {
		t.Note("Changes are in the long run. The model does not say what the new law would raise before anyone responds.")
	}
	t.Note(ErrorNote(e.Estimated, about.Refines))
	doubts, err := about.Doubts(task, e, about.OffAmounts(e, nil)...)
	t.Notes = withDoubts(t.Notes, doubts)
	return t, err
}

func readStatic(task *pipeline.Task) (artifact.Summary, error) {
	if !task.Has(livingInput, artifact.StaticName) {
		return nil, nil
	}
	return artifact.Read[artifact.Number](task, livingInput, artifact.StaticName)
}

func (e Effects) addBudgetLine(t *render.Table, line budgetLine, static float64) {
	effect := e.Of(study.Row{Accounts: line.lines})
	if line.key == study.NetRevenue && e.Units.HasNation() { // the errors of its parts partly cancel
		effect.Error = e.Of(study.Row{Key: steady.NationalRevenue}).Error / e.Units.National(1)
	}
	t.Section(line.section)
	if row := t.Row(line.key, line.label); effect.Baseline == 0 && effect.Reform == 0 && !(math.Abs(static) > 0) {
		row.DataOnly()
	}
	for _, b := range e.blocks() {
		t.Set(line.key, b.prefix+"baseline", effect.Baseline*b.Factor).Digits(b.Digits)
		t.Set(line.key, b.prefix+"reform", effect.Reform*b.Factor).Digits(b.Digits)
		b.SetChange(t, line.key, b.prefix+"change", effect, b.Factor)
		if !math.IsNaN(static) {
			t.Set(line.key, b.prefix+"change_static", (static-effect.Baseline)*b.Factor).Digits(b.Digits)
		}
		b.SetError(t, line.key, b.prefix+"error", effect.Error, b.Factor)
	}
}

// emptyTable has one row, with the reason why it has no numbers.
func emptyTable(t *render.Table, key, label, why string) *render.Table {
	t.Column("change", "Change")
	t.Row(key, label).Skip(Sentence(why))
	return t
}
