package cli

import (
	"fmt"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/render"
	"tenure/internal/terminal"
	"tenure/pipeline"
)

// rowsOf lists the headings of a table's rows.
func rowsOf(t *render.Table) (headings []render.Heading) {
	for _, row := range t.Rows {
		headings = append(headings, row.Heading)
	}
	return headings
}

// columnsOf lists the headings of a table's columns.
func columnsOf(t *render.Table) (headings []render.Heading) {
	for _, column := range t.Columns {
		headings = append(headings, column.Heading)
	}
	return headings
}

// fullLabel is a heading's label after that of its group.
func fullLabel(h render.Heading) string {
	if h.Group == "" {
		return terminal.Plain(h.Label)
	}
	return terminal.Plain(strings.TrimSuffix(h.Group+": "+h.Label, ": "))
}

// cellKeys turns the printed labels of a table's row and column into their keys. It leaves any other words as they are.
func cellKeys(engine *pipeline.Engine, step provenance.Step, row, column string) (rowKey, columnKey string, err error) {
	table, _, err := provenance.Exhibit(engine, step)
	if table == nil || err != nil {
		return row, column, err
	}
	if rowKey, err = keyOf(row, rowsOf(table)); err == nil {
		columnKey, err = keyOf(column, columnsOf(table))
	}
	if err != nil {
		err = &pipeline.InputError{Err: fmt.Errorf("in %s, %w", step.Stage, err)}
	}
	return rowKey, columnKey, err
}

// keyOf takes a key, then a whole label, then a label without its unit.
func keyOf(typed string, headings []render.Heading) (string, error) {
	if slices.ContainsFunc(headings, func(h render.Heading) bool { return h.Key == typed }) {
		return typed, nil
	}
	wanted := strings.ToLower(terminal.Plain(typed))
	whole := func(label string) bool { return label == wanted }
	start := func(label string) bool {
		return strings.HasPrefix(label, wanted+",") || strings.HasPrefix(label, wanted+" (")
	}
	for _, matches := range []func(string) bool{whole, start} {
		var keys, choices []string
		for _, h := range headings {
			if !h.Unprinted && (matches(strings.ToLower(terminal.Plain(h.Label))) || matches(strings.ToLower(fullLabel(h)))) {
				keys, choices = append(keys, h.Key), append(choices, fmt.Sprintf("%s (%s)", h.Key, fullLabel(h)))
			}
		}
		switch {
		case len(keys) == 1:
			return keys[0], nil
		case len(keys) > 1:
			return "", fmt.Errorf("%q could be %s: give one of those keys", typed, strings.Join(choices, " or "))
		}
	}
	return typed, nil
}
