package survey

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

const families = 1000

// sampleOf repeats each family five times. Of every four, one is a landlord with a mortgage, one owns outright, and two rent.
func sampleOf(weight func(family int) float64) (rows []Row) {
	kinds := []Row{
		{Tenure: 1, Income: 100_000, HomeValue: 400_000, HomeDebt: 100_000, OtherProperty: 1},
		{Tenure: 1, Income: 50_000, HomeValue: 100_000, MonthlyRent: 300},
		{Tenure: 2, Income: 30_000, MonthlyRent: 1000, OtherProperty: 1},
		{Tenure: 2, Income: 0, MonthlyRent: 500},
	}
	for family := range families {
		row := kinds[family%4]
		row.Family, row.Weight = family+1, weight(family)
		rows = append(rows, slices.Repeat([]Row{row}, imputations)...)
	}
	return rows
}

func uneven(family int) float64 { return 13_000 * []float64{1, 4, 2, 1}[family%4] }

func TestMomentsAreWeighted(t *testing.T) {
	m := Measure(sampleOf(uneven), 2, 1)
	for k, want := range []float64{5.0 / 8, 1.0 / 5, 1.0 / 8, 0.4, 2, 0.25, 2} {
		testenv.Near(t, Moments[k].Key, m.Values[k], want, 1e-12)
	}
}

// Drawing rows in place of families would give a fifth of these.
func TestCovarianceIsThatOfAShareOfFamilies(t *testing.T) {
	rows := sampleOf(func(int) float64 { return 1 })
	m := Measure(rows, 1000, 1)
	testenv.Near(t, "variance of ownership", families*m.Covariance.At(0, 0), 0.5*0.5, 0.03)
	testenv.Near(t, "its covariance with landlords", families*m.Covariance.At(0, 2), 0.25-0.5*0.25, 0.02)
	slices.Reverse(rows)
	if !reflect.DeepEqual(m, Measure(rows, 1000, 1)) {
		t.Error("the order of the rows matters")
	}
}

func TestAMomentOfNoOneIsUndefined(t *testing.T) {
	renters := slices.DeleteFunc(sampleOf(uneven), Row.owns)
	if m := Measure(renters, 2, 1); !math.IsNaN(m.Values[1]) || !math.IsNaN(m.Values[4]) {
		t.Errorf("owners' moments among renters: %v", m.Values)
	}
}

func TestCheckNamesWhatIsWrong(t *testing.T) {
	for want, spoil := range map[string]func(i int, r *Row){
		"":                                func(int, *Row) {},
		"error: column yy1 numbers":       func(i int, r *Row) { r.Family = 10*r.Family + i%5 + 1 },
		"no two rows have the same yy1":   func(i int, r *Row) { r.Family = i },
		"family 1 has 10 rows":            func(_ int, r *Row) { r.Family = (r.Family + 1) / 2 },
		"error: every weight":             func(_ int, r *Row) { r.Weight = 0 },
		"every row has the same weight":   func(_ int, r *Row) { r.Weight = 1 },
		"650 million families, as if":     func(_ int, r *Row) { r.Weight *= 5 },
		"26 million families, and the na": func(_ int, r *Row) { r.Weight /= 5 },
	} {
		rows := sampleOf(uneven)
		for i := range rows {
			spoil(i, &rows[i])
		}
		said, err := Check(rows)
		if err != nil {
			said = append(said, "error: "+err.Error())
		}
		if got := strings.Join(said, "\n"); !strings.Contains(got, want) || len(said) != min(len(want), 1) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
