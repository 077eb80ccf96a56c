package artifact

import (
	"math"
	"strings"

	"tenure/pipeline"
)

// The artifacts from which reform tables, sweeps and error bars are made for any model.
const (
	SummaryName = "summary" // of every steady state
	WelfareName = "welfare" // of every reform's steady state, and every transition
	PathName    = "path"    // of every transition
)

// A Number is one row of a Summary.
type Number struct {
	Name  string  `col:"name" doc:"a row key of the study's main table, a residual or a count"`
	Value float64 `col:"value"`
}

// A Summary is a solution's named numbers, in a fixed order.
type Summary []Number

// Add appends a number.
func (s *Summary) Add(name string, value float64) { *s = append(*s, Number{name, value}) }

// Get returns a number, or NaN if there is none of that name.
func (s Summary) Get(name string) float64 {
	for _, number := range s {
		if number.Name == name {
			return number.Value
		}
	}
	return math.NaN()
}

// WriteSummary stores a summary, and copies its residuals ("…residual…") and
// counts ("…solves") into the provenance.
func WriteSummary(task *pipeline.Task, summary Summary) error {
	for _, number := range summary {
		if strings.Contains(number.Name, "residual") || strings.HasSuffix(number.Name, "solves") {
			task.Measure(number.Name, number.Value)
		}
	}
	return Write(task, SummaryName, summary)
}

// ReadSummary returns an input's summary.
func ReadSummary(task *pipeline.Task, input string) (Summary, error) {
	return Read[Number](task, input, SummaryName)
}

// A Group is one row of the welfare artifact: how a set of households fares.
type Group struct {
	Dimension    string  `col:"dimension" doc:"what households are grouped by, such as tenure"`
	Group        string  `col:"group"`
	Mass         float64 `col:"mass" unit:"share of the population"`
	MeanPct      float64 `col:"mean_pct" unit:"%" doc:"mean gain against the baseline"`
	ShareGaining float64 `col:"share_gaining" unit:"share of the group"`
}

// A Point is one row of the path artifact.
type Point struct {
	Period int     `col:"period" doc:"0 is the steady state before the news, 1 the first period after it"`
	Name   string  `col:"name" doc:"a name of the summary"`
	Value  float64 `col:"value"`
}
