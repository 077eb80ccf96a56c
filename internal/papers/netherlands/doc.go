// Package netherlands is the life-cycle housing model of Schmidt (2022),
// "Property transfer taxes, residential mobility, and welfare". Numbers in
// brackets are the paper's equations. Money is in thousands of 2019 euros, and
// a unit of housing costs 1 in the baseline.
//
// This package is the economics alone, mostly in utility.go and budget.go.
// Package solver finds what households do.
package netherlands
