// Package us solves the housing economy of Sommer and Sullivan (2013) and its
// Swiss adaptation by Estermann (2022).
//
// Households with risky wages choose a house to own, shelter to live in, and
// deposits or a mortgage. Those who own more than they occupy are landlords.
// The house price and the rent clear the two markets together. The countries
// differ in their wages and tax codes alone: see united_states.go and
// switzerland.go. Equation numbers are the US paper's unless marked Swiss.
//
// Deposits earn less than a mortgage costs, so no one holds both, and a single
// net position a = d − m stands for the two.
package us
