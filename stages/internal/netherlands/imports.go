package netherlands

import (
	"cmp"
	"context"
	"slices"

	"tenure/internal/study/artifact"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
	"tenure/stages/internal/netherlands/exhibits"
	"tenure/stages/internal/netherlands/solve"
)

func (p *planner) addImports() {
	profiles := p.Add(importProfiles.Stage(p.Stage("profiles"), p.ReadProfiles, pipeline.Inputs{"file": p.File(p.Profiles)}))
	p.economy = pipeline.Inputs{solve.ProfilesInput: pipeline.From(profiles)}
	p.Add(importLiterature.Stage(p.Stage("literature"), p.ReadLiterature, pipeline.Inputs{"file": p.File(p.Literature)}))
}

func readRows[Row any](ctx context.Context, task *pipeline.Task, settings datafile.Settings) ([]Row, error) {
	file, err := task.Open("file")
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := datafile.Rows[Row](ctx, datafile.File{Name: file.Name, Data: file, Size: file.Size()}, settings)
	if err != nil && ctx.Err() == nil {
		err = &pipeline.InputError{Err: err}
	}
	return rows, err
}

type profileRow struct {
	Place datafile.Place
	solve.Profile
}

var importProfiles = pipeline.NewKind("netherlands.profiles", func(ctx context.Context, task *pipeline.Task, settings datafile.Settings) error {
	rows, err := readRows[profileRow](ctx, task, settings)
	if err != nil {
		return err
	}
	slices.SortStableFunc(rows, func(a, b profileRow) int { return cmp.Compare(a.Age, b.Age) })
	profiles := make([]solve.Profile, len(rows))
	for i, row := range rows {
		switch {
		case i > 0 && row.Age == rows[i-1].Age:
			return &pipeline.InputError{Err: row.Place.Errorf("age", "%d is also in %s %d", row.Age, row.Place.Unit, rows[i-1].Place.Row)}
		case i > 0 && row.Age > rows[i-1].Age+1:
			return &pipeline.InputError{Err: row.Place.Errorf("age", "there is no row for age %d", rows[i-1].Age+1)}
		}
		profiles[i] = row.Profile
	}
	return artifact.Write(task, solve.ProfilesName, profiles)
})

var importLiterature = pipeline.NewKind("netherlands.literature", func(ctx context.Context, task *pipeline.Task, settings datafile.Settings) error {
	rows, err := readRows[exhibits.LockInEstimate](ctx, task, settings)
	if err != nil {
		return err
	}
	return artifact.Write(task, exhibits.LiteratureName, rows)
})
