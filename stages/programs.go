package stages

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"tenure/internal/scripts"
	"tenure/internal/study"
	"tenure/pipeline"
)

// programs are those that studies have as their models, each planned once as a command is.
type programs struct {
	mu      sync.Mutex
	planned map[string]*hostedProgram
	// inOrder lists those of the project as it was loaded.
	inOrder []userStage
}

type hostedProgram struct {
	userStage
	layOut func() (pipeline.Inputs, pipeline.Setup)
}

// planProgram must be called with the lock held, or before the project is shared.
func (p *Project) planProgram(program study.Program, name, stage string) *hostedProgram {
	if p.programs.planned[name] == nil {
		c := userStage{name: stage, inputs: program.Files, exempt: program.Exempt}
		c.command = pipeline.Command{Args: program.Command, Environment: program.Environment}
		c.plan = scripts.NewPlan(p.data, c.command, c.inputs, p.data.Confined && !c.exempt)
		if p.programs.planned == nil {
			p.programs.planned = map[string]*hostedProgram{}
		}
		p.programs.planned[name] = &hostedProgram{c, sync.OnceValues(c.plan.Sandbox)}
	}
	return p.programs.planned[name]
}

// planPrograms finds every program's scripts, which are code to the commands too.
func (p *Project) planPrograms() {
	for _, stage := range p.stages {
		if program, name, _ := study.TakeProgram(stage); name != "" && p.programs.planned[name] == nil {
			p.programs.inOrder = append(p.programs.inOrder, p.planProgram(program, name, stage.Name).userStage)
		}
	}
}

// withPrograms copies some stages, and gives its files to each that runs a program.
func (p *Project) withPrograms(stages []pipeline.Stage) []pipeline.Stage {
	p.programs.mu.Lock()
	defer p.programs.mu.Unlock()
	stages = slices.Clone(stages)
	for i, stage := range stages {
		program, name, inputs := study.TakeProgram(stage)
		if name == "" {
			continue
		}
		files, setup := p.planProgram(program, name, stage.Name).layOut()
		maps.Copy(inputs, files)
		stage.Inputs, stage.Setup = inputs, setup
		stage.Setup.Timeout = program.Timeout
		stages[i] = p.isolated(stage, program.Exempt)
	}
	return stages
}

// withMakers is withPrograms for one study alone. It adds the project's stages that make its programs' files, such as by compiling them.
func (p *Project) withMakers(own []pipeline.Stage) ([]pipeline.Stage, error) {
	hosted, files := p.withPrograms(own), map[string]bool{}
	for i, stage := range hosted {
		for name, input := range stage.Inputs {
			if _, declared := own[i].Inputs[name]; !declared && p.data.Promised(input.Path) {
				files[input.Path] = true
			}
		}
	}
	if len(files) == 0 {
		return hosted, nil
	}
	all := p.Stages()
	graph, err := pipeline.NewGraph(all)
	if err != nil {
		return nil, &pipeline.InputError{Err: err}
	}
	makers, err := graph.Select(slices.Sorted(maps.Keys(files))...)
	for _, stage := range all {
		named := func(other pipeline.Stage) bool { return other.Name == stage.Name }
		if slices.ContainsFunc(makers, named) && !slices.ContainsFunc(own, named) {
			hosted = append(hosted, stage)
		}
	}
	return hosted, err
}

// Check adds a stage that tests a study's own program, and returns its name. It writes the artifact "findings".
func (p *Project) Check(studyName string) (string, error) {
	return p.request(studyName, func(s *study.Study) (string, error) {
		if s.Check == nil {
			return "", fmt.Errorf(`the model of %s is built in, and Tenure's own tests check it; this command is for a study with model = "program"`, s.Name)
		}
		return s.Check(), nil
	})
}
