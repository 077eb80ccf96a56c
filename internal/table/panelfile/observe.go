package panelfile

import (
	"cmp"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/table/datafile"
)

// A waveReader applies the rules to the rows of one wave.
type waveReader struct {
	*gatherer
	columns
	*incomeTable
	tests            []func(row int) bool
	holds            []func(row int) bool // of each control that is an indicator
	householdIncomes []float64            // by row, if income is summed
	levels           [][]int32            // of each category, as numbered across files
	values           []float64            // the controls of the row last observed
}

type observation struct {
	year, age         int32
	logIncome, weight float64
}

// largestLog is the log of an income beyond any currency's.
const largestLog = 40

func (w *waveReader) number(column, row int) float64 { return w.frame.Columns[column].Numbers[row] }

func (w *waveReader) refuse(column, row int, cause string) error {
	at := w.frame.Place(row)
	if j := w.joined[column]; j != nil {
		at = j.sources[row].frame.Place(j.sources[row].row)
	}
	return refusal(at, w.frame.Columns[column], row, cause)
}

func refusal(at datafile.Place, c *datafile.Column, row int, cause string) error {
	return at.Errorf(c.Name, "%s %s; if it stands for a missing value, list it in the setting missing", c.Text(row), cause)
}

// yearOfRow reports false for a row whose year is missing.
func (g *gatherer) yearOfRow(frame *datafile.Frame, c columns, row int) (year int, known bool, err error) {
	if c.year == notRead {
		return c.wave.year, true, nil
	}
	column := frame.Columns[c.year]
	const mostWaves = 1000
	switch v := column.Numbers[row]; {
	case math.IsNaN(v):
		return 0, false, nil
	case v > lastYear && !datafile.IsNines(v):
		const advice = "dates are not read, so give a column of years; a code for a missing value belongs in the setting missing"
		return 0, false, frame.Place(row).Errorf(column.Name, "%s is not a year, and may be a date counted in days or seconds; %s", column.Text(row), advice)
	case v < 0 || v > lastYear || v != math.Trunc(v):
		return 0, false, refusal(frame.Place(row), column, row, "is not a year")
	case v >= mostWaves || g.Years == nil && g.YearsPerWave == 0:
		return int(v), true, nil
	default:
		if year, err = g.yearOfWave(int(v)); err != nil {
			return 0, false, frame.Place(row).Errorf(column.Name, "%w", err)
		}
		return year, true, nil
	}
}

func (w *waveReader) ownIncome(row int) float64 {
	total := w.number(w.income[0], row)
	for i, part := range w.income[1:] {
		if i < len(w.Add) {
			total += w.number(part, row)
		} else {
			total -= w.number(part, row)
		}
	}
	return total
}

// sumByHousehold gives each row its household's income in that year, which is missing if any member's is.
func (w *waveReader) sumByHousehold() []float64 {
	households, members := w.frame.Columns[w.household], map[joinKey][]int{}
	for row := range w.frame.Rows {
		// A fault in the year is reported when the row is observed.
		if year, known, _ := w.yearOfRow(w.frame, w.columns, row); known && !households.Missing(row) {
			key := joinKey{canonical(households.Text(row)), year}
			members[key] = append(members[key], row)
		}
	}
	totals := slices.Repeat([]float64{math.NaN()}, w.frame.Rows)
	for _, rows := range members {
		// In order of size, so that the sum does not depend on the order of rows.
		slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(w.ownIncome(a), w.ownIncome(b)) })
		total := 0.0
		for _, row := range rows {
			total += w.ownIncome(row)
		}
		for _, row := range rows {
			totals[row] = total
		}
	}
	return totals
}

// observe returns a row's values and the first rule that it breaks.
func (w *waveReader) observe(row int) (o observation, rule uint8, err error) {
	whole, known, err := w.yearOfRow(w.frame, w.columns, row)
	if !known {
		return o, w.noYear, err
	}
	year := float64(whole)
	o.year = int32(whole)
	for i, admits := range w.tests {
		if !admits(row) {
			return o, w.filtered + uint8(i), nil
		}
	}

	age := w.number(w.age, row)
	if w.Born != "" {
		age = year - age
	} else if w.AgeYear != 0 && age >= 0 {
		age += year - float64(w.AgeYear)
	}
	total := w.ownIncome(row)
	if w.householdIncomes != nil {
		total = w.householdIncomes[row]
	}
	switch {
	case math.IsNaN(age):
		return o, w.noAge, nil
	case math.IsNaN(total): // before the age is checked: a wide file has cells for years before birth
		return o, w.noIncome, nil
	case (age < 0 || age > income.MaxAge) && w.Born != "":
		return o, 0, w.refuse(w.age, row, "is not a year of birth that fits the year "+datafile.FormatNumber(year))
	case (age < 0 || age > income.MaxAge) && w.AgeYear != 0:
		return o, 0, w.refuse(w.age, row, "is not an age in the age_year that fits the year "+datafile.FormatNumber(year))
	case age < 0 || age > income.MaxAge:
		return o, 0, w.refuse(w.age, row, "is not an age")
	case w.Log && math.Abs(total) > largestLog:
		return o, 0, w.refuse(w.income[0], row, "cannot be the log of an income, yet log is set")
	case w.Log:
		o.logIncome = total + 0 // not −0, which some formats keep
	case total <= 0:
		return o, w.notPositive, nil
	default:
		o.logIncome = math.Log(total)
	}
	o.age = int32(age)
	if len(w.logPrices) > 0 {
		logPrice, listed := w.logPrices[whole]
		if !listed {
			return o, 0, w.frame.Place(row).Errorf("", "the setting prices has no level for %d", whole)
		}
		o.logIncome -= logPrice
	}

	for i, column := range w.controls {
		switch c := w.frame.Columns[column]; {
		case c.Missing(row):
			return o, w.noControl + uint8(i), nil
		case w.holds[i] != nil:
			w.values[i] = 0
			if w.holds[i](row) {
				w.values[i] = 1
			}
		case c.IsText:
			w.values[i] = float64(w.levels[i-len(w.Controls)][c.Codes[row]])
		default:
			w.values[i] = c.Numbers[row] + 0
		}
	}
	if w.weight != notRead {
		if o.weight = w.number(w.weight, row); !(o.weight > 0) {
			return o, w.noWeight, nil
		}
	}
	return o, w.sound, nil
}
