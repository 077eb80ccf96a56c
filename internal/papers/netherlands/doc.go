// Package netherlands is the life-cycle housing model of Schmidt (2022),
// "Property transfer taxes, residential mobility, and welfare". Numbers in
// brackets are the paper's equations. Money is in thousands of 2019 euros, and
// a unit of housing costs 1 in the baseline.
//
// The economics is in utility.go and budget.go. A cohort's life is solved
// backwards in household.go and followed forwards in distribution.go; a steady
// state is one such life for each kind of newborn, and a transition is one for
// each year of birth.
package netherlands
