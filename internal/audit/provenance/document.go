package provenance

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"text/tabwriter"

	"tenure/internal/manuscript/document"
	"tenure/pipeline"
)

// quotationsOf returns what a step's document quotes, or nil if the step fills none.
func quotationsOf(engine *pipeline.Engine, s Step) (*document.Record, error) {
	if s.Record == nil || s.Record.Recipe.Kind != document.Kind {
		return nil, nil
	}
	artifact, _ := s.Record.Artifact(document.RecordName)
	content, err := engine.Read(artifact.Hash)
	if err != nil {
		return nil, err
	}
	record := &document.Record{}
	return record, json.Unmarshal(content, record)
}

// DocumentOf turns the path of a document's text into the document's name. It leaves any other target as it is.
func (g Graph) DocumentOf(target string) string {
	for _, name := range slices.Sorted(maps.Keys(g)) {
		isText := func(file File) bool { return file.Path == target }
		if s := g[name]; s.Record.Recipe.Kind == document.Kind && slices.ContainsFunc(Files(s), isText) {
			return document.NameOf(name)
		}
	}
	return target
}

// A DocumentExplanation is the Explanation of a document, with the numbers that it quotes.
type DocumentExplanation struct {
	*Explanation
	Quotations []document.Quotation `json:"quotations"`
}

// ExplainDocument adds the quotations to the explanation of a document. It is nil for any other target.
func (g Graph) ExplainDocument(engine *pipeline.Engine, e *Explanation) (*DocumentExplanation, error) {
	names := g.Match(e.Target)
	if len(names) != 1 {
		return nil, nil
	}
	step, built := g[document.NumbersStage(names[0])]
	if !built {
		step = g[names[0]]
	}
	record, err := quotationsOf(engine, step)
	if record == nil || err != nil {
		return nil, err
	}
	return &DocumentExplanation{e, record.Quotations}, nil
}

// WriteText leaves out the stages, of which a paper may have hundreds.
func (e *DocumentExplanation) WriteText(w io.Writer) {
	if e.Current {
		fmt.Fprintf(w, "%s is current.\n", e.Target)
	} else {
		fmt.Fprintf(w, "%s is out of date. What follows is how it was last made.\n", e.Target)
	}
	for _, reason := range e.Stale {
		fmt.Fprintf(w, "  %s\n", reason)
	}
	fmt.Fprintf(w, "\nIt quotes %s\n", Count(len(e.Quotations), "number"))
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, q := range e.Quotations {
		fmt.Fprintf(columns, "  %s:%d\t%s\t%s\n", q.File, q.Line, q.Printed, cellName(q))
	}
	columns.Flush()
	var exhibits []string
	for _, s := range e.Stages {
		if IsExhibit(Step{Entry: s.Entry, Record: s.Record}) {
			exhibits = append(exhibits, s.Stage)
		}
	}
	slices.SortFunc(exhibits, Natural)
	if len(exhibits) > 0 {
		fmt.Fprintln(w, "\nExhibits behind it")
	}
	for _, name := range exhibits {
		fmt.Fprintf(w, "  %s\n", name)
	}
	fmt.Fprintln(w, "\nFiles behind it")
	for _, file := range e.Data {
		fmt.Fprintf(columns, "  %s\t%s\tsha256 %s\n", file.Path, file.Mark, file.Hash.Short())
	}
	columns.Flush()
	fmt.Fprintf(w, "\n`tenure why EXHIBIT ROW COLUMN` traces a number; --json lists all %s.\n", Count(len(e.Stages), "stage"))
}

// cellName is a quotation's cell as `tenure why` takes it, and then its options.
func cellName(q document.Quotation) string {
	name := shellLine(q.Exhibit, q.Row, q.Column)
	if q.Options != "" {
		name += " [" + q.Options + "]"
	}
	return name
}
