package solve

import (
	"context"
	"errors"

	"tenure/internal/papers/ahuri"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Steady simulates a scenario. With a Baseline input it also writes who wins and loses.
var Steady = pipeline.NewKind("ahuri.steady", steady)

// A simulation is both sides of the market under one scenario.
type simulation struct {
	*ahuri.Economy
	occupiers []ahuri.Occupier
	market    ahuri.Market
}

func steady(ctx context.Context, task *pipeline.Task, p ahuri.Parameters) (err error) {
	var s simulation
	task.Progress(0, 3, "landlords")
	if s.Economy, err = Economy(ctx, task, p); err != nil {
		return err
	}
	task.Progress(1, 3, "households")
	households, err := artifact.Read[ahuri.Household](task, Households, Records)
	if err != nil {
		return err
	}
	if s.occupiers, err = s.Occupiers(ctx, task, households); err != nil {
		return err
	}
	task.Progress(2, 3, "matching")
	if s.market, err = s.Match(ctx, task, s.occupiers); err != nil {
		return err
	}
	s.warn(task)

	summary, landlords, bidders := s.summary(), s.landlordRows(), s.householdRows()
	if task.Has(Baseline, "") {
		if err := writeWelfare(task, &summary, landlords, bidders); err != nil {
			return err
		}
	}
	return errors.Join(
		artifact.WriteSummary(task, summary),
		artifact.Write(task, LandlordResults, landlords),
		artifact.Write(task, HouseholdResults, bidders),
		artifact.Write(task, propertyResults, s.propertyRows()),
		artifact.Write(task, MatchResults, s.matchRows()),
	)
}

func (s simulation) warn(task *pipeline.Task) {
	if why := s.Vacancy.NotEstimated; s.Equations.Estimate && why != "" {
		task.Warn("the vacancy equation keeps its given coefficients: %s", why)
	}
	if why := s.Maintenance.NotEstimated; s.Equations.Estimate && why != "" {
		task.Warn("the maintenance equation keeps its given coefficients: %s", why)
	}
	if rates := s.EffectiveTaxRates(s.Eligible(), s.Outlook(), s.Policy); rates.AtPole*20 > rates.Count+rates.AtPole {
		task.Warn("mean tax rates leave out %d of %d eligible properties, whose reservation rates are below pole_margin", rates.AtPole, rates.Count+rates.AtPole)
	}
}

func writeWelfare(task *pipeline.Task, summary *artifact.Summary, landlords []landlordRow, households []householdRow) error {
	var groups []artifact.Group
	compare := func(population, results string, after []ahuri.Position) error {
		before, err := artifact.Read[ahuri.Position](task, Baseline, results)
		if err != nil {
			return err
		}
		gains := ahuri.Compare(before, after)
		add := func(dimension string, list ...ahuri.Gain) {
			for _, g := range list {
				groups = append(groups, artifact.Group{Dimension: dimension, Group: g.Group, Mass: g.Mass, MeanPct: 100 * g.OfIncome, ShareGaining: g.ShareGaining})
			}
		}
		add(population, gains.All)
		add(population+" by income", gains.ByIncome...)
		add(population+" by tenure", gains.ByTenure...)
		summary.Add(population+"_gain_aud", gains.All.Dollars)
		summary.Add(population+"_gaining_pct", 100*gains.All.ShareGaining)
		return nil
	}
	err := errors.Join(
		compare("landlords", LandlordResults, each(landlords, func(r landlordRow) ahuri.Position { return r.Position })),
		compare("households", HouseholdResults, each(households, func(r householdRow) ahuri.Position { return r.Position })),
	)
	if err != nil {
		return err
	}
	return artifact.Write(task, artifact.WelfareName, groups)
}

func each[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
