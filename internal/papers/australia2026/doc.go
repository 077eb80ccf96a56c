// Package australia2026 is the economics of Australia's 2026 Act on negative gearing
// and capital gains: parameters, budget, taxes, utility and statistics.
//
// It extends the life-cycle model of package australia with inflation and growth,
// nominal interest, tax on realised gains, and rental losses that are carried forward.
// Prices, rents, earnings and tax brackets all grow with one trend, and every amount
// is in dollars divided by that trend. Housing is measured by its value at the
// baseline's price. Package solver solves the model.
package australia2026
