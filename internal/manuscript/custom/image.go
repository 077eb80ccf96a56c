package custom

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"path"
	"strings"

	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

var mediaTypes = map[string]string{
	".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml", ".pdf": "application/pdf",
}

var imageKind = pipeline.NewKind(ImageKind, func(_ context.Context, task *pipeline.Task, d design) error {
	file, err := task.Open(sourceInput)
	if err != nil {
		return err
	}
	defer file.Close()
	content, err := io.ReadAll(file)
	if err != nil {
		return err
	}
	f := &render.Figure{Image: &render.Image{MediaType: mediaTypes[strings.ToLower(path.Ext(d.From))], Content: content}}
	d.caption(&f.Title, &f.Notes)
	for _, mark := range task.Marks() {
		f.Marks = append(f.Marks, string(mark))
	}
	layout, err := json.Marshal(f)
	if err != nil {
		return err
	}
	return errors.Join(task.Write(exhibit.ImageName, content), task.Write(exhibit.FigureLayout, layout))
})

func addImage(own *study.Study, d design, file pipeline.Input) {
	stage := imageKind.Stage(own.Stage(d.Name), d, pipeline.Inputs{sourceInput: file})
	stage.SeesMarks = true
	stage.Outputs = map[string]string{exhibit.ImageName: "figures/" + stage.Name + strings.ToLower(path.Ext(file.Path))}
	own.Add(stage)
	own.Exhibits = append(own.Exhibits, study.Exhibit{ID: d.Name, Figure: true})
}
