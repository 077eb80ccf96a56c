package transition

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/steady"
	"tenure/internal/steps/welfare"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

func (s *solver[P]) describe(ctx context.Context, model economy.Model[P], declared economy.Declaration, found result) (solution Solution, err error) {
	var mix economy.PathMix[P]
	if mix.Dates, mix.Prices, err = s.at(found.X); err != nil {
		return solution, err
	}
	if err := s.checkLastPrices(declared, mix.Prices[len(mix.Prices)-1]); err != nil {
		return solution, err
	}
	solution.Prices = mix.Prices
	solution.Books = make([]economy.Balance, len(mix.Dates))
	for _, point := range found.Mix {
		for t, balance := range point.Solution.Dates {
			solution.Books[t].AddScaled(point.Weight, balance)
		}
		part := economy.PathPart[P]{Weight: point.Weight, ID: point.Solution.ID}
		if part.Dates, part.Prices, err = s.at(point.X); err != nil {
			return solution, err
		}
		mix.Parts = append(mix.Parts, part)
	}
	d, err := s.Describe(ctx, mix)
	if err != nil {
		return solution, err
	}
	if s.End.Inert {
		steady.ZeroGains(d.Populations, append(d.Welfare, d.TotalWelfare)...)
	}

	revenue := s.Baseline.Accounts.Sum()
	add := func(period int, levels economy.Summary, p P, accounts, gains economy.Summary) {
		numbers, net := slices.Clone(levels), accounts.Sum()
		numbers.Fill(model.Relative(s.Baseline.Summary, levels)...)
		if math.Abs(revenue) == steady.BudgetScale(s.Baseline.Accounts) {
			numbers.Fill(economy.Number{Name: RevenueShare, Value: net / revenue})
		}
		if value, err := param.Get(p, s.End.Lever); err == nil {
			numbers.Fill(economy.Number{Name: steady.LeverValue, Value: value})
		}
		if s.change.Welfare {
			numbers.Fill(gains...)
		}
		for _, line := range accounts {
			numbers.Add(steady.AccountPrefix+line.Name, line.Value)
		}
		for _, number := range numbers {
			solution.Points = append(solution.Points, artifact.Point{Period: period, Name: number.Name, Value: number.Value})
		}
	}
	start := slices.Clone(d.Levels[0])
	for i, level := range start {
		start[i].Value = s.Baseline.Summary.Get(level.Name)
	}
	if d.Welfare == nil {
		d.Welfare = make([]economy.Summary, len(d.Levels))
	}
	var noGains economy.Summary
	noGains.AddScaled(0, d.Welfare[0])
	add(0, start, s.Baseline.Parameters, s.Baseline.Accounts, noGains)
	for t, levels := range d.Levels {
		accounts := solution.Books[t].Accounts
		if s.End.Inert {
			steady.KeepLevels(levels, s.Baseline, mix.Dates[t])
			accounts = s.Baseline.Accounts
		}
		add(t+1, levels, mix.Dates[t], accounts, d.Welfare[t])
	}

	solution.Summary = economy.Summary{{Name: "periods", Value: float64(len(d.Levels))}}
	if s.change.Welfare {
		solution.Summary.Fill(d.TotalWelfare...)
		solution.Populations = d.Populations
	}
	solution.Summary.Fill(d.Summary...)
	for i, name := range s.unknowns.Conditions {
		largest := 0.0
		for _, residuals := range found.Residuals {
			largest = max(largest, math.Abs(residuals[i]))
		}
		solution.Summary.Fill(economy.Diagnostic("largest_"+name+"_residual", largest))
	}
	solution.Summary.Fill(economy.Diagnostic("largest_residual", found.Largest), economy.Diagnostic("path_solves", float64(s.paths)))
	solution.Tables, solution.Caveats = d.Tables, append(d.Caveats, s.unsettled(declared.Headlines, d.Levels)...)
	return solution, nil
}

func (s *solver[P]) checkLastPrices(declared economy.Declaration, last []float64) error {
	for i, end := range s.EndPrices {
		if s.EndTolerance > 0 && math.Abs(last[i]/end-1) > s.EndTolerance {
			return fmt.Errorf("a horizon of %d periods is too short: %s ends at %.5g, more than %.2g%% from its steady state of %.5g; give the transition more periods",
				s.Timing.Periods, declared.Markets[i].Price, last[i], 100*s.EndTolerance, end)
		}
	}
	return nil
}

// unsettled warns of the headline numbers that have not reached their steady state by
// the last date: those whose gap is large both beside their level and beside their whole move.
func (s *solver[P]) unsettled(headlines []string, levels []economy.Summary) economy.Caveats {
	const (
		ofLevel = 0.005
		ofMove  = 0.1
		ofSwing = 0.02 // for a number that comes back to where it began
	)
	var caveats economy.Caveats
	noise := 0.0
	if headlines == nil {
		noise = s.Tolerance // some may be residuals
		for _, level := range levels[0] {
			headlines = append(headlines, level.Name)
		}
	}
	for _, name := range headlines {
		was, last, end := s.Baseline.Summary.Get(name), levels[len(levels)-1].Get(name), s.End.Summary.Get(name)
		swing := 0.0
		for _, date := range levels {
			swing = max(swing, math.Abs(date.Get(name)-end))
		}
		if math.Abs(last-end) > max(ofLevel*math.Abs(end), ofMove*math.Abs(end-was), ofSwing*swing, noise) {
			caveats = append(caveats, economy.Caveat{
				About: economy.AboutHorizon, Name: name, Remedy: "give the transition more periods",
				Finding: fmt.Sprintf("after %d periods %s is %.4g, and its new steady state is %.4g", len(levels), name, last, end),
			})
		}
	}
	return caveats
}

// Write stores a solution as a stage's artifacts.
func Write(task *pipeline.Task, s Solution, units param.Units) error {
	return errors.Join(
		artifact.WriteSummary(task, s.Summary),
		artifact.Write(task, artifact.PathName, s.Points),
		artifact.Write(task, artifact.WelfareName, welfare.Groups(units, s.Populations...)),
		artifact.Write(task, artifact.ReplacedName, welfare.Replaced(units, s.Populations...)),
		writePrices(task, s.Prices),
		artifact.WriteCaveats(task, s.Caveats),
		artifact.WriteTables(task, s.Tables),
	)
}
