package export

import (
	"bytes"
	_ "embed"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"text/template"
	"time"

	"tenure/internal/audit/provenance"
	"tenure/internal/render"
	"tenure/pipeline"
)

//go:embed readme.md.tmpl
var readmeTemplate string

type readme struct {
	Studies           []Study
	Data              []*File
	Provided          int // of Data
	WithheldOutputs   []*File
	Results           []result
	Stages, NotRun    int
	Blocked           int      // stages that need a withheld file
	Runnable          []string // targets that need none, if some stages do
	Date, Go, Time    string
	Platforms         []string
	Cores             int
	MemoryMB, StoreMB int64
	Citations         []string
	Seeds             []string
	Commands          []command
}

// A result is a stage that writes files.
type result struct {
	Stage, Title, Kind, Files, Time string
	Blocked                         bool
}

type command struct{ Stage, Line string }

func (p *Project) readme(inputs, outputs map[string]*File) ([]byte, error) {
	ran := p.ran
	blocked := p.following(func(input pipeline.Input) bool { return input.Stage == "" && inputs[input.Path].Withheld != "" })
	r := readme{
		Studies: p.Studies, Data: sorted(inputs), Stages: len(p.Plan.Stages()), NotRun: len(p.Plan.Stages()) - len(ran),
		Blocked: len(blocked), Runnable: p.runnable(blocked), Date: p.run.Started.Format(time.DateOnly), Cores: p.run.Cores,
		WithheldOutputs: slices.DeleteFunc(sorted(outputs), func(f *File) bool { return f.Withheld == "" }),
	}
	for _, f := range r.Data {
		if f.Withheld == "" {
			r.Provided++
		}
	}
	for _, name := range slices.SortedFunc(maps.Keys(ran), provenance.Natural) {
		s := ran[name]
		r.addCosts(s)
		title, err := p.title(s)
		if err != nil {
			return nil, err
		}
		if len(s.Outputs) > 0 {
			r.Results = append(r.Results, result{name, title, s.Record.Recipe.Kind, listOutputs(s), duration(ran.Chain(name)), blocked[name]})
		}
	}
	r.Time, r.StoreMB = duration(ran.All()), r.StoreMB>>20+1
	for _, s := range p.Studies {
		if s.Citation != "" {
			r.Citations = append(r.Citations, s.Citation)
		}
	}
	for _, list := range []*[]string{&r.Citations, &r.Platforms, &r.Seeds} {
		slices.Sort(*list)
		*list = slices.Compact(*list)
	}
	layout, err := template.New("README").Funcs(template.FuncMap{
		"text": render.EscapeMarkdown, "count": provenance.Count, "join": strings.Join,
	}).Parse(readmeTemplate)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = layout.Execute(&out, r)
	return out.Bytes(), err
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
	r.Go, r.Platforms = provenance.GoVersion(s), append(r.Platforms, s.Record.Platform)
	r.MemoryMB = max(r.MemoryMB, s.Record.PeakMemory>>20)
	for _, artifact := range s.Record.Artifacts {
		r.StoreMB += artifact.Size
	}
	for _, setting := range s.Record.Recipe.Parameters {
		if study, _, _ := strings.Cut(s.Stage, "/"); strings.HasSuffix(setting.Name, "seed") {
			r.Seeds = append(r.Seeds, fmt.Sprintf("%s: %s = %s", study, setting.Name, setting.Value))
		} else if s.Record.Recipe.Kind == "command" && (setting.Name == "command" || setting.Name == "arguments") && len(setting.Value) > len(`""`) {
			r.Commands = append(r.Commands, command{s.Stage, setting.Value})
		}
	}
}

// runnable lists the studies of which no stage is blocked.
func (p *Project) runnable(blocked map[string]bool) (studies []string) {
	for _, s := range p.Studies {
		stages, err := p.Plan.Select(s.Name)
		if err == nil && !slices.ContainsFunc(stages, func(stage pipeline.Stage) bool { return blocked[stage.Name] }) {
			studies = append(studies, s.Name)
		}
	}
	return studies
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
