package reform

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// The columns of a table of winners that other exhibits quote.
const (
	TaxColumn    = "tax_money"
	GainColumn   = "mean_money"
	BetterColumn = "share_better"
	WorseColumn  = "share_worse"
)

type winnersSubject struct {
	Subject
	// OwnGroups is set for the table of the path alone.
	OwnGroups bool
}

var winners = exhibit.NewBoth("reform.winners", winnersAndLosers)

// A winnersTable is the exhibit as it is filled.
type winnersTable struct {
	*render.Table
	about winnersSubject
	e     Effects
	gains []gain
}

func winnersAndLosers(_ context.Context, task *pipeline.Task, about winnersSubject) (*render.Table, *render.Figure, error) {
	e, errEffects := ReadEffects(task, "", about.Layout.Rows...)
	p, errPath := about.readPath(task, e)
	gains, caveats, errGains := readGains(task, about.OwnGroups)
	if err := cmp.Or(errEffects, errPath, errGains); err != nil {
		return nil, nil, err
	}
	w := winnersTable{render.NewTable(about.title(e)), about, e, gains}
	f := render.NewFigure(w.Title)
	if e.Withheld != "" || len(gains) == 0 {
		why := "welfare cannot be compared between these two economies"
		for _, caveat := range slices.Concat(e.Caveats, p.caveats) {
			if caveat.About == economy.AboutWelfare {
				why = caveat.Finding
			}
		}
		f.Reason = Sentence(cmp.Or(e.Withheld, why))
		return emptyTable(w.Table, "all", "All households", f.Reason), f, artifact.Write[Entry](task, OutlineName, nil)
	}
	w.addColumns()
	for _, split := range bySplit(gains) {
		w.addSplit(split, exhibit.DisclosureOf(task))
	}
	if err := w.addOthers(task); err != nil {
		return nil, nil, err
	}
	w.draw(f)
	windfall := about.Windfall(e, gains[0].TaxMoney, gains[0].MeanMoney)
	for _, caveat := range windfall {
		task.Warn("%s", caveat)
	}
	doubts, err := about.Doubts(task, e, slices.Concat(windfall, p.caveats, caveats)...)
	w.Notes = withDoubts(w.notes(), doubts)
	f.Notes = withDoubts(w.figureNotes(), onFigure(doubts))
	return w.Table, f, cmp.Or(err, artifact.Write(task, OutlineName, w.outline()))
}

// title names the lever, since a figure can be printed without its notes.
func (about winnersSubject) title(e Effects) string {
	title := about.Title + ": winners and losers"
	if about.OwnGroups {
		title += " during the transition"
	}
	switch change := e.after.accounts.Sum() - e.before.accounts.Sum(); {
	case about.Lever != nil:
		return title + ", with a lever (" + about.Lever.Label + ")"
	case change > 0:
		return title + ", if the government keeps the revenue"
	case change < 0:
		return title + ", if the government bears the cost"
	}
	return title
}

func (w winnersTable) has(test func(gain) bool) bool { return slices.ContainsFunc(w.gains, test) }

func (w winnersTable) addColumns() {
	money := w.e.perHousehold()
	add := func(key, label, group string, digits int, printed bool) {
		if column := w.Column(key, label).In(group).Digits(digits); !printed {
			column.DataOnly()
		}
	}
	inMoney := w.has(func(g gain) bool { return !math.IsNaN(g.MeanMoney) })
	split := w.has(func(g gain) bool { return !math.IsNaN(g.law) && (g.prices != 0 || g.lever != 0) })
	gain := Display{Name: "Mean gain", Unit: money.Unit}.Label()
	add("mass", "Share of all", "", 3, true)
	add(TaxColumn, Display{Name: "Change in tax", Unit: money.Unit}.Label(), "", money.Digits, w.taxed())
	add("law_money", "Law", gain, money.Digits, split)
	add("prices_money", "Prices", gain, money.Digits, split)
	add("lever_money", "Lever", gain, money.Digits, split && w.about.Lever != nil)
	add(GainColumn, "Total", gain, money.Digits, inMoney)
	add("mean_pct", "Mean gain, %", "", 2, true)
	add(BetterColumn, "Gain", "Share who", 2, true)
	add("share_same", "Hardly move", "Share who", 2, true)
	add(WorseColumn, "Lose", "Share who", 2, true)
	add("share_gaining", "Share with any gain", "", 2, false)
}

// taxed reports whether the change in tax is known for every group of the first population.
func (w winnersTable) taxed() bool {
	first := w.gains[0]
	return !w.has(func(g gain) bool {
		return g.Population == first.Population && g.view == first.view && math.IsNaN(g.TaxMoney)
	})
}

func (w winnersTable) population(g gain) string {
	switch {
	case g.Population == economy.Living && g.view == onPath:
		return "Households alive today"
	case g.Population == economy.Living:
		return "Long-run comparison of today's households"
	case g.view == inLongRun:
		return w.about.Layout.InWords(g.Population) + " in a long-run comparison"
	case g.view == onPath:
		return w.about.Layout.InWords(g.Population) + " at the announcement"
	}
	return w.about.Layout.InWords(g.Population)
}

func (w winnersTable) addSplit(split []gain, rule exhibit.Disclosure) {
	first := split[0]
	heading := w.population(first)
	if !first.whole {
		heading += ": " + w.about.Layout.InWords(first.Dimension)
	}
	if first.Partial {
		heading += " (these groups overlap or leave some out, so they do not add up)"
	}
	w.Section(heading)
	var respondents []int
	for _, g := range split {
		respondents = append(respondents, g.Respondents)
	}
	hidden := rule.HidesParts(respondents)
	welfare, _ := study.RowFor(w.about.Layout.Rows, study.Welfare)
	for i, g := range split {
		w.Row(g.key, w.label(g))
		same := max(0, 1-g.ShareBetter-g.ShareWorse)
		w.fill(g.key, g.Mass, g.TaxMoney, g.law, g.prices, g.lever, g.MeanMoney, g.MeanPct, g.ShareBetter, same, g.ShareWorse, g.ShareGaining)
		if hidden[i] {
			rule.Screen(w.Table, g.key, 1)
			continue
		}
		for _, column := range []string{GainColumn, "mean_pct", BetterColumn, WorseColumn} {
			if cell := w.Cells[g.key][column]; cell != nil && g.view == bornUnderIt {
				Flag(cell, w.e.Of(welfare))
			}
		}
	}
}

// OutlineName is the artifact that lists an Entry for each row of a table of winners that a summary of it needs.
const OutlineName = "outline"

// An Entry is a row of the first population, the whole of it first, or of someone who is no household.
type Entry struct {
	Key   string `col:"key"`
	Label string `col:"label"`
	// Split names what its groups are divided by. It is empty for the whole population, and for the others.
	Split string `col:"split"`
	Other bool   `col:"other"`
}

// Splits gathers the entries of each split.
func Splits(outline []Entry) (splits [][]Entry) {
	for i, entry := range outline {
		if entry.Split == "" {
			continue
		}
		if entry.Split != outline[i-1].Split {
			splits = append(splits, nil)
		}
		splits[len(splits)-1] = append(splits[len(splits)-1], entry)
	}
	return splits
}

func (w winnersTable) outline() []Entry {
	outline := []Entry{{Key: w.gains[0].key, Label: "All households"}}
	for _, g := range w.gains[1:] {
		if g.whole {
			break
		}
		outline = append(outline, Entry{Key: g.key, Label: w.label(g), Split: w.about.Layout.InWords(g.Dimension)})
	}
	for _, row := range w.Rows[len(w.gains):] {
		outline = append(outline, Entry{Key: row.Key, Label: row.Label, Other: true})
	}
	return outline
}

func (w winnersTable) label(g gain) string {
	if g.whole {
		return "All"
	}
	return w.about.Layout.InWords(g.Group.Group)
}

// fill sets a row's cells from the left, and leaves those that are not known empty.
func (w winnersTable) fill(row string, values ...float64) {
	for i, value := range values {
		if !math.IsNaN(value) {
			w.Set(row, w.Columns[i].Key, value)
		}
	}
}

// addOthers adds the government, and whoever else the model says has a stake.
func (w winnersTable) addOthers(task *pipeline.Task) error {
	w.Section("Who else gains or pays, in the long run, for each household")
	factor, unknown := w.e.perHousehold().Factor, math.NaN()
	if len(w.e.after.accounts) > 0 {
		static, errStatic := readStatic(task)
		beforeLever, errLever := w.about.BeforeLever(task, w.e)
		if err := cmp.Or(errStatic, errLever); err != nil {
			return err
		}
		was := w.e.before.accounts.Sum()
		total, law := w.e.after.accounts.Sum()-was, beforeLever
		if len(static) > 0 {
			law = static.Sum() - was
		} else if w.has(func(g gain) bool { return g.prices != 0 }) {
			law, beforeLever = unknown, unknown
		}
		w.Row("others.government", "The government")
		w.fill("others.government", unknown, unknown, law*factor, (beforeLever-law)*factor, (total-beforeLever)*factor, total*factor)
	}
	for _, row := range w.about.Layout.Others {
		if change := w.e.Of(row).Size; !math.IsNaN(change) {
			w.Row("others."+row.Key, row.Name())
			w.Set("others."+row.Key, GainColumn, change*factor)
		}
	}
	return nil
}

// Windfall warns where a tax rise seems to cost no one anything, given households' mean change in tax and mean gain.
func (about Subject) Windfall(e Effects, tax, gain float64) (caveats economy.Caveats) {
	if about.Lever == nil && e.after.accounts.Sum() > e.before.accounts.Sum() && tax > 0 && gain > 0 {
		caveats.Add(economy.AboutModel, economy.Grave, "households and the government both gain from a tax rise that is not handed back. "+
			"That comes from prices, and a price that helps one side costs another, whom the model may leave out", "")
	}
	return caveats
}

func (w winnersTable) seen(v view) bool { return w.has(func(g gain) bool { return g.view == v }) }

// whoNote says how the living meet the reform.
func (w winnersTable) whoNote() string {
	switch {
	case w.seen(onPath):
		return "Those alive when the reform is announced live through the transition, with any phasing in or grandfathering."
	case w.seen(inLongRun):
		return sentences("This is a long-run comparison, and not what those alive today would live through: "+
			"prices and taxes jump at once to their new levels, with no phasing in or grandfathering.", w.about.Layout.Notes.LongRun)
	}
	return ""
}

func (w winnersTable) notes() []string {
	meaning := []string{}
	if w.seen(onPath) || w.seen(inLongRun) {
		meaning = append(meaning, "A gain is the lasting rise in consumption that is worth as much to a household as the reform.")
	}
	if w.seen(bornUnderIt) {
		meaning = append(meaning, Sentence(w.about.Layout.Welfare), w.about.Layout.Notes.Welfare)
	}
	meaning = append(meaning, fmt.Sprintf("Those who hardly move gain or lose under %g%%.", 100*economy.TooLittleToTell))
	var parts []string
	if w.taxed() {
		parts = append(parts, "The change in tax is net of benefits: the new law in full, with no lever, at the baseline's prices and choices.")
	}
	if !w.Columns[2].Unprinted {
		parts = append(parts, "The parts of a gain add up, in this order: the law at the baseline's prices, then the new prices, then any lever. "+
			"The government's middle part includes households' responses.")
	}
	last := "Each figure is a mean over the group's households, and numbered groups run from the lowest. " + MoneyNote(w.e.Units)
	if w.about.Refines {
		last += " The numerical error of a group's gain is not estimated."
	}
	if w.has(func(g gain) bool { return g.MeanPct*g.MeanMoney < 0 }) {
		last += " A group's two means can differ in sign, because the mean in money gives more weight to its richer households."
	}
	reform := sentences(w.about.LawNote(w.e), w.about.datedNote(w.e), w.about.BudgetNote(w.e))
	return []string{reform, w.whoNote(), sentences(meaning...), sentences(parts...), last}
}

func (w winnersTable) figureNotes() []string {
	bars := "Bars are means over " + LowerFirst(w.population(w.gains[0])) + ", and numbered groups run from the lowest."
	if w.gains[0].view == inLongRun {
		bars = "Bars are means over today's households, and numbered groups run from the lowest."
	}
	inMoney := w.e.Units.Code != ""
	if inMoney {
		bars += " Others' gains are for each household."
	}
	if inMoney && w.taxed() {
		bars += " The change in tax is before any lever or response."
	}
	doubt := ""
	if w.about.Refines {
		doubt = sentences("The numerical error of a group's gain is not estimated.", w.about.Layout.Notes.Deciles)
	}
	return []string{sentences(w.about.LawNote(w.e), w.about.BudgetNote(w.e)), sentences(bars, w.whoNote(), MoneyNote(w.e.Units)), doubt}
}

// draw gives a panel to the first population's first split, and one to its next splits and to everyone.
func (w winnersTable) draw(f *render.Figure) {
	const mostGroups = 8 // in the second panel
	column, axis := GainColumn, w.e.perHousehold().Unit
	if math.IsNaN(w.gains[0].MeanMoney) || w.e.Units.Code == "" {
		column, axis = "mean_pct", "%"
	}
	panel := func(title string, entries []Entry) {
		var keys, labels []string
		for _, entry := range entries {
			keys, labels = append(keys, entry.Key), append(labels, entry.Label)
		}
		series := func(column string) []float64 {
			values := slices.Repeat([]float64{math.NaN()}, len(keys))
			for i, key := range keys {
				if x, ok := w.Number(key, column); ok {
					values[i] = x
				}
			}
			return values
		}
		p := f.Panel(title, "", axis).Over(labels...).Sideways().ShareScale("gain")
		if w.taxed() && column == GainColumn {
			p.Bars(TaxColumn, "Change in tax", series(TaxColumn))
		}
		p.Bars(column, "Mean gain", series(column))
	}
	if !w.has(func(g gain) bool { return g.MeanPct != 0 }) {
		f.Reason = "No group gains or loses."
		return
	}
	outline := w.outline()
	splits := Splits(outline)
	var rest []Entry
	var names []string
	for i, split := range splits {
		switch {
		case i == 0:
			panel(split[0].Split, split)
		case len(rest)+len(split) <= mostGroups && !slices.ContainsFunc(split, func(entry Entry) bool { return hasLabel(rest, entry.Label) }):
			rest, names = append(rest, split...), append(names, LowerFirst(split[0].Split))
		}
	}
	rest = append(rest, slices.DeleteFunc(outline, func(entry Entry) bool { return entry.Split != "" || entry.Other && column != GainColumn })...)
	panel(capital(strings.Join(append(names, "everyone"), ", ")), rest)
}

func hasLabel(entries []Entry, label string) bool {
	return slices.ContainsFunc(entries, func(entry Entry) bool { return entry.Label == label })
}
