// Package userfile reads a stage's file inputs with package datafile. Solver
// packages must not import it, or a change to a reader would solve them again.
package userfile

import (
	"context"

	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// Of presents an open snapshot to datafile.
func Of(snapshot *pipeline.Snapshot) datafile.File {
	return datafile.File{Name: snapshot.Name, Data: snapshot, Size: snapshot.Size()}
}

// Parse opens a file input for the length of a call to parse, whose error is
// taken to be the file's fault unless the run was interrupted. The reader's warnings become the task's.
func Parse[T any](ctx context.Context, task *pipeline.Task, input string, parse func(datafile.File) (T, error)) (parsed T, err error) {
	snapshot, err := task.Open(input)
	if err != nil {
		return parsed, err
	}
	defer snapshot.Close()
	file := Of(snapshot)
	file.Warn = func(doubt *datafile.Error) { task.Warn("%v", doubt) }
	if parsed, err = parse(file); err != nil && ctx.Err() == nil {
		err = &pipeline.InputError{Err: err}
	}
	return parsed, err
}

// Rows reads a file input as [datafile.Rows] does.
func Rows[Row any](ctx context.Context, task *pipeline.Task, input string, settings datafile.Settings) ([]Row, error) {
	return Parse(ctx, task, input, func(file datafile.File) ([]Row, error) { return datafile.Rows[Row](ctx, file, settings) })
}
