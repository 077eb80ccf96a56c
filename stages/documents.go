package stages

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"

	"tenure/internal/audit"
	"tenure/internal/config"
	"tenure/internal/manuscript/collection"
	"tenure/internal/manuscript/custom"
	manuscript "tenure/internal/manuscript/document"
	"tenure/internal/param"
	"tenure/internal/study"
)

// planManuscript plans what authors make of the studies' exhibits: collections, exhibits of their own, and documents.
func (p *Project) planManuscript() error {
	if p.solvesOnly && len(p.commands) == 0 {
		return nil
	}
	for _, s := range p.studies {
		p.stages = slices.Concat(p.stages, collection.PlanDocument(s, audit.Published(s)), collection.PlanWorkbook(s))
	}
	if len(p.root.Get("exhibits").Keys())+len(p.root.Get("documents").Keys()) == 0 {
		return nil
	}
	p.promiseOutputs()
	if err := p.planOwnExhibits(p.root.Get("exhibits")); err != nil {
		return err
	}
	return p.planDocuments(p.root.Get("documents"))
}

func (p *Project) promiseOutputs() {
	for _, stage := range p.stages {
		p.data.Promise(slices.Collect(maps.Values(stage.Outputs))...)
	}
}

func (p *Project) planOwnExhibits(tables *config.Value) error {
	if len(tables.Keys()) == 0 {
		return nil
	}
	for _, name := range tables.Keys() {
		var from string
		if config.Decode(tables.Get(name, "from"), &from) == nil {
			p.planRequested(from)
		}
	}
	p.ownExhibits = &study.Study{Name: custom.Study, Title: "The project's own exhibits", Data: p.data, Figures: p.figures}
	if err := custom.Plan(p.ownExhibits, tables, p.studies); err != nil {
		return err
	}
	p.stages = slices.Concat(p.stages, p.ownExhibits.Stages, collection.PlanWorkbook(p.ownExhibits))
	p.promiseOutputs()
	return nil
}

// exhibitors are the studies, and then the project's own exhibits as one more.
func (p *Project) exhibitors() []*study.Study {
	if p.ownExhibits == nil {
		return p.studies
	}
	return append(slices.Clone(p.studies), p.ownExhibits)
}

func (p *Project) planDocuments(tables *config.Value) error {
	var documents []manuscript.Document
	for _, name := range tables.Keys() {
		d, err := p.readDocument(name, tables.Get(name))
		if err != nil {
			return err
		}
		documents = append(documents, d)
	}
	commands := map[string]string{}
	for _, c := range p.commands {
		for _, output := range c.command.Outputs {
			commands[strings.TrimSuffix(output, "/")] = c.name
		}
	}
	sources := manuscript.NewProject(p.data, p.exhibitors(), commands)
	for _, d := range documents {
		for _, name := range sources.Unknown(d) {
			p.planRequested(name)
		}
	}
	p.promiseOutputs()
	sources = manuscript.NewProject(p.data, p.exhibitors(), commands)
	for _, d := range documents {
		planned := sources.Plan(d, documents)
		p.stages = append(p.stages, planned.Stages...)
		for _, file := range planned.Texts {
			p.data.MarkAsCode(file)
		}
		if i := slices.IndexFunc(p.commands, func(c userStage) bool { return c.name == d.Name }); i >= 0 {
			p.commands[i].inputs = append(p.commands[i].inputs, planned.Files...)
		}
	}
	return nil
}

// readDocument also adds its command, if it has one, to the project's.
func (p *Project) readDocument(name string, value *config.Value) (manuscript.Document, error) {
	var table struct {
		Source string `toml:"source"`
	}
	command := value.Without("source")
	commandKeys := param.Names(param.Fields(reflect.TypeFor[commandTable]()))
	err := cmp.Or(study.CheckName(name, value), config.Decode(value, &table, commandKeys...))
	d := manuscript.Document{Name: name, Source: p.data.Clean(table.Source), Built: value.Get("command") != nil}
	switch fault := manuscript.CheckSource(d.Source); {
	case err != nil:
		return d, err
	case fault != nil:
		return d, value.Get("source").Errorf("%w", fault)
	case p.data.Promised(d.Source):
		return d, value.Get("source").Errorf("a stage writes %s, so it cannot be read for quotations before the run", d.Source)
	case p.root.Get("studies", name) != nil || p.root.Get("stages", name) != nil || name == custom.Study && p.ownExhibits != nil:
		return d, value.Errorf("a study or a stage is named %q too; rename one of them", name)
	case !d.Built && len(command.Keys()) > 0:
		return d, value.Get(command.Keys()[0]).Errorf(`it belongs to a command, and the key "command" is missing`)
	case !d.Built:
		return d, nil
	case value.Get("outputs") == nil:
		return d, value.Errorf(`the key "outputs" is missing: name the files that the command writes`)
	}
	c, err := readCommand(name, command, p.data)
	if err != nil {
		return d, err
	}
	c.local = c.local || value.Get("local") == nil // typesetting takes less time than a queue
	p.commands = append(p.commands, c)
	p.data.Promise(c.command.Outputs...)
	return d, nil
}
