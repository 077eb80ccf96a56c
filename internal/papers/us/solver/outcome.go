package solver

import (
	"fmt"

	"tenure/internal/economy"
	"tenure/internal/papers/us"
)

// An outcome is what households do in one year, kept small.
type outcome struct {
	setting
	cells []cell
	// In a steady state, the value of each cell's state, and that of a newborn on each wage.
	values, newbornValues []float64
	bequestValues         []float64 // by state; set once the outcome is to be described
}

// A cell is a move with the mass that makes it.
type cell struct {
	from, to, option, house int32
	share, mass             float64
}

func (m *move) cell(mass float64) cell { return cell{m.from, m.to, m.option, m.house, m.share, mass} }

// negligible is a mass too small to keep.
const negligible = 1e-12

func observe(at setting, moves []move, mass []float64) *outcome {
	o := &outcome{setting: at, cells: make([]cell, 0, len(moves))}
	for i := range moves {
		if m := mass[moves[i].from] * moves[i].fraction; m > negligible {
			o.cells = append(o.cells, moves[i].cell(m))
		}
	}
	return o
}

// choice returns the house that a cell owns and the shelter that it lives in.
func (at *setting) choice(c *cell) (house, shelter float64) {
	chosen := at.options[max(c.option, 0)]
	return at.houses[chosen.house], at.ShelterSizes[chosen.shelter]
}

// file draws up a cell's year in f, and returns what it has to consume and save.
func (at *setting) file(f *us.Filing, c *cell) float64 {
	house, shelter := at.choice(c)
	node, w := at.space.locate(int(c.house), int(c.from))
	return at.Settle(f, at.prices, at.wages.Levels[w], at.before[node], at.houses[c.house], house, shelter)
}

// balance sets demand against a stock of housing, and adds up the taxes and the flows.
func (o *outcome) balance(stock float64) economy.Balance {
	var taxes us.Taxes
	var flows us.Flows
	var h us.Household
	for i := range o.cells {
		c := &o.cells[i]
		o.byBudget(&h, c)
		taxes.Add(c.mass, &h.Taxes)
		flows.Add(&o.Economy, &h, o.houses[c.house], 1-o.wages.Death[h.WageState])
	}
	b := flows.Balance(&o.Economy, o.prices, stock)
	b.Accounts = taxes.Lines(o.country)
	return b
}

// segment is the node at or below the position that a cell carries into next year.
func (at *setting) segment(c *cell) int {
	node, _ := at.space.locate(at.options[max(c.option, 0)].house, int(c.to))
	return node
}

// household fills h from a cell.
func (at *setting) household(h *us.Household, c *cell) {
	at.byBudget(h, c)
	if c.option == destitute {
		h.Consumption = subsistence
	}
}

// byBudget is household with the consumption that the budget leaves, which for the destitute is negative.
func (at *setting) byBudget(h *us.Household, c *cell) {
	h.Mass, h.WageState = c.mass, int(c.from)%at.space.wages
	h.House, h.Shelter = at.choice(c)
	means, below := at.file(&h.Filing, c), at.segment(c)
	h.Position = at.after[below] + c.share*(at.after[below+1]-at.after[below])
	h.Consumption = means - h.Position
}

// check refuses an outcome that the grid or the budget has distorted.
func (o *outcome) check() error {
	const tolerated = 1e-6
	var atTop, ruined float64
	for i := range o.cells {
		c := &o.cells[i]
		if c.option == destitute {
			ruined += c.mass
		} else if o.segment(c) == len(o.after)-2 {
			atTop += c.mass
		}
	}
	if atTop > tolerated {
		return fmt.Errorf("a share %.2g of households is at the top of the asset grid; raise grid.max_deposits from %g in the study's parameters", atTop, o.Grid.MaxDeposits)
	}
	if ruined > tolerated {
		return fmt.Errorf("a share %.2g of households cannot afford any shelter at price %.4g and rent %.4g, and the model has no default; try a smaller change, or add a smaller size to shelter_sizes in the study's parameters",
			ruined, o.prices.House, o.prices.Rent)
	}
	return nil
}
