package ahuri

import (
	"fmt"

	"tenure/internal/econ/schedule"
)

// A StateBracket is one row of a state's stamp duty or land tax schedule.
// Schedules may jump, so each row states the tax at its own threshold.
type StateBracket struct {
	Tax       string  `col:"tax" choices:"stamp_duty,land_tax"`
	State     string  `col:"state" choices:"nsw,vic,qld,sa,wa,tas,nt,act,other" doc:"other covers states with no rows"`
	From      float64 `col:"from" range:"[0,inf)" unit:"AUD"`
	TaxAtFrom float64 `col:"tax_at_from" range:"[0,inf)" unit:"AUD"`
	Rate      float64 `col:"rate" range:"[0,0.5]"`
}

// A stateTax is one tax's schedule in each state.
type stateTax struct {
	byState map[string][]StateBracket
	uniform schedule.Schedule
	scale   float64
}

func newStateTax(name string, rows []StateBracket, uniform schedule.Schedule, scale float64) (stateTax, error) {
	t := stateTax{map[string][]StateBracket{}, uniform, scale}
	for _, row := range rows {
		if row.Tax == name {
			t.byState[row.State] = append(t.byState[row.State], row)
		}
	}
	for _, state := range States {
		if t.byState[state] == nil {
			t.byState[state] = t.byState["other"]
		}
		if t.byState[state] == nil && len(uniform) == 0 {
			return t, fmt.Errorf("the table of state taxes has no %s rows for %s, and none for other", name, state)
		}
	}
	return t, nil
}

// rate is the tax per dollar of its base.
func (t stateTax) rate(state string, base float64) float64 {
	if base <= 0 {
		return 0
	}
	if len(t.uniform) > 0 {
		return t.scale * t.uniform.Tax(base) / base
	}
	var top StateBracket
	for _, b := range t.byState[state] {
		if b.From <= base && b.From >= top.From {
			top = b
		}
	}
	return t.scale * (top.TaxAtFrom + top.Rate*(base-top.From)) / base
}
