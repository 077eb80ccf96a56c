// Package panelfile turns an income panel, as its survey keeps it, into its cleaned content.
//
// The result depends on the data alone: not on the format, the order of rows or
// files, long or wide layout, or columns that are not used. It holds no identifiers.
package panelfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"tenure/internal/table/datafile"
)

// Layout says which columns hold what, and which rows belong to the sample.
//
// In a column's name, {year} stands for a year and {wave} for a wave's letter
// or number. That reads wide files and files of one wave alike.
type Layout struct {
	// ID, Year, Age and Income default to columns of those names. An id may take several columns.
	ID     []string `toml:"id" optional:"true"`
	Year   string   `toml:"year" optional:"true"`
	Age    string   `toml:"age" optional:"true"`
	Income string   `toml:"income" optional:"true"`
	// Born is a year of birth, for panels that give no age.
	Born string `toml:"born" optional:"true"`
	// AgeYear is the year in which Age was recorded, for panels that give one age for all years.
	AgeYear int `toml:"age_year" optional:"true" range:"[0,9000]"`
	// Log says that income is in logs already.
	Log bool `toml:"log" optional:"true"`
	// Add and Subtract are further parts of income in levels.
	Add      []string `toml:"add" optional:"true"`
	Subtract []string `toml:"subtract" optional:"true"`
	// Household, if set, is a column over which income is summed in each year, before any row is dropped.
	Household string `toml:"household" optional:"true"`
	// Prices gives each year's price level, by which its incomes are divided.
	Prices map[string]float64 `toml:"prices" range:"(0,inf)"`
	Weight string             `toml:"weight" optional:"true"`
	// Controls are quantities, and Categories are read as codes or text.
	Controls   []string `toml:"controls" optional:"true"`
	Categories []string `toml:"categories" optional:"true"`
	// Indicators makes a control of a condition: 1 where it holds, and 0 where it does not.
	Indicators map[string]string `toml:"indicators"`
	// Keep lists conditions that a row must meet, such as "sex == 1".
	Keep []string `toml:"keep" optional:"true"`
	// FirstYear is the year of wave 1, or wave a. Without it, years are counted from 1.
	FirstYear int `toml:"first_year" optional:"true" range:"[0,9000]"`
	// YearsPerWave spaces numbered waves evenly. Without it they are a year apart, unless the ages say otherwise.
	YearsPerWave int `toml:"years_per_wave" optional:"true" range:"[0,20]"`
	// Years are those of waves 1, 2 and so on, or of the entries of Columns.
	Years []int `toml:"years" optional:"true"`
	// Columns gives a name, for use in any other setting, to a list with a column for each of Years.
	Columns map[string][]string `toml:"columns"`
}

// Settings are all that an import depends on besides its files.
type Settings struct {
	Layout
	Read     datafile.Settings `toml:"read" optional:"true"`
	FirstAge int               `toml:"first_age" range:"[0,120]"`
	LastAge  int               `toml:"last_age" range:"[0,120]"`
}

// YearFromFileName, as the year's column, takes the year from the name of each file or sheet.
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
	case s.Born != "" && s.AgeYear != 0:
		return errors.New("give either age_year or born, not both")
	case s.Log && (len(s.Add)+len(s.Subtract) > 0 || s.Household != ""):
		return errors.New("add, subtract and household need income in levels, but log is set")
	case len(s.Keep)+len(s.Controls)+len(s.Categories) > maxRules:
		return fmt.Errorf("more than the limit of %d conditions and controls", maxRules)
	}
	used := slices.Concat([]string{cmp.Or(s.Income, "income")}, s.Controls, s.Categories)
	for i, name := range used {
		if slices.ContainsFunc(used[:i], func(other string) bool { return controlName(name) == controlName(other) }) {
			return fmt.Errorf("column %q is named twice among income, controls and categories", name)
		}
	}
	filters, err := parseFilters(s.Keep)
	if err != nil {
		return err
	}
	indicators, err := s.indicators()
	if err != nil {
		return err
	}
	for _, f := range indicators {
		if f != nil {
			filters = append(filters, *f)
		}
	}
	_, err = s.logPrices()
	return cmp.Or(err, s.withDefaults().validateWaves(filters), s.Read.Validate())
}

// indicators has the condition of each control, or nil for one that is a column.
func (l Layout) indicators() ([]*filter, error) {
	conditions := make([]*filter, len(l.Controls))
	for _, name := range slices.Sorted(maps.Keys(l.Indicators)) {
		i := slices.Index(l.Controls, name)
		if i < 0 {
			return nil, fmt.Errorf("indicators defines %s, which controls does not list", name)
		}
		f, err := parseFilter("indicators", l.Indicators[name])
		if err != nil {
			return nil, err
		}
		conditions[i] = &f
	}
	return conditions, nil
}

func (l Layout) logPrices() (map[int]float64, error) {
	logs := map[int]float64{}
	for _, key := range slices.Sorted(maps.Keys(l.Prices)) {
		year, err := strconv.Atoi(key)
		if level := l.Prices[key]; err != nil || !(level > 0) || math.IsInf(level, 0) {
			return nil, fmt.Errorf("prices has %v for %q; give a positive price level for each year", level, key)
		}
		logs[year] = math.Log(l.Prices[key])
	}
	return logs, nil
}

func (l Layout) validateWaves(filters []filter) error {
	const latest, longestStep = 9000, 20
	switch {
	case min(l.FirstYear, l.AgeYear) < 0 || max(l.FirstYear, l.AgeYear) > latest:
		return fmt.Errorf("first_year and age_year must be from 0 to %d", latest)
	case l.YearsPerWave < 0 || l.YearsPerWave > longestStep:
		return fmt.Errorf("years_per_wave must be from 1 to %d", longestStep)
	case l.Years != nil && (l.FirstYear != 0 || l.YearsPerWave != 0):
		return errors.New("years dates every wave, so leave out first_year and years_per_wave")
	}
	for i, year := range l.Years {
		if year < 1 || year > latest || i > 0 && year <= l.Years[i-1] {
			return fmt.Errorf("years must rise, from 1 to %d", latest)
		}
	}
	used := slices.Concat(l.ID, l.incomeParts(), l.Controls, l.Categories, []string{l.Age, l.Weight, l.Household})
	for _, f := range filters {
		used = append(used, f.column)
	}
	names := slices.Sorted(maps.Keys(l.Columns))
	for i, name := range names {
		same := func(other string) bool { return datafile.SameName(name, other) }
		switch listed := l.Columns[name]; {
		case len(listed) != len(l.Years) || len(listed) == 0:
			return fmt.Errorf("columns lists %d for %s, and years lists %d; give one column for each year", len(listed), name, len(l.Years))
		case slices.ContainsFunc(names[:i], same):
			return fmt.Errorf("columns lists %s twice", name)
		case !slices.ContainsFunc(used, same):
			return fmt.Errorf("columns lists %s, which no other setting uses", name)
		case same(l.Income) && len(slices.Compact(slices.Sorted(slices.Values(listed)))) < len(listed):
			return fmt.Errorf("columns gives two years the same column of %s", name)
		}
	}
	return nil
}

func (l Layout) incomeParts() []string { return slices.Concat([]string{l.Income}, l.Add, l.Subtract) }

// isYear reports whether a condition of keep is on the year.
func (l Layout) isYear(column string) bool {
	return datafile.SameName(column, "year") || datafile.SameName(column, l.Year)
}

// agesAreReported says that each year has its own ages, which can then be checked against the years.
func (l Layout) agesAreReported() bool { return l.Born == "" && l.AgeYear == 0 }

// controlName is what a column is called in the cleaned panel.
func controlName(column string) string {
	return datafile.FoldName(placeholder.ReplaceAllString(column, ""))
}

func (l Layout) withDefaults() Layout {
	if len(l.ID) == 0 {
		l.ID = []string{"id"}
	}
	if len(l.Years) == 0 {
		l.Years = nil
	}
	l.Year = cmp.Or(l.Year, "year")
	l.Age, l.Income = cmp.Or(l.Born, l.Age, "age"), cmp.Or(l.Income, "income")
	return l
}
