package param

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A Unit is the value of a `unit` tag. Those below convert to and from everyday
// units; any other, such as "years", only describes.
type Unit string

// The units that convert.
const (
	Share           Unit = "share"           // 0.2 is 20%
	Percent         Unit = "percent"         // 20 is 20%
	SharePerPeriod  Unit = "share/period"    // a yearly rate times the years in a period
	Interest        Unit = "interest/period" // a yearly rate compounded over a period
	PercentPerYear  Unit = "percent/year"
	Money           Unit = "money" // in the model's unit of money
	MoneyPerPeriod  Unit = "money/period"
	Currency        Unit = "currency"
	CurrencyPerYear Unit = "currency/year"
	CurrencyPerWeek Unit = "currency/week" // stays by the week in everyday units
)

// Unit returns the field's unit, if it declares one.
func (f Field) Unit() Unit { return Unit(f.Tag.Get("unit")) }

// IsRate reports whether the everyday unit is per cent.
func (u Unit) IsRate() bool {
	return u == Share || u == Percent || u == SharePerPeriod || u == Interest || u == PercentPerYear
}

// IsAmount reports whether the everyday unit is a currency.
func (u Unit) IsAmount() bool {
	return u == Money || u == MoneyPerPeriod || u == Currency || u == CurrencyPerYear || u == CurrencyPerWeek
}

func (u Unit) isFlow() bool { return (u.IsRate() || u.IsAmount()) && strings.Contains(string(u), "/") }

// every is the span of time in a flow's everyday unit.
func (u Unit) every() string {
	if u == CurrencyPerWeek {
		return "week"
	}
	return "year"
}

// Units relate a model's money and time to everyday ones.
type Units struct {
	Symbol         string  `col:"symbol" doc:"written before an amount"`
	Code           string  `col:"currency" doc:"ISO 4217"`
	PerUnit        float64 `col:"currency_per_unit" doc:"currency in one unit of the model's money"`
	YearsPerPeriod float64 `col:"years_per_period"`
	PriceYear      string  `col:"price_year" doc:"the year at whose prices amounts are stated"`
	Households     float64 `col:"households" doc:"in the nation"`
}

// Scaled is implemented by a model's parameters. Units may read only those of the role Scale.
type Scaled interface{ Units() Units }

// Everyday converts a number to per cent or currency, a year if it is a flow.
func (s Units) Everyday(x float64, unit Unit) float64 {
	if unit == Interest {
		return 100 * (math.Pow(1+x, 1/s.YearsPerPeriod) - 1)
	}
	return x * s.factor(unit)
}

// FromEveryday is the inverse of Everyday.
func (s Units) FromEveryday(x float64, unit Unit) float64 {
	if unit == Interest && s.YearsPerPeriod != 1 {
		return math.Pow(1+x/100, s.YearsPerPeriod) - 1
	}
	// Rounding makes "7.6%" the very number 0.076, so that both share a stage's key.
	exact, _ := strconv.ParseFloat(strconv.FormatFloat(x/s.factor(unit), 'g', 15, 64), 64)
	return exact
}

func (s Units) factor(unit Unit) float64 {
	switch unit {
	case Share:
		return 100
	case SharePerPeriod, Interest:
		return 100 / s.YearsPerPeriod
	case Money:
		return s.PerUnit
	case MoneyPerPeriod:
		return s.PerUnit / s.YearsPerPeriod
	}
	return 1
}

// National converts money a household and period to millions of currency a year.
func (s Units) National(x float64) float64 { return s.Everyday(x, MoneyPerPeriod) * s.Households / 1e6 }

// EverydayName names the unit of Everyday, such as "$ a year".
func (s Units) EverydayName(unit Unit) string {
	name := string(unit)
	if unit.IsRate() {
		name = "%"
	} else if unit.IsAmount() {
		name = strings.TrimSpace(s.Symbol)
	}
	if unit.isFlow() {
		name += " a " + unit.every()
	}
	return name
}

// Name says in words what a plain number of the unit means.
func (s Units) Name(unit Unit) string {
	period := " a year"
	if s.YearsPerPeriod != 1 {
		period = fmt.Sprintf(" a period of %g years", s.YearsPerPeriod)
	}
	money := "units of " + s.Format(s.PerUnit, Currency)
	switch unit {
	case Share:
		return "fraction"
	case SharePerPeriod, Interest:
		return "fraction" + period
	case Percent:
		return "per cent"
	case PercentPerYear:
		return "per cent a year"
	case Money:
		return money
	case MoneyPerPeriod:
		return money + period
	case Currency:
		return s.Code
	case CurrencyPerYear:
		return s.Code + " a year"
	case CurrencyPerWeek:
		return s.EverydayName(unit)
	}
	return string(unit)
}

// Format writes a number in everyday units, as Parse reads it: "$1,200 a year".
func (s Units) Format(x float64, unit Unit) string {
	if x == ZeroCap {
		x = 0
	}
	x = s.Everyday(x, unit)
	text := significant(x, 4)
	switch {
	case unit.IsRate():
		text += "%"
	case unit.IsAmount() && x < 0:
		text = "-" + s.Symbol + significant(-x, 3)
	case unit.IsAmount():
		text = s.Symbol + significant(x, 3)
	}
	if unit.isFlow() {
		text += " a " + unit.every()
	}
	return text
}

// significant keeps all the whole digits of a number, in groups of three.
func significant(x float64, digits int) string {
	if math.Abs(x) < math.Pow10(digits-1) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	text := strconv.FormatFloat(x, 'f', 0, 64)
	for at := len(text) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

var (
	quantity = regexp.MustCompile(`^([-+]?)\s*([^\d\s.+-]*)\s*([-+]?(?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d+)?)\s*(%|[A-Z]{3}|[$€])?(?:(?: a | per |\s*/\s*)(year|month|week))?$`)
	inAYear  = map[string]float64{"": 1, "year": 1, "month": 12, "week": 52}
)

// Parse reads a number written with an everyday unit, such as "5% a year" or "$20 a week".
func (s Units) Parse(text string, unit Unit) (float64, error) {
	example := "5%"
	if unit.IsAmount() {
		example = s.Symbol + "1,500"
	}
	if unit.isFlow() {
		example += " a " + unit.every()
	}
	unreadable := fmt.Errorf("cannot read %q: write it like %q, or as a plain number (%s)", text, example, s.Name(unit))
	parts := quantity.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0, unreadable
	}
	x, err := strconv.ParseFloat(parts[1]+strings.ReplaceAll(parts[3], ",", ""), 64)
	sign, per := parts[2]+parts[4], parts[5]
	switch {
	case err != nil,
		unit.IsRate() && (parts[2] != "" || sign != "%" || inAYear[per] != 1),
		unit.IsAmount() && sign != strings.TrimSpace(s.Symbol) && sign != s.Code,
		per != "" && !unit.isFlow(),
		per == "" && unit.isFlow() && s.YearsPerPeriod != 1: // it might be meant for a period
		return 0, unreadable
	}
	if per != "" {
		x = x * inAYear[per] / inAYear[unit.every()]
	}
	return s.FromEveryday(x, unit), nil
}

// The sizes beyond which a plain amount is taken to be in the wrong unit, in currency.
const (
	leastAmount = 1
	mostFlow    = 5e6
	mostAmount  = 1e8
)

// CheckPlain refuses a number without a unit that is out of range or plainly meant
// in another unit, and says how to write it. A `plausible` tag gives the interval
// of numbers, besides 0, that need no unit written beside them.
func (s Units) CheckPlain(x float64, unit Unit, f Field) error {
	fault := f.CheckNumber(x)
	if !unit.IsRate() && !unit.IsAmount() || math.IsNaN(x) || math.IsInf(x, 0) {
		return fault
	}
	size := math.Abs(s.Everyday(x, unit))
	odd := x != 0 && !InRange(x, f.Tag.Get("plausible")) ||
		(unit == Currency || unit == CurrencyPerYear) && x != 0 && size < leastAmount ||
		unit == MoneyPerPeriod && size > mostFlow || unit == Money && size > mostAmount
	if fault == nil && !odd {
		return nil
	}
	meant := s.FromEveryday(x, unit)
	if unit == Percent || unit == PercentPerYear {
		meant = 100 * x
	}
	advice := fmt.Sprintf("a plain number here is in %s, so %s means %s", strings.Replace(s.Name(unit), "fraction", "fractions", 1), strconv.FormatFloat(x, 'f', -1, 64), s.Format(x, unit))
	if meant != x && f.CheckNumber(meant) == nil {
		advice += fmt.Sprintf("; for %s write %[1]q, in quotes", s.Format(meant, unit))
	}
	if fault != nil {
		return fmt.Errorf("%w; %s", fault, advice)
	}
	return fmt.Errorf("this looks like the wrong unit: %s. If it is meant, write %q", advice, s.Format(x, unit))
}

// Written checks a number given in the everyday unit of a parameter, and returns it as a TOML value with that unit.
func (s Units) Written(number string, d Declaration) (string, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return "", fmt.Errorf("%q is not a number", number)
	}
	if interval := d.Field.Tag.Get("range"); !InRange(s.FromEveryday(x, d.Unit), interval) {
		low, high := Ends(interval)
		var bounds []string
		if !math.IsInf(low, 0) {
			bounds = append(bounds, map[byte]string{'[': "at least ", '(': "above "}[interval[0]]+s.Format(low, d.Unit))
		}
		if !math.IsInf(high, 0) {
			bounds = append(bounds, map[byte]string{']': "at most ", ')': "below "}[interval[len(interval)-1]]+s.Format(high, d.Unit))
		}
		return "", fmt.Errorf("it must be %s", strings.Join(bounds, " and "))
	}
	text := strconv.FormatFloat(x, 'f', -1, 64)
	switch name := s.EverydayName(d.Unit); {
	case d.Unit.IsRate():
		return `"` + text + name + `"`, nil
	case d.Unit.IsAmount():
		return `"` + s.Symbol + text + strings.TrimPrefix(name, strings.TrimSpace(s.Symbol)) + `"`, nil
	}
	return text, nil
}
