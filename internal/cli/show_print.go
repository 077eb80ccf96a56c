package cli

import (
	"bufio"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"tenure/internal/table/datafile"
)

// A framePrinter writes a table a line at a time. Row -1 is its header.
type framePrinter struct {
	frame  *datafile.Frame
	labels bool
	raw    bool
}

// A lineFormat prepares to write to out, and returns the function that writes a row.
type lineFormat func(ctx context.Context, out *bufio.Writer) func(row int)

func (p framePrinter) print(ctx context.Context, to io.Writer, format lineFormat) error {
	out := bufio.NewWriter(to)
	write := format(ctx, out)
	for row := -1; row < p.frame.Rows && ctx.Err() == nil; row++ {
		write(row)
	}
	return cmp.Or(out.Flush(), ctx.Err())
}

func (p framePrinter) cells(row int) []string {
	cells := make([]string, len(p.frame.Columns))
	for i, c := range p.frame.Columns {
		switch {
		case row < 0:
			cells[i] = c.Name
		case p.labels:
			cells[i] = c.Label(row)
		default:
			cells[i] = c.Text(row)
		}
	}
	return cells
}

func (p framePrinter) csv(_ context.Context, out *bufio.Writer) func(int) {
	writer := csv.NewWriter(out) // adopts out as its buffer, whose Flush reports any error
	return func(row int) {
		cells := p.cells(row)
		for i, cell := range cells {
			if !p.raw && looksLikeFormula(cell) {
				cells[i] = "'" + cell
			}
		}
		if len(cells) == 1 && cells[0] == "" {
			out.WriteString("\"\"\n") // a blank line would be skipped
		} else {
			writer.Write(cells)
		}
	}
}

// looksLikeFormula reports text that a spreadsheet would run. A signed number or percentage is not such text.
func looksLikeFormula(cell string) bool {
	start := strings.TrimSpace(cell)
	if start == "" || !strings.Contains("=+-@", start[:1]) {
		return false
	}
	v, err := strconv.ParseFloat(strings.TrimSuffix(cell, "%"), 64)
	return err != nil || math.IsInf(v, 0)
}

// numeric reports the columns in which every value is spelled as JSON spells a number.
func (p framePrinter) numeric() []bool {
	numeric := make([]bool, len(p.frame.Columns))
	for i, c := range p.frame.Columns {
		numeric[i] = !p.labels || len(c.Labels) == 0
		for _, level := range c.Levels {
			numeric[i] = numeric[i] && isJSONNumber(level)
		}
	}
	return numeric
}

func isJSONNumber(text string) bool {
	return text == "" || strings.IndexByte("-0123456789", text[0]) >= 0 && json.Valid([]byte(text))
}

// json writes a list of objects, with null for what is missing.
func (p framePrinter) json(_ context.Context, out *bufio.Writer) func(int) {
	quote := func(text string) string {
		quoted, _ := json.Marshal(text) // a string always encodes
		return string(quoted)
	}
	numeric := p.numeric()
	return func(row int) {
		if row < 0 {
			out.WriteString("[")
		} else {
			var pairs []string
			for i, cell := range p.cells(row) {
				if c := p.frame.Columns[i]; c.Missing(row) {
					cell = "null"
				} else if !numeric[i] || !isJSONNumber(cell) {
					cell = quote(cell)
				}
				pairs = append(pairs, quote(p.frame.Columns[i].Name)+": "+cell)
			}
			fmt.Fprintf(out, "%s\n  {%s}", ","[:min(row, 1)], strings.Join(pairs, ", "))
		}
		if row == p.frame.Rows-1 {
			out.WriteString("\n]\n")
		}
	}
}

// aligned sets numbers to the right and text to the left.
func (p framePrinter) aligned(ctx context.Context, out *bufio.Writer) func(int) {
	const widest = 60 // a longer cell overhangs, rather than widening every row
	widths := make([]int, len(p.frame.Columns))
	for row := -1; row < p.frame.Rows && ctx.Err() == nil; row++ {
		for i, cell := range p.cells(row) {
			widths[i] = max(widths[i], min(utf8.RuneCountInString(printable(cell)), widest))
		}
	}
	for i, numeric := range p.numeric() {
		if !numeric {
			widths[i] = -widths[i]
		}
	}
	return func(row int) {
		cells := p.cells(row)
		for i, cell := range cells {
			cells[i] = fmt.Sprintf("%*s", widths[i], printable(cell))
		}
		fmt.Fprintln(out, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
}

// printable keeps a file's control characters from reaching the terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}
