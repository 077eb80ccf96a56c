package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
)

// A WealthBand holds the newborns with wealth in (Above, UpTo].
type WealthBand struct {
	Key, Label  string
	Above, UpTo float64
}

// WealthBands divide newborns into about equal parts. The paper does not print its own.
var WealthBands = []WealthBand{
	{"none", "No wealth", -1, 0},
	{"up_to_15k", "Up to €15,000", 0, 15},
	{"15k_to_45k", "€15,000 to €45,000", 15, 45},
	{"over_45k", "Over €45,000", 45, math.Inf(1)},
}

func (w WealthBand) holds(wealth float64) bool { return w.Above < wealth && wealth <= w.UpTo }

// A Group is the newborns of one education, income node and wealth band.
type Group struct {
	Education  string  `col:"education"`
	IncomeNode int     `col:"income_node" doc:"from 1, the lowest"`
	Wealth     string  `col:"wealth"`
	Mass       float64 `col:"mass" unit:"share of newborns"`
	GainPct    float64 `col:"cev_pct" unit:"% of consumption"`
	TaxChange  float64 `col:"tax_change" unit:"€1,000" doc:"in expected lifetime taxes, discounted at β; missing unless prices are fixed"`
}

// A pool is households whose gain is measured as the paper does (A.6): by the one
// rise in all their consumption that would do as much for their mean utility.
type pool struct{ mass, valueGain, flowUtility, taxChange float64 }

func (p *pool) add(mass, valueGain, flowUtility float64) {
	p.mass += mass
	p.valueGain += mass * valueGain
	p.flowUtility += mass * flowUtility
}

func (p pool) gainPct(preferences *model.Parameters) float64 {
	return 100 * preferences.ConsumptionEquivalent(p.valueGain, p.flowUtility)
}

// poolNewborns gathers those who belong to a group. The two lists must be of the same states.
func poolNewborns(before, after []Newborn, belongs func(Newborn) bool) (sum pool) {
	for i, b := range before {
		if belongs(b) {
			sum.add(b.Mass, after[i].Value-b.Value, b.Value-b.BequestValue)
			sum.taxChange += b.Mass * (after[i].Taxes - b.Taxes)
		}
	}
	return sum
}

func everyone(Newborn) bool { return true }

// newbornsOf returns a steady state's newborns in detail, solving it again if it was not solved so.
func newbornsOf(ctx context.Context, run parallel.Runner, e *equilibrium) ([]Newborn, error) {
	newborns, err := economy.Rows[Newborn](e.Tables, newbornsName)
	if err != nil || newborns[0].inDetail() {
		return newborns, err
	}
	again, err := solvePopulation(ctx, run, steadyDate(e.Parameters, e.Prices), doublingsOf(*e), true)
	if err != nil {
		return nil, err
	}
	for i := range newborns {
		again.Newborns[i].Value = newborns[i].Value // that of the mix
	}
	return again.Newborns, nil
}

// addGains compares being born into a reform with being born into the baseline.
func addGains(d *economy.Description, baseline *equilibrium, before, after []Newborn) {
	p := &baseline.Parameters
	gainPct := poolNewborns(before, after, everyone).gainPct(p)
	d.Welfare.Add("cev_pct", gainPct)
	d.Welfare.Add("cev_eur", gainPct/100*p.Units().PerUnit*baseline.Summary.Get("lifetime_consumption"))
	d.Populations = []economy.Population{newbornPopulation(p, before, after)}

	var groups []Group
	for _, band := range WealthBands {
		for _, e := range model.Educations {
			for n := range p.Grid.Incomes {
				sum := poolNewborns(before, after, func(b Newborn) bool { return b.Education == e && b.IncomeNode == n && band.holds(b.Wealth) })
				groups = append(groups, Group{e.String(), n + 1, band.Key, sum.mass, sum.gainPct(p), sum.taxChange / sum.mass})
			}
		}
	}
	d.Tables = append(d.Tables, economy.NewTable(GroupsName, groups))
}

// A cell's Kind is its education, plus educations times a class: a newborn's income state, or the living's tenure.
const educations = len(model.Educations)

func cellKind(e model.Education, class int) int { return int(e) + educations*class }

func ofClass(key string, class int) economy.Group {
	return economy.Group{Key: key, Has: func(c *economy.Cell) bool { return c.Kind/educations == class }}
}

func byEducation() economy.Split {
	split := economy.Split{Dimension: "education"}
	for _, e := range model.Educations {
		split.Groups = append(split.Groups, economy.Group{Key: e.String(), Has: func(c *economy.Cell) bool { return c.Kind%educations == int(e) }})
	}
	return split
}

// incomeShares divides each of a chain's states among those of a chain with another number
// of them, by rank. It is indexed by state, then group. Rouwenhorst's masses are binomial.
func incomeShares(states, groups int) [][]float64 {
	below := func(count, state int) float64 {
		return distuv.Binomial{N: float64(count - 1), P: 0.5}.CDF(float64(state - 1))
	}
	shares := make([][]float64, states)
	for n := range shares {
		from, to := below(states, n), below(states, n+1)
		for g := range groups {
			shares[n] = append(shares[n], max(min(to, below(groups, g+1))-max(from, below(groups, g)), 0)/(to-from))
		}
	}
	return shares
}

func newbornPopulation(p *model.Parameters, before, after []Newborn) economy.Population {
	population := economy.Population{Name: "newborns", Group: "all"}
	groups := cmp.Or(p.Grid.IncomeGroups, p.Grid.Incomes)
	shares := incomeShares(p.Grid.Incomes, groups)
	for i, b := range before {
		gain := p.ConsumptionEquivalent(after[i].Value-b.Value, b.Value-b.BequestValue)
		for group, share := range shares[b.IncomeNode] {
			if share > 0 {
				cell := economy.Cell{Age: p.FirstAge, Income: b.Income, Wealth: b.Wealth, Class: residents.Renters, Kind: cellKind(b.Education, group)}
				cell.Add(share*b.Mass, gain, b.Consumption)
				population.Cells = append(population.Cells, cell)
			}
		}
	}
	byIncome, byWealth := economy.Split{Dimension: "initial_income"}, economy.Split{Dimension: "initial_wealth"}
	for group := range groups {
		byIncome.Groups = append(byIncome.Groups, ofClass(fmt.Sprint("state_", group+1), group))
	}
	for _, band := range WealthBands {
		byWealth.Groups = append(byWealth.Groups, economy.Group{Key: band.Key, Has: func(c *economy.Cell) bool { return band.holds(c.Wealth) }})
	}
	population.Splits = []economy.Split{byEducation(), byIncome, byWealth}
	return population
}
