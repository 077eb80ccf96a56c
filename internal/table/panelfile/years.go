package panelfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/econ/income"
	"tenure/internal/table/datafile"
)

// A Wave is one year's line of a sample table.
type Wave struct {
	Year         int     `col:"year"`
	Rows         int     `col:"rows" doc:"Rows read"`
	People       int     `col:"people" doc:"People left, each with one row"`
	MedianIncome float64 `col:"median_income" doc:"Of those left; unweighted"`
}

// A yearCount counts one year's rows.
type yearCount struct {
	year   int
	file   string // the first with a row of that year
	byRule []int
	// listed counts, for each condition of keep, the rows that had each of its values.
	listed [][]int
}

func (g *gatherer) countOf(year int32, frame *datafile.Frame) *yearCount {
	if g.years[year] == nil {
		c := &yearCount{year: int(year), file: frame.Place(0).File, byRule: make([]int, len(g.rules))}
		for _, f := range g.filters {
			c.listed = append(c.listed, make([]int, len(f.values)))
		}
		g.years[year] = c
	}
	return g.years[year]
}

// reaching counts the rows that broke no rule before this one.
func (c *yearCount) reaching(rule uint8) (rows int) {
	for _, n := range c.byRule[rule:] {
		rows += n
	}
	return rows
}

func (g *gatherer) yearsRead() []*yearCount {
	return slices.DeleteFunc(slices.Clone(g.years), func(c *yearCount) bool { return c == nil })
}

// waves tabulates the cleaned panel by year.
func (g *gatherer) waves(p income.Panel) (waves []Wave) {
	incomes := make([][]float64, len(g.years))
	for _, c := range g.yearsRead() {
		incomes[c.year] = make([]float64, 0, c.byRule[g.sound])
	}
	for row, year := range p.Year {
		incomes[year] = append(incomes[year], p.LogIncome[row])
	}
	for _, c := range g.yearsRead() {
		logs := incomes[c.year]
		w := Wave{c.year, c.reaching(0), len(logs), math.NaN()}
		if n := len(logs); n > 0 {
			upper := nthSmallest(logs, n/2)
			w.MedianIncome = (math.Exp(slices.Max(logs[:(n+1)/2])) + math.Exp(upper)) / 2
		}
		waves = append(waves, w)
	}
	return waves
}

// nthSmallest puts the value of that rank in its place, with none larger before it, by Hoare's selection.
func nthSmallest(values []float64, n int) float64 {
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[n], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i++
				j--
			}
		}
		if j < n {
			low = i
		}
		if n < i {
			high = j
		}
	}
	return values[n]
}

// doubtWaves warns of waves that are absent, empty or thin. Rows outside the range of
// ages count as kept, since a cohort may well be too young in its first waves.
func (g *gatherer) doubtWaves() {
	counts := slices.DeleteFunc(g.yearsRead(), g.droppedOnPurpose)
	kept := func(i int) int { return counts[i].byRule[g.sound] }
	const fewest = 15 // people in a wave, below which its size is noise
	largest := 0
	for i := range counts {
		largest = max(largest, kept(i))
	}
	emptied := map[int][]int{} // years by the rule that took most of their rows
	for i, c := range counts {
		rule := slices.Index(c.byRule, slices.Max(c.byRule[:g.sound]))
		neighbours, factor := math.MaxInt, 4
		for _, j := range []int{i - 1, i + 1} {
			if 0 <= j && j < len(counts) {
				neighbours, factor = min(neighbours, kept(j)), factor-1 // a wave at either end may differ more
			}
		}
		switch {
		case len(counts) == 1:
		case kept(i) == 0 && largest >= fewestPeople:
			emptied[rule] = append(emptied[rule], c.year)
		case neighbours >= fewest && factor*kept(i) <= neighbours:
			g.warnings = append(g.warnings, fmt.Sprintf("wave %d stands out: it keeps %d of its %d rows, where the waves beside it keep at least %d", c.year, kept(i), c.reaching(0), neighbours))
		}
	}
	for rule, words := range g.rules {
		if years := emptied[rule]; len(years) > 0 {
			g.warnings = append(g.warnings, fmt.Sprintf("no row is left of the waves of %s, mostly through the rule %q", listYears(years), words))
		}
	}
	all := g.yearsRead()
	for i := 1; i < len(all) && largest >= fewestPeople && g.Years == nil; i++ {
		// A survey may slow down for good, but does not skip a wave between two as close as before.
		gap := func(i int) int { return all[i].year - all[i-1].year }
		if i > 1 && i+1 < len(all) && gap(i) > max(gap(i-1), gap(i+1)) || i == 1 && len(all) > 3 && gap(1) > max(gap(2), gap(3)) {
			g.warnings = append(g.warnings, fmt.Sprintf("there is no wave between %d and %d, though the others are closer; check that no file or column was left out", all[i-1].year, all[i].year))
		}
	}
	g.doubtListedValues(counts)
}

// droppedOnPurpose reports a wave that a condition on the year leaves out.
func (g *gatherer) droppedOnPurpose(c *yearCount) bool {
	for i, f := range g.filters {
		if rule := g.filtered + uint8(i); g.isYear(f.column) && c.byRule[rule] > 0 && c.reaching(rule+1) == 0 {
			return true
		}
	}
	return false
}

// doubtListedValues warns of a value in keep that no row has, as when it is
// misspelt, or that is common in some waves and absent from others, as when it was recoded.
func (g *gatherer) doubtListedValues(counts []*yearCount) {
	for _, f := range g.indicators {
		if f != nil {
			g.warnings = append(g.warnings, f.unseen()...)
		}
	}
	for i, f := range g.filters {
		g.warnings = append(g.warnings, f.unseen()...)
		for v, value := range f.values {
			if f.kind() != datafile.Text || g.isYear(f.column) {
				break
			}
			rule, with, among := g.filtered+uint8(i), 0, 0
			for _, c := range counts {
				if c.listed[i][v] > 0 {
					with, among = with+c.listed[i][v], among+c.reaching(rule)
				}
			}
			const fewestExpected = 8
			var without []int
			for _, c := range counts {
				if c.listed[i][v] == 0 && with > 0 && with*c.reaching(rule) >= fewestExpected*among {
					without = append(without, c.year)
				}
			}
			if len(without) > 0 {
				g.warnings = append(g.warnings, fmt.Sprintf("keep: no row of %s has %q in %s, though other waves do; its code or label may differ there (%s)", listYears(without), value, f.column, g.years[without[0]].file))
			}
		}
	}
}

func listYears(years []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(years), "[]"), " ", ", ")
}
