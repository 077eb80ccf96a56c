package economy

import (
	"context"

	"tenure/internal/parallel"
)

// A Comparer is a model whose households respond to a reform.
type Comparer[P Parameters] interface {
	// Compare takes the baseline's households into a reform. unbalanced is the reform as
	// it was written, before any lever moved. It is called only where welfare can be compared.
	Compare(ctx context.Context, run parallel.Runner, baseline, reform Equilibrium[P], unbalanced P) (Comparison, error)
}

// A Comparison is a reform as the baseline's households meet it.
type Comparison struct {
	// Static is the government's accounts under the unbalanced reform, at the baseline's prices and choices.
	Static Summary
	// Living keep their assets and debts while prices and taxes jump to the new steady
	// state. It has no cells if their states do not exist under the reform.
	Living Population
}

// Living names the population that is alive when a reform comes.
const Living = "living"

// A Population is households with what a reform is worth to them.
type Population struct {
	// Name is "newborns", "living" or, in a model without time, whoever they are.
	Name string
	// Dimension and Group are the keys of the row for all of them; by default "all" and Name.
	Dimension, Group string
	Cells            []Cell
	// Splits are the model's own ways to group them.
	Splits []Split
	// Standard are the splits that it shares with other models. One of Splits takes the place of one with its dimension.
	Standard []Split
	// Surveyed says that each cell is a survey's respondent, so that small groups may have to be hidden.
	Surveyed bool
	// Taxed says that the cells have their Tax.
	Taxed bool
}

// A Cell is households that are alike in all that any split looks at.
type Cell struct {
	Age            int     // in years; 0 in a model without ages
	Income, Wealth float64 // only their order matters
	Class          string  // such as what they own
	// Kind is for the model's own splits, such as an income state or a set of flags.
	Kind int

	// Sums over the cell's mass, which Add keeps.
	Mass, Gain, Money, Gaining float64
	Better, Worse              float64 // the mass that gains, or loses, more than TooLittleToTell
	// Tax is the sum of the changes in their taxes less benefits: under the unbalanced reform, at the baseline's prices and choices.
	Tax float64
}

// LeastGain is the smallest gain that counts a household as a winner: under a dollar a year.
const LeastGain = 1e-5

// TooLittleToTell is the gain or loss within which a household is counted as hardly moved.
const TooLittleToTell = 5e-4

// Add puts households into the cell. Their gain is the share by which their baseline
// consumption, given in money a period, would have to rise for good to do as much for them as the reform.
func (c *Cell) Add(mass, gain, consumption float64) {
	c.Mass += mass
	c.Gain += mass * gain
	c.Money += mass * gain * consumption
	if gain > LeastGain {
		c.Gaining += mass
	}
	if gain > TooLittleToTell {
		c.Better += mass
	} else if gain < -TooLittleToTell {
		c.Worse += mass
	}
}

// AddScaled adds a multiple of another cell's sums.
func (c *Cell) AddScaled(weight float64, other *Cell) {
	c.Mass += weight * other.Mass
	c.Gain += weight * other.Gain
	c.Money += weight * other.Money
	c.Gaining += weight * other.Gaining
	c.Better += weight * other.Better
	c.Worse += weight * other.Worse
	c.Tax += weight * other.Tax
}

// Emptied is the cell with none of its sums.
func (c Cell) Emptied() Cell {
	return Cell{Age: c.Age, Income: c.Income, Wealth: c.Wealth, Class: c.Class, Kind: c.Kind}
}

// A Split groups a population: into Groups, or into a number of equal Parts by Rank.
type Split struct {
	Dimension string
	Groups    []Group
	Parts     int
	Rank      func(*Cell) float64
}

// A Group is the cells that pass a test.
type Group struct {
	Key string
	Has func(*Cell) bool
}
