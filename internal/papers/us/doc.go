// Package us is the economics of Sommer and Sullivan (2013). Package solver solves it.
//
// Households with risky wages choose a house to own, shelter to live in, and
// deposits or a mortgage. Those who own more than they occupy are landlords.
// The house price and the rent clear the two markets together. Another [Country]
// differs in its wages and tax code alone; the paper's own are in united_states.go.
// Equation numbers are the US paper's, or if marked Swiss those of Estermann (2022).
//
// Deposits earn less than a mortgage costs, so no one holds both, and a single
// net position a = d − m stands for the two.
package us
