package artifact

import (
	"tenure/internal/economy"
	"tenure/pipeline"
)

// The artifacts from which reform tables, sweeps and error bars are made for any model.
const (
	SummaryName  = "summary"  // of every steady state
	WelfareName  = "welfare"  // of every reform's steady state, and every transition
	PathName     = "path"     // of every transition
	AccountsName = "accounts" // of every steady state: a Summary of the government's accounts
	UnitsName    = "units"    // of every steady state: one param.Units
	StaticName   = "static"   // of a welfare stage: the accounts before behaviour and prices respond
	FinerName    = "finer"    // of a stage that estimates the numerical error
	CaveatsName  = "caveats"  // of every steady state and transition
)

// The artifacts of a stage that splits gains: the groups after each of the first two steps. Its summary has any LeverYield.
const (
	AfterLawName    = "after-law"
	AfterPricesName = "after-prices"
	LeverYield      = "lever_yield"
)

// ReplacedName holds a transition's gains in the standard groups that its model divides in its own way.
const ReplacedName = "standard-groups"

// Number and Summary are the contract's.
type (
	Number  = economy.Number
	Summary = economy.Summary
)

// WriteSummary stores a summary, and copies its diagnostics into the provenance.
func WriteSummary(task *pipeline.Task, summary Summary) error {
	for _, number := range summary {
		if number.Diagnostic {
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
	MeanMoney    float64 `col:"mean_money" unit:"currency a year" doc:"mean gain against the baseline"`
	Population   string  `col:"population" doc:"whom the group is part of"`
	Partial      bool    `col:"partial" doc:"the dimension's groups overlap or leave some out, so their means do not add up"`
	Respondents  int     `col:"respondents" doc:"survey records in the group; 0 for a model's households"`
	ShareBetter  float64 `col:"share_better" unit:"share of the group" doc:"who gain more than is too little to tell"`
	ShareWorse   float64 `col:"share_worse" unit:"share of the group" doc:"who lose that much"`
	TaxMoney     float64 `col:"tax_money" unit:"currency a year" doc:"mean change in taxes less benefits, before any response or lever"`
}

// A Finer is a number of a summary, estimated again on a finer grid.
type Finer struct {
	Name       string  `col:"name"`
	Value      float64 `col:"value"`
	Resolution float64 `col:"resolution" doc:"how far the number can move within the tolerance on markets"`
}

// WriteTables stores a model's own tables.
func WriteTables(task *pipeline.Task, tables economy.Tables) error {
	for _, t := range tables {
		content, err := t.Encode()
		if err == nil {
			err = task.Write(t.Name, content)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A Point is one row of the path artifact.
type Point struct {
	Period int     `col:"period" doc:"0 is the steady state before the news, 1 the first period after it"`
	Name   string  `col:"name" doc:"a name of the summary"`
	Value  float64 `col:"value"`
}
