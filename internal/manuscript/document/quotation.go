package document

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/study/exhibit"
)

// A quotation is one use of a cell in the text.
type quotation struct {
	at                   place
	exhibit, row, column string
	options              options
	// spelling is the arguments as LaTeX will look them up.
	spelling string

	// printed is set once the cell has been looked up. So is signed, which is the same before abs is applied.
	printed, signed render.Printed
}

// options say how a number is printed, where that is not as in its table.
type options struct {
	digits       *int
	percent, abs bool
}

const mostDigits = 12

func parseOptions(words []string) (o options, err error) {
	for _, word := range words {
		name, value, hasValue := strings.Cut(word, "=")
		switch name = strings.TrimSpace(name); {
		case name == "digits":
			digits, err := strconv.Atoi(strings.TrimSpace(value))
			if err != nil || digits < -mostDigits || digits > mostDigits {
				return o, fmt.Errorf("%q needs a whole number of decimals up to %d, as in digits=1", strings.TrimSpace(word), mostDigits)
			}
			o.digits = &digits
		case name == "percent" && !hasValue:
			o.percent = true
		case name == "abs" && !hasValue:
			o.abs = true
		case name != "" || hasValue:
			return o, fmt.Errorf("no option %q; the options are digits=N, percent and abs", strings.TrimSpace(word))
		}
	}
	return o, nil
}

func (o options) String() string {
	var words []string
	if o.digits != nil {
		words = append(words, fmt.Sprint("digits=", *o.digits))
	}
	if o.percent {
		words = append(words, "percent")
	}
	if o.abs {
		words = append(words, "abs")
	}
	return strings.Join(words, " ")
}

// lookUp prints the quotation from its exhibit's table.
func (q *quotation) lookUp(t *render.Table) error {
	row, errRow := exhibit.FindHeading(q.exhibit, "row", q.row, t.RowHeadings())
	column, errColumn := exhibit.FindHeading(q.exhibit, "column", q.column, t.ColumnHeadings())
	if err := cmp.Or(errRow, errColumn); err != nil {
		return err
	}
	q.row, q.column = row.Key, column.Key
	cell := t.Printed(q.row, q.column)
	name := fmt.Sprintf("row %s, column %s of %s", q.row, q.column, q.exhibit)
	switch {
	case cell.Text == "":
		return fmt.Errorf("%s cannot be quoted: %s", name, cmp.Or(cell.Reason, "the cell is empty"))
	case !cell.IsNumber && q.options != options{}:
		return fmt.Errorf("%s holds the words %q, so it takes no option", name, cell.Text)
	}
	signed, err := exhibit.Restyle(t, q.row, q.column, q.options.digits, q.options.percent)
	if err != nil {
		return fmt.Errorf("%s %w", name, err)
	}
	q.signed, q.printed = signed, signed
	if q.options.abs {
		q.printed.Text, q.printed.Value = strings.TrimLeft(signed.Text, "-−+"), math.Abs(signed.Value)
	}
	return nil
}

func unknownExhibit(name string, known []string) error {
	return fmt.Errorf("no exhibit %q%s", name, cmp.Or(param.Hint(name, known), "; an exhibit is named STUDY/ID or exhibits/NAME"))
}
