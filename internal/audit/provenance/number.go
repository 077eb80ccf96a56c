package provenance

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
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
			n.RepeatOf, n.Note = s.RepeatOf, s.Note
			if s.Change != nil {
				n.Effect = s.Change.String()
			}
		}
	}
	return nil
}

// FindCause adds why a number differs from the paper's, from the record of its
// study's scorecard. If that is not current, it says how to look for the cause.
func (g Graph) FindCause(engine *pipeline.Engine, n *Number, stage string, current bool) error {
	name, id, _ := strings.Cut(stage, "/")
	step, ran := g[scorecard.Stage(name)]
	var card scorecard.Card
	if ran && current {
		artifact, _ := step.Record.Artifact(scorecard.CardName)
		content, err := engine.Read(artifact.Hash)
		if err != nil {
			return err
		}
		if err := json.Unmarshal(content, &card); err != nil {
			return err
		}
	}
	i := slices.IndexFunc(card.Scores, func(s scorecard.Score) bool { return s.Exhibit == id && s.Row == n.Row && s.Column == n.Column })
	if i < 0 {
		n.Reason = "The experiments that look for a cause have not run with these settings. Run them, then ask again."
		n.Command = shellLine("tenure", "run", scorecard.Stage(name))
		return nil
	}
	score := card.Scores[i]
	n.Cause, n.Evidence, n.Reason = score.Cause.Kind, score.Evidence().Stage, score.Explanation()
	if n.Evidence == "" {
		return nil
	}
	n.Command = shellLine("tenure", "run", n.Evidence)
	if at := score.Evidence(); at.Row != "" {
		n.Command += " && " + shellLine("tenure", "why", n.Evidence, at.Row, at.Column)
	}
	return nil
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./-]+$`)

func shellLine(words ...string) string {
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
