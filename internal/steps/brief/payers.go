package brief

import (
	"fmt"
	"slices"

	"tenure/internal/render"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
)

// payers are a few rows of the table of winners, as it prints them.
type payers struct {
	Heading, Sentence, Note string
	Columns                 []string
	Rows                    []payer
	// tax and gain are the means over everyone.
	tax, gain float64
}

type payer struct {
	Label string
	Cells []string
}

func payersOf(t *render.Table, outline []reform.Entry, hasPath bool, notes study.Notes) *payers {
	if len(outline) == 0 {
		return nil
	}
	all := t.Rows[0]
	p := &payers{Heading: all.Group}
	p.tax, _ = t.Number(all.Key, reform.TaxColumn)
	p.gain, _ = t.Number(all.Key, reform.GainColumn)
	better, _ := t.Number(all.Key, reform.BetterColumn)
	worse, _ := t.Number(all.Key, reform.WorseColumn)
	p.Sentence = fmt.Sprintf("Under the study's own assumptions, %.0f%% gain, %.0f%% lose, and %.0f%% hardly move.",
		100*better, 100*worse, 100*max(0, 1-better-worse))
	p.Note = "Every amount is for each household, and numbered groups run from the lowest. These figures have no range or numerical error."
	if !hasPath && notes.LongRun != "" {
		p.Note += " Prices and taxes jump at once to their long-run levels. " + notes.LongRun
	}
	if p.tax != 0 {
		p.Note = "The change in tax is that of the law in full, with no lever or response. " + p.Note
	}
	var columns []*render.Column
	for _, key := range []string{reform.TaxColumn, reform.GainColumn, "mean_pct", reform.BetterColumn, reform.WorseColumn} {
		column := t.Columns[slices.IndexFunc(t.Columns, func(c *render.Column) bool { return c.Key == key })]
		if column.Unprinted {
			continue
		}
		columns = append(columns, column)
		switch key {
		case reform.GainColumn:
			p.Columns = append(p.Columns, column.Group)
		case reform.BetterColumn, reform.WorseColumn:
			p.Columns = append(p.Columns, column.Group+" "+reform.LowerFirst(column.Label))
		default:
			p.Columns = append(p.Columns, column.Label)
		}
	}
	for _, chosen := range chooseRows(outline) {
		row := payer{Label: chosen.Label}
		for _, column := range columns {
			cell := t.Printed(chosen.Key, column.Key)
			if cell.IsNumber && (column.Key == reform.BetterColumn || column.Key == reform.WorseColumn) {
				cell.Text = fmt.Sprintf("%.0f%%", 100*cell.Value)
			}
			row.Cells = append(row.Cells, render.Typeset(cell.Text))
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

// chooseRows keeps a short split whole, and the two ends of a long one, while there is room.
func chooseRows(outline []reform.Entry) []reform.Entry {
	const (
		shortSplit = 4
		mostGroups = 10
	)
	chosen := []reform.Entry{outline[0]}
	for _, split := range reform.Splits(outline) {
		if len(split) > shortSplit {
			split = []reform.Entry{split[0], split[len(split)-1]}
		}
		if len(chosen)+len(split) > mostGroups {
			continue
		}
		for _, entry := range split {
			entry.Label = entry.Split + ": " + reform.LowerFirst(entry.Label)
			chosen = append(chosen, entry)
		}
	}
	for _, entry := range outline {
		if entry.Other {
			chosen = append(chosen, entry)
		}
	}
	return chosen
}
