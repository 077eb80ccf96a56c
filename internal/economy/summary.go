package economy

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/table"
)

// A Number is one row of a Summary.
type Number struct {
	Name  string  `col:"name" doc:"a row key of the study's main table, a residual or a count"`
	Value float64 `col:"value"`
	// Diagnostic marks a residual or a count of solves, which goes into the provenance of the stage that finds it.
	Diagnostic bool
}

// A Summary is named numbers, in a fixed order.
type Summary []Number

// Add appends a number.
func (s *Summary) Add(name string, value float64) { *s = append(*s, Number{Name: name, Value: value}) }

// Diagnostic makes a number that describes the search, and not the economy.
func Diagnostic(name string, value float64) Number {
	return Number{Name: name, Value: value, Diagnostic: true}
}

// Fill appends the numbers whose names the summary lacks.
func (s *Summary) Fill(numbers ...Number) {
	for _, number := range numbers {
		if !slices.ContainsFunc(*s, func(n Number) bool { return n.Name == number.Name }) {
			*s = append(*s, number)
		}
	}
}

// Get returns a number, or NaN if there is none of that name.
func (s Summary) Get(name string) float64 {
	for _, number := range s {
		if number.Name == name {
			return number.Value
		}
	}
	return math.NaN()
}

// Sum adds up the numbers. That of the government's accounts is its net revenue.
func (s Summary) Sum() (sum float64) {
	for _, number := range s {
		sum += number.Value
	}
	return sum
}

// AddScaled adds a multiple of other numbers to those of the same names, which start at 0.
func (s *Summary) AddScaled(weight float64, other Summary) {
	for _, number := range other {
		s.Fill(Number{Name: number.Name})
		(*s)[slices.IndexFunc(*s, func(n Number) bool { return n.Name == number.Name })].Value += weight * number.Value
	}
}

// A Table is rows of a model's own, as the Parquet artifact of that name.
type Table struct {
	Name   string
	Encode func() ([]byte, error)
}

// Tables have distinct names.
type Tables []Table

// NewTable makes a table of rows that are tagged as for table.FromRows.
func NewTable[Row any](name string, rows []Row) Table {
	return Table{name, func() ([]byte, error) { return table.EncodeRows(rows) }}
}

// Rows returns one of the tables.
func Rows[Row any](tables Tables, name string) ([]Row, error) {
	i := slices.IndexFunc(tables, func(t Table) bool { return t.Name == name })
	if i < 0 {
		return nil, fmt.Errorf("the equilibrium has no table %q", name)
	}
	content, err := tables[i].Encode()
	if err != nil {
		return nil, err
	}
	return table.DecodeRows[Row](content)
}
