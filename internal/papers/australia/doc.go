// Package australia is the economics of the life-cycle model of negative gearing
// of Cho, Li and Uren (2022). Equation numbers are the paper's.
//
// A period is two years and money is in units of median two-year household
// income. Households rent, own, or own and let; they choose next period's house
// and saving on a grid. Package solver finds their choices and their distribution.
package australia
