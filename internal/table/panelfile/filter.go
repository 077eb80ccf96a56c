package panelfile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"tenure/internal/table/datafile"
)

// A filter is one condition of Layout.Keep or Layout.Indicators. A missing value meets none.
type filter struct {
	setting          string // that gave it
	column, operator string
	values           []string // of == and !=
	bound            float64  // of the other operators
	found            []bool   // whether each of values has been seen in the data
}

var (
	condition = regexp.MustCompile(`^\s*(.+?)\s*(==|!=|<=|>=|=|<|>|\snot in\b|\sin\b)\s*([^\s=<>].*?)\s*$`)
	listItem  = regexp.MustCompile(`"[^"]*"|'[^']*'|[^,\s][^,]*`)
	joined    = regexp.MustCompile(`[=<>&|]`)
)

func parseFilters(conditions []string) (filters []filter, err error) {
	for _, text := range conditions {
		f, err := parseFilter("keep", text)
		if err != nil {
			return nil, err
		}
		filters = append(filters, f)
	}
	return filters, nil
}

func parseFilter(setting, text string) (f filter, err error) {
	m := condition.FindStringSubmatch(text)
	if m == nil {
		return f, fmt.Errorf(`%s: cannot read %q; write a condition such as "sex == 1", "hours >= 35" or "state in 1, 2"`, setting, text)
	}
	f = filter{setting: setting, column: m[1], operator: strings.TrimSpace(m[2])}
	items := m[3:]
	switch f.operator {
	case "in", "not in":
		items = listItem.FindAllString(strings.Trim(m[3], "()[]"), -1)
		f.operator = map[string]string{"in": "==", "not in": "!="}[f.operator]
	case "=":
		f.operator = "=="
	}
	for _, item := range items {
		if item = strings.TrimSpace(item); len(item) > 1 && strings.Contains(`"'`, item[:1]) && strings.Index(item[1:], item[:1]) == len(item)-2 {
			item = item[1 : len(item)-1]
		} else if joined.MatchString(item) {
			return f, fmt.Errorf("%s: %q joins conditions; list them one by one, or quote the value", setting, text)
		}
		f.values = append(f.values, item)
	}
	if f.kind() == datafile.Number {
		if f.bound, err = strconv.ParseFloat(m[3], 64); err != nil || math.IsNaN(f.bound) {
			return f, fmt.Errorf("%s: in %q, %s needs a number after it", setting, text, f.operator)
		}
	}
	f.found = make([]bool, len(f.values))
	return f, nil
}

func (f filter) kind() datafile.Kind {
	if f.operator == "==" || f.operator == "!=" {
		return datafile.Text
	}
	return datafile.Number
}

// codeInLabel matches the code that some releases put before a label, as in "[2] Female" and "2. Female".
var codeInLabel = regexp.MustCompile(`^\s*(\[-?\d+\]|\(-?\d+\)|-?\d+\s?[.:=)]\s|-?\d+\.\pL)`)

func plainLabel(label string) string {
	code := strings.TrimRightFunc(codeInLabel.FindString(label), unicode.IsLetter)
	return norm.NFC.String(strings.TrimSpace(label[len(code):]))
}

// index finds a value among the filter's, by its code or its label, and notes it as found. It returns -1 for any other.
func (f filter) index(text, label string) int {
	index := -1
	for i, v := range f.values {
		v = canonical(v)
		if strings.EqualFold(v, canonical(text)) || label != "" && (strings.EqualFold(v, strings.TrimSpace(label)) || strings.EqualFold(v, plainLabel(label))) {
			f.found[i], index = true, i
		}
	}
	return index
}

// valuesOf is index for each level of a column. It is nil for a column of numbers.
func (f filter) valuesOf(c *datafile.Column) (indices []int) {
	for _, level := range c.Levels {
		indices = append(indices, f.index(level, c.Labels[level]))
	}
	return indices
}

// unseen warns of listed values that no row has, since a misspelt one would pass in silence.
func (f filter) unseen() (warnings []string) {
	for i, v := range f.values {
		if f.kind() == datafile.Text && !f.found[i] {
			warnings = append(warnings, fmt.Sprintf("%s: no row has %q in %s, as a value or a label", f.setting, v, f.column))
		}
	}
	return warnings
}

func (f filter) admitsNumber(v float64) bool {
	switch f.operator {
	case "<":
		return v < f.bound
	case "<=":
		return v <= f.bound
	case ">":
		return v > f.bound
	case ">=":
		return v >= f.bound
	}
	return (f.index(datafile.FormatNumber(v), "") >= 0) == (f.operator == "==")
}

// on binds the filter to a column.
func (f filter) on(c *datafile.Column) func(row int) bool {
	if !c.IsText {
		return func(row int) bool { return f.admitsNumber(c.Numbers[row]) }
	}
	listed, wanted := f.valuesOf(c), f.operator == "=="
	return func(row int) bool { return c.Codes[row] >= 0 && (listed[c.Codes[row]] >= 0) == wanted }
}
