// Package stages turns a project's pipeline.toml into the stages of its studies.
package stages

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"tenure/internal/config"
	"tenure/internal/slurm"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// ConfigFile is the name of a project's configuration.
const ConfigFile = "pipeline.toml"

// A Project is a planned pipeline.toml.
type Project struct {
	root     *config.Value
	included []string
	data     *study.Catalogue
	slurm    slurm.Settings
	figures  study.Figures
	studies  []*study.Study
	commands []userStage
	programs programs
	stages   []pipeline.Stage
	options  pipeline.Options

	ownExhibits *study.Study // nil if the project declares none
	solvesOnly  bool
}

// document is the top level of pipeline.toml.
type document struct {
	Studies map[string]*config.Value `toml:"studies"`
	Stages  map[string]*config.Value `toml:"stages"`
	Data    map[string]study.Source  `toml:"data"`
	Slurm   slurm.Settings           `toml:"slurm" optional:"true"`

	Exhibits  map[string]*config.Value `toml:"exhibits"`
	Documents map[string]*config.Value `toml:"documents"`

	Cache       string        `toml:"cache" optional:"true"`
	Scratch     string        `toml:"scratch" optional:"true"`
	Isolate     bool          `toml:"isolate" optional:"true"`
	MinCellSize int           `toml:"min_cell_size" range:"[1,1000000]" optional:"true"`
	Figures     *config.Value `toml:"figures"`
}

// Load reads and plans the project in a folder. Each assignment, of the form
// "dotted.key=value", overrides the file; "studies." may be left off its key.
// Every error is a [pipeline.InputError].
func Load(dir string, assignments ...string) (*Project, error) {
	return (&Project{}).loaded(dir, assignments)
}

// LoadToSolve is Load for [Project.Solve] alone. It is several times quicker, since it
// leaves out the studies' error bars, sweeps and experiments unless a user's stage might read them.
func LoadToSolve(dir string, assignments ...string) (*Project, error) {
	return (&Project{solvesOnly: true}).loaded(dir, assignments)
}

func (p *Project) loaded(dir string, assignments []string) (*Project, error) {
	if err := p.load(dir, assignments); err != nil {
		return nil, &pipeline.InputError{Err: cmp.Or(misplacedParameter(dir, assignments, err), err)}
	}
	return p, nil
}

func (p *Project) load(dir string, assignments []string) (err error) {
	if dir, err = filepath.Abs(dir); err != nil {
		return err
	}
	if err := p.readConfig(dir, assignments); err != nil {
		return err
	}
	top := document{Slurm: slurm.Defaults()}
	if err := config.Decode(p.root, &top); err != nil {
		return err
	}
	if len(top.Studies)+len(top.Stages)+len(top.Exhibits)+len(top.Documents) == 0 {
		return fmt.Errorf("%s has no [studies.NAME] or [stages.NAME] table, so there is nothing to do", ConfigFile)
	}
	if err := p.setFolders(dir, top); err != nil {
		return err
	}
	p.slurm = top.Slurm
	if p.figures, err = exhibit.ReadFigures(top.Figures, study.Figures{}); err != nil {
		return err
	}
	p.data = &study.Catalogue{Dir: dir, Sources: top.Data, MinCellSize: top.MinCellSize}
	p.data.Ignore = p.ownFiles()
	p.setRules(top)
	if p.commands, err = readCommands(top.Stages, p.data); err != nil {
		return err
	}
	if err := p.planStudies(slices.Sorted(maps.Keys(top.Studies))); err != nil {
		return err
	}
	if err := p.planManuscript(); err != nil {
		return err
	}
	p.stages = append(p.stages, p.auditStages()...)
	p.planCommands()
	return nil
}

func (p *Project) readConfig(dir string, assignments []string) (err error) {
	p.root, p.included, err = config.Read(os.DirFS(dir), ConfigFile)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("no %s in %s: make a project with `tenure init DIR`, or name one with -C", ConfigFile, dir)
	} else if err != nil {
		return err
	}
	for _, text := range assignments {
		assignment, err := config.Assignment("--set", text)
		if err != nil {
			return err
		}
		if first := assignment.Keys()[0]; p.root.Get(first) == nil && p.root.Get("studies", first) != nil {
			assignment = assignment.Under("studies")
		}
		p.root = config.Merge(p.root, assignment)
	}
	return nil
}

// Included lists the files that pipeline.toml includes, from the project's folder.
func (p *Project) Included() []string { return slices.Clone(p.included) }

// Stages lists the project's stages, for [pipeline.NewGraph]. A program may add its own.
func (p *Project) Stages() []pipeline.Stage { return p.withPrograms(p.stages) }

// Source returns what pipeline.toml says of where a data file came from.
func (p *Project) Source(file string) string {
	source, _ := p.data.Lookup(file)
	return source.Source
}

// A DataEntry is a [data."PATH"] table.
type DataEntry = study.Source

// Describe returns the [data] entry that holds for a file, if any does.
func (p *Project) Describe(file string) (DataEntry, bool) { return p.data.Lookup(file) }

// RestrictedFiles lists the files on disk that a [data] entry restricts, whether or not a stage reads them.
func (p *Project) RestrictedFiles() []string { return p.data.RestrictedFiles() }

// Slurm returns an executor with the project's [slurm] settings. Its jobs run
// program, with one more argument that it must pass to [pipeline.RunJob].
func (p *Project) Slurm(program ...string) (pipeline.Executor, error) {
	if err := p.slurmError(p.slurm.Check()); err != nil {
		return nil, err
	}
	executor, err := slurm.New(p.slurm, program...)
	if err != nil {
		return nil, &pipeline.InputError{Err: err}
	}
	return executor, nil
}

// CheckSlurm reports a wrong value in the [slurm] table, or an entry that applies to none of the project's stages.
func (p *Project) CheckSlurm() error {
	var jobs, local []string
	for _, stage := range p.stages {
		if stage.Heavy {
			jobs = append(jobs, stage.Name)
		} else {
			local = append(local, stage.Name)
		}
	}
	return p.slurmError(cmp.Or(p.slurm.Check(), p.slurm.CheckNames(jobs, local)))
}

func (p *Project) slurmError(fault *slurm.Fault) error {
	if fault == nil {
		return nil
	}
	return &pipeline.InputError{Err: p.root.Get("slurm").Get(fault.Key...).Errorf("%s", fault.Message)}
}
