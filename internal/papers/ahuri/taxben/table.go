package taxben

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"tenure/internal/param"
)

// An Entry is one row of the parameter table: a value from a date onwards.
type Entry struct {
	Parameter string  `col:"parameter"`
	Value     float64 `col:"value"`
	Unit      string  `col:"unit"`
	Effective string  `col:"effective" doc:"first day in force, as YYYY-MM-DD"`
}

// A conversion takes a table's unit to that of a field of Rules.
type conversion struct {
	from   string
	to     param.Unit
	factor float64
}

var conversions = []conversion{
	{"AUD/year", param.CurrencyPerYear, 1}, {"AUD/fortnight", param.CurrencyPerYear, 26}, {"AUD/week", param.CurrencyPerYear, 52},
	{"rate", param.Share, 1}, {"AUD/fortnight per 1000 AUD", param.Share, 0.026},
	{"AUD", param.Currency, 1}, {"years", "years", 1},
}

var ruleFields = param.Fields(reflect.TypeFor[Rules]())

// Check reports an unknown name, a unit that does not suit it, a malformed
// date or a value out of range.
func (e Entry) Check() error {
	_, err := e.converted()
	return err
}

func (e Entry) converted() (float64, error) {
	names := param.Names(ruleFields)
	i := slices.Index(names, e.Parameter)
	if i < 0 {
		return 0, fmt.Errorf("no tax or benefit parameter is called %q%s", e.Parameter, param.Hint(e.Parameter, names))
	}
	if err := CheckDate(e.Effective); err != nil {
		return 0, fmt.Errorf("%s: %w", e.Parameter, err)
	}
	var allowed []string
	for _, c := range conversions {
		if c.to != ruleFields[i].Unit() {
			continue
		}
		if strings.EqualFold(c.from, e.Unit) {
			return e.Value * c.factor, checkValue(ruleFields[i], e.Value*c.factor)
		}
		allowed = append(allowed, c.from)
	}
	return 0, fmt.Errorf("%s is in %q, but must be in %s", e.Parameter, e.Unit, strings.Join(allowed, " or "))
}

// CheckDate refuses any form but YYYY-MM-DD, which sorts as text.
func CheckDate(date string) error {
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return fmt.Errorf("%q is not a date written as YYYY-MM-DD", date)
	}
	return nil
}

func checkValue(f param.Field, value float64) error {
	switch {
	case !(value >= 0):
		return fmt.Errorf("%s is %g, but must not be negative", f.Name, value)
	case f.Unit() == param.Share && value > 1:
		return fmt.Errorf("%s is %g, but a rate is a fraction from 0 to 1", f.Name, value)
	}
	return nil
}

// inForce fills each field of Rules or Benefits from its latest entry on or before the date.
func inForce[Numbers Rules | Benefits](entries []Entry, date string) (Numbers, error) {
	var numbers Numbers
	for _, f := range param.Fields(reflect.TypeFor[Numbers]()) {
		var latest Entry
		for _, e := range entries {
			if e.Parameter == f.Name && e.Effective <= date && e.Effective > latest.Effective {
				latest = e
			}
		}
		if latest.Parameter == "" {
			return numbers, fmt.Errorf("the tax and benefit table has no %s in force on %s", f.Name, date)
		}
		value, err := latest.converted()
		if err != nil {
			return numbers, err
		}
		reflect.ValueOf(&numbers).Elem().FieldByIndex(f.Index).SetFloat(value)
	}
	return numbers, nil
}

// SurveyBenefits returns the benefits in force when a survey was taken.
func SurveyBenefits(entries []Entry, date string) (Benefits, error) {
	b, err := inForce[Benefits](entries, date)
	if err != nil {
		return b, err
	}
	if b.DeemingRateLow == 0 || b.DeemingRateHigh == 0 {
		return b, fmt.Errorf("a deeming rate is zero on %s, so assets cannot be inferred from investment income", date)
	}
	return b, b.validate()
}

// RulesOn returns the rules in force on a date, each plus its change.
func RulesOn(entries []Entry, date string, change Rules) (Rules, error) {
	r, err := inForce[Rules](entries, date)
	if err != nil {
		return r, err
	}
	for _, f := range ruleFields {
		value := reflect.ValueOf(&r).Elem().FieldByIndex(f.Index)
		sum := value.Float() + reflect.ValueOf(change).FieldByIndex(f.Index).Float()
		if sum < 0 && sum > -1e-9 {
			sum = 0 // abolishing a converted amount may miss zero by rounding
		}
		if err := checkValue(f, sum); err != nil {
			return r, fmt.Errorf("after its change from %g, %w", value.Float(), err)
		}
		value.SetFloat(sum)
	}
	if r.SurchargeUpperThreshold < r.SurchargeLowerThreshold {
		return r, errors.New("super_surcharge_upper_threshold is below super_surcharge_lower_threshold")
	}
	return r, r.validate()
}

func (b *Benefits) validate() error {
	if b.NewstartSecondThreshold < b.NewstartFreeArea {
		return errors.New("newstart_second_threshold is below newstart_free_area")
	}
	return nil
}
