package scorecard

import (
	"context"
	"math"
	"regexp"
	"strconv"
	"strings"

	"tenure/internal/table/datafile"
)

// A Published is a number as its paper prints it.
type Published struct {
	Exhibit string `col:"exhibit"`
	Row     string `col:"row"`
	Column  string `col:"column"`
	// Printed is text because its trailing zeros say how precise it is.
	Printed string         `col:"value"`
	Note    string         `col:"note" optional:"true"`
	Place   datafile.Place `json:"-"`
}

// File is where a project keeps a study's published numbers.
func File(study string) string { return "data/published/" + study + ".csv" }

var plainDecimal = regexp.MustCompile(`^[-+]?(\d{1,18}(\.\d{0,18})?|\.\d{1,18})$`)

// Read reads a paper's numbers.
func Read(ctx context.Context, file datafile.File) ([]Published, error) {
	numbers, err := datafile.Rows[Published](ctx, file, datafile.Settings{})
	if err != nil {
		return nil, err
	}
	seen := map[cell]datafile.Place{}
	for i := range numbers {
		p := &numbers[i]
		if p.Exhibit == "" || p.Row == "" || p.Column == "" {
			return nil, p.Place.Errorf("", "a number needs an exhibit, a row and a column")
		}
		if p.Printed = strings.Replace(p.Printed, "−", "-", 1); !plainDecimal.MatchString(p.Printed) {
			return nil, p.Place.Errorf("value", "%q is not a plain decimal; write it with a point and the paper's digits, as in -1234.50", p.Printed)
		}
		if first, twice := seen[p.cell()]; twice {
			return nil, p.Place.Errorf("", "%s, row %s, column %s is also on %s %d", p.Exhibit, p.Row, p.Column, first.Unit, first.Row)
		}
		seen[p.cell()] = p.Place
	}
	return numbers, nil
}

type cell struct{ exhibit, row, column string }

func (c cell) String() string { return c.exhibit + "/" + c.row + "/" + c.column }

func (p Published) cell() cell { return cell{p.Exhibit, p.Row, p.Column} }

// Value is the printed number.
func (p Published) Value() float64 {
	v, _ := strconv.ParseFloat(p.Printed, 64)
	return v
}

// Decimals counts the printed digits after the point.
func (p Published) Decimals() int {
	_, fraction, _ := strings.Cut(p.Printed, ".")
	return len(fraction)
}

func unit(decimals int) float64 { return math.Pow10(-decimals) }

// Covers tells the names that papers' tables go by from those of a project's own.
func Covers(exhibit string) bool { return exhibit == "text" || strings.HasPrefix(exhibit, "table-") }
