package panelfile

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/table/datafile"
)

// A wave is one pass over a file's rows: all of a long file, or one year of a wide one.
type wave struct {
	token string // what stands for {year} or {wave} in this wave's column names
	year  int    // or yearInColumn
}

const (
	yearInColumn = -1
	lastYear     = 9999
)

var placeholder = regexp.MustCompile(`\{(year|wave)\}`)

// A header holds a file's column names, folded, and with those that the setting rename gives.
type header struct {
	names []string
	known map[string]bool
}

func newHeader(names []string, renames []datafile.Rename) header {
	h := header{known: map[string]bool{}}
	add := func(name string) {
		if name = datafile.FoldName(name); !h.known[name] {
			h.names = append(h.names, name)
			h.known[name] = true
		}
	}
	for _, name := range names {
		add(name)
	}
	for _, r := range renames {
		if h.has(r.From) {
			add(r.To)
		}
	}
	return h
}

func (h header) has(name string) bool { return h.known[datafile.FoldName(name)] }

// tokens lists what stands for the placeholder of a name in the header's columns.
// Without a placeholder, that is a year after the name, as in income_2001.
func (h header) tokens(name string) (tokens []string) {
	const calendar = `(?:19|20)\d\d(?:[_/]\d\d|[_/]\d{4})?`
	before, after, token := datafile.FoldName(name), "", calendar
	if marker := placeholder.FindString(name); marker != "" {
		before, after, _ = strings.Cut(before, marker)
		token = map[string]string{"{year}": calendar + `|\d{4}|\d\d`, "{wave}": `\d{1,3}|[ab]?[a-z]`}[marker]
	}
	pattern := regexp.MustCompile("^" + regexp.QuoteMeta(before) + "_?(" + token + ")" + regexp.QuoteMeta(after) + "$")
	for _, column := range h.names {
		if m := pattern.FindStringSubmatch(column); m != nil && !slices.Contains(tokens, m[1]) {
			tokens = append(tokens, m[1])
		}
	}
	return tokens
}

// column names a wave's column in a file, which may lack it.
func (l Layout) column(name string, w wave, h header) string {
	if i, listed := slices.Index(l.Years, w.year), l.listed(name); i >= 0 && listed != nil {
		return listed[i]
	}
	pattern, fallback := name, placeholder.ReplaceAllLiteralString(name, w.token)
	if !placeholder.MatchString(name) {
		pattern += "{year}"
	}
	tokens := []string{w.token}
	if w.year != yearInColumn && !strings.Contains(pattern, "{wave}") {
		tokens = append(tokens, strconv.Itoa(w.year))
	}
	for _, token := range tokens {
		for _, joint := range []string{"", "_"} {
			if dated := placeholder.ReplaceAllLiteralString(pattern, joint+token); token != "" && h.has(dated) {
				return dated
			}
		}
	}
	return fallback
}

// listed returns the columns, one for each year, that the setting columns gives a name.
func (l Layout) listed(name string) []string {
	for key, columns := range l.Columns {
		if datafile.SameName(key, name) {
			return columns
		}
	}
	return nil
}

// findWaves tells a table's waves from its columns of income. It finds none in a table without any.
func (l Layout) findWaves(table datafile.File, h header) (waves []wave, err error) {
	if listed := l.listed(l.Income); listed != nil {
		for i, column := range listed {
			if h.has(column) {
				waves = append(waves, wave{strconv.Itoa(l.Years[i]), l.Years[i]})
			}
		}
		return waves, nil
	}
	if !placeholder.MatchString(l.Income) && h.has(l.Income) {
		w, err := l.onlyWave(table, h)
		return []wave{w}, err
	}
	tokens := h.tokens(l.Income)
	for _, token := range tokens {
		// Two letters may also start another column's name, as in "afinc" beside "ainc".
		if twoLetters := len(token) == 2 && token[0] >= 'a'; twoLetters && !l.continuesLetters(token, tokens, h) {
			continue
		}
		year, err := l.yearOfToken(token, tokens)
		if err != nil {
			return nil, err
		}
		waves = append(waves, wave{token, year})
	}
	return waves, nil
}

// continuesLetters reports whether two letters name a wave past z.
func (l Layout) continuesLetters(token string, tokens []string, h header) bool {
	if placeholder.MatchString(l.Age) && h.has(placeholder.ReplaceAllLiteralString(l.Age, token)) {
		return true
	}
	return slices.Contains(tokens, "z") || !slices.ContainsFunc(tokens, func(other string) bool { return len(other) == 1 })
}

// yearOfToken reads one of a file's tokens.
func (l Layout) yearOfToken(token string, tokens []string) (int, error) {
	number, err := strconv.Atoi(token)
	if !l.countsWaves() {
		switch first, isFinancial := datafile.FinancialYear(token); {
		case isFinancial:
			return first, nil
		case err != nil:
			return 0, fmt.Errorf("%q, in the name of a column of %q, is not a year", token, l.Income)
		case len(token) == 2: // the oldest panels began in the 1960s
			return 1950 + (number+50)%100, nil
		}
		return number, nil
	}
	if err != nil {
		// SOEP goes on from z to ba, and a spreadsheet to aa.
		const letters = 26
		number = int(token[len(token)-1]-'a') + 1 + letters*(len(token)-1)
		if len(token) == 2 && token[0] == 'b' && slices.Contains(tokens, "az") {
			number += letters
		}
	}
	if l.FirstYear == 0 && l.Years == nil && l.Born != "" {
		return 0, fmt.Errorf("to take ages from %q, set first_year to the year of the first wave", l.Born)
	}
	return l.yearOfWave(number)
}

// countsWaves reports whether the columns are named by wave, not by year.
func (l Layout) countsWaves() bool { return strings.Contains(l.Income, "{wave}") }

// spacesWaves reports whether the settings say how far apart waves are.
func (l Layout) spacesWaves() bool { return l.Years != nil || l.YearsPerWave > 0 }

// yearOfWave dates a wave, counted from 1.
func (l Layout) yearOfWave(number int) (int, error) {
	if l.Years != nil {
		if number < 1 || number > len(l.Years) {
			return 0, fmt.Errorf("there is a wave %d, but the setting years lists those of waves 1 to %d", number, len(l.Years))
		}
		return l.Years[number-1], nil
	}
	step := cmp.Or(l.YearsPerWave, 1)
	year := cmp.Or(l.FirstYear, step) + (number-1)*step
	if year < 0 || year > lastYear {
		return 0, fmt.Errorf("wave %d would fall in the year %d", number, year)
	}
	return year, nil
}

// onlyWave is the wave of a table with one column of income.
func (l Layout) onlyWave(table datafile.File, h header) (wave, error) {
	if w, found := l.waveInName(table, h); found {
		return w, nil
	}
	if l.Year == YearFromFileName {
		return wave{}, fmt.Errorf("year is %q, so the name of the file, its folder or its sheet must hold one year of four digits", YearFromFileName)
	}
	return wave{year: yearInColumn}, nil
}

var numberInName = regexp.MustCompile(`\d+`)

// waveInName dates a table by its name if the settings ask for that, or if it is a sheet with no column of years.
func (l Layout) waveInName(table datafile.File, h header) (wave, bool) {
	names := []string{table.Sheet()}
	if l.Year == YearFromFileName {
		names = append(names, path.Base(table.Name), path.Base(path.Dir(table.Name)))
	} else if h.has(l.Year) {
		return wave{}, false
	}
	for _, name := range names {
		if w, found := yearInName(name); found {
			return w, true
		}
		if numbers := numberInName.FindAllString(name, 2); len(numbers) == 1 && len(numbers[0]) <= 2 && (l.FirstYear > 0 || l.Years != nil) {
			number, _ := strconv.Atoi(numbers[0])
			year, err := l.yearOfWave(number)
			return wave{numbers[0], year}, err == nil
		}
	}
	return wave{}, false
}

// yearInName finds the one year in a name, or the first of two in a row, as in 2001-2002.
func yearInName(name string) (wave, bool) {
	var years []wave
	for _, number := range numberInName.FindAllString(name, -1) {
		if year, _ := strconv.Atoi(number); 1900 <= year && year < 2100 {
			years = append(years, wave{number, year})
		}
	}
	if len(years) == 1 || len(years) == 2 && years[1].year == years[0].year+1 {
		return years[0], true
	}
	return wave{}, false
}

// strayColumns lists the columns of a wide table that seem to belong to a wave which was not found.
func (l Layout) strayColumns(h header, waves []wave) (stray []string) {
	if l.listed(l.Income) != nil || h.has(l.Income) {
		return nil
	}
	taken := func(token string) bool {
		return slices.ContainsFunc(waves, func(w wave) bool { return w.token == token })
	}
	// Ages without incomes, in or next to the years found.
	first := slices.MinFunc(waves, func(a, b wave) int { return a.year - b.year }).year
	last := slices.MaxFunc(waves, func(a, b wave) int { return a.year - b.year }).year
	if placeholder.FindString(l.Age) == "{wave}" == l.countsWaves() && len(waves) > 1 {
		tokens := h.tokens(l.Age)
		for _, token := range tokens {
			year, err := l.yearOfToken(token, tokens)
			if err == nil && first-2 <= year && year <= last+2 && !slices.ContainsFunc(waves, func(w wave) bool { return w.year == year }) {
				stray = append(stray, l.column(l.Age, wave{token, year}, h))
			}
		}
	}
	// Incomes under a number that was not read as a wave, as income03 is among income2001 and income2002.
	before, after, _ := strings.Cut(datafile.FoldName(l.Income), cmp.Or(placeholder.FindString(l.Income), "{year}"))
	numbered := regexp.MustCompile("^" + regexp.QuoteMeta(before) + `_?[a-z]?(\d+).{0,4}` + regexp.QuoteMeta(after) + "$")
	for _, column := range h.names {
		m := numbered.FindStringSubmatch(column)
		if m != nil && !taken(m[1]) && !slices.ContainsFunc(waves, func(w wave) bool { return datafile.SameName(column, l.column(l.Income, w, h)) }) && len(before+after) > 2 {
			stray = append(stray, column)
		}
	}
	return stray
}
