package artifact

import (
	"fmt"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/table"
	"tenure/pipeline"
)

type caveatRow struct {
	Text string `col:"text" doc:"the finding with its remedy"`
	economy.Caveat
}

// WriteCaveats warns of each caveat, and stores them.
func WriteCaveats(task *pipeline.Task, caveats economy.Caveats) error {
	rows := make([]caveatRow, len(caveats))
	for i, caveat := range caveats {
		task.Warn("%s", caveat)
		rows[i] = caveatRow{caveat.String(), caveat}
	}
	return Write(task, CaveatsName, rows)
}

// ReadCaveats lists the caveats of those of the inputs that have any, each once.
func ReadCaveats(task *pipeline.Task, inputs ...string) (all economy.Caveats, err error) {
	for _, input := range inputs {
		if !task.Has(input, CaveatsName) {
			continue
		}
		data, err := task.Read(input, CaveatsName)
		if err != nil {
			return nil, err
		}
		caveats, err := decodeCaveats(data)
		if err != nil {
			return nil, fmt.Errorf("artifact %s of input %s: %w", CaveatsName, input, err)
		}
		for _, caveat := range caveats {
			if !slices.Contains(all, caveat) {
				all = append(all, caveat)
			}
		}
	}
	return all, nil
}

// decodeCaveats also reads those that have only a text, as earlier releases stored them.
func decodeCaveats(data []byte) (caveats economy.Caveats, err error) {
	t, err := table.Decode(data)
	if err != nil {
		return nil, err
	}
	if _, err := t.Column("finding", table.Text); err == nil {
		return table.Rows[economy.Caveat](t)
	}
	texts, err := t.Column("text", table.Text)
	if err != nil {
		return nil, err
	}
	for i := range t.Len() {
		caveats = append(caveats, economy.Caveat{Finding: texts.Text(i)})
	}
	return caveats, nil
}
