// Package fit holds the stages that estimate an income process from a cleaned
// panel, and the readers of their artifacts.
package fit

import (
	"strings"

	"tenure/internal/econ/income"
	"tenure/internal/study/artifact"
	"tenure/internal/table"
	"tenure/pipeline"
)

// The artifacts that hold a cleaned panel.
const (
	PanelName  = "panel"
	LevelsName = "levels"
)

// controlPrefix keeps a control's name apart from the panel's own columns.
const controlPrefix = "x_"

type level struct {
	Category string `col:"category"`
	Level    string `col:"level" doc:"A category's column holds the position of its level here, from 0"`
}

// WritePanel stores a cleaned panel.
func WritePanel(task *pipeline.Task, p income.Panel) error {
	columns := []table.Column{
		table.Ints(table.Field{Name: "person", Doc: "Position in the order of ids, which are not kept"}, convert[int64](p.Person)),
		table.Ints(table.Field{Name: "year"}, convert[int64](p.Year)),
		table.Ints(table.Field{Name: "age", Unit: "years", Doc: "Year less the person's median year of birth"}, convert[int64](p.Age)),
		table.Floats(table.Field{Name: "log_income"}, p.LogIncome),
	}
	if p.Weight != nil {
		columns = append(columns, table.Floats(table.Field{Name: "weight"}, p.Weight))
	}
	var levels []level
	for _, c := range p.Controls {
		columns = append(columns, table.Floats(table.Field{Name: controlPrefix + c.Name}, c.Values))
		for _, text := range c.Levels {
			levels = append(levels, level{c.Name, text})
		}
	}
	t, err := table.New(columns...)
	if err != nil {
		return err
	}
	content, err := t.Encode()
	if err != nil {
		return err
	}
	if err := task.Write(PanelName, content); err != nil {
		return err
	}
	return artifact.Write(task, LevelsName, levels)
}

// ReadPanel returns the cleaned panel of an input.
func ReadPanel(task *pipeline.Task, input string) (p income.Panel, err error) {
	levels, err := artifact.Read[level](task, input, LevelsName)
	if err != nil {
		return p, err
	}
	content, err := task.Read(input, PanelName)
	if err != nil {
		return p, err
	}
	t, err := table.Decode(content)
	if err != nil {
		return p, err
	}
	for _, c := range t.Columns() {
		switch c.Name {
		case "person":
			p.Person = convert[int32](c.Ints())
		case "year":
			p.Year = convert[int32](c.Ints())
		case "age":
			p.Age = convert[int32](c.Ints())
		case "log_income":
			p.LogIncome = c.Floats()
		case "weight":
			p.Weight = c.Floats()
		default:
			control := income.Control{Name: strings.TrimPrefix(c.Name, controlPrefix), Values: c.Floats()}
			for _, l := range levels {
				if l.Category == control.Name {
					control.Levels = append(control.Levels, l.Level)
				}
			}
			p.Controls = append(p.Controls, control)
		}
	}
	return p, nil
}

func convert[To, From int32 | int64](values []From) []To {
	converted := make([]To, len(values))
	for i, v := range values {
		converted[i] = To(v)
	}
	return converted
}
