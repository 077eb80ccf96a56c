package plan

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/audit"
	"tenure/internal/audit/scorecard"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// planContradictions adds the checks of the paper against itself, for the scorecard of the paper's own study.
func (p *planner) planContradictions() {
	file := audit.Published(p.Study)
	if file == "" || p.Name != p.Model.Name {
		return
	}
	inputs := pipeline.Inputs{"file": pipeline.File(file, pipeline.Published)}
	p.Checks = append(p.Checks, p.Add(contradictionsKind.Stage(p.Stage("contradictions"), struct{}{}, inputs)))
}

var contradictionsKind = pipeline.NewKind("australia.contradictions", func(ctx context.Context, task *pipeline.Task, _ struct{}) error {
	numbers, err := userfile.Parse(ctx, task, "file", func(file datafile.File) ([]scorecard.Published, error) { return scorecard.Read(ctx, file) })
	if err != nil {
		return err
	}
	return artifact.Write(task, study.ContradictionsName, printed(numbers).contradictions())
})

// printed are the paper's numbers.
type printed []scorecard.Published

// bounds are the least and the most that a printed number can be before rounding, or NaN if there is none.
func (p printed) bounds(exhibit, row, column string) (low, high float64) {
	for _, number := range p {
		if number.Exhibit == exhibit && number.Row == row && number.Column == column {
			value, _ := strconv.ParseFloat(number.Printed, 64) // the reader has checked it
			_, decimals, _ := strings.Cut(number.Printed, ".")
			half := math.Pow10(-len(decimals)) / 2
			return value - half, value + half
		}
	}
	return math.NaN(), math.NaN()
}

func (p printed) least(exhibit, row, column string) float64 {
	low, _ := p.bounds(exhibit, row, column)
	return low
}

func (p printed) most(exhibit, row, column string) float64 {
	_, high := p.bounds(exhibit, row, column)
	return high
}

// contradictions gives the paper the benefit of every rounding.
func (p printed) contradictions() (found []study.Contradiction) {
	report := func(exhibit, row, column, format string, args ...any) {
		found = append(found, study.Contradiction{Exhibit: exhibit, Row: row, Column: column, Finding: fmt.Sprintf(format, args...)})
	}

	found = slices.Concat(p.priceAgainstSupply(), p.rentAgainstSupply(), p.gainWithoutATransfer())

	// Earnings are given, so a proportional cut in every rate costs that share of revenue.
	cut := p.least("text", "marginal_rate_cut_pct", "income_tax")
	if raised := 100 * (p.most("table-6", "tax_revenue", "lump_sum") - 1); cut > 1.5*raised {
		report("text", "marginal_rate_cut_pct", "income_tax", "A cut of at least %.2f%% in every rate costs that share of revenue, and in Table 6 the reform raises at most %.2f%%.", cut, raised)
	}

	// The aggregate is a mean of gains, over the living and over future cohorts.
	for _, reform := range []string{"lump_sum", "rental_assistance"} {
		aggregate := p.least("text", "aggregate_welfare_pct", reform)
		best := max(p.most("text", "future_cohort_cev_max_pct", reform), p.most("table-8", "overall", reform+"_mean_pct"))
		if aggregate > best {
			report("text", "aggregate_welfare_pct", reform, "The aggregate gain, at least %.2f%%, exceeds the mean gain of the living and that of every future cohort, which are at most %.2f%%.", aggregate, best)
		}
	}

	// Future cohorts' gains approach the steady state's, so it lies within their range.
	const assistance = "rental_assistance"
	least, longRun := p.least("text", "future_cohort_cev_min_pct", assistance), p.most("table-6", "cev_pct", assistance)
	if least > longRun {
		for _, row := range []string{"future_cohort_cev_min_pct", "future_cohort_cev_max_pct"} {
			report("text", row, assistance, "Every future cohort is said to gain at least %.2f%%, but their gains approach the steady state's, which is at most %.2f%% in Table 6.", least, longRun)
		}
	}

	// Averaging income over years cannot raise its variance above that of the persistent part plus the averaged noise.
	const table, persistence, innovation = "table-f-10", "income_persistence", "persistent_variance"
	longRunVariance := func(bound func(exhibit, row, column string) float64, column string) float64 {
		return bound(table, innovation, column) / (1 - math.Pow(bound(table, persistence, column), 2))
	}
	for years := 2; years <= 5; years++ {
		column := fmt.Sprint("period_", years)
		implied := longRunVariance(p.least, column)
		if allowed := longRunVariance(p.most, "actual") + p.most(table, "transitory_variance", "actual")/float64(years); implied > allowed {
			for _, row := range []string{persistence, innovation} {
				report(table, row, column, "This column implies a long-run variance of log income of at least %.3f, and averaging the table's yearly process over %d years leaves at most %.3f.", implied, years, allowed)
			}
		}
	}

	// With periods of one year, the estimator is run on the very process that it should recover.
	for _, row := range []string{innovation, "initial_variance", "transitory_variance"} {
		low, high := p.bounds(table, row, "period_1")
		if trueLow, trueHigh := p.bounds(table, row, "actual"); low > 1.25*trueHigh || high < trueLow/1.25 {
			report(table, row, "period_1", "The one-year column should recover the %.3f that was simulated, and misses it by over a fifth, at %.3f.", (trueLow+trueHigh)/2, (low+high)/2)
		}
	}
	return found
}
