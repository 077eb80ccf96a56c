package brief

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
)

// A result is one of the brief's main effects.
type result struct {
	Key, Name string
	// Level says what the effect is a change in, if it has a level.
	Level string
	// Size is the effect under the study's own assumptions. The range from Low to High holds
	// its numerical error, and its value under each of the others.
	Size, Low, High float64
	// gain is set for a number that is a gain itself, and not a change in something.
	gain bool
	// living is set for a gain of today's households, which is no effect in the long run.
	living bool
	// counted is set if its name takes "the".
	counted bool
	// unit is how its numbers are written.
	unit unit
}

type unit struct {
	prefix, suffix string
	divisor        float64
}

// unitOf writes national totals in words that suit their size.
func unitOf(row study.Row, d reform.Display, units param.Units, size float64) unit {
	symbol := strings.TrimSpace(units.Symbol)
	switch {
	case row.Concept == study.Revenue && units.HasNation() && math.Abs(size) >= 1000:
		return unit{units.Symbol, " billion a year", 1000}
	case row.Concept == study.Revenue && units.HasNation():
		return unit{units.Symbol, " million a year", 1}
	case row.Unit.IsAmount() && units.Code != "" && d.Unit != "%":
		return unit{units.Symbol, strings.TrimPrefix(d.Unit, symbol), 1}
	case d.Unit == "" || d.Unit[0] == '%':
		return unit{"", d.Unit, 1}
	}
	return unit{"", " " + d.Unit, 1}
}

// number writes the size of x to the second digit of the largest number of its result.
func (r result) number(x float64) string {
	largest := max(math.Abs(r.Low), math.Abs(r.High)) / r.unit.divisor
	if largest == 0 {
		return r.unit.prefix + "0"
	}
	digits := 1 - int(math.Floor(math.Log10(largest)))
	if own := math.Abs(r.Size) / r.unit.divisor; own > 0 && own < math.Pow10(1-digits) { // so that its first digit or two show
		digits++
	}
	place := math.Pow10(-digits)
	return r.unit.prefix + render.Digits(max(digits, 0)).Show(math.Round(math.Abs(x)/r.unit.divisor/place)*place)
}

func (r result) printsAsZero(x float64) bool { return !strings.ContainsAny(r.number(x), "123456789") }

func (r result) signed(x float64) string {
	switch {
	case r.printsAsZero(x):
	case x < 0:
		return "−" + r.number(x)
	case x > 0:
		return "+" + r.number(x)
	}
	return r.number(x)
}

// Change is the effect, with its sign and unit.
func (r result) Change() string { return r.signed(r.Size) + r.unit.suffix }

// Range is its range, or nothing if it has none.
func (r result) Range() string {
	if r.signed(r.Low) == r.signed(r.High) {
		return ""
	}
	return r.signed(r.Low) + " to " + r.signed(r.High)
}

// Clear reports whether the whole range has the effect's sign, as it is printed.
func (r result) Clear() bool {
	return r.Low > 0 && !r.printsAsZero(r.Low) || r.High < 0 && !r.printsAsZero(r.High)
}

func (r result) still() bool { return r.Low == 0 && r.High == 0 }

// At places a number along the result's strip, in per cent of its width. Zero is in the middle.
func (r result) At(x float64) string {
	if r.still() {
		return "50%"
	}
	return fmt.Sprintf("%.1f%%", 50+46*x/max(math.Abs(r.Low), math.Abs(r.High)))
}

func (r result) subject() string {
	if r.counted {
		return "the " + reform.LowerFirst(r.Name)
	}
	return reform.LowerFirst(r.Name)
}

// clause says what happens to a result whose sign is clear.
func (r result) clause() string {
	name := r.subject()
	switch {
	case r.gain:
		return name + " is " + r.Change()
	case r.Size > 0:
		return name + " rises by " + r.number(r.Size) + r.unit.suffix
	}
	return name + " falls by " + r.number(r.Size) + r.unit.suffix
}

// measure sets a row's effect beside those under other assumptions. It is false if the model gives no such effect.
func measure(row study.Row, own reform.Effects, others []reform.Effects) (result, bool) {
	effect, d := own.Summary(row)
	r := result{Key: row.Key, Name: row.Name(), Size: effect.Size, Low: effect.Size, High: effect.Size, gain: row.Effect}
	r.counted = row.Concept == study.Price || row.Concept == study.Ownership
	if row.Living {
		r.Name, r.living = d.Name, true
	}
	if effect.Error > 0 {
		r.Low, r.High = r.Size-effect.Error, r.Size+effect.Error
	}
	for _, other := range others {
		if varied, _ := other.Summary(row); !math.IsNaN(varied.Size) {
			r.Low, r.High = min(r.Low, varied.Size), max(r.High, varied.Size)
		}
	}
	r.unit = unitOf(row, d, own.Units, max(math.Abs(r.Low), math.Abs(r.High)))
	if level, shown := own.Of(row).Baseline, own.Display(row); !math.IsNaN(level) && row.Concept != study.Revenue {
		in := unitOf(row, shown, own.Units, 0)
		r.Level = "from " + in.prefix + shown.Level(level) + in.suffix
		if row.Quote != nil && shown.Amount {
			in = unitOf(*row.Quote, shown, own.Units, 0)
			r.Level = reform.LowerFirst(row.Quote.Name()) + ": " + in.prefix + shown.Level(level) + in.suffix
		}
	}
	return r, !math.IsNaN(r.Size)
}

// headline says in words what the results support: a sign only where the whole range has it. The opening says when.
func headline(opening string, results []result) string {
	var clear, unclear, living []string
	for _, r := range results {
		switch {
		case r.Clear() && r.living:
			living = append(living, reform.Sentence(r.clause()))
		case r.Clear():
			clear = append(clear, r.clause())
		case !r.still():
			unclear = append(unclear, r.subject())
		}
	}
	var said []string
	if clear != nil {
		said = append(said, opening+", "+list(clear, "and")+".")
	}
	said = append(said, living...)
	if unclear != nil {
		said = append(said, "The model cannot tell the sign of the effect on "+list(unclear, "or")+".")
	}
	if said == nil {
		return opening + ", none of the main results changes."
	}
	return strings.Join(said, " ")
}

func list(items []string, conjunction string) string {
	last := len(items) - 1
	if slices.ContainsFunc(items[:last], func(item string) bool { return strings.Contains(item, ", ") }) {
		return strings.Join(items[:last], "; ") + "; " + conjunction + " " + items[last]
	}
	if last < 2 {
		return strings.Join(items, " "+conjunction+" ")
	}
	return strings.Join(append(slices.Clone(items[:last]), conjunction+" "+items[last]), ", ")
}
