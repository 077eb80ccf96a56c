package program

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/economy"
)

// The columns of cells that have a meaning. Households are grouped by each of the others.
const (
	massColumn        = "mass"
	gainColumn        = "gain"
	consumptionColumn = "consumption"
	incomeColumn      = "income"
	wealthColumn      = "wealth"
)

const (
	// mostGroups is the most values that a column of numbers can have and give a group for each.
	mostGroups = 12
	// mostTextGroups keeps a column of names or ids from making a table without end.
	mostTextGroups = 100
)

// checkCells returns what is wrong with a program's cells, or why they show that it has no solution.
func checkCells(what string, cells Table) (refusal string, err error) {
	for _, name := range []string{massColumn, gainColumn} {
		if _, ok := cells.column(name); !ok {
			return "", fmt.Errorf("gains were asked for, and it has no %s with a column %q", what, name)
		}
	}
	if err := cells.checkLengths(what); err != nil {
		return "", err
	}
	mass, _ := cells.column(massColumn)
	var finite Answer
	for _, c := range cells {
		switch meant := slices.Contains([]string{massColumn, gainColumn, consumptionColumn, incomeColumn, wealthColumn}, c.Name); {
		case meant && c.Texts != nil:
			return "", fmt.Errorf("in %s, the column %s should hold numbers, not %q", what, c.Name, c.Texts[0])
		case len(distinct(c.Texts)) > mostTextGroups:
			return "", fmt.Errorf("in %s, the column %s would make more than %d groups; leave it out", what, c.Name, mostTextGroups)
		}
		for i, x := range c.Numbers {
			if mass.Texts == nil && mass.Numbers[i] != 0 { // a state that no one is in may have no value
				finite.refuseUnlessFinite(what+"."+c.Name, x)
			}
		}
	}
	const rounding = -1e-10
	if finite.Refusal == "" && (mass.Len() == 0 || slices.Min(mass.Numbers) < rounding || slices.Max(mass.Numbers) <= 0) {
		return "", fmt.Errorf("in %s, the %s must be positive somewhere, and negative nowhere", what, massColumn)
	}
	return finite.Refusal, nil
}

func (t Table) checkLengths(name string) error {
	for _, c := range t {
		if c.Len() != t[0].Len() {
			return fmt.Errorf("in %s, the column %s has %d values and %s has %d", name, t[0].Name, t[0].Len(), c.Name, c.Len())
		}
	}
	return nil
}

func living(a Answer) economy.Population { return population(economy.Living, a.Cells) }

// population takes cells that have passed checkCells. Each cell's Kind is its row.
func population(name string, cells Table) economy.Population {
	p := economy.Population{Name: name}
	mass, _ := cells.column(massColumn)
	gain, _ := cells.column(gainColumn)
	consumption, hasConsumption := cells.column(consumptionColumn)
	for row, m := range mass.Numbers {
		cell, spending := economy.Cell{Kind: row}, math.NaN()
		if hasConsumption {
			spending = consumption.Numbers[row]
		}
		if m > 0 {
			cell.Add(m, gain.Numbers[row], spending)
		}
		p.Cells = append(p.Cells, cell)
	}
	for _, c := range cells {
		if c.Name != massColumn && c.Name != gainColumn && c.Name != consumptionColumn {
			p.Splits = append(p.Splits, split(c))
		}
	}
	return p
}

func split(c Column) economy.Split {
	rank := func(cell *economy.Cell) float64 { return zeroIfNaN(c.Numbers[cell.Kind]) }
	switch {
	case c.Name == incomeColumn:
		return economy.Split{Dimension: "income_decile", Parts: 10, Rank: rank}
	case c.Name == wealthColumn || len(distinct(c.Numbers)) > mostGroups:
		return economy.Split{Dimension: c.Name + "_quintile", Parts: 5, Rank: rank}
	}
	values := Column{Numbers: slices.Sorted(slices.Values(distinct(c.Numbers))), Texts: distinct(c.Texts)}
	s := economy.Split{Dimension: c.Name}
	for i := range values.Len() {
		s.Groups = append(s.Groups, economy.Group{Key: values.Text(i), Has: func(cell *economy.Cell) bool {
			if c.Texts != nil {
				return c.Texts[cell.Kind] == values.Texts[i]
			}
			return c.Numbers[cell.Kind] == values.Numbers[i]
		}})
	}
	return s
}

// zeroIfNaN ranks the cells that have no mass, and so need no value.
func zeroIfNaN(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return x
}

// distinct lists values in the order in which they first appear.
func distinct[T comparable](values []T) (list []T) {
	seen := map[T]bool{}
	for _, v := range values {
		if !seen[v] {
			seen[v], list = true, append(list, v)
		}
	}
	return list
}

// meanGain is in per cent.
func meanGain(p economy.Population) float64 {
	var mass, gain float64
	for _, cell := range p.Cells {
		mass += cell.Mass
		gain += cell.Gain
	}
	return 100 * gain / mass
}
