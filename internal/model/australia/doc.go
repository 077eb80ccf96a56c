// Package australia is the life-cycle model of negative gearing of Cho, Li and
// Uren (2022). Equation numbers are the paper's.
//
// A period is two years and money is in units of median two-year household
// income. Households rent, own, or own and let; they choose next period's house
// and saving on a grid, and their distribution is an exact histogram.
//
// The economics is in budget.go, utility.go and supply.go. envelope.go and
// kernel.go solve equation 12 quickly, and are tested against exhaustive search.
package australia
