package study

import "path"

// A Claim is one of a paper's main findings, tied to the number that it prints for it.
type Claim struct {
	// Text says it in our own plain words, without the number: "Ending negative gearing raises rents".
	Text string
	// Exhibit, Row and Column name the cell, as the file of published numbers does.
	Exhibit, Row, Column string
	// Against, if not empty, is the column from which the claim is a change.
	Against string
	// InPercent takes that change in per cent of the level, and not as a difference.
	InPercent bool
	// Unit follows the effect when it is printed, once it is multiplied by Times, if that is not 0.
	Unit  string
	Times float64
	// Headline, if not empty, is the row of the exhibit ErrorBars that holds the same effect, as SCENARIO.ROW.
	Headline string
}

// ErrorBars is the ID of the exhibit that gives a study's headlines under all its variants.
const ErrorBars = "robustness"

// Cells names some of a paper's numbers, by patterns in which * is any text. An empty one matches all.
type Cells struct{ Exhibit, Row, Column string }

// Include reports whether a number is among the cells.
func (c Cells) Include(exhibit, row, column string) bool {
	matches := func(pattern, key string) bool {
		matched, _ := path.Match(pattern, key)
		return matched || pattern == ""
	}
	return matches(c.Exhibit, exhibit) && matches(c.Row, row) && matches(c.Column, column)
}

// A Feature is something that a paper's text says one of its figures shows, as a test of the plotted points.
type Feature struct {
	// Text says it in our own plain words: "Rent overshoots".
	Text string
	// Points are cells of the figure's CSV file, taken in its order. They start at the row From, if that is not empty.
	Points Cells
	From   string
	// Less, if not empty, is a column that is subtracted from each.
	Less  string
	Shape Shape
	// At is the row of a peak or a trough.
	At string
}

// A Shape is what must hold of some points.
type Shape string

// The shapes.
const (
	Positive   Shape = "positive" // every point
	Negative   Shape = "negative"
	Rising     Shape = "rising" // at every step
	Falling    Shape = "falling"
	EndsHigher Shape = "ends_higher" // than it starts
	EndsLower  Shape = "ends_lower"
	Peak       Shape = "peak"
	Trough     Shape = "trough"
	Hump       Shape = "hump" // it rises, then falls, and neither is undone by more than a fifth of its height
	Even       Shape = "even" // all points have one sign, and lie within a factor of two
)

// The causes that an experiment can show for a printed number that is not reproduced.
const (
	ByReading       = "reading"      // it matches under another reading of the paper
	ByPrices        = "prices"       // it matches with households solved at the paper's printed prices
	ByUnprinted     = "unprinted"    // it lies in the range over the variants of unprinted inputs
	ByInconsistency = "inconsistent" // the paper's own numbers contradict each other
)

// ForRange takes the place of a cause in an experiment that only widens the range of a Claim.
const ForRange = "range"

// An Experiment is one of the study's exhibits, made again under other settings.
type Experiment struct {
	Name, Title, Cause string
	Exhibit            string // its ID
	Stage              string // which holds the same artifacts as the exhibit's own
}

// ContradictionsName is the artifact of Contradiction rows, in each stage of a study's Checks.
const ContradictionsName = "contradictions"

// A Contradiction is a printed number that a computed check shows to be at odds with the paper's others.
type Contradiction struct {
	Exhibit string `col:"exhibit"`
	Row     string `col:"row"`
	Column  string `col:"column"`
	Finding string `col:"finding" doc:"what the check computed, with its figures"`
}
