package stages

import (
	"cmp"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/config"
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
}

type userStage struct {
	name    string
	command pipeline.Command
	inputs  []string
	local   bool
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
	var table commandTable
	if err := config.Decode(value, &table); err != nil {
		return userStage{}, err
	}
	c := userStage{name: name, command: pipeline.Command{Environment: table.Environment}, inputs: table.Inputs, local: table.Local}
	var err error
	switch {
	case table.Command == nil:
		err = value.Errorf(`the key "command" is missing`)
	case len(table.Outputs) == 0:
		err = value.Get("outputs").Errorf("a stage needs at least one output")
	case table.Command.IsList():
		err = config.Decode(table.Command, &c.command.Args)
	default:
		err = config.Decode(table.Command, &c.command.Shell)
	}
	for _, output := range table.Outputs {
		output = data.Clean(output)
		if !filepath.IsLocal(output) || strings.EqualFold(output, ConfigFile) {
			err = cmp.Or(err, value.Get("outputs").Errorf("%q is not a file inside the project that a stage may write", output))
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
func planCommands(commands []userStage, data *study.Catalogue, others []pipeline.Stage) []pipeline.Stage {
	for _, stage := range others {
		data.Promise(slices.Collect(maps.Values(stage.Outputs))...)
	}
	var stages []pipeline.Stage
	for _, c := range commands {
		var files []pipeline.Input
		for _, pattern := range slices.Concat(c.inputs, c.scripts(data.Dir)) {
			for _, file := range data.Files(pattern) {
				// A folder of inputs may hold the stage's own outputs.
				if file.Path != data.Clean(pattern) && slices.Contains(c.command.Outputs, file.Path) {
					continue
				}
				if _, described := data.Lookup(file.Path); !described && isCode(file.Path) {
					file.Mark = ""
				}
				files = append(files, file)
			}
		}
		stage := c.command.Stage(c.name, files...)
		stage.Heavy = !c.local
		stages = append(stages, stage)
	}
	return stages
}

// scripts lists the project's programs that the command names. They are its
// code, so they are inputs without being declared.
func (c userStage) scripts(dir string) []string {
	words := strings.FieldsFunc(c.command.Shell, func(r rune) bool { return strings.ContainsRune(" \t\n\"';&|<>()", r) })
	var scripts []string
	for _, word := range slices.Concat(words, c.command.Args) {
		if !isCode(word) || !filepath.IsLocal(word) || slices.Contains(c.command.Outputs, path.Clean(word)) {
			continue
		}
		if info, err := os.Stat(filepath.Join(dir, word)); err == nil && info.Mode().IsRegular() {
			scripts = append(scripts, word)
		}
	}
	return scripts
}

// isCode tells programs and manuscripts from data, which is restricted unless said otherwise.
func isCode(file string) bool {
	return slices.Contains([]string{".r", ".rmd", ".qmd", ".py", ".do", ".ado", ".jl", ".m", ".sh", ".awk", ".go", ".sql", ".tex", ".bib", ".sty", ".cls", ".bst"},
		strings.ToLower(path.Ext(file)))
}
