package program

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/param"
)

var lineKinds = []string{"excess", "account", "level", "flow", "value", "date", "cells", "cell", "newborns", "newborn", "table", "row", "slope", "caveat", "error"}

// A textReader reads results.txt, in which each line begins with what it is.
type textReader struct {
	Answer
	periods int    // of a request for slopes
	table   string // that which rows belong to
}

func parseText(text string, periods int) (Answer, error) {
	r := textReader{Answer: newAnswer(), periods: periods}
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		words := splitWords(line)
		if len(words) == 0 || strings.HasPrefix(words[0], "#") {
			continue
		}
		kind := strings.ToLower(words[0])
		_, rest, _ := strings.Cut(line, words[0])
		if kind == "error" {
			return declined(strings.Trim(rest, " \t,;\"'")), nil
		}
		if err := r.line(kind, words[1:], rest); err != nil {
			return Answer{}, fmt.Errorf("line %d, %.100q: %w", i+1, strings.TrimSpace(line), err)
		}
	}
	return r.Answer, nil
}

// word is text in quotes, or a run of anything but spaces and commas.
var word = regexp.MustCompile(`"[^"]*"|'[^']*'|[^\s,]+`)

func splitWords(line string) []string {
	words := word.FindAllString(line, -1)
	for i, w := range words {
		if len(w) > 1 && (w[0] == '"' || w[0] == '\'') && w[len(w)-1] == w[0] {
			words[i] = strings.TrimSpace(w[1 : len(w)-1])
		}
	}
	return words
}

func (r *textReader) line(kind string, words []string, rest string) (err error) {
	date := &r.Date
	if len(r.Dates) > 0 {
		date = &r.Dates[len(r.Dates)-1]
	}
	switch kind {
	case "excess":
		return r.named(&date.Excess, kind, words)
	case "account":
		return r.named(&date.Accounts, kind, words)
	case "level":
		return r.named(&date.Levels, kind, words)
	case "flow":
		return r.named(&date.Flows, kind, words)
	case "value":
		if len(words) != 1 {
			return errors.New("expected `value NUMBER`")
		}
		r.Value, err = parseNumber(words[0])
		r.refuseUnlessFinite(kind, r.Value)
	case "date":
		if t, err := parseNumber(strings.Join(words, " ")); err != nil || t != float64(len(r.Dates)) {
			return fmt.Errorf("expected `date %d`, since dates go in order from 0", len(r.Dates))
		}
		r.Dates = append(r.Dates, Date{})
	case "cells":
		r.Cells = heading(words)
	case "cell":
		return addRow(r.Cells, words, "cells")
	case "newborns":
		r.Newborns = heading(words)
	case "newborn":
		return addRow(r.Newborns, words, "newborns")
	case "table":
		if len(words) < 2 {
			return errors.New("expected `table NAME COLUMN...`")
		}
		r.table, r.Tables[words[0]] = words[0], heading(words[1:])
	case "row":
		return addRow(r.Tables[r.table], words, "table")
	case "slope":
		return r.slope(words)
	case "caveat":
		r.Caveats = append(r.Caveats, strings.Trim(rest, " \t,;\"'"))
	default:
		return fmt.Errorf("a line begins with one of %s%s", strings.Join(lineKinds, ", "), param.Hint(kind, lineKinds))
	}
	return err
}

func (r *textReader) named(into *economy.Summary, kind string, words []string) error {
	if len(words) != 2 {
		return fmt.Errorf("expected `%s NAME NUMBER`, with a point for decimals", kind)
	}
	at, repeated := slices.BinarySearchFunc(*into, words[0], func(n economy.Number, name string) int { return strings.Compare(n.Name, name) })
	if repeated {
		return fmt.Errorf("%s %s is given twice", kind, words[0])
	}
	x, err := parseNumber(words[1])
	r.refuseUnlessFinite(kind+" "+words[0], x)
	*into = slices.Insert(*into, at, economy.Number{Name: words[0], Value: x})
	return err
}

func (r *textReader) slope(words []string) error {
	unreadable := fmt.Errorf("expected `slope CONDITION UNKNOWN DATE DATE NUMBER`, with dates from 0 to %d", r.periods-1)
	if len(words) != 5 {
		return unreadable
	}
	row, errRow := strconv.Atoi(words[2])
	column, errColumn := strconv.Atoi(words[3])
	x, err := parseNumber(words[4])
	if cmp.Or(errRow, errColumn, err) != nil || min(row, column) < 0 || max(row, column) >= r.periods {
		return unreadable
	}
	pair := [2]string{words[0], words[1]}
	if r.Slopes[pair] == nil {
		r.Slopes[pair] = make([]float64, r.periods*r.periods)
	}
	r.Slopes[pair][row*r.periods+column] = x
	return nil
}

func heading(names []string) Table {
	table := make(Table, len(names))
	for i, name := range names {
		table[i].Name = name
	}
	return table
}

// addRow lets a column's first value decide whether it holds numbers or text.
func addRow(table Table, words []string, headedBy string) error {
	if len(words) != len(table) {
		return fmt.Errorf("it has %d values, and the `%s` line above it names %d columns", len(words), headedBy, len(table))
	}
	for i, text := range words {
		switch x, err := parseNumber(text); {
		case table[i].Texts != nil || err != nil && table[i].Numbers == nil:
			table[i].Texts = append(table[i].Texts, text)
		case err != nil:
			return err
		default:
			table[i].Numbers = append(table[i].Numbers, x)
		}
	}
	return nil
}

// fortranExponent matches 1.5D-03, and 1.5-103, where a third digit has pushed the letter out.
var fortranExponent = regexp.MustCompile(`([\d.])(?:[dD]([-+]?\d+)|([-+]\d{3}))$`)

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(fortranExponent.ReplaceAllString(text, "${1}e$2$3"), 64)
	switch {
	case err == nil || errors.Is(err, strconv.ErrRange):
		return x, nil
	case text == "NA" || strings.EqualFold(text, "-nan"):
		return math.NaN(), nil
	case strings.HasPrefix(text, "**"):
		return 0, errors.New("the number does not fit its Fortran format; write it with * or es24.16")
	}
	return 0, fmt.Errorf("%q is not a number", text)
}

// A Report says where the answer stands in what a program writes for people. Each
// number is the first after the last appearance of some text.
type Report struct {
	// File is empty for what the program prints.
	File     string            `toml:"file" optional:"true"`
	Excess   map[string]string `toml:"excess"`
	Accounts map[string]string `toml:"accounts"`
	Levels   map[string]string `toml:"levels"`
	// Error is text whose presence means that the model has no solution.
	Error string `toml:"error" optional:"true"`
}

// nextNumber passes over digits inside a word, such as those of K1.
var nextNumber = regexp.MustCompile(`(?i)(?:^|[^\w.])([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[de][-+]?\d+|[-+]\d{3}\b)?|nan\b|inf(?:inity)?\b)|\*{3,})(,\d)?`)

func (report Report) parse(text string) (Answer, error) {
	if report.Error != "" && strings.Contains(text, report.Error) {
		return declined(fmt.Sprintf("it wrote %q", report.Error)), nil
	}
	a := newAnswer()
	var err error
	read := func(labels map[string]string) (numbers economy.Summary) {
		for _, name := range slices.Sorted(maps.Keys(labels)) {
			x, unread := numberAfter(text, labels[name])
			if err = cmp.Or(err, unread); unread == nil {
				a.refuseUnlessFinite(name, x)
			}
			numbers.Add(name, x)
		}
		return numbers
	}
	excess, accounts, levels := read(report.Excess), read(report.Accounts), read(report.Levels)
	a.Date = Date{Excess: excess, Accounts: accounts, Levels: levels}
	return a, err
}

func numberAfter(text, label string) (float64, error) {
	at := strings.LastIndex(text, label)
	if at < 0 {
		return 0, fmt.Errorf("the text %q is not in it", label)
	}
	// The number may stand on the next line, but one further on belongs to something else.
	lines := strings.SplitN(text[at+len(label):], "\n", 3)
	near := lines[0]
	if len(lines) > 1 && strings.Trim(near, " \t\r:=") == "" {
		near = lines[1]
	}
	switch match := nextNumber.FindStringSubmatch(near); {
	case match == nil:
		return 0, fmt.Errorf("no number follows %q", label)
	case match[2] != "" && !strings.Contains(match[1], "."):
		return 0, fmt.Errorf("the number after %q has a comma in it; write it with a point for decimals, and no separator of thousands", label)
	default:
		return parseNumber(match[1])
	}
}
