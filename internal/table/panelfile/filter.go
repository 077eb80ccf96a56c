package panelfile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"tenure/internal/table/datafile"
)

// A filter is one condition of Layout.Keep. A missing value meets none.
type filter struct {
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

func parseFilters(conditions []string) ([]filter, error) {
	var filters []filter
	for _, text := range conditions {
		m := condition.FindStringSubmatch(text)
		if m == nil {
			return nil, fmt.Errorf(`keep: cannot read %q; write a condition such as "sex == 1", "hours >= 35" or "state in 1, 2"`, text)
		}
		f, items := filter{column: m[1], operator: strings.TrimSpace(m[2])}, m[3:]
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
				return nil, fmt.Errorf("keep: %q joins conditions; list them one by one, or quote the value", text)
			}
			f.values = append(f.values, item)
		}
		if f.kind() == datafile.Number {
			var err error
			if f.bound, err = strconv.ParseFloat(m[3], 64); err != nil || math.IsNaN(f.bound) {
				return nil, fmt.Errorf("keep: in %q, %s needs a number after it", text, f.operator)
			}
		}
		f.found = make([]bool, len(f.values))
		filters = append(filters, f)
	}
	return filters, nil
}

func (f filter) kind() datafile.Kind {
	if f.operator == "==" || f.operator == "!=" {
		return datafile.Text
	}
	return datafile.Number
}

// names reports whether the filter lists a value, by its code or its label, and notes it as found.
func (f filter) names(text, label string) bool {
	listed := false
	for i, v := range f.values {
		if strings.EqualFold(canonical(v), canonical(text)) || label != "" && strings.EqualFold(v, strings.TrimSpace(label)) {
			f.found[i], listed = true, true
		}
	}
	return listed
}

// unseen warns of listed values that no row has, since a misspelt one would pass in silence.
func (f filter) unseen() (warnings []string) {
	for i, v := range f.values {
		if f.kind() == datafile.Text && !f.found[i] {
			warnings = append(warnings, fmt.Sprintf("keep: no row has %q in %s, as a value or a label", v, f.column))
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
	return f.names(datafile.FormatNumber(v), "") == (f.operator == "==")
}

// on binds the filter to a column.
func (f filter) on(c *datafile.Column) func(row int) bool {
	if !c.IsText {
		return func(row int) bool { return f.admitsNumber(c.Numbers[row]) }
	}
	admitted := make([]bool, len(c.Levels))
	for i, level := range c.Levels {
		admitted[i] = f.names(level, c.Labels[level]) == (f.operator == "==")
	}
	return func(row int) bool { return c.Codes[row] >= 0 && admitted[c.Codes[row]] }
}
