package solver

import (
	"math"

	"tenure/internal/economy"
	"tenure/internal/papers/us"
)

// Model is a country's economy.Model, Comparer, Mover and Refiner.
type Model[P us.Refinable[P]] struct{}

// A search moves the logs of the price and of the rental yield, to which landlords respond sharply, and any lever.
const (
	priceIndex = iota
	yieldIndex
	leverIndex
)

func pricesOf(list []float64) us.Prices { return us.Prices{House: list[0], Rent: list[1]} }

func coordinatesOf(prices []float64) []float64 {
	return []float64{math.Log(prices[0]), math.Log(prices[1] / prices[0])}
}

func pricesAt(x []float64) []float64 {
	return []float64{math.Exp(x[priceIndex]), math.Exp(x[priceIndex] + x[yieldIndex])}
}

// Abilities implements economy.Model.
func (m Model[P]) Abilities(P) economy.Abilities[P] {
	return economy.Abilities[P]{Mover: m, Comparer: m, Refiner: m}
}

// Declare implements economy.Model.
func (Model[P]) Declare(c economy.Case[P]) economy.Declaration {
	e := c.Parameters.Common()
	d := economy.Declaration{
		Markets: []economy.Market{
			{Name: "housing", Price: "price", Start: e.Solver.StartPrice, Step: 0.02},
			{Name: "rental", Price: "rent", Start: e.Solver.StartRent, Step: 0.005},
		},
		Coordinates: &economy.Coordinates{FromPrices: coordinatesOf, ToPrices: pricesAt},
		Levers:      c.Parameters.Levers(),
		Tolerance:   e.Solver.Tolerance,
	}
	if e.SupplyElasticity == 0 { // an elastic stock takes centuries to settle, and its path says so itself
		d.Headlines = []string{"price", "rent", "ownership_rate", "landlord_rate", "mean_mortgage"}
	}
	return d
}

// Refine implements economy.Refiner.
func (Model[P]) Refine(p P, accuracy economy.Accuracy) P { return p.Refined(accuracy) }

// Relative implements economy.Model.
func (Model[P]) Relative(before, after economy.Summary) (numbers economy.Summary) {
	// `tenure solve` also gives two of the steps' numbers under names of this model's own.
	for _, names := range [][2]string{{"household_solves", "solves"}, {"revenue_residual", "budget_residual"}} {
		if value := after.Get(names[1]); !math.IsNaN(value) {
			numbers.Fill(economy.Diagnostic(names[0], value))
		}
	}
	if before == nil {
		return numbers
	}
	const income, property = "income_tax_revenue", "property_tax_revenue"
	numbers.Add("income_tax_revenue_pct", percentChange(before.Get(income), after.Get(income)))
	numbers.Add("property_tax_revenue_pct", percentChange(before.Get(property), after.Get(property)))
	// The paper's total leaves out the payroll tax.
	numbers.Add("total_tax_revenue_pct", percentChange(before.Get(income)+before.Get(property), after.Get(income)+after.Get(property)))
	return numbers
}

func percentChange(was, is float64) float64 { return 100 * (is - was) / math.Abs(was) }
