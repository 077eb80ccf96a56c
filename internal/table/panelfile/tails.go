package panelfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"tenure/internal/econ/income"
	"tenure/internal/table/datafile"
)

// A peak is the largest log income of some rows, and how many have it.
type peak struct {
	logIncome  float64
	rows, tied int
}

func (p *peak) add(logIncome float64) {
	if p.rows == 0 || logIncome > p.logIncome {
		p.logIncome, p.tied = logIncome, 0
	}
	if logIncome == p.logIncome {
		p.tied++
	}
	p.rows++
}

// isHeaped allows for rounding, which gives a few people the same income, and for rows that all have one.
func (p peak) isHeaped() bool { return p.tied >= 5 && 100*p.tied >= p.rows && p.tied < p.rows }

// doubtTopCodes warns where many share the largest income, of the panel or of a wave. A top code hides shocks, and so lowers the variances.
func doubtTopCodes(p income.Panel, inLogs bool) []string {
	const advice = "if that is a top code, it hides shocks and lowers the estimated variances"
	var whole peak
	waves := make([]peak, lastYear+1)
	for row, year := range p.Year {
		whole.add(p.LogIncome[row])
		waves[year].add(p.LogIncome[row])
	}
	var years []int
	tied, rows := 0, 0
	for year, wave := range waves {
		if wave.isHeaped() {
			years, tied, rows = append(years, year), tied+wave.tied, rows+wave.rows
		}
	}
	switch {
	case whole.isHeaped() && whole.tied >= tied:
		largest := whole.logIncome
		if !inLogs {
			largest = math.Exp(largest)
		}
		text := fmt.Sprintf("%d of the %d rows (%.0f%%) have the largest income, %s; %s",
			whole.tied, whole.rows, percent(whole.tied, whole.rows), strconv.FormatFloat(largest, 'g', 12, 64), advice)
		if len(years) > 0 {
			text += fmt.Sprintf(" (waves of %s)", listYears(years))
		}
		return []string{text}
	case len(years) > 0:
		return []string{fmt.Sprintf("in the waves of %s, %d of the %d rows (%.0f%%) have their wave's largest income; %s",
			listYears(years), tied, rows, percent(tied, rows), advice)}
	}
	return nil
}

func percent(part, whole int) float64 { return 100 * float64(part) / float64(whole) }

// doubtTinyIncomes warns where a few incomes near zero make much of the variance of log income.
// In real panels they make at most 2% of it. order leads from the panel's rows to the files'.
func (g *gatherer) doubtTinyIncomes(p income.Panel, order []int32) {
	const (
		belowMedian = 50
		leastShare  = 0.1
		rowsNamed   = 4
	)
	sample := datafile.SortedSample(p.LogIncome)
	if len(sample) == 0 {
		return
	}
	median := sample[len(sample)/2]
	floor := median - math.Log(belowMedian)
	var places []string
	var rows, tiny int
	var squares, tinySquares float64
	for row, logIncome := range p.LogIncome {
		if age := int(p.Age[row]); age < g.FirstAge || age > g.LastAge {
			continue
		}
		square := (logIncome - median) * (logIncome - median)
		rows, squares = rows+1, squares+square
		if logIncome >= floor {
			continue
		}
		tiny, tinySquares = tiny+1, tinySquares+square
		if len(places) < rowsNamed {
			places = append(places, g.place(order[row]).String())
		}
	}
	if tinySquares <= leastShare*squares || 5*tiny > rows {
		return
	}
	if tiny > rowsNamed {
		places = append(places, "…")
	}
	g.warnings = append(g.warnings, fmt.Sprintf(
		"%d of the %d rows have an income below a fiftieth of the median, and give %.0f%% of the variance of log income (%s); to leave them out, give keep a least income",
		tiny, rows, 100*tinySquares/squares, strings.Join(places, "; ")))
}
