// Package exhibit makes stage kinds out of functions that build a table or a figure.
package exhibit

import (
	"context"
	"encoding/json"

	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The artifacts that hold an exhibit as plain data, for the scorecard and the report.
const (
	TableLayout  = "table.json"
	FigureLayout = "figure.json"
)

// A Kind is an exhibit that takes parameters of type P.
type Kind[P any] struct {
	kind          pipeline.Kind[settings[P]]
	table, figure bool
}

// settings are an exhibit's own parameters, and how its files are written.
type settings[P any] struct {
	Exhibit P
	Files   files
}

type files struct {
	LatexLabel string
	render.Print
}

// NewTable declares a table. Like pipeline.NewKind, it belongs in a package-level variable.
func NewTable[P any](name string, build func(context.Context, *pipeline.Task, P) (*render.Table, error)) Kind[P] {
	k := NewBoth(name, func(ctx context.Context, task *pipeline.Task, p P) (*render.Table, *render.Figure, error) {
		t, err := build(ctx, task, p)
		return t, nil, err
	})
	k.figure = false
	return k
}

// NewFigure declares a figure.
func NewFigure[P any](name string, build func(context.Context, *pipeline.Task, P) (*render.Figure, error)) Kind[P] {
	k := NewBoth(name, func(ctx context.Context, task *pipeline.Task, p P) (*render.Table, *render.Figure, error) {
		f, err := build(ctx, task, p)
		return nil, f, err
	})
	k.table = false
	return k
}

// NewBoth declares a table with a figure of the same numbers.
func NewBoth[P any](name string, build func(context.Context, *pipeline.Task, P) (*render.Table, *render.Figure, error)) Kind[P] {
	return Kind[P]{table: true, figure: true, kind: pipeline.NewKind(name, func(ctx context.Context, task *pipeline.Task, s settings[P]) error {
		t, f, err := build(ctx, task, s.Exhibit)
		if err != nil {
			return err
		}
		return write(task, t, f, s.Files)
	})}
}

// With returns the kind for a stage that is known to make only a table, or only a figure.
func (k Kind[P]) With(table, figure bool) Kind[P] {
	k.table, k.figure = table, figure
	return k
}

// Add adds the exhibit to a study as the stage STUDY/ID, with its files under outputs/ and figures/.
func (k Kind[P]) Add(s *study.Study, id string, parameters P, inputs pipeline.Inputs) {
	var how files
	if k.figure {
		how.Print = render.Print(s.Figures)
	}
	if k.table {
		how.LatexLabel = "tab:" + s.Stage(id)
	}
	stage := k.kind.Stage(s.Stage(id), settings[P]{parameters, how}, inputs)
	stage.SeesMarks, stage.Outputs = true, map[string]string{}
	publish := func(folder string, formats ...string) {
		for _, format := range formats {
			stage.Outputs[format] = folder + "/" + stage.Name + "." + format
		}
	}
	publish("outputs", "csv", "parquet")
	if k.table {
		publish("outputs", "md", "tex", "tabular.tex", "notes.tex")
	}
	if k.figure {
		publish("figures", "svg", "png", "pdf")
	}
	s.Add(withMinCellSize(stage, s))
	s.Exhibits = append(s.Exhibits, study.Exhibit{ID: id, Table: k.table, Figure: k.figure})
}

type format struct {
	artifact string
	encode   func() ([]byte, error)
}

func write(task *pipeline.Task, t *render.Table, f *render.Figure, how files) error {
	var marks []string
	for _, mark := range task.Marks() {
		marks = append(marks, string(mark))
	}
	var formats []format
	var numbers interface{ CSV() ([]byte, error) }
	if f != nil {
		f.Marks, f.Print = marks, how.Print
		numbers = f
		formats = append(formats, format{"svg", f.SVG}, format{"png", f.PNG}, format{"pdf", f.PDF},
			format{FigureLayout, func() ([]byte, error) { return json.Marshal(f) }})
	}
	if t != nil {
		t.Marks, t.Label = marks, how.LatexLabel
		numbers = t
		formats = append(formats, format{"md", t.Markdown}, format{"tex", t.LaTeX},
			format{"tabular.tex", t.Tabular}, format{"notes.tex", t.LaTeXNotes},
			format{TableLayout, func() ([]byte, error) { return json.Marshal(t) }})
	}
	for _, format := range append(formats, format{"csv", numbers.CSV}) {
		content, err := format.encode()
		if err == nil {
			err = task.Write(format.artifact, content)
		}
		if err != nil {
			return err
		}
	}
	if t != nil {
		return artifact.Write(task, "parquet", tableNumbers(t))
	}
	return artifact.Write(task, "parquet", figureNumbers(f))
}
