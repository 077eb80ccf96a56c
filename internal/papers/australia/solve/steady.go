package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"tenure/internal/papers/australia"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Steady is a steady state: a reform if the stage has a BaselineInput.
type Steady struct {
	Setup
	Balance string `toml:"balance"`
}

// SteadyKind clears the markets and, with a lever, the budget.
var SteadyKind = pipeline.NewKind("australia.steady", func(ctx context.Context, task *pipeline.Task, p Steady) error {
	e, err := p.Economy(task)
	if err != nil {
		return err
	}
	reform, progress := task.Has(BaselineInput, ""), Progress(task, "solve")
	var s, baseline australia.SteadyState
	if !reform {
		s, err = e.Baseline(ctx, task, progress)
		baseline = s
	} else if _, baseline, err = Load(task, BaselineInput); err == nil {
		s, err = e.Reform(ctx, task, progress, baseline, australia.Lever(p.Balance))
	}
	if err != nil {
		return err
	}
	gain, err := e.NewbornGain(baseline.NewbornValues, s.NewbornValues)
	if err != nil {
		return fmt.Errorf("%w: make the scenario an economy in its own right", err)
	}
	chain, err := e.IncomeChain()
	if err != nil {
		return err
	}
	summary := Describe(e.WithLever(s.Lever, s.Setting), s.Prices, s.Totals)
	summary = append(summary, Compare(baseline, s.Totals, s.HousingSupply, gain)...)
	summary.Add("income_chain_sd", chain.SD())
	summary.Add("income_chain_persistence", chain.Persistence())
	for _, r := range s.Residuals {
		summary.Add(r.Name+"_residual", r.Value)
	}
	summary.Add("solves", float64(s.Solves))
	if reform {
		err = artifact.Write(task, artifact.WelfareName, newbornGroups(e, chain.Stationary, baseline, s, gain))
	}
	return errors.Join(err, artifact.WriteSummary(task, summary), store(task, e, s))
})

// Progress shows a search as the digits that its residual has lost, out of four.
func Progress(task *pipeline.Task, step string) australia.Progress {
	return func(steps int, residual float64) {
		digits := min(max(-math.Log10(residual), 0), 4)
		task.Progress(int(25*digits), 100, fmt.Sprintf("%s %d, residual %.1e", step, steps, residual))
	}
}

func newbornGroups(e australia.Economy, shares []float64, baseline, s australia.SteadyState, mean float64) []artifact.Group {
	groups := []artifact.Group{{Dimension: "all", Group: "newborns", Mass: 1, MeanPct: 100 * mean}}
	for z, share := range shares {
		gain := e.Gain(baseline.NewbornValues[z], s.NewbornValues[z])
		group := artifact.Group{Dimension: "income_state", Group: strconv.Itoa(z + 1), Mass: share, MeanPct: 100 * gain}
		if gain > 0 {
			group.ShareGaining = 1
			groups[0].ShareGaining += share
		}
		groups = append(groups, group)
	}
	return groups
}

// At is households at given prices.
type At struct {
	Setup
	Price float64 `toml:"price"`
	Rent  float64 `toml:"rent"`
}

// AtKind clears no market.
var AtKind = pipeline.NewKind("australia.at", func(ctx context.Context, task *pipeline.Task, p At) error {
	e, err := p.Economy(task)
	if err != nil {
		return err
	}
	prices := australia.Prices{House: p.Price, Rent: p.Rent}
	h, err := e.Households(ctx, task, prices)
	if err != nil {
		return err
	}
	if err := e.Check(h.Totals); err != nil {
		return err
	}
	summary := Describe(e, prices, h.Totals)
	summary.Add("solves", 1)
	return artifact.WriteSummary(task, summary)
})

// Describe gives the rows of Table 6 that need no baseline, and the two sides of each market.
func Describe(e australia.Economy, at australia.Prices, t australia.Totals) artifact.Summary {
	var s artifact.Summary
	s.Add("price", at.House)
	s.Add("rent", at.Rent)
	s.Add("price_rent_ratio", australia.YearsPerPeriod*at.House/at.Rent)
	s.Add("ownership_rate", t.Owners/t.Mass)
	s.Add("ownership_under_35", t.YoungOwners/t.Young)
	s.Add("ownership_65_plus", t.OldOwners/t.Old)
	s.Add("landlord_rate", t.Landlords/t.Mass)
	s.Add("negatively_geared_share", t.Geared/t.Landlords)
	s.Add("mean_ltv", t.LoanToValue/t.Debtors)
	s.Add("mean_dti", t.DebtToIncome/t.Debtors)
	s.Add("rental_share_pct", 100*t.RentalDemand/t.HousingDemand)
	s.Add("landlord_mean_tax", t.LandlordTax/t.Landlords)
	s.Add("transfer", e.Transfer+e.RentalAssistance)
	s.Add("tax_scale", e.TaxScale)
	s.Add("net_revenue", t.NetRevenue())
	s.Add("housing_demand", t.HousingDemand)
	s.Add("rental_demand", t.RentalDemand)
	s.Add("rental_supply", t.RentalSupply)
	return s
}

// Compare gives the rows of Table 6 that are relative to the baseline.
func Compare(baseline australia.SteadyState, t australia.Totals, supply, gain float64) artifact.Summary {
	var s artifact.Summary
	s.Add("housing_supply", supply/baseline.HousingSupply)
	s.Add("tax_revenue", t.Tax/baseline.Totals.Tax)
	s.Add("cev_pct", 100*gain)
	return s
}
