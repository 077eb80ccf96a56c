package us

import (
	"tenure/internal/economy"
	"tenure/internal/param"
)

// A Country is a full set of parameters: an embedded [Economy], with wages, a tax code and statistics of its own.
type Country interface {
	Validate() error
	Units() param.Units
	// Common is given by the embedded Economy.
	Common() Economy
	TaxCode() TaxCode
	WageProcess() (Wages, error)

	// Levers are the parameters that can balance the budget.
	Levers() []economy.Lever
	// Lacks reports whether the country has no such tax, so that its accounts need no line for it.
	Lacks(Tax) bool
	// Statistics are reported for every steady state and every year of a path, after the snapshot's own Markets.
	Statistics(Snapshot) economy.Summary
	// Tables are stored with an economy in its own right.
	Tables(Snapshot) economy.Tables
}

// Refinable is a Country whose type is P.
type Refinable[P any] interface {
	Country
	// Refined returns the parameters on the accurate or the finer grid.
	Refined(economy.Accuracy) P
}
