// Package collection gathers a study's exhibits into one LaTeX document, and its tables into one workbook.
package collection

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// contents are a study's exhibits, in the paper's order.
type contents struct {
	Study, Title, Citation string
	// Published is the file of the paper's numbers, if there is one. Variant says that the study is not the paper's own.
	Published   string
	Variant     bool
	Uncaptioned bool
	Exhibits    []study.Exhibit
	Unavailable []study.Unavailable
}

// PlanWorkbook makes the stage STUDY/workbook, if the study has a table.
func PlanWorkbook(s *study.Study) []pipeline.Stage {
	c, inputs := contents{Study: s.Name, Title: s.Title}, pipeline.Inputs{}
	for _, e := range inOrder(s.Exhibits) {
		if e.Table {
			c.Exhibits = append(c.Exhibits, e)
			inputs[e.ID] = exhibit.Layouts(s.Stage(e.ID), true, false)
		}
	}
	if len(inputs) == 0 {
		return nil
	}
	stage := workbookKind.Stage(s.Stage("workbook"), c, inputs)
	stage.Outputs, stage.AllowsMissing = map[string]string{"xlsx": "outputs/" + s.Stage("tables.xlsx")}, true
	return []pipeline.Stage{stage}
}

// PlanDocument makes the stage STUDY/exhibits, if the study has an exhibit. published is its paper's file of numbers, or "".
func PlanDocument(s *study.Study, published string) []pipeline.Stage {
	if len(s.Exhibits) == 0 {
		return nil
	}
	c := contents{
		Study: s.Name, Title: s.Title, Citation: s.Model.Citation, Published: published, Variant: s.Name != s.Model.Name,
		Uncaptioned: s.Figures.Uncaptioned, Exhibits: inOrder(s.Exhibits),
		Unavailable: slices.SortedFunc(slices.Values(s.Unavailable), func(a, b study.Unavailable) int { return compareIDs(a.ID, b.ID) }),
	}
	inputs := pipeline.Inputs{}
	for _, e := range c.Exhibits {
		inputs[e.ID] = exhibit.Layouts(s.Stage(e.ID), e.Table, e.Figure)
	}
	if published != "" {
		source, _ := s.Data.Lookup(published)
		inputs[published] = pipeline.File(published, cmp.Or(source.Status, pipeline.Published))
	}
	stage := documentKind.Stage(s.Stage("exhibits"), c, inputs)
	stage.Outputs, stage.AllowsMissing = map[string]string{"tex": "outputs/" + s.Stage("exhibits.tex")}, true
	return []pipeline.Stage{stage}
}

// numbered matches "table-6" and "figure-c-1", but not an addition such as "table-3-band".
var numbered = regexp.MustCompile(`^(table|figure)-((?:[a-z]-)?\d+)$`)

// printedName is "Table C-1" for table-c-1. It is "" for an exhibit that the paper does not number.
func printedName(id string) string {
	parts := numbered.FindStringSubmatch(id)
	if parts == nil {
		return ""
	}
	return strings.ToUpper(id[:1]) + parts[1][1:] + " " + strings.ToUpper(parts[2])
}

// The parts of a collection, in their order.
const (
	papersTables = iota
	papersFigures
	papersText
	additions
)

func partOf(id string) int {
	switch {
	case id == "text":
		return papersText
	case strings.HasPrefix(id, "table-"):
		return papersTables
	case strings.HasPrefix(id, "figure-"):
		return papersFigures
	}
	return additions
}

func compareIDs(a, b string) int { return cmp.Or(partOf(a)-partOf(b), provenance.Natural(a, b)) }

func inOrder(exhibits []study.Exhibit) []study.Exhibit {
	return slices.SortedFunc(slices.Values(exhibits), func(a, b study.Exhibit) int { return compareIDs(a.ID, b.ID) })
}

// An item is an exhibit as the run left it, or the reason why it is not there.
type item struct {
	id     string
	table  *render.Table
	figure *render.Figure
	reason string
}

func (c contents) read(task *pipeline.Task) (items []item, err error) {
	for _, missing := range c.Unavailable {
		items = append(items, item{id: missing.ID, reason: missing.Reason})
	}
	for _, missing := range task.Missing() {
		items = append(items, item{id: missing.Input, reason: "The stage " + missing.Cause + " failed."})
	}
	if missing := task.Missing(); len(missing) > 0 {
		task.Warn("made without %s whose stages failed, such as %s/%s", provenance.Count(len(missing), "exhibit"), c.Study, missing[0].Input)
	}
	for _, e := range c.Exhibits {
		if !task.Has(e.ID, "") {
			continue
		}
		table, figure, err := exhibit.Read(task, e.ID)
		if err != nil {
			return nil, err
		}
		items = append(items, item{id: e.ID, table: table, figure: figure})
	}
	slices.SortStableFunc(items, func(a, b item) int { return compareIDs(a.id, b.id) })
	return items, nil
}
