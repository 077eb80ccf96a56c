package export

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"runtime"
	"slices"
	"strings"
	"text/template"
	"time"

	"tenure/internal/audit/agree"
	"tenure/internal/audit/provenance"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/pipeline"
)

//go:embed readme.md.tmpl
var readmeTemplate string

// blank marks what only the authors can say.
const blank = "**To be completed by the authors:**"

type readme struct {
	Layout           layout
	Instructions     instructions
	Environment      environment
	Studies          []Study // those with a stage that ran
	Commands         []command
	Includes         bool
	Data             []*File // that the stages that ran have read
	Provided         int     // of Data
	Unread           int     // included files that are not among Data
	HasSynthetic     bool
	HasFolders       bool
	Sources          []*source
	Scripts          []*script
	Results          []result
	WithheldOutputs  []*File
	Cleared, Emptied []string
	Tolerance, Floor float64
	Omissions        []omission

	Stages            int
	Blocked           int  // stages that need a withheld file
	BlockedResults    bool // whether results of those are in the package
	Date, Go, Time    string
	Platforms         []string
	Cores             int
	MemoryMB, StoreMB int64
	Citations         []string
	Seeds             []string
}

// At is where a file of the project lies in the package.
func (r readme) At(file string) string { return path.Join(r.Layout.Project, file) }

// A source is the files that one [data] entry, or several alike, describe.
type source struct {
	study.Source
	Provided bool
	Files    []string
}

type command struct {
	Command
	Confinement pipeline.Confinement
}

type script struct {
	*File
	Stages []string
}

// A result is a stage that writes files.
type result struct {
	Stage, Title, Program, Files, Time string
	Blocked                            bool
}

func (p *Project) readme() ([]byte, error) {
	blocked := p.followingStages(func(stage pipeline.Stage, input pipeline.Input) bool {
		return p.escapes[stage.Name] != "" || input.Stage == "" && input.Path != "" && p.inputs[input.Path].Withheld != ""
	})
	r := &readme{
		Layout: p.layout, Instructions: p.instructions(blocked), Includes: len(p.Included) > 0, Omissions: p.omissions(),
		Stages: len(p.described), Date: p.run.Started.Format(time.DateOnly), Cores: p.run.Cores, Time: duration(p.ran.All()),
		WithheldOutputs: sorted(p.withheldOutputs), Cleared: slices.Sorted(maps.Keys(p.cleared)),
		Tolerance: agree.DefaultTolerance, Floor: agree.Floor, Go: runtime.Version(),
	}
	p.addPrograms(r)
	p.addData(r)
	if err := p.addResults(r, blocked); err != nil {
		return nil, err
	}
	r.Environment, r.StoreMB = p.environment(r.Commands), r.StoreMB>>20+1
	for _, list := range []*[]string{&r.Citations, &r.Platforms, &r.Seeds} {
		slices.Sort(*list)
		*list = slices.DeleteFunc(slices.Compact(*list), func(item string) bool { return item == "" })
	}
	layout, err := template.New("README").Funcs(template.FuncMap{
		"text": render.EscapeMarkdown, "count": provenance.Count, "join": strings.Join,
		"blank": func(what string) string { return blank + " " + what + "." },
	}).Parse(readmeTemplate)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = layout.Execute(&out, r)
	return out.Bytes(), err
}

func (p *Project) addPrograms(r *readme) {
	steps := p.described.All()
	for _, s := range p.Studies {
		if slices.ContainsFunc(steps, func(step provenance.Step) bool { return strings.HasPrefix(step.Stage, s.Name+"/") }) {
			r.Studies, r.Citations = append(r.Studies, s), append(r.Citations, s.Citation)
		}
	}
	for _, c := range p.Commands {
		if _, ran := p.described[c.Stage]; !ran {
			continue
		}
		r.Commands = append(r.Commands, command{c, p.described[c.Stage].Record.Confinement()})
		for _, file := range c.Scripts {
			if i := r.script(file); i >= 0 {
				r.Scripts[i].Stages = append(r.Scripts[i].Stages, c.Stage)
			} else if p.listed[file] != nil { // or else a stage writes it
				r.Scripts = append(r.Scripts, &script{p.listed[file], []string{c.Stage}})
			}
		}
	}
}

func (r *readme) script(file string) int {
	return slices.IndexFunc(r.Scripts, func(s *script) bool { return s.Path == file })
}

func (p *Project) addData(r *readme) {
	read := map[string]bool{}
	for _, f := range provenance.Files(p.described.All()...) {
		read[f.Path] = true
	}
	for _, f := range sorted(p.listed) {
		provided := f.Withheld == ""
		if f.content != nil {
			r.Emptied = append(r.Emptied, f.Path)
		}
		switch {
		case provided && (f.Mark == "" || r.script(f.Path) >= 0): // code or configuration
			continue
		case !read[f.Path] && provided:
			r.Unread++
			continue
		case !read[f.Path]:
			continue
		case provided:
			r.Provided++
			r.HasSynthetic = r.HasSynthetic || f.Mark == pipeline.Synthetic
		}
		r.Data, r.HasFolders = append(r.Data, f), r.HasFolders || f.Count > 0
		r.addSource(p.terms(f), f)
	}
}

// terms fills in, for a file that is as Tenure ships it, what its entry leaves unsaid.
func (p *Project) terms(f *File) study.Source {
	terms := f.entry
	if shipped, err := fs.ReadFile(p.Source, f.Path); err == nil && hashOf(shipped) == f.Hash && f.Withheld == "" {
		terms.Citation = cmp.Or(terms.Citation, "Distributed with Tenure. "+cmp.Or(terms.Source, "Numbers as printed in the paper cited below"))
		terms.Licence = cmp.Or(terms.Licence, "MIT, as part of Tenure. Figures quoted from other sources keep those sources' terms.")
	}
	return terms
}

func (r *readme) addSource(terms study.Source, f *File) {
	provided := f.Withheld == ""
	i := slices.IndexFunc(r.Sources, func(s *source) bool { return s.Source == terms && s.Provided == provided })
	if i < 0 {
		i, r.Sources = len(r.Sources), append(r.Sources, &source{Source: terms, Provided: provided})
	}
	r.Sources[i].Files = append(r.Sources[i].Files, f.Path)
	r.Citations = append(r.Citations, f.entry.Citation)
}

func (p *Project) addResults(r *readme, blocked map[string]bool) error {
	programs := map[string]string{}
	for _, c := range r.Commands {
		programs[c.Stage] = cmp.Or(strings.Join(c.Scripts, ", "), c.Line)
	}
	for _, name := range slices.SortedFunc(maps.Keys(p.described), provenance.Natural) {
		s := p.described[name]
		r.addCosts(p.ran[name])
		if blocked[name] {
			r.Blocked++
			r.BlockedResults = r.BlockedResults || slices.ContainsFunc(s.Outputs, func(o pipeline.Output) bool {
				return p.withheldOutputs[o.Path] == nil && !p.cleared[o.Path]
			})
		}
		title, err := p.title(p.ran[name])
		if err != nil {
			return err
		}
		if len(s.Outputs) > 0 {
			r.Results = append(r.Results, result{name, title, cmp.Or(programs[name], s.Record.Recipe.Kind), listOutputs(s), duration(p.ran.Chain(name)), blocked[name]})
		}
	}
	return nil
}

func (p *Project) title(s provenance.Step) (string, error) {
	switch table, figure, err := provenance.Exhibit(p.Engine, s); {
	case table != nil:
		return table.Title, err
	case figure != nil:
		return figure.Title, err
	default:
		return "", err
	}
}

func (r *readme) addCosts(s provenance.Step) {
	r.Platforms = append(r.Platforms, s.Record.Platform)
	if !s.Command {
		r.Go = provenance.GoVersion(s)
	}
	r.MemoryMB = max(r.MemoryMB, s.Record.PeakMemory>>20)
	for _, artifact := range s.Record.Artifacts {
		r.StoreMB += artifact.Size
	}
	for _, setting := range s.Record.Recipe.Parameters {
		if study, _, _ := strings.Cut(s.Stage, "/"); strings.HasSuffix(setting.Name, "seed") {
			r.Seeds = append(r.Seeds, fmt.Sprintf("%s: %s = %s", study, setting.Name, setting.Value))
		}
	}
}

// listOutputs writes files that differ only in format as "a/b.{csv,md}".
func listOutputs(s provenance.Step) string {
	formats := map[string][]string{}
	for _, output := range s.Outputs {
		stem := strings.TrimSuffix(output.Path, path.Ext(output.Path))
		formats[stem] = append(formats[stem], path.Ext(output.Path))
	}
	var names []string
	for _, stem := range slices.Sorted(maps.Keys(formats)) {
		if len(formats[stem]) == 1 {
			names = append(names, stem+formats[stem][0])
		} else {
			names = append(names, stem+".{"+strings.ReplaceAll(strings.Join(formats[stem], ","), ".", "")+"}")
		}
	}
	return strings.Join(names, ", ")
}

// duration adds up the steps' times, counting once those that share a result.
func duration(steps []provenance.Step) string {
	seconds, counted := 0.0, map[pipeline.Key]bool{}
	for _, s := range steps {
		if !counted[s.Key] {
			seconds, counted[s.Key] = seconds+s.Record.Seconds, true
		}
	}
	switch {
	case seconds < 1:
		return "under 1 s"
	case seconds < 120:
		return fmt.Sprintf("%.0f s", seconds)
	}
	return fmt.Sprintf("%.0f min", seconds/60)
}
