package imports

import (
	"strings"
	"testing"

	"tenure/internal/study/artifact"
)

func TestTheUnitOfMoneyFollowsTheSurveyOrIsWarnedOf(t *testing.T) {
	written := artifact.Summary{{Name: "currency_per_unit", Value: 76_904}, {Name: "households", Value: 128.6e6}}
	survey := func(families, median, households float64) Statistics {
		return Statistics{{Name: Families, Value: families}, {Name: MedianIncome, Value: median}, {Name: Households, Value: households}}
	}
	of2019, of2022, unknown := survey(5777, 59_051, 128_642_431), survey(4595, 70_259, 131_306_389), survey(5000, 80_000, 135e6)
	follows := Determinable[:2]
	for name, c := range map[string]struct {
		taken            Taken
		survey           Statistics
		unit, households float64
		warning          string
	}{
		"old project":             {Taken{}, of2019, 0, 0, ""},
		"old project, new survey": {Taken{}, of2022, 0, 0, "currency_per_unit is 76904, and the survey gives 87379; households is 128600000"},
		"new project":             {Taken{Determines: follows}, of2019, 76_904, 128.6e6, ""},
		"new project, new survey": {Taken{Determines: follows}, of2022, 87_379, 131.3e6, ""},
		"unknown year":            {Taken{Determines: follows}, unknown, 0, 135e6, "give survey.price_level"},
		"its prices given":        {Taken{Determines: follows, PriceLevel: 0.8}, unknown, 100_000, 135e6, ""},
	} {
		c.taken.Written, c.taken.PriceYear = written, 2026
		determined, warnings := c.taken.fromSurvey(c.survey)
		got := map[string]float64{}
		for _, number := range determined {
			got[number.Name] = number.Value
		}
		all := strings.Join(warnings, "\n")
		if got["currency_per_unit"] != c.unit || got["households"] != c.households || !strings.Contains(all, c.warning) || c.warning == "" && all != "" {
			t.Errorf("%s: %v, %q", name, got, warnings)
		}
	}
}
