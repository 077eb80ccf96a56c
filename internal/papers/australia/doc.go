// Package australia is the life-cycle model of negative gearing of Cho, Li and
// Uren (2022). Equation numbers are the paper's.
//
// A period is two years and money is in units of median two-year household
// income. Households rent, own, or own and let; they choose next period's house
// and saving on a grid, and their distribution is an exact histogram.
//
// The economics is in budget.go, utility.go and supply.go. kernel.go solves
// equation 12 with the help of envelope.go, sweep.go and, where the debt limit
// binds, ration.go; together they are tested against exhaustive search.
package australia
