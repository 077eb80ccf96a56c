package exhibits

import (
	"cmp"
	"context"
	"math"
	"slices"

	"tenure/internal/render"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// Text holds the numbers that the paper gives in prose. It takes transitions and their EndOf,
// and the inputs named in text_steady.go.
var Text = exhibit.NewTable("australia.text", func(_ context.Context, task *pipeline.Task, transitions []Column) (*render.Table, error) {
	t := render.NewTable("Numbers given in the text")
	t.Column("lump_sum", "Lump sum")
	t.Column("rental_assistance", "Rental assistance")
	return t, cmp.Or(steadyText(t, task), transitionText(t, task, transitions))
})

func transitionText(t *render.Table, task *pipeline.Task, transitions []Column) error {
	t.Section("Transitions")
	t.Row("rent_overshoot_pct", "Rise in rent on impact, %").Digits(1)
	t.Row("price_impact_fall_pct", "Fall in price on impact, %").Digits(2)
	t.Row("convergence_periods", "Periods until price and rent stay within 0.3% of the steady state").Digits(0)
	t.Row("transition_periods", "Horizon, periods").Digits(0).As(render.Input)
	t.Row("future_cohort_cev_min_pct", "Least gain of a future cohort, %").Digits(2)
	t.Row("future_cohort_cev_max_pct", "Greatest gain of a future cohort, %").Digits(2)
	t.Row("aggregate_welfare_pct", "Aggregate gain, % of consumption").Digits(2)
	if len(transitions) == 0 {
		t.Reason = "The study has no transition for this reform."
	}
	for _, c := range transitions {
		p, errPath := readPath(task, c.Key)
		summary, errSummary := artifact.ReadSummary(task, c.Key)
		end, errEnd := artifact.ReadSummary(task, EndOf(c.Key))
		if err := cmp.Or(errPath, errSummary, errEnd); err != nil {
			return err
		}
		_, prices := p.of("price")
		_, rents := p.of("rent")
		_, gains := p.of("cev_pct")
		settled := max(lastAway(prices, end.Get("price")), lastAway(rents, end.Get("rent")))
		const noOvershoot = "Rent rises gradually here, as landlords sell over time, and does not overshoot."
		t.Set("rent_overshoot_pct", c.Key, 100*(rents[1]/rents[0]-1)).Because(noOvershoot)
		t.Set("price_impact_fall_pct", c.Key, 100*(1-prices[1]/prices[0]))
		t.Set("convergence_periods", c.Key, float64(settled)).Because("The paper does not say how near counts as converged.")
		t.Set("transition_periods", c.Key, summary.Get("periods")).Because("The horizon is a setting, long enough here for the last prices to reach the steady state.")
		t.Set("future_cohort_cev_min_pct", c.Key, slices.Min(gains[1:])).Because(noOvershoot)
		t.Set("future_cohort_cev_max_pct", c.Key, slices.Max(gains[1:])).Because(noOvershoot + " The paper's figure also exceeds its own steady-state gain.")
		t.Set("aggregate_welfare_pct", c.Key, summary.Get("aggregate_welfare_pct")).
			Because("The paper does not say what its flow is a share of. This is a share of baseline consumption of goods.")
	}
	return nil
}

// lastAway is the last period in which a path is over 0.3% from its end.
func lastAway(values []float64, end float64) int {
	for period, value := range slices.Backward(values) {
		if math.Abs(value/end-1) > 0.003 {
			return period
		}
	}
	return 0
}
