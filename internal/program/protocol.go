package program

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"tenure/internal/economy"
)

// Protocol is the version that every request carries. Keys may be added to requests without a change of it.
const Protocol = 1

// The values of a request's `ask`.
const (
	AskSteady = "steady"
	AskPath   = "path"
	AskSlopes = "slopes"
)

// A Request is one question to a program. It is complete: the answer may depend on nothing else.
type Request struct {
	Protocol int    `json:"protocol"`
	Ask      string `json:"ask"`
	// At is the steady state, or that at which a path ends.
	At       Point   `json:"at"`
	Baseline Point   `json:"baseline,omitzero"`
	Dates    []Point `json:"dates,omitzero"`
	Gains    bool    `json:"gains"`
	Tables   bool    `json:"tables,omitzero"`
	Periods  int     `json:"periods,omitzero"`
	Lever    string  `json:"lever,omitzero"`
}

// A Point is all the parameters, then all the prices.
type Point []Entry

// An Entry has a value of one of the goTypes.
type Entry struct {
	Name  string
	Value any
}

// MarshalJSON writes an object, in the entries' order.
func (p Point) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	text.WriteByte('{')
	for i, entry := range p {
		if i > 0 {
			text.WriteByte(',')
		}
		value, err := json.Marshal(entry.Value)
		if err != nil {
			return nil, err
		}
		text.WriteString(strconv.Quote(entry.Name) + ":")
		text.Write(value)
	}
	text.WriteByte('}')
	return text.Bytes(), nil
}

// text writes a value for a file. The numbers of a list, or of a matrix by rows, have a separator between them.
func (e Entry) text(separator string) string {
	if text, ok := e.Value.(string); ok {
		return text
	}
	encoded, _ := json.Marshal(e.Value) // finite, as all parameters and prices are
	return strings.NewReplacer("[", "", "]", "", "null", "", ",", separator).Replace(string(encoded))
}

// A Date is the economy at one date, or in a steady state.
type Date struct {
	Excess, Accounts, Levels economy.Summary
	// Flows, if given, are as in economy.Balance.
	Flows economy.Summary
}

// An Answer is what a program says, in either form.
type Answer struct {
	Date
	// Value is NaN if the program gave none.
	Value float64
	Dates []Date
	// Cells are the baseline's households with their gains. Newborns, if given, are those born into a steady state.
	Cells, Newborns Table
	Tables          map[string]Table
	// Slopes holds, by condition and unknown, the matrix of dates by dates, row after row.
	Slopes  map[[2]string][]float64
	Caveats []string
	// Refusal, if not empty, is why the model has no solution at this point.
	Refusal string
	// Declined is set if the program said so itself, and did not merely give a number that is not finite.
	Declined bool
}

func declined(why string) Answer {
	return Answer{Refusal: cmp.Or(why, "it gave no reason"), Declined: true}
}

func newAnswer() Answer {
	return Answer{Value: math.NaN(), Tables: map[string]Table{}, Slopes: map[[2]string][]float64{}}
}

// A Table is columns of one length.
type Table []Column

// A Column holds Numbers or Texts.
type Column struct {
	Name    string
	Numbers []float64
	Texts   []string
}

// Len is the number of rows.
func (c Column) Len() int { return len(c.Numbers) + len(c.Texts) }

// Text is a row's value as text.
func (c Column) Text(row int) string {
	if c.Texts != nil {
		return c.Texts[row]
	}
	return strconv.FormatFloat(c.Numbers[row], 'g', -1, 64)
}

func (t Table) column(name string) (Column, bool) {
	for _, c := range t {
		if c.Name == name {
			return c, true
		}
	}
	return Column{}, false
}

// refuseUnlessFinite turns an answer with NaN or an infinity in it into a refusal.
func (a *Answer) refuseUnlessFinite(place string, x float64) {
	if a.Refusal == "" && (math.IsNaN(x) || math.IsInf(x, 0)) {
		a.Refusal = place + " is " + strconv.FormatFloat(x, 'g', -1, 64)
	}
}
