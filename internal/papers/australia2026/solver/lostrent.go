package solver

import (
	"context"
	"slices"

	"tenure/internal/economy"
)

// The rent that landlords lose changes no choice, so the values that households are solved for leave it out.
// By the envelope theorem, what it costs them is the slope of those values in a charge on let housing,
// times the loss. The slope takes one more pass back through life, with a small share of the loss charged.

const chargedShare = 0.05

// charging returns the date with that share charged.
func (g *grid) charging(d *date) *date {
	return g.newDate(d.Charging(chargedShare), d.occupants[0][0].powers)
}

// lossIn is the change in a value if the whole loss is borne.
func lossIn(value, charged float64) float64 { return (charged - value) / chargedShare }

func (g *group) bearLoss(charged []float64) {
	for i, value := range g.value {
		g.value[i] += lossIn(value, charged[i])
	}
}

// solveCharged returns a steady state's cohort with the share charged.
func (c *cohort) solveCharged(ctx context.Context, d *date) (*cohort, error) {
	charged := newCohort(c.grid, c.run)
	charged.reach = c.reach
	return charged, charged.solveValues(ctx, c.charging(d))
}

// chargeLostRent turns a steady state's values into welfare. The cohort cannot go forward afterwards.
func (c *cohort) chargeLostRent(ctx context.Context, d *date) error {
	if d.LostRent == 0 {
		return nil
	}
	charged, err := c.solveCharged(ctx, d)
	for age := range c.groups {
		for income := range c.groups[age] {
			c.groups[age][income].bearLoss(charged.groups[age][income].value)
		}
	}
	return err
}

// chargeNewborns does the same for an equilibrium's newborns, from one of its parts.
func (h *households) chargeNewborns(ctx context.Context, part economy.Part[parameters], pooled []newborn) error {
	period := h.origin.period(&part.Parameters, part.Prices)
	if period.LostRent == 0 {
		return nil
	}
	h.cohort.reach = h.cohort.reachUnder(period)
	err := h.cohort.solveValues(ctx, h.cohort.newDate(period.Charging(chargedShare), h.powers))
	for income, born := range h.trials[part.ID].newborns {
		pooled[income].Value += lossIn(born.Value, h.cohort.groups[0][income].value[0])
	}
	return err
}

// A chargedPath is welfare along a path on which landlords lose rent.
type chargedPath struct {
	living   [][]economy.Cell // by age at date 0
	newborns [][]float64      // values, by date and income state
}

func (t *transition) losesRent(dates []*date) bool {
	return t.endDate.LostRent != 0 || slices.ContainsFunc(dates, func(d *date) bool { return d.LostRent != 0 })
}

// chargeLostRent solves the mean of an equilibrium's paths. It returns nil if the trials' own gains will do.
func (t *transition) chargeLostRent(ctx context.Context, mix economy.PathMix[parameters]) (*chargedPath, error) {
	if !t.Welfare {
		return nil, nil
	}
	dates := t.datesOf(mix.Dates, mix.Prices)
	if !t.losesRent(dates) {
		return nil, nil
	}
	chargedEnd, err := t.end.solveCharged(ctx, t.endDate)
	if err != nil {
		return nil, err
	}
	chargedDates := make([]*date, len(dates))
	t.run.For(len(dates), func(_, i int) { chargedDates[i] = t.charging(dates[i]) })

	path := &chargedPath{make([][]economy.Cell, t.ages()), make([][]float64, len(dates))}
	t.eachCohort(ctx, dates, func(c *cohort, born int) {
		first, _ := t.span(born, dates)
		c.solveBack(chargedEnd, born, chargedDates, len(dates))
		var charged [][]float64
		for _, g := range c.groups[first] {
			charged = append(charged, slices.Clone(g.value))
		}
		c.solveBack(t.end, born, dates, len(dates))
		for income := range charged {
			g := &c.groups[first][income]
			g.bearLoss(charged[income])
			if born >= 0 {
				path.newborns[born] = append(path.newborns[born], g.value[0])
			}
		}
		if born <= 0 {
			path.living[first] = livingGains(t.baseline, t.baselineDate, c, first, nil)
		}
	})
	return path, ctx.Err()
}

func (path *chargedPath) applyTo(newborns []newborn, date int) {
	if path == nil {
		return
	}
	for income, value := range path.newborns[date] {
		newborns[income].Value = value
	}
}
