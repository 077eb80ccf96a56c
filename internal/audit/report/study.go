package report

import (
	"cmp"
	"html/template"
	"path"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
	"tenure/internal/study"
)

// gapsShown is how many of a study's misses its summary lists.
const gapsShown = 8

type studyView struct {
	Study
	Tally             scorecard.Tally
	SignsHold         scorecard.Count // among the error bars
	Misses, Reversals []gap
	Causes            []causeCount
	FeatureCount      featureCount
	Main, Evidence    *exhibitView
	Agreement         agreement      // with the outside evidence
	Added, Printed    []*exhibitView // the project's own exhibits, and the paper's others
	Data              []provenance.File
	Diagram           diagram
	Stages            []stageView
}

type causeCount struct {
	Name  string
	Count int
}

// A gap is a number that does not reproduce, in the words of its table.
type gap struct {
	Stage, ID, Row, Column, Published, Ours, Reason, Evidence string
}

type exhibitView struct {
	ID, Stage, Title string
	Open             bool
	Cautions         []string // the marks that limit its use
	Differences      []gap
	Features         []scorecard.FigureVerdict
	FeatureCount     featureCount
	Downloads        []download
	Tally            scorecard.Tally
	Body             template.HTML
	Outputs          []string
	Data             []provenance.File
	Chain            []string // the exhibit's stage last
}

// A download is one of an exhibit's files, as seen from the report's folder.
type download struct{ Format, Address string }

func (r *Report) viewStudy(s Study, steps []provenance.Step) (*studyView, error) {
	v := &studyView{
		Study: s, Tally: scorecard.Sum(s.Scores), FeatureCount: countFeatures(s.Features), Data: r.files(steps),
		Diagram: drawDiagram(s.Name, steps), Stages: r.viewStages(steps),
	}
	for _, cause := range scorecard.CauseNames {
		others := func(score scorecard.Score) bool { return score.Cause.Kind != cause.Kind }
		if n := len(slices.DeleteFunc(scorecard.Misses(s.Scores), others)); n > 0 {
			v.Causes = append(v.Causes, causeCount{cause.Name, n})
		}
	}
	// One line a table, so that a single cause does not fill the list.
	listed := map[string]bool{}
	for _, score := range scorecard.Misses(s.Scores) {
		if len(v.Misses) < gapsShown && !listed[score.Exhibit] && score.Cause.Kind == "" {
			listed[score.Exhibit] = true
			v.Misses = append(v.Misses, s.levelGap(score))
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
		switch {
		case s.Own:
			v.Added, view.Open = append(v.Added, view), true
		case e.ID == s.MainExhibit && !s.Variant:
			v.Main, view.Open = view, true
		case e.ID == "evidence" && e.Table != nil:
			v.Evidence, v.Agreement = view, agreementOf(e.Table)
			view.Open = s.Original // it is the main test of a study that has no paper
		case isPapers(e.ID) && !s.Original:
			v.Printed = append(v.Printed, view)
		default:
			v.Added = append(v.Added, view)
		}
		if e.ID == study.ErrorBars && e.Table != nil {
			v.SignsHold = signsHold(e.Table)
		}
	}
	return v, nil
}

// An agreement counts the outside findings that the model meets, comes near and fails.
type agreement struct{ Agree, Near, Fail int }

func agreementOf(evidence *render.Table) (a agreement) {
	for _, entry := range evidence.Entries() {
		switch {
		case entry.Column != "verdict":
		case entry.Value > 0:
			a.Agree++
		case entry.Value < 0:
			a.Fail++
		default:
			a.Near++
		}
	}
	return a
}

func signsHold(errorBars *render.Table) (n scorecard.Count) {
	for _, entry := range errorBars.Entries() {
		if entry.Column == "sign_holds" {
			n.Of, n.Match = n.Of+1, n.Match+int(entry.Value)
		}
	}
	return n
}

func (s Study) levelGap(score scorecard.Score) gap {
	format := render.Digits(score.Decimals())
	return s.gap(score, format.Show(score.Value()), format.Show(score.Reproduced))
}

func (s Study) gap(score scorecard.Score, published, ours string) gap {
	e := s.Exhibits[slices.IndexFunc(s.Exhibits, func(e Exhibit) bool { return e.ID == score.Exhibit })]
	row, column := e.Table.Headings(score.Row, score.Column)
	if _, err := strconv.ParseFloat(row.Label, 64); err == nil {
		row.Group = cmp.Or(row.Group, e.Table.Stub) // a bare number says too little
	}
	return gap{s.Name + "/" + e.ID, e.ID, headingName(row), headingName(column), render.Typeset(published), render.Typeset(ours), score.Explanation(), score.Evidence().Stage}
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
	v.Features = slices.DeleteFunc(slices.Clone(s.Features), func(f scorecard.FigureVerdict) bool { return f.Exhibit != e.ID })
	v.FeatureCount = countFeatures(v.Features)
	var body []byte
	if e.Figure != nil {
		figure := *e.Figure
		v.Title, v.Cautions, figure.Marks = figure.Title, figure.Marks, nil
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
		v.Title, v.Cautions, table.Marks = table.Title, table.Marks, nil
		grid, err := table.Grid()
		if err != nil {
			return nil, err
		}
		annotate(grid, scores, s.Findings, v.Tally)
		if scorecard.Covers(e.ID) { // the paper's table leads, and our figure of it follows
			body = append(grid.HTML(), body...)
		} else {
			body = append(body, grid.HTML()...)
		}
	}
	v.Cautions = slices.DeleteFunc(slices.Clone(v.Cautions), func(mark string) bool { return mark != "synthetic" && mark != "restricted" })
	for _, score := range scores {
		if score.Verdict == scorecard.Differs {
			v.Differences = append(v.Differences, s.levelGap(score))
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
		v.Downloads = append(v.Downloads, download{strings.TrimPrefix(path.Base(output.Path), e.ID+"."), "../" + output.Path})
	}
	return v, nil
}
