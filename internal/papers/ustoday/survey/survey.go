// Package survey measures the study's targets on the summary extract of the Survey of Consumer Finances.
//
// The survey fills in missing answers five times, so each family has five rows, each
// with a fifth of its weight. A statistic pools all the rows. Its sampling error comes
// from drawing families, not rows, since a family's rows are nearly copies of each other.
package survey

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"tenure/internal/econ/stats"
)

// A Row is one imputation of one family, under the Federal Reserve's names.
type Row struct {
	Family        int     `col:"yy1"`
	Weight        float64 `col:"wgt" range:"[0,inf)"`
	Income        float64 `col:"income"`
	MonthlyRent   float64 `col:"rent" range:"[0,inf)"`
	Tenure        int     `col:"housecl" range:"[1,2]"` // 1 for an owner
	HomeValue     float64 `col:"houses"`
	HomeDebt      float64 `col:"mrthel" range:"[0,inf)"`
	OtherProperty float64 `col:"oresre"`
	Marriage      int     `col:"married" range:"[1,2]" optional:"true"` // 1 for a couple; 0 without the column
}

func (r Row) owns() bool { return r.Tenure == 1 }
func (r Row) owes() bool { return r.owns() && r.HomeDebt > 0 }

// A Moment is a statistic of the survey that the model has too.
type Moment struct {
	Key, Label string
	// Fitted is whether the calibration aims at it, unless the study's weights say otherwise.
	Fitted bool

	// of returns a row's value, and whether the row counts.
	of     func(Row) (float64, bool)
	median bool
	// overIncome divides by the median income, so that surveys at different prices can be compared.
	overIncome bool
}

// Moments are listed in the order of every result.
var Moments = []Moment{
	{Key: "ownership_rate", Label: "Share of families who own their home", Fitted: true,
		of: func(r Row) (float64, bool) { return indicator(r.owns()), true }},
	{Key: "owners_in_debt_share", Label: "Share of owners with debt on the home", Fitted: true,
		of: func(r Row) (float64, bool) { return indicator(r.owes()), r.owns() }},
	{Key: "landlord_rate", Label: "Share of families who own their home and another", Fitted: true,
		of: func(r Row) (float64, bool) { return indicator(r.owns() && r.OtherProperty > 0), true }},
	{Key: "renters_median_rent_share", Label: "Renters' median ratio of rent to income", Fitted: true, median: true,
		of: func(r Row) (float64, bool) {
			return 12 * r.MonthlyRent / r.Income, !r.owns() && r.MonthlyRent > 0 && r.Income > 0
		}},
	{Key: "median_value_to_income", Label: "Owners' median ratio of home value to income", Fitted: true, median: true,
		of: func(r Row) (float64, bool) { return r.HomeValue / r.Income, r.owns() && r.Income > 0 }},
	{Key: "median_loan_to_value", Label: "Median loan to value of owners in debt", median: true,
		of: func(r Row) (float64, bool) { return r.HomeDebt / r.HomeValue, r.owes() && r.HomeValue > 0 }},
	{Key: "mean_mortgage_to_median_income", Label: "Their mean mortgage, over all families' median income", overIncome: true,
		of: func(r Row) (float64, bool) { return r.HomeDebt, r.owes() }},
}

var medianIncome = Moment{median: true, of: func(r Row) (float64, bool) { return r.Income, true }}

func indicator(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

// Measured is the moments of one survey.
type Measured struct {
	Values       []float64
	Covariance   *mat.SymDense
	Families     int
	MedianIncome float64
}

// Measure needs at least two draws. The order of the rows does not matter.
func Measure(rows []Row, draws int, seed uint64) Measured {
	families := slices.Compact(familyOfEachRow(rows))
	income := newSample(rows, families, medianIncome)
	samples := make([]sample, len(Moments))
	for k, moment := range Moments {
		samples[k] = newSample(rows, families, moment)
	}
	measure := func(copies []float64) []float64 {
		values := make([]float64, len(Moments))
		for k, moment := range Moments {
			values[k] = samples[k].statistic(copies)
			if moment.overIncome {
				values[k] /= income.statistic(copies)
			}
		}
		return values
	}

	random := rand.New(rand.NewPCG(seed, 0))
	replicates := mat.NewDense(draws, len(Moments), nil)
	for draw := range draws {
		copies := make([]float64, len(families))
		for range families {
			copies[random.IntN(len(families))]++
		}
		replicates.SetRow(draw, measure(copies))
	}
	once := slices.Repeat([]float64{1}, len(families))
	m := Measured{Values: measure(once), Covariance: &mat.SymDense{}, Families: len(families), MedianIncome: income.statistic(once)}
	stat.CovarianceMatrix(m.Covariance, replicates, nil)
	return m
}

// familyOfEachRow is sorted.
func familyOfEachRow(rows []Row) []int {
	families := make([]int, len(rows))
	for i, r := range rows {
		families[i] = r.Family
	}
	slices.Sort(families)
	return families
}

// A sample is the rows that count in a moment, sorted once for all the draws.
type sample struct {
	answers []answer
	median  bool
}

type answer struct {
	value, weight float64
	family        int // its place among the families
}

func newSample(rows []Row, families []int, moment Moment) sample {
	s := sample{median: moment.median}
	for _, r := range rows {
		if value, counts := moment.of(r); counts {
			family, _ := slices.BinarySearch(families, r.Family)
			s.answers = append(s.answers, answer{value, r.Weight, family})
		}
	}
	slices.SortFunc(s.answers, func(a, b answer) int {
		return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.family, b.family), cmp.Compare(a.weight, b.weight))
	})
	return s
}

// statistic counts each family as often as copies says. A median is the least value whose cumulative weight reaches half.
func (s sample) statistic(copies []float64) float64 {
	var all stats.Average
	for _, a := range s.answers {
		all.Add(a.value, a.weight*copies[a.family])
	}
	if !s.median {
		return all.Mean()
	}
	below := 0.0
	for _, a := range s.answers {
		below += a.weight * copies[a.family]
		if below > 0 && below >= all.Mass/2 {
			return a.value
		}
	}
	return math.NaN()
}
