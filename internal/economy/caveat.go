package economy

import "strings"

// A Caveat is a reason to doubt a result. Exhibits give readers its finding, and the terminal adds the remedy.
type Caveat struct {
	About    Topic    `col:"about"`
	Severity Severity `col:"severity" doc:"-1 minor, 0 material, 1 grave"`
	// Name is the key of the result, or the parameter, that it concerns, if there is one.
	Name string `col:"name"`
	// Finding and Remedy are clauses, with no capital and no full stop.
	Finding string `col:"finding"`
	Remedy  string `col:"remedy"`
}

// A Topic is what a caveat is about.
type Topic string

// The topics.
const (
	AboutNumerics    Topic = "numerics"    // grids, tolerances and searches
	AboutHorizon     Topic = "horizon"     // a path that ends short of its steady state
	AboutWelfare     Topic = "welfare"     // gains that are withheld
	AboutModel       Topic = "model"       // something that the model leaves out
	AboutData        Topic = "data"        // its inputs
	AboutCalibration Topic = "calibration" // a result far from the economy that was fitted
)

// A Severity is how much a caveat matters.
type Severity int

// The severities.
const (
	Minor    Severity = iota - 1 // unlikely to change a conclusion
	Material                     // may change the size of an effect
	Grave                        // may change its sign, or its meaning
)

// String is the finding with its remedy.
func (c Caveat) String() string {
	if c.Remedy == "" {
		return c.Finding
	}
	return c.Finding + "; " + c.Remedy
}

// Caveats are in the order in which they were found.
type Caveats []Caveat

// Add appends a caveat that concerns no one result.
func (cs *Caveats) Add(about Topic, severity Severity, finding, remedy string) {
	*cs = append(*cs, Caveat{About: about, Severity: severity, Finding: finding, Remedy: remedy})
}

// String gives each a line.
func (cs Caveats) String() string {
	lines := make([]string, len(cs))
	for i, c := range cs {
		lines[i] = c.String()
	}
	return strings.Join(lines, "\n")
}
