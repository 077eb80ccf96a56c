package study

import (
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/param"
)

// A Concept is what a result stands for, whatever its key in one model.
type Concept string

// The concepts. Most rows have none.
const (
	Price     Concept = "price"
	Rent      Concept = "rent"
	Ownership Concept = "ownership"
	Revenue   Concept = "revenue"
	Welfare   Concept = "welfare"
)

// Concepts lists them in the order in which a reader meets them.
var Concepts = []Concept{Price, Rent, Ownership, Revenue, Welfare}

// A Row declares one result. Only its Key is needed.
type Row struct {
	// Key is its name in a summary. Label names no unit, and is by default the key in words.
	Key, Label string
	// Unit is one that converts to currency or per cent, any other words, or empty.
	Unit    param.Unit
	Concept Concept
	// Digits are the decimals that matter in the model's unit. With 0, a small number gets four significant digits.
	Digits int
	// Headline rows are those of figures, sweeps and error bars.
	Headline bool
	// Effect marks a number that is already relative to the baseline, such as a welfare gain.
	Effect bool
	// Index marks a ratio to the baseline, which is 1 there.
	Index bool
	// Living marks a gain of those alive today. Where the scenario has a path, it is the number in the path's summary.
	Living bool
	// Optional marks a row that only some scenarios have. Any other row that is missing is an error.
	Optional bool
	// Unprinted keeps it out of a reform's printed table, and in its files of numbers.
	Unprinted bool
	// Far, if not 0, is the change from the study's baseline, as a share of it, beyond which the calibration is no guide.
	Far float64

	// Quote, if set, is a level that people know, such as the mean home's value. The row is shown in proportion to the baseline's.
	Quote *Row
	// Every is "week" or "month" for a flow of money that is not shown by the year.
	Every string
	// Accounts, if set, are the lines of the government's accounts whose sum it is.
	Accounts []string
	// National shows money a household as the nation's total.
	National bool
}

// Name is the row's label.
func (r Row) Name() string {
	if r.Label == "" {
		return strings.ReplaceAll(r.Key, "_", " ")
	}
	return r.Label
}

// The keys of the rows that every model with a budget has.
const (
	NationalRevenue = "net_revenue_national" // millions of currency a year
	NetRevenue      = "net_revenue"          // for a model that has no nation, in its own units
)

// AllAccounts, as a row's only line, stands for them all.
const AllAccounts = "*"

// A Government is one level of it, with the lines of the accounts that are its own.
type Government struct {
	Key, Label string
	Lines      []string
}

// Rows lists a scenario's results: the model's, then those common to all models. An economy
// in its own right has no baseline, so its gains and indices, which would compare it with itself, are left out.
func (s *Study) Rows(c Case) []Row {
	_, units := s.Solvers.Parameters(c.Name)
	rows := slices.Concat(s.Model.Rows, commonRows(s.Model, units))
	return slices.DeleteFunc(rows, func(row Row) bool { return c.Baseline == "" && (row.Effect || row.Index) })
}

// commonRows are optional, since a model may keep no accounts.
func commonRows(m Model, units param.Units) []Row {
	revenue := Row{Key: NationalRevenue, Label: "Net revenue", Unit: Millions(units), Concept: Revenue, Headline: true, Optional: true}
	if !units.HasNation() {
		revenue.Key, revenue.Unit, revenue.Accounts = NetRevenue, param.MoneyPerPeriod, []string{AllAccounts}
	}
	var rows []Row
	if !slices.ContainsFunc(m.Rows, func(row Row) bool { return row.Key == revenue.Key }) {
		rows = append(rows, revenue)
	}
	for _, g := range m.Governments {
		rows = append(rows, Row{
			Key: NetRevenue + "_" + g.Key, Label: "Net revenue: " + g.Label,
			Unit: param.MoneyPerPeriod, Accounts: g.Lines, National: true, Optional: true,
		})
	}
	return rows
}

// Millions is the unit of a national total.
func Millions(units param.Units) param.Unit {
	return param.Unit(strings.TrimSpace(units.Symbol) + " million a year")
}

// Headlines lists a scenario's main rows.
func (s *Study) Headlines(c Case) []Row {
	return slices.DeleteFunc(s.Rows(c), func(row Row) bool { return !row.Headline })
}

// RowFor finds the first of the rows that stands for a concept.
func RowFor(rows []Row, concept Concept) (Row, bool) {
	i := slices.IndexFunc(rows, func(row Row) bool { return row.Concept == concept })
	if i < 0 {
		return Row{}, false
	}
	return rows[i], true
}

// A Limit is something that a model cannot say. It is printed under, and warned of
// by, any reform that changes one of its parameters. One without parameters holds for every reform.
type Limit struct {
	Parameters []string // dotted names, or tables of them
	// Text is for readers. Remedy, which may name keys, is for the terminal.
	Text, Remedy string
	Severity     economy.Severity
	// Unless, if not empty, names a parameter that lifts the limit in a scenario where it is not zero or false.
	Unless string
	// Uncounted says that the parameters are taxes which the accounts leave out.
	Uncounted bool
}

// An Official figure is the real counterpart of one of a baseline's amounts.
type Official struct {
	Row Row
	// Value is in the unit in which the row is shown.
	Value float64
	// Source is empty for a figure that is model-recalled, and was checked against nothing.
	Source string
	// Fitted says that the model was aimed at it.
	Fitted bool
}
