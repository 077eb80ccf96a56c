package solver

import (
	"context"
	"slices"
	"sort"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	"tenure/internal/papers/us"
	"tenure/internal/parallel"
)

// The tables that a steady state keeps for its reforms.
const (
	newbornsName = "newborns"
	livingName   = "living"
)

// A newborn stands for those born on one wage.
type newborn struct {
	Mass        float64 `col:"mass" doc:"share of newborns; one row for each wage"`
	Value       float64 `col:"value" doc:"expected lifetime utility"`
	OfBequests  float64 `col:"of_bequests" doc:"the part of value that is due to the estate"`
	Consumption float64 `col:"consumption" doc:"in the first year"`
}

// A member is a group of identical households among the living.
type member struct {
	Mass        float64 `col:"mass"`
	WageState   int     `col:"wage_state"`
	Owned       float64 `col:"house" doc:"brought into the year"`
	Brought     float64 `col:"position" doc:"deposits less mortgage, brought into the year"`
	Value       float64 `col:"value" doc:"expected utility over the rest of life"`
	OfBequests  float64 `col:"of_bequests" doc:"the part of value that is due to the estate"`
	Tenure      string  `col:"tenure" doc:"as chosen in the year"`
	InDebt      bool    `col:"in_debt" doc:"at the end of the year"`
	House       float64 `col:"house_chosen"`
	Shelter     float64 `col:"shelter"`
	Income      float64 `col:"income" doc:"wage, interest and net rent"`
	Consumption float64 `col:"consumption"`
}

func (mix mixture) newborns() []newborn {
	list := make([]newborn, mix[0].space.wages)
	for w := range list {
		list[w].Mass = mix[0].wages.Birth[w]
		for _, part := range mix {
			list[w].Value += part.weight * part.newbornValues[w]
			state := int32(part.space.state(0, part.space.zero, w))
			list[w].OfBequests += part.weight * part.ofBequests(state)
			if i := slices.IndexFunc(part.cells, func(c cell) bool { return c.from == state }); i >= 0 {
				var h us.Household
				part.household(&h, &part.cells[i])
				list[w].Consumption += part.weight * h.Consumption
			}
		}
	}
	return list
}

func meanValue(newborns []newborn) (mean float64) {
	for _, n := range newborns {
		mean += n.Mass * n.Value
	}
	return mean
}

// member describes a cell, with h as scratch.
func (o *outcome) member(i int, h *us.Household) member {
	c := &o.cells[i]
	o.household(h, c)
	m := member{
		Mass: c.mass, WageState: h.WageState, Owned: o.houses[c.house], Brought: h.NetPosition, Value: o.values[i],
		Tenure: residents.Renters, InDebt: h.InDebt(), House: h.House, Shelter: h.Shelter, Income: h.Income, Consumption: h.Consumption,
		OfBequests: o.ofBequests(c.from),
	}
	if h.Occupies() {
		m.Tenure = residents.OwnerOccupiers
	} else if h.Lets() {
		m.Tenure = residents.Landlords
	}
	return m
}

// members lists the living, averaging those that make the same choice in the same state in several parts.
func (mix mixture) members() (list []member) {
	places := map[[2]int32]int{}
	var scratch us.Household
	for _, part := range mix {
		for i, c := range part.cells {
			m := part.member(i, &scratch)
			if m.Mass *= part.weight; m.Mass == 0 {
				continue
			}
			place, seen := places[[2]int32{c.from, c.option}]
			if !seen {
				places[[2]int32{c.from, c.option}] = len(list)
				list = append(list, m)
				continue
			}
			merged := &list[place]
			merged.Mass += m.Mass
			merged.Brought += m.Mass / merged.Mass * (m.Brought - merged.Brought)
			merged.Value += m.Mass / merged.Mass * (m.Value - merged.Value)
		}
	}
	return list
}

// newbornGains are those expected before the first wage is drawn.
func (m *model) newbornGains(newborns []newborn, after float64) (gains economy.Summary) {
	before, ofBequests := meanValue(newborns), 0.0
	for _, n := range newborns {
		ofBequests += n.Mass * n.OfBequests
	}
	gains.Add("newborn_gain_pct", 100*m.utility.gain(before, after, ofBequests))
	if !m.NearLogUtility() {
		gains.Add("welfare_pct", percentChange(before, after))
	}
	return gains
}

func (m *model) newbornPopulation(before, after []newborn) economy.Population {
	p := economy.Population{Name: "newborns"}
	for w, was := range before {
		if was.Mass > 0 {
			cell := economy.Cell{Income: m.wages.Levels[w], Class: residents.Renters}
			cell.Add(was.Mass, m.utility.gain(was.Value, after[w].Value, was.OfBequests), was.Consumption)
			p.Cells = append(p.Cells, cell)
		}
	}
	return p
}

// livingPopulation compares the value of each of the living with that under a reform.
func (m *model) livingPopulation(living []member, reformed func(i int) float64) economy.Population {
	// A cell's Kind is twice its wage state, plus one if it is in debt.
	inDebt := func(c *economy.Cell) bool { return c.Kind%2 == 1 }
	outright := func(c *economy.Cell) bool { return c.Class != residents.Renters && !inDebt(c) }
	p := economy.Population{Name: "living", Standard: residents.Splits(), Cells: make([]economy.Cell, len(living)), Splits: []economy.Split{
		{Dimension: "owners", Groups: []economy.Group{{Key: "in_debt", Has: inDebt}, {Key: "outright", Has: outright}}},
		{Dimension: "wage_quintile", Parts: 5, Rank: func(c *economy.Cell) float64 { return float64(c.Kind / 2) }},
	}}
	for i, was := range living {
		cell := economy.Cell{Income: was.Income, Class: was.Tenure, Kind: 2 * was.WageState}
		if was.InDebt {
			cell.Kind++
		}
		cell.Add(was.Mass, m.utility.gain(was.Value, reformed(i), was.OfBequests), was.Consumption)
		p.Cells[i] = cell
	}
	return p
}

// Compare implements economy.Comparer.
func (Model[P]) Compare(ctx context.Context, runner parallel.Runner, baseline, reform economy.Equilibrium[P], unbalanced P) (c economy.Comparison, err error) {
	living, err := economy.Rows[member](baseline.Tables, livingName)
	if err != nil {
		return c, err
	}
	static, err := newModel(unbalanced)
	if err != nil {
		return c, err
	}
	m, err := newModel(reform.Parameters)
	if err != nil || len(m.wages.Levels) != slices.MaxFunc(living, func(a, b member) int { return a.WageState - b.WageState }).WageState+1 {
		return c, err
	}
	old, err := newModel(baseline.Parameters)
	if err != nil {
		return c, err
	}
	var taxes us.Taxes
	var due, paid us.Filing
	more := make([]float64, len(living))
	for i, was := range living {
		old.Settle(&paid, pricesOf(baseline.Prices), old.wages.Levels[was.WageState], was.Brought, was.Owned, was.House, was.Shelter)
		static.Settle(&due, pricesOf(baseline.Prices), static.wages.Levels[was.WageState], was.Brought, was.Owned, was.House, was.Shelter)
		taxes.Add(was.Mass, &due.Taxes)
		more[i] = was.Mass * (due.Taxes.Total() - paid.Taxes.Total())
	}
	c.Static = taxes.Lines(unbalanced)

	at := pricesOf(reform.Prices)
	h, _, err := settleAt(ctx, runner, m, at, newSpace(m, m.Grid.AssetNodes, m.overhangOf(living, at)))
	if err != nil {
		return c, err
	}
	c.Living = m.livingPopulation(living, func(i int) float64 { return h.valueOf(&living[i]) })
	c.Living.Taxed = true
	for i := range more {
		c.Living.Cells[i].Tax = more[i]
	}
	return c, nil
}

// valueOf interpolates the value of a member of another economy, whose position need not be a node.
func (y *year) valueOf(m *member) float64 {
	s, house := y.space, slices.Index(y.houses, m.Owned)
	node := min(max(sort.SearchFloat64s(y.before, m.Brought)-1, s.floor[house]), len(y.before)-2)
	share := (m.Brought - y.before[node]) / (y.before[node+1] - y.before[node])
	below := s.state(house, node, m.WageState)
	return y.value[below] + share*(y.value[below+s.wages]-y.value[below])
}

// overhangOf is the most that any of the living owes as a multiple of the borrowing limit, and at least one.
func (m *model) overhangOf(living []member, at us.Prices) float64 {
	overhang := 1.0
	for _, was := range living {
		if was.Owned > 0 {
			overhang = max(overhang, -was.Brought/was.Owned/m.Collateral(at))
		}
	}
	return overhang
}
