package reform

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"tenure/internal/param"
	"tenure/internal/study"
)

// ErrorNote says what the errors cover, or why there are none.
func ErrorNote(estimated, refines bool) string {
	switch {
	case estimated:
		return "Solved on the accurate grid, which is finer than the study's own, so the baseline can differ from that of other tables. " +
			"The error is numerical: it comes from solving again on a still finer grid, and is rounded up. It says nothing of errors in the data or the model."
	case refines:
		return "Solved on the study's own coarse grid, which can give small effects the wrong sign. No numerical error is estimated."
	}
	return "The model has no grids to refine, so no numerical error is given."
}

// FigureNote is for a figure that draws the errors, if there are any.
func FigureNote(e Effects) string {
	if e.Estimated {
		return "Whiskers and bands show the numerical error. " + MoneyNote(e.Units)
	}
	return MoneyNote(e.Units)
}

// MoneyNote states the currency and its year.
func MoneyNote(units param.Units) string {
	switch {
	case units.Code == "":
		return "Amounts are in the model's own units."
	case units.PriceYear == "":
		return "Amounts are in " + units.Code + "."
	}
	return "Amounts are in " + units.Code + " at the prices of " + units.PriceYear + "."
}

// QuoteNote explains the rows that have a quote. It is empty, or ends with a space.
func QuoteNote(rows []study.Row) string {
	var quotes []string
	for _, row := range rows {
		if row.Quote == nil {
			continue
		}
		if name := strings.ToLower(row.Quote.Name()); !slices.Contains(quotes, name) {
			quotes = append(quotes, name)
		}
	}
	if quotes == nil {
		return ""
	}
	return "The " + strings.Join(quotes, " and the ") + " stay as in the baseline, so only the price paid for them changes. "
}

// A clock counts a model's time: in years, or in periods if it does not say how long they are.
type clock struct {
	unit      string
	perPeriod float64
}

func clockOf(units param.Units) clock {
	if units.YearsPerPeriod == 0 || units.Code == "" && units.YearsPerPeriod == 1 {
		return clock{"period", 1}
	}
	return clock{"year", units.YearsPerPeriod}
}

// retime puts the clock's own unit into that of a flow.
func (c clock) retime(unit string) string { return strings.Replace(unit, " a year", " a "+c.unit, 1) }

func (c clock) after(periods int) float64 { return float64(periods) * c.perPeriod }

// InWords turns a key such as "owner_occupiers" into a label, with the model's own words first.
func (l Layout) InWords(key string) string {
	for _, known := range []map[string]string{l.Labels, commonLabels} {
		if label, ok := known[key]; ok {
			return label
		}
	}
	return capital(strings.ReplaceAll(key, "_", " "))
}

var commonLabels = map[string]string{"65_plus": "65 and over", "newborns": "Newborns"}

func capital(text string) string {
	letters := []rune(text)
	if len(letters) > 0 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return string(letters)
}

// LowerFirst lets a label stand within a sentence. One that starts with an abbreviation is unchanged.
func LowerFirst(label string) string {
	letters := []rune(label)
	if len(letters) > 1 && !unicode.IsUpper(letters[1]) {
		letters[0] = unicode.ToLower(letters[0])
	}
	return string(letters)
}

// Sentence turns a clause into a note. A parameter's name at its start keeps its spelling.
func Sentence(text string) string {
	if first, _, _ := strings.Cut(text, " "); !strings.ContainsAny(first, "_.") {
		text = capital(text)
	}
	return strings.TrimSuffix(text, ".") + "."
}

// sentences joins those that are not empty.
func sentences(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), " ")
}

// Show writes a value of the parameter in everyday units.
func (p Parameter) Show(x float64, units param.Units) string {
	if p.Cap && x == 0 {
		return "no limit"
	}
	if !p.Unit.IsRate() && !p.Unit.IsAmount() && math.Abs(x) < 1000 {
		return strconv.FormatFloat(x, 'g', 5, 64)
	}
	return clockOf(units).retime(units.Format(x, p.Unit))
}

// LawNote names the law from which the scenario starts, with any lever that it inherits.
func (about Subject) LawNote(e Effects) string {
	if about.Law == "" {
		return ""
	}
	note := "Changes are from “" + about.Law + "”."
	for _, p := range about.Inherited {
		note += fmt.Sprintf(" That includes what balanced its budget (%s: %s), which stays in force here.",
			p.Meaning, p.Show(e.after.parameters.Get(p.Name), e.Units))
	}
	return note
}

// ChangesNote says in words what the scenario changes.
func (about Subject) ChangesNote(e Effects) string {
	var changes []string
	for _, p := range about.Changes {
		changes = append(changes, e.describeChange(p))
	}
	return sentences(append(changes, about.datedNote(e))...)
}

func (e Effects) describeChange(p Parameter) string {
	was, is := e.before.parameters.Get(p.Name), e.after.parameters.Get(p.Name)
	switch {
	case p.Choice != "":
		return p.Meaning + ": now " + p.Choice + "."
	case math.IsNaN(was): // such as a schedule of brackets
		return p.Meaning + ": changed."
	}
	return fmt.Sprintf("%s: from %s to %s.", p.Meaning, p.Show(was, e.Units), p.Show(is, e.Units))
}

// BudgetNote names the lever and how far it moves, or says that the government keeps the revenue.
func (about Subject) BudgetNote(e Effects) string {
	change := e.after.accounts.Sum() - e.before.accounts.Sum()
	amount := Parameter{Unit: param.MoneyPerPeriod}.Show(math.Abs(change), e.Units) + " for each household"
	switch {
	case len(e.after.accounts) == 0 || about.Economy || e.Withheld != "":
		return ""
	case about.IsTemporary() && about.Lever == nil:
		return "Nothing balances the budget, so any change in net revenue on the way is in no household's gain."
	case about.IsTemporary():
		return "To keep it revenue-neutral at every date, one more policy (the lever) adjusts: " + LowerFirst(about.Lever.Meaning) + "."
	case about.Lever == nil && change > 0:
		return "Nothing balances the budget: the government keeps " + amount + ", which is in no household's gain."
	case about.Lever == nil && change < 0:
		return "Nothing balances the budget: the government loses " + amount + ", which is in no household's gain."
	case about.Lever == nil:
		return "Nothing balances the budget, and net revenue does not change."
	}
	lever := e.describeChange(*about.Lever)
	switch {
	case about.Target != 0:
		return "One policy, the lever, is set so that net revenue changes by " + e.Units.FormatNational(about.Target) + ". " + lever
	case about.Uncounted:
		return "One more policy (the lever) adjusts to balance the taxes that the model counts, which leave out one that this reform changes. " + lever
	}
	return "To keep the reform revenue-neutral, one more policy (the lever) adjusts. " + lever
}
