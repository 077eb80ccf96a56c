package study

import (
	"encoding/json"
	"maps"
	"time"

	"tenure/pipeline"
)

// A Program is an outside program that some of a study's stages run.
type Program struct {
	Command     []string
	Environment map[string]string
	// Files are as a command's inputs: files, folders and patterns.
	Files   []string
	Timeout time.Duration
	// Exempt is set if the project's isolate does not apply.
	Exempt bool
}

// programInput stands for a program's files until every stage is planned, since they may be any stage's outputs.
const programInput = "program to lay out"

// Runs says which of the stages that the study adds from now on run a program.
func (s *Study) Runs(program Program, runs func(pipeline.Stage) bool) {
	encoded, _ := json.Marshal(program) // plain data
	s.prepare = func(stage *pipeline.Stage) {
		if !runs(*stage) {
			return
		}
		inputs := pipeline.Inputs{programInput: {Artifacts: []string{string(encoded)}}}
		maps.Copy(inputs, stage.Inputs) // a variant's stage has its own program already
		stage.Inputs, stage.Heavy = inputs, true
	}
}

// TakeProgram returns the program that a stage runs, with a name for it, and the stage's other inputs. The name is empty if it runs none.
func TakeProgram(stage pipeline.Stage) (program Program, name string, others pipeline.Inputs) {
	input, runs := stage.Inputs[programInput]
	if !runs {
		return program, "", stage.Inputs
	}
	others = maps.Clone(stage.Inputs)
	delete(others, programInput)
	_ = json.Unmarshal([]byte(input.Artifacts[0]), &program) // Runs wrote it
	return program, input.Artifacts[0], others
}
