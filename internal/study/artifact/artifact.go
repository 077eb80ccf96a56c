// Package artifact reads and writes a stage's artifacts as rows, and defines
// the artifacts that every model's stages have in common.
package artifact

import (
	"fmt"

	"tenure/internal/table"
	"tenure/pipeline"
)

// Write stores rows as Parquet. Row is tagged as for table.FromRows.
func Write[Row any](task *pipeline.Task, name string, rows []Row) error {
	data, err := table.EncodeRows(rows)
	if err != nil {
		return fmt.Errorf("artifact %s: %w", name, err)
	}
	return task.Write(name, data)
}

// Read returns the rows of an input's artifact.
func Read[Row any](task *pipeline.Task, input, name string) ([]Row, error) {
	data, err := task.Read(input, name)
	if err != nil {
		return nil, err
	}
	rows, err := table.DecodeRows[Row](data)
	if err != nil {
		return nil, fmt.Errorf("artifact %s of input %s: %w", name, input, err)
	}
	return rows, nil
}

// ReadOne returns an artifact of exactly one row.
func ReadOne[Row any](task *pipeline.Task, input, name string) (row Row, err error) {
	rows, err := Read[Row](task, input, name)
	if err != nil {
		return row, err
	}
	if len(rows) != 1 {
		return row, fmt.Errorf("artifact %s of input %s has %d rows, not one", name, input, len(rows))
	}
	return rows[0], nil
}
