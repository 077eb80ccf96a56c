// Package economy is the contract between a model and the steps that solve it.
//
// A model gives what is its own: households at given prices and along a path,
// the government's accounts, and what a reform is worth to each household. The
// packages under internal/steps do the rest, the same for every model: they clear
// markets, balance the budget, recognise a reform that changes nothing, check the
// horizon, group winners and losers, and estimate the numerical error. Package
// conformance checks a model against the contract.
//
// The type P is a struct of plain data. Its fields with a `toml` tag are the
// parameters, declared as package param describes. Fields without one hold data
// read from files, such as a life cycle, and are stored with each equilibrium
// unless tagged `json:"-"`.
package economy

import (
	"context"

	"tenure/internal/parallel"
	"tenure/internal/param"
)

// Parameters constrains the type P.
type Parameters = param.Scaled

// A Model is the part of the contract that every model keeps. Its methods may be called concurrently.
type Model[P Parameters] interface {
	// Declare must work before any data are read into the case's parameters.
	Declare(Case[P]) Declaration
	// Abilities must work then too, and be the same for every scenario of a study.
	Abilities(P) Abilities[P]
	// Households starts afresh, so that the same calls give the same bytes.
	Households(parallel.Runner, Case[P]) (Households[P], error)
	// Relative returns the numbers that set levels against their baseline's, such as
	// an index of revenue. before is nil for an economy in its own right. after also
	// holds the numbers that the steps add.
	Relative(before, after Summary) Summary
}

// Abilities are the parts of the contract that a model may lack. Those that it lacks are nil.
type Abilities[P Parameters] struct {
	Mover    Mover[P]
	Comparer Comparer[P]
	Refiner  Refiner[P]
}

// A Case is an economy to be solved.
type Case[P Parameters] struct {
	Parameters P
	// Baseline is nil for an economy in its own right.
	Baseline *Equilibrium[P]
	// Welfare is set if there is a baseline, and welfare can be compared with it.
	Welfare bool
	// LevelsOnly is set if nothing but a description's Levels will be read, as in a calibration.
	LevelsOnly bool
}

// A Declaration says what is to be solved for.
type Declaration struct {
	Markets []Market
	// Coordinates, if set, are those in which to search. Markets' steps and bounds are then in them.
	Coordinates *Coordinates
	// Levers are the parameters that can balance the budget.
	Levers []Lever
	// Tolerance bounds a steady state's excess demands, and its deficit as a share of revenue.
	Tolerance float64
	// Smooth says that demand never jumps. An equilibrium is then one trial that clears, and never a mix.
	Smooth bool
	// MaxSolves limits the trials of a search, unless the study sets its own; 0 is the default.
	MaxSolves int
	// Headlines name the levels that a path must have brought to their steady state by its end. Nil means all.
	Headlines []string
}

// A Market is a price with the condition that determines it.
type Market struct {
	Name, Price string // such as "rental" and "rent"
	// Start is the first guess of the price for an economy in its own right. A reform starts from its baseline's.
	Start float64
	// Step is a change wide enough to swamp jumps in demand, yet roughly linear in its effect.
	Step float64
	// Min and Max bound the search. Both zero means no bounds.
	Min, Max float64
	// Signed lets a user hold the price at zero or below, as an interest rate may be.
	Signed bool
	// Fixed keeps the price where it starts, and leaves the market uncleared.
	Fixed bool
	// Unlisted marks a price of the model's own making, which users do not name. Such
	// markets come last. Where the other prices are held, it is held at Start.
	Unlisted bool
}

// Coordinates map prices to a point of the search and back, such as to the logs of the price and the yield.
type Coordinates struct {
	FromPrices, ToPrices func([]float64) []float64
}

// A Lever is a parameter that can balance the budget. Step, Min and Max are as for a Market.
type Lever struct {
	Name           string
	Step, Min, Max float64
}

// Households solves one case at the prices that a search tries. It may keep what it
// learns from one trial for the next. Prices are in the order of the markets, and
// the parameters are the case's with any lever moved.
type Households[P Parameters] interface {
	// Solve ends the search if it fails, unless its error wraps market.ErrNoSolution: the search then steps back.
	Solve(ctx context.Context, p P, prices []float64) (Trial, error)
	// Describe pools some trials into an equilibrium. It fails, naming a remedy, if they cannot be trusted.
	Describe(context.Context, Mix[P]) (Description, error)
}

// A Trial is households' behaviour at one set of prices.
type Trial struct {
	Balance
	// Value is newborns' mean lifetime utility, or another sum that moves if anyone gains or loses.
	Value float64
	// ID is the model's own, to find the trial again in a Mix.
	ID int
}

// A Mix is an equilibrium as shares of the economy at almost the same prices.
// Where demand jumps, no single price clears, and those who are indifferent are divided.
type Mix[P Parameters] struct {
	Parameters P         // with the lever at its mean
	Prices     []float64 // the mean
	Parts      []Part[P]
}

// A Part is one trial in a mix.
type Part[P Parameters] struct {
	Weight     float64
	Parameters P
	Prices     []float64
	ID         int
}

// Heaviest returns the part with the greatest weight.
func (m Mix[P]) Heaviest() Part[P] {
	heaviest := m.Parts[0]
	for _, part := range m.Parts {
		if part.Weight > heaviest.Weight {
			heaviest = part
		}
	}
	return heaviest
}

// A Description is what a model reports of an equilibrium.
type Description struct {
	// Levels need no baseline. They include each price, under its name.
	Levels Summary
	// Welfare and Populations are gains over the baseline, and are read only if the case has Welfare set.
	Welfare     Summary
	Populations []Population
	// Tables are stored for the paper's exhibits, and for reforms of this equilibrium.
	Tables  Tables
	Caveats Caveats
}

// An Equilibrium is a solved steady state.
type Equilibrium[P Parameters] struct {
	Mix[P]
	// Lever is the parameter that balanced the budget, if any.
	Lever string
	// Inert is set for a reform that changes nothing that any household does or gets.
	Inert             bool
	Summary, Accounts Summary
	Tables            Tables
	// Origin is the summary of the economy in its own right from which a chain of reforms starts: for that economy, its own.
	Origin Summary
}

// A Pass is one stage of a search that works from coarse grids to fine ones.
// Each hands its prices and slopes to the next. Only the last must clear, and only its trials are described.
type Pass[P Parameters] struct {
	// Begin, if set, is called first, with the prices that the pass starts from.
	Begin func(prices []float64) error
	Solve func(ctx context.Context, p P, prices []float64) (Trial, error)
	// Approach, if set, may move the starting point x of the search, with the help of the residuals there.
	Approach func(x []float64, residuals func(x []float64) ([]float64, error)) error
	// Tolerance, Spread and MaxSolves are as in package market. StepScale multiplies every step. Zero is the default for each.
	Tolerance, Spread, StepScale float64
	MaxSolves                    int
}

// Staged is implemented by Households that have a faster way to an equilibrium than a series of calls of Solve.
type Staged[P Parameters] interface {
	Passes() []Pass[P]
}

// An Accuracy chooses among a model's grids.
type Accuracy int

// The grids, from the study's own to that which measures the error of the accurate one.
const (
	Paper Accuracy = iota
	Accurate
	Finer
)

// A Refiner is a model with a numerical error.
type Refiner[P Parameters] interface {
	// Refine returns the study's parameters on the Accurate or Finer grid. It refines the
	// study's grid in proportion, and must work before any data are read into them.
	Refine(P, Accuracy) P
}
