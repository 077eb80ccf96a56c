package report

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strconv"

	"tenure/internal/audit/provenance"
	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
)

// gapsShown is how many of a study's misses its summary lists.
const gapsShown = 8

type studyView struct {
	Study
	Tally             scorecard.Tally
	SignsHold         scorecard.Count // among the error bars
	Misses, Reversals []gap
	Views             []*exhibitView
	Data              []provenance.File
	Diagram           diagram
	Stages            []stageView
}

// A gap is a number that does not reproduce, in the words of its table.
type gap struct {
	Stage, ID, Row, Column, Published, Ours, Reason string
}

type exhibitView struct {
	ID, Stage, Title string
	Marks            []string
	Tally            scorecard.Tally
	Body             template.HTML
	Outputs          []string
	Data             []provenance.File
	Chain            []string // the exhibit's stage last
}

func (r *Report) viewStudy(s Study, steps []provenance.Step) (*studyView, error) {
	v := &studyView{
		Study: s, Tally: scorecard.Sum(s.Scores), Data: r.files(steps),
		Diagram: drawDiagram(s.Name, steps), Stages: r.viewStages(steps),
	}
	// One line a table, so that a single cause does not fill the list.
	listed := map[string]bool{}
	for _, score := range scorecard.Misses(s.Scores) {
		if len(v.Misses) < gapsShown && !listed[score.Exhibit] {
			listed[score.Exhibit] = true
			v.Misses = append(v.Misses, s.gap(score, score.Printed, render.Digits(score.Decimals()).Show(score.Reproduced)))
		}
	}
	for _, score := range scorecard.Reversals(s.Scores) {
		c := cmp.Or(score.Change, &scorecard.Change{Published: score.Value(), Reproduced: score.Reproduced, Decimals: score.Decimals()})
		g := s.gap(score, scorecard.Signed(c.Published, c.Decimals), scorecard.Signed(c.Reproduced, c.Decimals))
		if score.Change != nil {
			g.Column += ", less the baseline"
		}
		v.Reversals = append(v.Reversals, g)
	}
	for _, e := range slices.SortedFunc(slices.Values(s.Exhibits), compareExhibits) {
		view, err := r.viewExhibit(s, e)
		if err != nil {
			return nil, err
		}
		v.Views = append(v.Views, view)
		if e.ID == "robustness" && e.Table != nil {
			v.SignsHold = signsHold(e.Table)
		}
	}
	return v, nil
}

func signsHold(errorBars *render.Table) (n scorecard.Count) {
	for _, entry := range errorBars.Entries() {
		if entry.Column == "sign_holds" {
			n.Of, n.Match = n.Of+1, n.Match+int(entry.Value)
		}
	}
	return n
}

func (s Study) gap(score scorecard.Score, published, ours string) gap {
	e := s.Exhibits[slices.IndexFunc(s.Exhibits, func(e Exhibit) bool { return e.ID == score.Exhibit })]
	row, column := e.Table.Headings(score.Row, score.Column)
	if _, err := strconv.ParseFloat(row.Label, 64); err == nil {
		row.Group = cmp.Or(row.Group, e.Table.Stub) // a bare number says too little
	}
	return gap{s.Name + "/" + e.ID, e.ID, headingName(row), headingName(column), render.Typeset(published), render.Typeset(ours), score.Reason}
}

func headingName(h render.Heading) string {
	if h.Group != "" && h.Label != "" {
		return h.Group + ": " + h.Label
	}
	return cmp.Or(h.Label, h.Group, h.Key)
}

func (r *Report) viewExhibit(s Study, e Exhibit) (*exhibitView, error) {
	v := &exhibitView{ID: e.ID, Stage: s.Name + "/" + e.ID}
	scores := slices.DeleteFunc(slices.Clone(s.Scores), func(score scorecard.Score) bool { return score.Exhibit != e.ID })
	v.Tally = scorecard.Sum(scores)
	var body []byte
	if e.Figure != nil {
		figure := *e.Figure
		v.Title, v.Marks, figure.Marks = figure.Title, figure.Marks, nil
		if e.Table != nil {
			figure.Notes = slices.DeleteFunc(slices.Clone(figure.Notes), func(note string) bool { return slices.Contains(e.Table.Notes, note) })
		}
		var err error
		if body, err = figure.HTML(); err != nil {
			return nil, err
		}
	}
	if e.Table != nil {
		table := *e.Table
		v.Title, v.Marks, table.Marks = table.Title, table.Marks, nil
		grid, err := table.Grid()
		if err != nil {
			return nil, err
		}
		annotate(grid, scores, v.Tally)
		if scorecard.Covers(e.ID) { // the paper's table leads, and our figure of it follows
			body = append(grid.HTML(), body...)
		} else {
			body = append(body, grid.HTML()...)
		}
	}
	v.Body = template.HTML(body) // package render has escaped all text in it
	chain := r.Graph.Chain(v.Stage)
	v.Data = r.files(chain)
	for _, step := range chain {
		v.Chain = append(v.Chain, step.Stage)
	}
	for _, output := range r.Graph[v.Stage].Outputs {
		v.Outputs = append(v.Outputs, output.Path)
	}
	return v, nil
}

// annotate puts each published number under ours.
func annotate(grid *render.Grid, scores []scorecard.Score, tally scorecard.Tally) {
	for _, s := range scores {
		row := slices.IndexFunc(grid.Rows, func(r render.GridRow) bool { return r.Key == s.Row })
		column := slices.IndexFunc(grid.Columns, func(c render.GridColumn) bool { return c.Key == s.Column })
		saidAbove := tally.Copied == tally.Published && s.Verdict == scorecard.Match
		if row >= 0 && column >= 0 && !saidAbove {
			grid.Rows[row].Cells[column].Aside = aside(s, tally.Predicted.Of > 0)
		}
	}
}

func aside(s scorecard.Score, somePredicted bool) render.Aside {
	printed := render.Typeset(s.Printed)
	a := render.Aside{Text: "✓ " + printed, Class: "hit", Tooltip: fmt.Sprintf("Published %s; basis: %s.", printed, s.Basis)}
	switch {
	case s.Verdict == scorecard.NotComputed:
		return render.Aside{Text: printed, Class: "copy", Tooltip: "Published. Not computed: " + s.Reason}
	case s.Verdict == scorecard.Differs:
		a.Text, a.Class = "✗ "+printed, "miss"
	case s.Basis == render.Input:
		a.Text, a.Class = "copied", "copy"
	case s.Basis == render.Fitted:
		a.Class = "fit"
	}
	if s.Basis == render.Fitted {
		a.Text = "fit " + a.Text
	} else if s.Basis == render.Synthetic && somePredicted {
		a.Text = "syn " + a.Text
	}
	if s.Change != nil {
		a.Tooltip += " Effect: " + render.Typeset(s.Change.String()) + "."
	}
	if s.Reversed() {
		a.Text, a.Class = "⇅ "+a.Text, "reversed"
	}
	for _, remark := range []string{s.Reason, s.Note} {
		if remark != "" {
			a.Tooltip += " (" + remark + ")"
		}
	}
	return a
}
