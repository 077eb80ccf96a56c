// Package solver runs the AHURI microsimulation under the contract of package
// economy. Rents and prices do not respond, so there is nothing to search for.
package solver

import (
	"context"
	"fmt"

	"tenure/internal/economy"
	"tenure/internal/papers/ahuri"
	"tenure/internal/parallel"
	"tenure/internal/param"
)

// Model is an economy.Model without markets or levers.
type Model struct{}

// Abilities implements economy.Model.
func (Model) Abilities(ahuri.Parameters) economy.Abilities[ahuri.Parameters] {
	return economy.Abilities[ahuri.Parameters]{}
}

// Declare implements economy.Model.
func (Model) Declare(economy.Case[ahuri.Parameters]) economy.Declaration {
	return economy.Declaration{Tolerance: 1e-6, Headlines: []string{"rent_q1", "all", "renting_cheaper_pct"}}
}

// Households implements economy.Model.
func (Model) Households(run parallel.Runner, c economy.Case[ahuri.Parameters]) (economy.Households[ahuri.Parameters], error) {
	return &simulation{run: run, baseline: c.Baseline, welfare: c.Welfare}, nil
}

// Relative implements economy.Model.
func (Model) Relative(_, _ economy.Summary) economy.Summary { return nil }

// A simulation is both sides of the market under one scenario. It keeps only its last trial.
type simulation struct {
	run      parallel.Runner
	baseline *economy.Equilibrium[ahuri.Parameters]
	welfare  bool

	last ahuri.Parameters
	*ahuri.Economy
	occupiers []ahuri.Occupier
	revenue   ahuri.Revenue
	market    ahuri.Market

	landlords, households []ahuri.Position
}

func (s *simulation) Solve(ctx context.Context, p ahuri.Parameters, _ []float64) (trial economy.Trial, err error) {
	s.last = p
	if s.Economy, err = ahuri.New(ctx, p, *p.Data); err != nil {
		return trial, err
	}
	if s.occupiers, err = s.Occupiers(ctx, s.run, p.Data.Households); err != nil {
		return trial, err
	}
	s.revenue = s.Revenue(s.occupiers)
	s.landlords, s.households = s.LandlordPositions(), s.OccupierPositions(s.occupiers)
	trial.Accounts.AddScaled(1/p.Households, s.revenue.Accounts())
	trial.Flows.AddScaled(1/p.Households, ahuri.Flows(s.landlords, s.households))
	return trial, nil
}

func (s *simulation) Describe(ctx context.Context, mix economy.Mix[ahuri.Parameters]) (d economy.Description, err error) {
	if param.Changed(s.last, mix.Parameters) != nil { // a search for a lever has ended elsewhere
		if _, err := s.Solve(ctx, mix.Parameters, nil); err != nil {
			return d, err
		}
	}
	if s.market, err = s.Match(ctx, s.run, s.occupiers); err != nil {
		return d, err
	}
	landlords, households := s.landlords, s.households
	if d.Levels, d.Caveats, err = s.taxRates(); err != nil {
		return d, err
	}
	d.Levels.Fill(s.levels(landlords, households)...)
	d.Caveats = append(d.Caveats, s.caveats()...)
	d.Tables = economy.Tables{
		economy.NewTable(landlordResults, s.landlordRows(landlords)),
		economy.NewTable(householdResults, s.householdRows(households)),
		economy.NewTable(propertyResults, s.propertyRows()),
		economy.NewTable(MatchResults, s.matchRows()),
	}
	if s.welfare {
		err = s.addGains(&d, landlords, households)
	}
	return d, err
}

func (s *simulation) caveats() economy.Caveats {
	caveats := s.StaleDates()
	if why := s.Vacancy.NotEstimated; s.Equations.Estimate && why != "" {
		caveats.Add(economy.AboutData, economy.Minor, "the vacancy equation keeps its given coefficients: "+why, "")
	}
	if why := s.Maintenance.NotEstimated; s.Equations.Estimate && why != "" {
		caveats.Add(economy.AboutData, economy.Minor, "the maintenance equation keeps its given coefficients: "+why, "")
	}
	represented := 0.0
	for _, o := range s.occupiers {
		represented += o.Weight
	}
	if ratio := represented / s.Households; ratio < 0.95 || ratio > 1.05 {
		finding := fmt.Sprintf("the household file's weights add up to %.0f, but the budget's amounts a household are divided by %.0f",
			represented, s.Households)
		caveats.Add(economy.AboutData, economy.Material, finding, "set `households` in the study's parameters to the weights' sum")
	}
	return caveats
}
