package reform

import (
	"math"
	"slices"
	"strings"

	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/study"
)

// A Display is how a row is shown to readers: amounts in currency, and rates in per cent.
type Display struct {
	Name, Unit string // of its levels
	Factor     float64
	Digits     int
	// Amount is set for money that is not shown in the model's own unit.
	Amount bool
	// Key is that of the row or column that is printed. Released files hold the model's units under the row's own.
	Key string

	rate bool
}

var timesAYear = map[string]float64{"week": 52, "month": 12}

// DisplayOf says how to show a row, apart from what depends on its baseline: see [Effects.Display].
func DisplayOf(row study.Row, units param.Units) Display {
	d := Display{Name: row.Name(), Factor: 1, Digits: row.Digits, Key: row.Key, rate: row.Unit.IsRate()}
	switch {
	case row.National && row.Unit == param.Money:
		d.Unit = strings.TrimSpace(units.Symbol) + " million"
	case row.National:
		d.Unit = string(study.Millions(units))
	case row.Unit.IsAmount() && units.Code == "":
	case row.Unit.IsAmount() || row.Unit.IsRate():
		if row.Unit == param.Interest { // a display is linear
			row.Unit = param.SharePerPeriod
		}
		d.Unit, d.Factor = units.EverydayName(row.Unit), units.Everyday(1, row.Unit)
		if row.Every != "" {
			d.Unit, d.Factor = strings.TrimSpace(units.Symbol)+" a "+row.Every, d.Factor/timesAYear[row.Every]
		}
		d.Unit = clockOf(units).retime(d.Unit)
		d.Digits = max(0, row.Digits-int(math.Round(math.Log10(d.Factor))))
		if row.Unit.IsAmount() && d.Factor != 1 {
			d.Amount, d.Key = true, row.Key+inCurrency
		}
	case row.Index:
		d.Unit = "baseline = 1"
	default:
		d.Unit = string(row.Unit)
	}
	return d
}

// Display says how to show a row: in its quote if it has one, and with digits to suit its size if it declares none.
func (e Effects) Display(row study.Row) Display {
	start := e.before.numbers
	if start == nil || row.Effect {
		start = e.after.numbers
	}
	d, level := DisplayOf(row, e.Units), e.value(row, start)
	if row.Quote != nil {
		quote := DisplayOf(*row.Quote, e.Units)
		if factor := e.value(*row.Quote, start) * quote.Factor / level; factor > 0 {
			name := d.Name + " (" + strings.ToLower(quote.Name) + ")"
			return Display{Name: name, Unit: quote.Unit, Factor: factor, Amount: true, Key: row.Key + inQuote}
		}
	}
	if row.Living && e.lived != nil {
		d.Name += " over the transition"
	} else if row.Living {
		d.Name += " in a long-run comparison"
	}
	converted := row.Unit.IsAmount() && e.Units.Code != ""
	if size := math.Abs(level * d.Factor); row.Digits == 0 && !converted && size < 1000 && size != math.Trunc(size) {
		d.Digits = min(3+leadingDigit(size), 8)
	}
	return d
}

// The endings of the keys under which files hold a row in currency, and in its quote.
const (
	inCurrency = "_money"
	inQuote    = "_quoted"
)

// PrintedKey is the key of a row in the form nearest to the printed one that all the tables have.
func PrintedKey(key string, tables ...*render.Table) string {
	for _, form := range []string{key + inQuote, key + inCurrency} {
		if !slices.ContainsFunc(tables, func(t *render.Table) bool { return t.Cells[form] == nil }) {
			return form
		}
	}
	return key
}

// forms lists the ways in which files hold a row. The last is printed.
func (e Effects) forms(row study.Row) []Display {
	plain, printed := DisplayOf(row, e.Units), e.Display(row)
	var forms []Display
	if printed.Key != row.Key {
		forms = append(forms, Display{Name: plain.Name, Unit: "in the model's units", Factor: 1, Digits: row.Digits, Key: row.Key})
	}
	if plain.Key != row.Key && plain.Key != printed.Key {
		forms = append(forms, plain)
	}
	return append(forms, printed)
}

// EachForm calls add for each way in which files hold a row, with the scale of the numbers that are stored.
func (e Effects) EachForm(row study.Row, add func(d Display, scale float64, printed bool)) {
	forms := e.forms(row)
	for i, d := range forms {
		scale := 1.0
		if d.Amount {
			scale = d.Factor
		}
		add(d, scale, i == len(forms)-1)
	}
}

// Summary is a row's effect as a headline gives it, with its display: a price in per cent, a rate in points, and the rest in their own units.
func (e Effects) Summary(row study.Row) (Effect, Display) {
	effect, d := e.Of(row), e.Display(row)
	if !row.Effect && (row.Concept == study.Price || row.Concept == study.Rent) {
		return effect.inPercent(), Display{Name: row.Name(), Unit: "%", Factor: 1, Digits: 1}
	}
	effect = effect.times(d.Factor)
	if d.Factor = 1; d.rate && !row.Effect {
		d.Unit = "points"
	}
	return effect, d
}

// Label is the name with its unit.
func (d Display) Label() string {
	if d.Unit == "" {
		return d.Name
	}
	return d.Name + ", " + d.Unit
}

// ChangeUnit is the unit of a change in the row.
func (d Display) ChangeUnit() string {
	if d.rate {
		return "points"
	}
	return d.Unit
}

// ChangeLabel names the unit of a row's effect.
func (d Display) ChangeLabel(row study.Row) string {
	if row.Effect {
		return d.Unit
	}
	return strings.TrimSuffix("Change, "+d.ChangeUnit(), ", ")
}

// Level writes a number of the row.
func (d Display) Level(x float64) string {
	if d.Amount { // to four digits, which is more than any grid gives
		return surviving(x*d.Factor, math.Abs(x*d.Factor)/1000, d.Digits)
	}
	return render.Digits(d.Digits).Show(x * d.Factor)
}

// Change writes an effect to the digits that survive its error.
func (d Display) Change(x, err float64) string {
	digits := d.Digits + 1
	if d.Amount || d.Digits == 0 {
		digits = d.Digits
	}
	if d.Amount && math.Abs(x*d.Factor) < 10 {
		digits = max(digits, 1)
	}
	return surviving(x*d.Factor, err*d.Factor, digits)
}

// Error writes an error to the digit at which Change stops, rounded up.
func (d Display) Error(err float64) string {
	if err == 0 {
		return "0"
	}
	err *= d.Factor
	digits := min(leadingDigit(err), d.Digits+1)
	place := math.Pow10(-digits)
	return render.Digits(max(digits, 0)).Show(math.Ceil(err/place) * place)
}

// surviving rounds x at the leading digit of its error, and to at most some decimals.
func surviving(x, err float64, most int) string {
	digits := most
	if err > 0 {
		digits = min(most, leadingDigit(err))
	}
	place := math.Pow10(-digits)
	return render.Digits(max(digits, 0)).Show(math.Round(x/place) * place)
}

// leadingDigit counts the decimals up to the first digit of x; it is negative from 10 up.
func leadingDigit(x float64) int { return -int(math.Floor(math.Log10(x))) }

// SetLevel puts a number of the row in a cell. scale converts the stored number.
func (d Display) SetLevel(t *render.Table, row, column string, x, scale float64) {
	t.Set(row, column, x*scale).ShowAs(d.Level(x)).Times(d.Factor / scale)
}

// SetError does the same for an error, if there is one.
func (d Display) SetError(t *render.Table, row, column string, err, scale float64) {
	if !math.IsNaN(err) {
		t.Set(row, column, err*scale).ShowAs(d.Error(err)).Times(d.Factor / scale)
	}
}

// SetChange puts an effect in a cell, marked if it is smaller than its error. scale converts the stored number.
func (d Display) SetChange(t *render.Table, row, column string, e Effect, scale float64) {
	Flag(t.Set(row, column, e.Size*scale).ShowAs(d.Change(e.Size, e.Error)).Times(d.Factor/scale), e)
}

// Flag marks the cell of an effect that is smaller than its error.
func Flag(cell *render.Cell, e Effect) {
	if e.Unresolved() {
		cell.Flagged("†", "Smaller than its numerical error, so even its sign is in doubt.")
	}
}

// perHousehold shows money a household and period.
func (e Effects) perHousehold() Display {
	d := DisplayOf(study.Row{Unit: param.MoneyPerPeriod}, e.Units)
	if e.Units.Code == "" {
		d.Digits = 4
	}
	return d
}
