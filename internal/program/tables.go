package program

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"tenure/internal/steps/solve"
	"tenure/internal/steps/steady"
	"tenure/pipeline"
)

// Tables asks for the program's own tables at the steady state of its solve.ReformInput, and writes each that is named as CSV.
var Tables = pipeline.NewKind("program.tables", func(ctx context.Context, task *pipeline.Task, wanted []string) error {
	solved, err := steady.Read[Parameters](task, solve.ReformInput)
	if err != nil {
		return err
	}
	answer, err := Ask(ctx, solved.Parameters.Spec, Request{Ask: AskSteady, At: solved.Parameters.at(solved.Prices), Tables: true})
	if err != nil {
		return err
	}
	for _, name := range wanted {
		table := answer.Tables[name]
		if table == nil {
			return fmt.Errorf("the program was asked for its tables, and has no table %q%s", name, butOnly(slices.Sorted(maps.Keys(answer.Tables))))
		}
		if err := task.Write(name, table.csv()); err != nil {
			return err
		}
	}
	return nil
})

func (t Table) csv() []byte {
	var text bytes.Buffer
	lines, record := csv.NewWriter(&text), make([]string, len(t))
	for i, c := range t {
		record[i] = noFormula(c.Name)
	}
	lines.Write(record)
	for row := range t[0].Len() {
		for i, c := range t {
			switch {
			case c.Texts != nil:
				record[i] = noFormula(c.Texts[row])
			case math.IsNaN(c.Numbers[row]):
				record[i] = ""
			default:
				record[i] = c.Text(row)
			}
		}
		lines.Write(record)
	}
	lines.Flush()
	return text.Bytes()
}

// noFormula keeps a spreadsheet from running a text.
func noFormula(text string) string {
	if text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		return "'" + text
	}
	return text
}
