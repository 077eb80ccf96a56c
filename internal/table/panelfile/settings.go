// Package panelfile turns an income panel, as its survey keeps it, into its cleaned content.
//
// The result depends on the data alone: not on the format, the order of rows or
// files, long or wide layout, or columns that are not used. It holds no identifiers.
package panelfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"tenure/internal/table/datafile"
)

// Layout says which columns hold what, and which rows belong to the sample.
//
// In a column's name, {year} stands for a year and {wave} for a wave's letter
// or number. That reads wide files and files of one wave alike.
type Layout struct {
	// ID, Year, Age and Income default to columns of those names.
	ID     string `toml:"id" optional:"true"`
	Year   string `toml:"year" optional:"true"`
	Age    string `toml:"age" optional:"true"`
	Income string `toml:"income" optional:"true"`
	// Born is a year of birth, for panels that give no age.
	Born string `toml:"born" optional:"true"`
	// Log says that income is in logs already.
	Log bool `toml:"log" optional:"true"`
	// Add and Subtract are further parts of income in levels.
	Add      []string `toml:"add" optional:"true"`
	Subtract []string `toml:"subtract" optional:"true"`
	Weight   string   `toml:"weight" optional:"true"`
	// Controls are quantities, and Categories are read as codes or text.
	Controls   []string `toml:"controls" optional:"true"`
	Categories []string `toml:"categories" optional:"true"`
	// Keep lists conditions that a row must meet, such as "sex == 1".
	Keep []string `toml:"keep" optional:"true"`
	// FirstYear is the year of wave 1, or wave a. Without it, years are counted from 1.
	FirstYear int `toml:"first_year" optional:"true" range:"[0,9000]"`
}

// Settings are all that an import depends on besides its files.
type Settings struct {
	Layout
	Read     datafile.Settings `toml:"read" optional:"true"`
	FirstAge int               `toml:"first_age" range:"[0,120]"`
	LastAge  int               `toml:"last_age" range:"[0,120]"`
}

// YearFromFileName, as the year's column, takes the year from each file's name.
const YearFromFileName = "{file}"

// maxRules keeps a rule's number in a byte.
const maxRules = 200

// Validate reports settings that contradict each other.
func (s Settings) Validate() error {
	switch {
	case s.FirstAge > s.LastAge:
		return fmt.Errorf("the first age, %d, is above the last, %d", s.FirstAge, s.LastAge)
	case s.Born != "" && s.Age != "":
		return errors.New("give either age or born, not both")
	case s.Log && len(s.Add)+len(s.Subtract) > 0:
		return errors.New("add and subtract need income in levels, but log is set")
	case len(s.Keep)+len(s.Controls)+len(s.Categories) > maxRules:
		return fmt.Errorf("more than the limit of %d conditions and controls", maxRules)
	}
	used := slices.Concat([]string{cmp.Or(s.Income, "income")}, s.Controls, s.Categories)
	for i, name := range used {
		if slices.ContainsFunc(used[:i], func(other string) bool { return controlName(name) == controlName(other) }) {
			return fmt.Errorf("column %q is named twice among income, controls and categories", name)
		}
	}
	if _, err := parseFilters(s.Keep); err != nil {
		return err
	}
	return s.Read.Validate()
}

// controlName is what a column is called in the cleaned panel.
func controlName(column string) string {
	return datafile.FoldName(placeholder.ReplaceAllString(column, ""))
}

func (l Layout) withDefaults() Layout {
	l.ID, l.Year = cmp.Or(l.ID, "id"), cmp.Or(l.Year, "year")
	l.Age, l.Income = cmp.Or(l.Born, l.Age, "age"), cmp.Or(l.Income, "income")
	return l
}
