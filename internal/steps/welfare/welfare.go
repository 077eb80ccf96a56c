// Package welfare turns what a reform is worth to each household into winners and losers, for any model.
package welfare

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"tenure/internal/econ/stats"
	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/steady"
	"tenure/internal/study/artifact"
)

// Compare takes a baseline's households into a reform's steady state. It is empty
// where welfare cannot be compared. unbalanced is the reform before its lever moved.
func Compare[P economy.Parameters](ctx context.Context, run parallel.Runner, model economy.Comparer[P], baseline, reform economy.Equilibrium[P], unbalanced P) (economy.Comparison, error) {
	if steady.Incomparable(baseline.Parameters, reform.Parameters) != nil {
		return economy.Comparison{}, nil
	}
	c, err := model.Compare(ctx, run, baseline, reform, unbalanced)
	c.Living.Name = cmp.Or(c.Living.Name, economy.Living)
	if reform.Inert {
		c.Static = baseline.Accounts
		steady.ZeroGains([]economy.Population{c.Living})
	}
	return c, err
}

// Groups lists each population as a whole, then by each of its splits. Every
// figure is a mean over households, so that a split's groups add up to the whole.
func Groups(units param.Units, populations ...economy.Population) []artifact.Group {
	var groups []artifact.Group
	for _, p := range populations {
		masses, total := make([]float64, len(p.Cells)), 0.0
		for i, cell := range p.Cells {
			masses[i] = cell.Mass
			total += cell.Mass
		}
		if !(total > 0) {
			continue
		}
		measure := func(dimension, key string, weights []float64) artifact.Group {
			var sum economy.Cell
			respondents := 0
			for i, weight := range weights {
				if cell := &p.Cells[i]; weight > 0 {
					mass := sum.Mass + weight // without rounding
					sum.AddScaled(weight/cell.Mass, cell)
					sum.Mass = mass
					if p.Surveyed {
						respondents++
					}
				}
			}
			if !p.Taxed {
				sum.Tax = math.NaN()
			}
			return artifact.Group{
				Population: p.Name, Dimension: dimension, Group: key, Mass: sum.Mass / total, MeanPct: 100 * sum.Gain / sum.Mass,
				ShareGaining: sum.Gaining / sum.Mass, MeanMoney: units.Everyday(sum.Money/sum.Mass, param.MoneyPerPeriod), Respondents: respondents,
				ShareBetter: sum.Better / sum.Mass, ShareWorse: sum.Worse / sum.Mass, TaxMoney: units.Everyday(sum.Tax/sum.Mass, param.MoneyPerPeriod),
			}
		}
		groups = append(groups, measure(cmp.Or(p.Dimension, "all"), cmp.Or(p.Group, p.Name), masses))
		for _, split := range splits(p) {
			keys, weights := divide(split, p.Cells, masses)
			partial := !coversOnce(weights, masses)
			for k, key := range keys {
				if g := measure(split.Dimension, key, weights[k]); g.Mass > 0 {
					g.Partial = partial
					groups = append(groups, g)
				}
			}
		}
	}
	return groups
}

// divide returns the mass that each cell gives to each group.
func divide(split economy.Split, cells []economy.Cell, masses []float64) (keys []string, weights [][]float64) {
	if split.Parts > 0 {
		ranks := make([]float64, len(cells))
		for i := range cells {
			ranks[i] = split.Rank(&cells[i])
		}
		for part := range split.Parts {
			keys = append(keys, strconv.Itoa(part+1))
		}
		return keys, stats.Groups(ranks, masses, split.Parts)
	}
	for _, group := range split.Groups {
		within := make([]float64, len(cells))
		for i := range cells {
			if group.Has(&cells[i]) {
				within[i] = masses[i]
			}
		}
		keys, weights = append(keys, group.Key), append(weights, within)
	}
	return keys, weights
}

func coversOnce(weights [][]float64, masses []float64) bool {
	var missed, total float64
	for i, mass := range masses {
		total += mass
		for _, group := range weights {
			mass -= group[i]
		}
		missed += math.Abs(mass)
	}
	return missed <= 1e-9*total
}

// splits are the standard ones that a population has not replaced, then its own.
func splits(p economy.Population) []economy.Split {
	standard := slices.DeleteFunc(slices.Clone(p.Standard), func(s economy.Split) bool { return replaces(p, s) })
	return slices.Concat(standard, p.Splits)
}

func replaces(p economy.Population, standard economy.Split) bool {
	return slices.ContainsFunc(p.Splits, func(own economy.Split) bool { return own.Dimension == standard.Dimension })
}

// Replaced is Groups by the standard splits that the populations have replaced with their own.
func Replaced(units param.Units, populations ...economy.Population) (groups []artifact.Group) {
	for _, p := range populations {
		replaced := slices.DeleteFunc(slices.Clone(p.Standard), func(s economy.Split) bool { return !replaces(p, s) })
		if len(replaced) > 0 {
			p.Standard, p.Splits = nil, replaced
			groups = append(groups, Groups(units, p)...)
		}
	}
	return groups
}
