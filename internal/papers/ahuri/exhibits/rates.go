package exhibits

import (
	"fmt"
	"math"

	"tenure/internal/papers/ahuri"
	"tenure/internal/render"
)

var (
	holdingYears = []float64{5, 10, 15, 20, 25, 30, 35, 40}
	realGains    = []struct {
		key, label string
		rate       float64
	}{{"gain_minus_1", "Real loss of 1%", -0.01}, {"gain_0", "No real gain", 0}, {"gain_1", "Real gain of 1%", 0.01}, {"gain_2", "Real gain of 2%", 0.02}}
)

const taxRateLabel = "Mean effective tax rate"

func (v view) poleNote() string {
	return fmt.Sprintf("A property is at the pole, and left out, if its reservation rate is below %s.", percent(v.PoleMargin))
}

func percent(rate float64) string { return fmt.Sprintf("%.4g%%", 100*rate) }

// rateTable holds King-Fullerton rates, to which inflation and the reading of the costs were fitted.
func (v view) rateTable(title string) *render.Table {
	t := v.newTable(title)
	if !v.synthetic {
		t.Basis = render.Fitted
	}
	t.Note("Properties eligible for write-offs, without weights. " + v.poleNote())
	return t
}

func holdingTable(v view) *render.Table {
	t := v.rateTable("Effective tax rates without relief, by holding period and capital gain")
	t.Stub = "Years held"
	for _, gain := range realGains {
		t.Column(gain.key+"_mean", "Mean").In(gain.label).Digits(3)
		t.Column(gain.key+"_max", "Max").In(gain.label).Digits(2)
		t.Column(gain.key+"_min", "Min").In(gain.label).Digits(2)
		t.Column(gain.key+"_sd", "SD").In(gain.label).Digits(2)
		t.Column(gain.key+"_at_pole", "Pole").In(gain.label).Digits(0)
	}
	for _, years := range holdingYears {
		row := t.Row(fmt.Sprintf("years_%g", years), fmt.Sprint(years))
		var values []float64
		atPole := map[string]int{}
		for _, gain := range realGains {
			r := v.EffectiveTaxRates(v.Eligible(), ahuri.Outlook{Years: years, RealGain: gain.rate, Costs: v.Costs}, ahuri.Policy{})
			values = append(values, r.Mean, r.Max, r.Min, r.SD, float64(r.AtPole))
			atPole[gain.key] = r.AtPole
		}
		row.Values(values...)
		for _, gain := range realGains {
			for _, statistic := range []string{"_max", "_min", "_sd"} {
				t.Cells[row.Key][gain.key+statistic].Because("depends on the tails of the sample's tax rates and costs")
			}
			v.rule.Screen(t, row.Key, oneRespondent, gain.key+"_max", gain.key+"_min")
			v.rule.Screen(t, row.Key, atPole[gain.key], gain.key+"_at_pole")
			v.rule.Screen(t, row.Key, min(respondents(v.Eligible()), len(v.Eligible())-atPole[gain.key]), gain.key+"_mean", gain.key+"_sd")
		}
	}
	return t
}

// column reads a table's numbers for a figure, with a gap where there is none.
func column(t *render.Table, key string, rows []*render.Row) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		var ok bool
		if values[i], ok = t.Number(row.Key, key); !ok {
			values[i] = math.NaN()
		}
	}
	return values
}

func holdingFigure(t *render.Table) *render.Figure {
	f := render.NewFigure(t.Title)
	p := f.Panel("", "Expected holding period, years", taxRateLabel)
	for _, gain := range realGains {
		p.Line(gain.key, gain.label, holdingYears, column(t, gain.key+"_mean", t.Rows))
	}
	f.Note(poleCountNote)
	return f
}

const poleCountNote = "Properties at the tax rate's pole are left out; the table counts them."

// policyLabels are in the order of Compared.Policies.
func (v view) policyLabels() []string {
	return []string{
		"No relief", percent(v.Compared.RecapturedWriteoffRate) + " write-off, recaptured",
		percent(v.Compared.HigherWriteoffRate) + " write-off", percent(v.Compared.CreditRate) + " credit",
	}
}

func gainTitle(realGain float64) string {
	if realGain == 0 {
		return "no real gain"
	}
	return percent(realGain) + " real gain"
}

const quartileSection = "Quartile of rent"

func policyTable(v view, realGain float64) *render.Table {
	t := v.rateTable("Effective tax rates under four policies, " + gainTitle(realGain))
	t.Note(fmt.Sprintf("Held for %g years. The credit needs a rent of at most $%g a week.", v.HoldingYears, v.Compared.CreditRentLimit))
	t.Column("rent_from", "From").In("Weekly rent, $").Digits(0)
	t.Column("rent_to", "To").In("Weekly rent, $").Digits(0)
	t.Column("mean_value", "Mean value, $").Digits(0)
	t.Column("state_tax_contribution", "Part due to state taxes").Digits(3)
	policies := v.Compared.Policies()
	for i, p := range policies {
		if c := t.Column(p.Key, v.policyLabels()[i]).In(taxRateLabel).Digits(3); i > 0 {
			c.Against(policies[0].Key)
		}
	}
	outlook := ahuri.Outlook{Years: v.HoldingYears, RealGain: realGain, Costs: v.Costs}
	// fill returns the counts at the pole.
	fill := func(key, label string, members []letting) map[string]int {
		state := v.StateTaxContribution(members, outlook)
		atPole := map[string]int{"state_tax_contribution": state.AtPole}
		t.Row(key, label)
		v.targeted(t.Set(key, "mean_value", mean(members, func(l letting) float64 { return l.Value })))
		t.Set(key, "state_tax_contribution", state.Mean)
		for _, p := range policies {
			rates := v.EffectiveTaxRates(members, outlook, p.Policy)
			t.Set(key, p.Key, rates.Mean)
			atPole[p.Key] = rates.AtPole
			v.rule.Screen(t, key, rates.Count, p.Key)
		}
		v.rule.Screen(t, key, respondents(members))
		return atPole
	}
	t.Section(quartileSection)
	for q, quartile := range v.RentQuartiles() {
		key := fmt.Sprintf("rent_q%d", q+1)
		fill(key, []string{"Lowest", "Second", "Third", "Highest"}[q], quartile.Members)
		v.targeted(t.Set(key, "rent_from", quartile.From))
		v.targeted(t.Set(key, "rent_to", quartile.To))
		v.screenBand(t, key, "rent_from", "rent_to", q, 4, respondents(quartile.Members))
	}
	t.Section("")
	atPole := fill("all", "All", v.Eligible())
	t.Row("at_pole", "Properties at the pole").Digits(0)
	for key, count := range atPole {
		t.Set("at_pole", key, float64(count))
		v.rule.Screen(t, "at_pole", count, key)
	}
	return t
}

func policyFigure(t *render.Table) *render.Figure {
	f := render.NewFigure(t.Title)
	rows := where(t.Rows, func(r *render.Row) bool { return r.Key != "at_pole" })
	var labels []string
	for _, row := range rows {
		labels = append(labels, row.Label)
	}
	p := f.Panel("", quartileSection, taxRateLabel).Over(labels...).Span(0)
	for _, c := range where(t.Columns, func(c *render.Column) bool { return c.Group == taxRateLabel }) {
		p.Bars(c.Key, c.Label, column(t, c.Key, rows))
	}
	f.Note(poleCountNote)
	return f
}

// readingsTable is the last rows of Tables 7 and 8 under both readings of the costs.
func readingsTable(v view) *render.Table {
	t := v.rateTable("Rental rates and effective tax rates under both readings of the costs")
	t.Note("As described, the costs include agents' fees, depreciation and brokerage. As tabulated, they do not.")
	readings := []ahuri.Reading{ahuri.Tabulated, ahuri.Described}
	for _, reading := range readings {
		key, group := string(reading), "Costs as "+string(reading)
		t.Column(key+"_reservation_pct", "Reservation rate, %").In(group).Digits(2)
		t.Column(key+"_tax_rate", "Effective tax rate").In(group).Digits(3)
		t.Column(key+"_at_pole", "Pole").In(group).Digits(0)
	}
	for _, gain := range realGains[1:3] {
		t.Section(gain.label)
		for i, p := range v.Compared.Policies() {
			row := t.Row(gain.key+"_"+p.Key, v.policyLabels()[i])
			for _, reading := range readings {
				outlook := ahuri.Outlook{Years: v.HoldingYears, RealGain: gain.rate, Costs: reading}
				rates := v.EffectiveTaxRates(v.Eligible(), outlook, p.Policy)
				reservation := mean(v.Eligible(), func(l letting) float64 { return v.ReservationRate(l, outlook, p.Policy) })
				t.Set(row.Key, string(reading)+"_reservation_pct", 100*reservation)
				t.Set(row.Key, string(reading)+"_tax_rate", rates.Mean)
				t.Set(row.Key, string(reading)+"_at_pole", float64(rates.AtPole))
				v.rule.Screen(t, row.Key, rates.Count, string(reading)+"_tax_rate")
				v.rule.Screen(t, row.Key, rates.AtPole, string(reading)+"_at_pole")
			}
			v.rule.Screen(t, row.Key, respondents(v.Eligible()))
		}
	}
	return t
}
