package provenance

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tenure/internal/audit/scorecard"
	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/pipeline"
)

// Match lists the steps that a target names: a stage, a prefix of names up to a slash, or an output file.
func (g Graph) Match(target string) []string {
	if _, ok := g[target]; ok {
		return []string{target}
	}
	return slices.DeleteFunc(slices.SortedFunc(maps.Keys(g), Natural), func(name string) bool {
		return !strings.HasPrefix(name, target+"/") && !slices.ContainsFunc(g[name].Outputs, func(o pipeline.Output) bool { return o.Path == target })
	})
}

// Number looks a cell up in a stage's exhibit, and judges it if the paper prints it.
func (g Graph) Number(engine *pipeline.Engine, stage, row, column string, published []scorecard.Published) (*Number, error) {
	table, figure, err := Exhibit(engine, g[stage])
	if err != nil {
		return nil, err
	}
	n := &Number{Row: row, Column: column}
	var entries []render.Entry
	switch {
	case table != nil:
		entries, n.Basis = table.Entries(), table.BasisOf(row, column)
		if cell := table.Cells[row][column]; cell != nil {
			n.Reason = cell.Reason
		}
		if err := g.judge(engine, n, stage, published); err != nil {
			return nil, err
		}
	case figure != nil:
		entries = figure.Entries()
	default:
		return nil, &pipeline.InputError{Err: fmt.Errorf("%s is not a table or a figure", stage)}
	}
	var rows, columns []string
	for _, e := range entries {
		if rows = append(rows, e.Row); e.Row == row {
			if columns = append(columns, e.Column); e.Column == column {
				n.Value = &e.Value
			}
		}
	}
	switch {
	case n.Value != nil || n.Reason != "":
		return n, nil
	case columns == nil:
		err = fmt.Errorf("%s has no row %q%s", stage, row, cmp.Or(param.Hint(row, rows), "; its CSV file lists them"))
	default:
		err = fmt.Errorf("row %s of %s has no number in column %q, only in %s", row, stage, column, strings.Join(columns, ", "))
	}
	return nil, &pipeline.InputError{Err: err}
}

func (g Graph) judge(engine *pipeline.Engine, n *Number, stage string, published []scorecard.Published) error {
	study, id, _ := strings.Cut(stage, "/")
	tables := map[string]*render.Table{}
	for _, p := range published {
		if s, ran := g[study+"/"+p.Exhibit]; ran && tables[p.Exhibit] == nil {
			var err error
			if tables[p.Exhibit], _, err = Exhibit(engine, s); err != nil {
				return err
			}
		}
	}
	for _, s := range scorecard.Judge(study, published, tables) {
		if s.Exhibit == id && s.Row == n.Row && s.Column == n.Column {
			n.Published, n.Verdict, n.Reason = s.Printed, string(s.Verdict), s.Reason
			if s.Change != nil {
				n.Effect = s.Change.String()
			}
		}
	}
	return nil
}
