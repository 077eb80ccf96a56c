// Package housing holds the words and declarations that the shipped models share, so that one idea has one label in all of them.
package housing

import (
	"tenure/internal/param"
	"tenure/internal/study"
)

// The labels of results.
const (
	Price            = "House price"
	Rent             = "Rent"
	PriceToRent      = "Price-to-rent ratio"
	Ownership        = "Home ownership rate"
	Landlords        = "Landlord rate"
	NegativelyGeared = "Landlords negatively geared"
	Mortgagors       = "Owners with a mortgage"
	Stock            = "Housing stock"
	Welfare          = "Newborns' welfare gain"
)

// MeanHome is the amount in which house prices are quoted.
func MeanHome(unit param.Unit) *study.Row {
	return &study.Row{Key: "mean_home_value", Label: "Mean home", Unit: unit}
}

// MeanRent is the amount in which rents are quoted. every is "week" or "month".
func MeanRent(unit param.Unit, every string) *study.Row {
	return &study.Row{Key: "mean_rent_paid", Label: "Mean tenancy", Unit: unit, Every: every}
}

// Estates are what households leave when they die, which no one in these models inherits.
var Estates = study.Row{Key: "estates", Label: "Estates left to heirs", Unit: param.MoneyPerPeriod, Optional: true}

// Notes are what the general exhibits say of any of these models.
var Notes = study.Notes{
	LongRun: "Households keep their houses and debts. On a path the price overshoots and rent adjusts slowly, so in the reforms solved both ways " +
		"this comparison flattered landlords and understated renters' gains, and sometimes reversed who wins.",
	Path:    "Small steps and zigzags are probably numerical: on a grid, a whole group of households can change its choice in the same year.",
	Deciles: "Jumps between neighbouring deciles probably arise because the model has few levels of earnings.",
}

// Owners is the rate of ownership, to set beside an official figure.
func Owners(key string, unit param.Unit) study.Row {
	return study.Row{Key: key, Label: Ownership, Unit: unit, Digits: map[param.Unit]int{param.Share: 3, param.Percent: 1}[unit]}
}

// Tax is a line of the accounts as the nation's total, to set beside an official figure.
func Tax(line, label string) study.Row {
	return study.Row{Key: line, Label: label, Unit: param.MoneyPerPeriod, Accounts: []string{line}, National: true}
}
