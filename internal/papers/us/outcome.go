package us

import (
	"fmt"
	"slices"
)

// An outcome is what households do in one year, kept small.
type outcome struct {
	setting
	cells        []cell
	newbornValue float64
}

// A cell is a move with the mass that makes it, and the house that they bring.
type cell struct {
	move
	mass  float64
	value float64 // of the state, in a steady state
	house int
}

// negligible is a mass too small to keep.
const negligible = 1e-12

func observe(at setting, moves policy, mass []float64) *outcome {
	occupied := 0
	for _, m := range mass {
		if m > negligible {
			occupied++
		}
	}
	o := &outcome{setting: at, cells: make([]cell, 0, occupied+occupied/4)}
	for house, list := range moves {
		for i := range list {
			if m := mass[list[i].from] * list[i].fraction; m > negligible {
				o.cells = append(o.cells, cell{move: list[i], mass: m, house: house})
			}
		}
	}
	return o
}

// demand returns the housing that households own and the shelter that they live in (eqs. 20 and 21).
func (o *outcome) demand() (owned, occupied float64) {
	for i := range o.cells {
		c := &o.cells[i]
		choice := o.options[max(c.option, 0)]
		owned += c.mass * o.houses[choice.house]
		occupied += c.mass * o.ShelterSizes[choice.shelter]
	}
	return owned, occupied
}

// residuals returns excess demand for houses and for rented shelter, as shares of a stock.
func (o *outcome) residuals(stock float64) []float64 {
	owned, occupied := o.demand()
	return []float64{owned/stock - 1, (occupied - owned) / stock}
}

// revenue is the sum of all taxes.
func (o *outcome) revenue() float64 {
	total := 0.0
	for i := range o.cells {
		h := o.household(&o.cells[i])
		total += h.Mass * (h.Tax + h.Payroll + h.PropertyTax)
	}
	return total
}

func (o *outcome) household(c *cell) Household {
	choice := o.options[max(c.option, 0)]
	node, w := o.space.locate(c.house, int(c.from))
	segment, _ := o.space.locate(choice.house, int(c.to))
	wage, brought := o.wages.levels[w], o.before[node]
	h := Household{
		Mass: c.mass, WageState: w, House: o.houses[choice.house], Shelter: o.ShelterSizes[choice.shelter],
		Position: o.after[segment] + c.share*(o.after[segment+1]-o.after[segment]),
	}
	h.Accounts = o.accounts(o.prices, wage, brought, h.House, h.Shelter)
	h.Return = o.code.file(h.Accounts)
	h.PropertyTax = o.PropertyTaxRate * o.prices.House * h.House
	h.Consumption = pittance
	if c.option != destitute {
		h.Consumption = o.cash(o.prices, wage, brought, h.House, h.Shelter) + o.proceeds(o.prices, o.houses[c.house], h.House) - h.Position
	}
	h.Utility = o.utility.of(h.Consumption, choice.shelter)
	return h
}

// addTo appends the households to a population, with their mass scaled by weight.
func (o *outcome) addTo(p Population, weight float64) Population {
	p = slices.Grow(p, len(o.cells))
	for i := range o.cells {
		h := o.household(&o.cells[i])
		h.Mass *= weight
		p = append(p, h)
	}
	return p
}

// check refuses an outcome that the grid or the budget has distorted.
func (o *outcome) check() error {
	const tolerated = 1e-6
	var atTop, ruined float64
	for i := range o.cells {
		c := &o.cells[i]
		if c.option == destitute {
			ruined += c.mass
		} else if segment, _ := o.space.locate(o.options[c.option].house, int(c.to)); segment == len(o.after)-2 {
			atTop += c.mass
		}
	}
	if atTop > tolerated {
		return fmt.Errorf("a share %.2g of households is at the top of the asset grid; raise grid.max_deposits from %g", atTop, o.Grid.MaxDeposits)
	}
	if ruined > tolerated {
		return fmt.Errorf("a share %.2g of households cannot afford any shelter at price %.4g and rent %.4g", ruined, o.prices.House, o.prices.Rent)
	}
	return nil
}
