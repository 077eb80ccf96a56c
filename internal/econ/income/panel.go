package income

import (
	"iter"
	"math"
	"slices"
)

// MaxAge bounds the ages in a panel that is estimated.
const MaxAge = 120

// A Panel has one row for each person and year, sorted by person and then by year.
type Panel struct {
	Person    []int32
	Year      []int32
	Age       []int32
	LogIncome []float64
	// Weight holds positive survey weights, or is nil.
	Weight   []float64
	Controls []Control
}

// A Control is a further column. That of a category holds indices into Levels.
type Control struct {
	Name   string
	Values []float64
	Levels []string // nil for a quantity
}

// Len is the number of rows.
func (p Panel) Len() int { return len(p.Person) }

// Histories yields the first row of each person and the row after their last.
func (p Panel) Histories() iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from, to := 0, 0; from < p.Len(); from = to {
			for to < p.Len() && p.Person[to] == p.Person[from] {
				to++
			}
			if !yield(from, to) {
				return
			}
		}
	}
}

// People is the number of persons.
func (p Panel) People() int {
	n := 0
	for range p.Histories() {
		n++
	}
	return n
}

func (p Panel) weight(row int) float64 {
	if p.Weight == nil {
		return 1
	}
	return p.Weight[row]
}

// Keep returns the rows for which wanted is true. If that is all of them, it returns p itself.
func (p Panel) Keep(wanted func(row int) bool) Panel {
	rows := make([]int32, 0, p.Len())
	for row := range p.Len() {
		if wanted(row) {
			rows = append(rows, int32(row))
		}
	}
	if len(rows) == p.Len() {
		return p
	}
	return p.Take(rows)
}

// Take returns a copy of the given rows.
func (p Panel) Take(rows []int32) Panel {
	taken := Panel{
		Person: take(p.Person, rows), Year: take(p.Year, rows), Age: take(p.Age, rows),
		LogIncome: take(p.LogIncome, rows), Weight: take(p.Weight, rows),
	}
	for _, c := range p.Controls {
		taken.Controls = append(taken.Controls, Control{c.Name, take(c.Values, rows), c.Levels})
	}
	return taken
}

func take[T any](values []T, rows []int32) []T {
	if values == nil {
		return nil
	}
	taken := make([]T, len(rows))
	for i, row := range rows {
		taken[i] = values[row]
	}
	return taken
}

// DriftYears is how far interview dates can plausibly move a reported age.
const DriftYears = 2

// SettleAges makes each person's age rise by one a year, in place. Reported
// ages drift with interview dates, so the year of birth is taken as the floor
// of the median of year − age. It returns the rows moved by more than DriftYears.
func (p Panel) SettleAges() (far []int32) {
	var births []int32
	for from, to := range p.Histories() {
		births = births[:0]
		for row := from; row < to; row++ {
			births = append(births, p.Year[row]-p.Age[row])
		}
		slices.Sort(births)
		n := len(births)
		born := int32(math.Floor(float64(births[(n-1)/2]+births[n/2]) / 2))
		for row := from; row < to; row++ {
			age := p.Year[row] - born
			if moved := age - p.Age[row]; moved > DriftYears || moved < -DriftYears {
				far = append(far, int32(row))
			}
			p.Age[row] = age
		}
	}
	return far
}

// WithinAges keeps the rows from the first age to the last, both included.
func (p Panel) WithinAges(first, last int) Panel {
	return p.Keep(func(row int) bool { return first <= int(p.Age[row]) && int(p.Age[row]) <= last })
}

// WithRun keeps every row of the people who appear in so many consecutive years.
func (p Panel) WithRun(years int) Panel {
	if years <= 1 {
		return p
	}
	kept := make([]bool, p.Len())
	for from, to := range p.Histories() {
		found := false
		for row := from + years - 1; row < to && !found; row++ {
			found = int(p.Year[row]-p.Year[row-years+1]) == years-1
		}
		for row := from; row < to; row++ {
			kept[row] = found
		}
	}
	return p.Keep(func(row int) bool { return kept[row] })
}
