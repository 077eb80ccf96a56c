package study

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
}

// The causes that an experiment can show for a printed number that is not reproduced.
const (
	ByReading       = "reading"      // it matches under another reading of the paper
	ByPrices        = "prices"       // it matches with households solved at the paper's printed prices
	ByUnprinted     = "unprinted"    // it lies in the range over the variants of unprinted inputs
	ByInconsistency = "inconsistent" // the paper's own numbers contradict each other
)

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
