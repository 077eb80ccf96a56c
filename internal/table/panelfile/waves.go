package panelfile

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"tenure/internal/table/datafile"
)

// A wave is one pass over a file's rows: all of a long file, or one year of a wide one.
type wave struct {
	token string // what stands for {year} or {wave} in this wave's column names
	year  int    // or yearInColumn
}

const yearInColumn = -1

var (
	placeholder = regexp.MustCompile(`\{(year|wave)\}`)
	digits      = regexp.MustCompile(`\d+`)
)

// A header holds a file's column names by their folded form.
type header map[string]bool

func (h header) has(name string) bool { return h[datafile.FoldName(name)] }

// column names the wave's column. Without a placeholder, the year may follow the name, as in income_2001.
func (w wave) column(name string, h header) string {
	if placeholder.MatchString(name) {
		return placeholder.ReplaceAllLiteralString(name, w.token)
	}
	for _, dated := range []string{name + w.token, name + "_" + w.token} {
		if w.token != "" && h.has(dated) {
			return dated
		}
	}
	return name
}

// findWaves tells a file's waves from its columns of income.
func findWaves(fileName string, names []string, h header, l Layout) ([]wave, error) {
	marker := placeholder.FindString(l.Income)
	if marker == "" && h.has(l.Income) {
		return oneWave(fileName, l)
	}
	token := map[string]string{"": `_?((?:19|20)\d\d)`, "{year}": `(\d{4}|\d\d)`, "{wave}": `(\d{1,2}|[a-z])`}[marker]
	before, after := datafile.FoldName(l.Income), ""
	if marker != "" {
		before, after, _ = strings.Cut(before, marker)
	}
	pattern := regexp.MustCompile("^" + regexp.QuoteMeta(before) + token + regexp.QuoteMeta(after) + "$")
	var waves []wave
	for _, name := range names {
		m := pattern.FindStringSubmatch(datafile.FoldName(name))
		if m == nil {
			continue
		}
		year, err := strconv.Atoi(m[1])
		if err != nil {
			year = int(m[1][0]-'a') + 1
		}
		if marker == "{wave}" {
			if l.FirstYear == 0 && l.Born != "" {
				return nil, fmt.Errorf("to take ages from %q, set first_year to the year of the first wave", l.Born)
			}
			year += max(l.FirstYear, 1) - 1
		} else if len(m[1]) == 2 { // the oldest panels began in the 1960s
			year = 1950 + (year+50)%100
		}
		waves = append(waves, wave{m[1], year})
	}
	switch {
	case len(waves) > 0:
		return waves, nil
	case marker == "":
		return oneWave(fileName, l) // the reader will say which columns there are
	}
	return nil, fmt.Errorf("no column matches %q", l.Income)
}

func oneWave(fileName string, l Layout) ([]wave, error) {
	if l.Year != YearFromFileName {
		return []wave{{year: yearInColumn}}, nil
	}
	var waves []wave
	for _, number := range digits.FindAllString(filepath.Base(fileName), -1) {
		if year, _ := strconv.Atoi(number); 1900 <= year && year < 2100 {
			waves = append(waves, wave{number, year})
		}
	}
	if len(waves) != 1 {
		return nil, fmt.Errorf("year is %q, so the file's name must hold one year of four digits", YearFromFileName)
	}
	return waves, nil
}
