package stages

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/scripts"
	"tenure/internal/shell"
	"tenure/internal/study"
	"tenure/pipeline"
)

// commandTable is a [stages.NAME] table.
type commandTable struct {
	Command     *config.Value     `toml:"command"` // a shell line, or a list of a program and its arguments
	Inputs      []string          `toml:"inputs" optional:"true"`
	Outputs     []string          `toml:"outputs"`
	Environment map[string]string `toml:"environment"`
	Local       bool              `toml:"local" optional:"true"`
	Strict      bool              `toml:"strict" optional:"true"`
	Isolate     *bool             `toml:"isolate" optional:"true"`
}

type userStage struct {
	name    string
	command pipeline.Command
	inputs  []string
	local   bool
	exempt  bool // from the project's isolate
	plan    *scripts.Plan
}

// readCommands also tells the catalogue of the commands' outputs, which studies may read.
func readCommands(tables map[string]*config.Value, data *study.Catalogue) ([]userStage, error) {
	var commands []userStage
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		c, err := readCommand(name, tables[name], data)
		if err != nil {
			return nil, err
		}
		commands = append(commands, c)
		data.Promise(c.command.Outputs...)
	}
	return commands, nil
}

func readCommand(name string, value *config.Value, data *study.Catalogue) (userStage, error) {
	table := commandTable{Strict: true}
	if err := config.Decode(value, &table); err != nil {
		return userStage{}, err
	}
	c := userStage{name: name, command: pipeline.Command{Environment: table.Environment, Lenient: !table.Strict}, inputs: table.Inputs, local: table.Local}
	c.exempt = table.Isolate != nil && !*table.Isolate
	var err error
	switch {
	case table.Isolate != nil && *table.Isolate:
		err = value.Get("isolate").Errorf("a stage can only be exempted: put isolate = true at the top of %s", ConfigFile)
	case table.Command == nil:
		err = value.Errorf(`the key "command" is missing`)
	case len(table.Outputs) == 0:
		err = value.Get("outputs").Errorf("a stage needs at least one output")
	case table.Command.IsList():
		err = config.Decode(table.Command, &c.command.Args)
	default:
		err = config.Decode(table.Command, &c.command.Shell)
		c.command.Shell = strings.ReplaceAll(c.command.Shell, "\r\n", "\n") // sh would take the \r for part of a file's name
	}
	for _, spelt := range table.Outputs {
		output := data.Clean(spelt)
		if !filepath.IsLocal(output) || output == "." || strings.EqualFold(output, ConfigFile) {
			err = cmp.Or(err, value.Get("outputs").Errorf("%q is not a file inside the project that a stage may write", output))
		}
		if strings.HasSuffix(spelt, "/") || strings.HasSuffix(spelt, `\`) {
			output += "/"
		}
		c.command.Outputs = append(c.command.Outputs, output)
	}
	for part := range strings.SplitSeq(name, "/") {
		if part == "" || part == "." || part == ".." {
			err = cmp.Or(err, value.Errorf("a stage's name is words joined by /, with no . or .. among them"))
		}
	}
	return c, err
}

// planCommands makes the commands' stages, which may read the outputs of the others.
func (p *Project) planCommands() {
	for _, stage := range p.stages {
		p.data.Promise(slices.Collect(maps.Values(stage.Outputs))...)
	}
	for i := range p.commands {
		c := &p.commands[i]
		c.plan = scripts.NewPlan(p.data, c.command, c.inputs, p.data.Confined && !c.exempt)
	}
	p.planPrograms()
	for _, file := range append([]string{ConfigFile}, p.included...) {
		p.data.MarkAsCode(file)
	}
	for _, c := range p.commands {
		stage := c.plan.Stage(c.name)
		stage.Heavy = !c.local
		p.stages = append(p.stages, p.isolated(stage, c.exempt))
	}
}

// isolated puts confinement in a stage's key, so that no result from before it was asked for stays.
func (p *Project) isolated(stage pipeline.Stage, exempt bool) pipeline.Stage {
	stage.Setup.Unconfined = exempt
	if p.options.Isolate && !exempt {
		return stage.With(pipeline.Setting{Name: "isolate", Value: "true"})
	}
	return stage
}

// A Command describes one of a project's [stages.NAME] tables.
type Command struct {
	Stage string
	// Line is the command as it would be typed.
	Line string
	// Scripts are the project's files that it runs, and Programs the installed ones.
	Scripts, Programs []string
	// Escape says how it could read what it has not declared, unless it is confined; or is "".
	Escape string
}

// Commands lists the project's commands, by stage, and then the programs that are models, each under the first stage that runs it.
func (p *Project) Commands() []Command {
	all := slices.Concat(p.commands, p.programs.inOrder)
	commands := make([]Command, len(all))
	for i, c := range all {
		var words []string
		for _, word := range c.command.Args {
			words = append(words, shell.Quote(word))
		}
		commands[i] = Command{c.name, cmp.Or(c.command.Shell, strings.Join(words, " ")), c.plan.Scripts, scripts.Programs(c.command), c.escape()}
	}
	return commands
}

// TakesIn reports whether a file at some path would be an input of a command.
func (p *Project) TakesIn(file string) bool {
	return slices.ContainsFunc(slices.Concat(p.commands, p.programs.inOrder), func(c userStage) bool {
		return slices.ContainsFunc(c.inputs, func(pattern string) bool { return p.data.Covers(pattern, file) })
	})
}
