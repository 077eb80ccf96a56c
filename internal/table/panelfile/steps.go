package panelfile

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/econ/income"
)

// A change sums up what happened between two neighbouring waves to the people seen in both.
type change struct {
	from, to, people int
	// ageing sums the rises in age, each held within bounds so that a misreport counts for little.
	ageing float64
	// inStep counts the people whose age rose as the year did, and unaged those whose age stayed.
	inStep, unaged        int
	growth, growthSquared float64 // of log income
}

// fewestPeople are needed to judge a change.
const fewestPeople = 5

func (c change) gap() float64        { return float64(c.to - c.from) }
func (c change) meanAgeing() float64 { return c.ageing / float64(c.people) }
func (c change) meanGrowth() float64 { return c.growth / float64(c.people) }

// outOfStep allows for interviews that move within the year, and for ages given in bands.
func (c change) outOfStep() bool {
	return 3*c.inStep < c.people && math.Abs(c.meanAgeing()-c.gap()) > 0.7
}

// changesOf leaves out the pairs of waves that too few people are in.
func changesOf(p income.Panel) []change {
	present := make([]bool, lastYear+1)
	for _, year := range p.Year {
		present[year] = true
	}
	byYear, previous := make([]change, lastYear+1), -1
	for year := range byYear {
		if present[year] {
			byYear[year] = change{from: previous, to: year}
			previous = year
		}
	}
	for row := 1; row < p.Len(); row++ {
		c := &byYear[p.Year[row]]
		if p.Person[row] != p.Person[row-1] || int(p.Year[row-1]) != c.from {
			continue
		}
		rise, growth := int(p.Age[row]-p.Age[row-1]), p.LogIncome[row]-p.LogIncome[row-1]
		c.people++
		c.ageing += float64(min(max(rise, -5), c.to-c.from+10))
		c.growth += growth
		c.growthSquared += growth * growth
		if rise == c.to-c.from {
			c.inStep++
		} else if rise == 0 {
			c.unaged++
		}
	}
	return slices.DeleteFunc(byYear, func(c change) bool { return c.people < fewestPeople })
}

const oneAgeAdvice = "set age_year to the year in which it was recorded, or name the years of birth in born"

// agesStandStill reports a column of ages that was recorded once, and copied to every year.
func agesStandStill(changes []change) bool {
	return len(changes) > 0 && !slices.ContainsFunc(changes, func(c change) bool { return 20*c.unaged < 19*c.people })
}

// ageingPerWave returns the whole number of years by which ages rise at every wave, or 0 if there is none.
func ageingPerWave(changes []change) int {
	if len(changes) == 0 {
		return 0
	}
	ageing, waves := 0.0, 0.0
	for _, c := range changes {
		ageing += c.ageing
		waves += c.gap() * float64(c.people)
	}
	years := math.Round(ageing / waves)
	if slices.ContainsFunc(changes, func(c change) bool { return math.Abs(c.meanAgeing()-years*c.gap()) > 0.6 }) {
		return 0
	}
	return int(years)
}

// doubtAgeing describes the first waves between which ages and years move out of step, if any.
func doubtAgeing(changes []change) string {
	wrong := slices.DeleteFunc(slices.Clone(changes), func(c change) bool { return !c.outOfStep() })
	if len(wrong) == 0 {
		return ""
	}
	c := wrong[0]
	return fmt.Sprintf("ages and years move out of step between %d of %d pairs of waves: from %d to %d, ages rise by %.1f on average; check each wave's year and its column of ages, and date numbered waves with the setting years",
		len(wrong), len(changes), c.from, c.to, c.meanAgeing())
}

// doubtGrowth warns where the same people's incomes jump, as they do when the currency or the period changes.
func doubtGrowth(changes []change) (warnings []string) {
	usual := 0.0
	if len(changes) >= 3 {
		var yearly []float64
		for _, c := range changes {
			yearly = append(yearly, c.meanGrowth()/c.gap())
		}
		slices.Sort(yearly)
		usual = yearly[len(yearly)/2]
	}
	const mostWarnings, jump, standardErrors = 4, 1.4, 5
	for _, c := range changes {
		variance := max(c.growthSquared/float64(c.people)-c.meanGrowth()*c.meanGrowth(), 0)
		standardError := math.Sqrt(variance / float64(c.people-1))
		excess := min(math.Abs(c.meanGrowth()-usual*c.gap()), math.Abs(c.meanGrowth()))
		if excess > max(math.Log(jump), standardErrors*standardError) && len(warnings) < mostWarnings {
			warnings = append(warnings, fmt.Sprintf("wave %d stands out: the same people's incomes are %.3g times those of %d; check that both have the same currency, period and column", c.to, math.Exp(c.meanGrowth()), c.from))
		}
	}
	return warnings
}
