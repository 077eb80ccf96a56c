package provenance

import (
	"slices"

	"tenure/internal/render"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// The kinds of the stages that sum exhibits up.
const (
	ScorecardKind  = "audit.scorecard"
	ReportKind     = "audit.report"
	CollectionKind = "collection.latex"
	WorkbookKind   = "collection.workbook"
)

// isCommand tells a user's program, whose artifacts may have any name and content.
func isCommand(s Step) bool { return s.Record.Recipe.Kind == "command" }

// Exhibit returns the table and figure that a step made; either may be nil.
func Exhibit(engine *pipeline.Engine, s Step) (*render.Table, *render.Figure, error) {
	return exhibit.Decode(func(name string) ([]byte, error) {
		if artifact, ok := s.Record.Artifact(name); ok && !isCommand(s) {
			return engine.Read(artifact.Hash)
		}
		return nil, nil
	})
}

// IsExhibit reports whether a step made one of Tenure's own tables or figures.
func IsExhibit(s Step) bool {
	_, table := s.Record.Artifact(exhibit.TableLayout)
	_, figure := s.Record.Artifact(exhibit.FigureLayout)
	return (table || figure) && !isCommand(s)
}

// Aggregates reports whether a step's outputs are Tenure's own tables, figures
// or summaries of them, which hold estimates and totals rather than rows of data.
func Aggregates(s Step) bool {
	return IsExhibit(s) || slices.Contains([]string{ScorecardKind, ReportKind, CollectionKind, WorkbookKind}, s.Record.Recipe.Kind)
}
