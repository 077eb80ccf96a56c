package exhibit

import (
	"encoding/json"
	"slices"

	"tenure/internal/render"
	"tenure/pipeline"
)

// Layouts is the input from which [Read] takes an exhibit's table, its figure or both.
func Layouts(stage string, table, figure bool) pipeline.Input {
	input := pipeline.From(stage)
	if table {
		input.Artifacts = append(input.Artifacts, TableLayout)
	}
	if figure {
		input.Artifacts = append(input.Artifacts, FigureLayout)
	}
	return input
}

// ImageName is the artifact of an exhibit that is another program's picture.
const ImageName = "image"

// Picture is the file of an exhibit's figure that any program can show, or "" if it has no figure.
// uncaptioned says that the title and notes are not drawn in it.
func Picture(stage pipeline.Stage) (file string, uncaptioned bool) {
	if file, ok := stage.Outputs[ImageName]; ok {
		return file, true
	}
	return stage.Outputs["png"], slices.Contains(stage.Parameters(), pipeline.Setting{Name: "files.uncaptioned", Value: "true"})
}

// Read returns the table and the figure among an input's artifacts; either may be nil.
func Read(task *pipeline.Task, input string) (*render.Table, *render.Figure, error) {
	return Decode(func(artifact string) ([]byte, error) {
		if !task.Has(input, artifact) {
			return nil, nil
		}
		return task.Read(input, artifact)
	})
}

// Decode is Read from any source, which gives nil for an artifact that it lacks.
func Decode(read func(artifact string) ([]byte, error)) (*render.Table, *render.Figure, error) {
	table, err := decode[render.Table](read(TableLayout))
	if err != nil {
		return nil, nil, err
	}
	figure, err := decode[render.Figure](read(FigureLayout))
	return table, figure, err
}

func decode[T any](content []byte, err error) (*T, error) {
	if content == nil || err != nil {
		return nil, err
	}
	layout := new(T)
	return layout, json.Unmarshal(content, layout)
}
