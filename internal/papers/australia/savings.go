package australia

import "math"

// The savings grid has each house's loan-to-value limit (equation 6) as a point, so
// its debts move with the price. The paper's steps are even. They leave a first buyer
// four steps between the smallest house's limit and no debt, which is too few: a
// lower down payment then appears to lower ownership. Uneven spacing puts about the
// same number of points where they matter. It has four times the steps on that house,
// closest near its limit, and three quarters as many between larger houses' limits;
// deposits take steps that are even in log(deposit + five small steps).

// SavingsGrid lists the savings that a household may choose, debts first.
func (p Parameters) SavingsGrid(price float64) []float64 {
	houses := p.Houses()
	var grid []float64
	for h := len(houses) - 1; h > 0; h-- {
		steps := p.Grid.Floor(h-1) - p.Grid.Floor(h)
		for k := range steps {
			share := float64(k) / float64(steps)
			if h == 1 && p.Grid.uneven() {
				share = math.Pow(share, 1.5)
			}
			size := houses[h] + (houses[h-1]-houses[h])*share
			grid = append(grid, -(1-p.DownPayment)*price*size)
		}
	}
	for _, dollars := range p.Grid.deposits() {
		grid = append(grid, dollars/p.IncomeUnit)
	}
	return grid
}

func (g *Grid) uneven() bool { return g.SavingsSpacing == "uneven" }

// Floor is the index on the savings grid of the most that a house can be mortgaged for. For no house it is that of zero.
func (g *Grid) Floor(house int) int {
	between := g.DebtSteps * g.Refinement
	smallest := between
	if g.uneven() {
		smallest = 4 * between
		between = (3*between + 3) / 4
	}
	if house == 0 {
		return (g.OwnedSizes-1)*between + smallest
	}
	return (g.OwnedSizes - house) * between
}

// deposits is the part of the savings grid from zero up, in dollars.
func (g *Grid) deposits() []float64 {
	const slack = 1e-6 // keeps an end point from being lost to rounding
	var points []float64
	small, large := g.SmallStep/float64(g.Refinement), g.LargeStep/float64(g.Refinement)
	for k := 0.0; k*small < g.SmallStepsEnd-slack; k++ {
		points = append(points, k*small)
	}
	for k := 0.0; g.SmallStepsEnd+k*large < g.MaxSaving+slack; k++ {
		points = append(points, g.SmallStepsEnd+k*large)
	}
	if !g.uneven() {
		return points
	}
	steps, shift := (4*(len(points)-1)+8)/9, 5*g.SmallStep
	for k := range steps + 1 {
		points[k] = shift * math.Expm1(math.Log1p(g.MaxSaving/shift)*float64(k)/float64(steps))
	}
	return points[:steps+1]
}
