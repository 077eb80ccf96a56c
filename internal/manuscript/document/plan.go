package document

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// A Document is a [documents.NAME] table.
type Document struct {
	Name, Source string
	// Built says that a command is the stage NAME, so that the one which fills it is NAME/numbers.
	Built bool
}

// NumbersStage names the stage that fills a document which a command builds.
func NumbersStage(document string) string { return document + "/numbers" }

// NameOf is the document that a stage of this package's Kind fills.
func NameOf(stage string) string { return strings.TrimSuffix(stage, NumbersStage("")) }

// An Exhibit is what a document needs to know of one before it is made.
type Exhibit struct {
	Table       bool
	Picture     string // the file of its figure that Markdown shows, if it has one
	Uncaptioned bool   // that file lacks the title and notes
}

// A Project is what documents may draw on.
type Project struct {
	data     *study.Catalogue
	exhibits map[string]Exhibit // by stage
	outputs  []string           // of the exhibits
	commands map[string]string  // the stage that writes each of the commands' files and folders
}

// NewProject lets documents draw on the exhibits of some studies, and on the files that data knows.
// commands gives the stage that writes each output of a command.
func NewProject(data *study.Catalogue, studies []*study.Study, commands map[string]string) Project {
	p := Project{data: data, commands: commands, exhibits: map[string]Exhibit{}}
	for _, s := range studies {
		for _, e := range s.Exhibits {
			stage, planned := s.Find(s.Stage(e.ID))
			if !planned {
				continue
			}
			picture, bare := exhibit.Picture(stage)
			p.exhibits[stage.Name] = Exhibit{e.Table, picture, bare}
			p.outputs = slices.AppendSeq(p.outputs, maps.Values(stage.Outputs))
		}
	}
	slices.Sort(p.outputs)
	return p
}

// A Planned document has its stages, and the files that a command needs to build it.
type Planned struct {
	Stages []pipeline.Stage
	Files  []string
	// Texts are the author's own words and styles, which need no [data] entry.
	Texts []string
}

func (p Project) made(file string) bool { return p.data.Promised(file) }

func (p Project) folderOf(file string) string {
	for folder := path.Dir(file); folder != path.Dir(folder); folder = path.Dir(folder) {
		if p.commands[folder] != "" {
			return folder
		}
	}
	return ""
}

func (p Project) has(file string) bool {
	if p.made(file) {
		return p.data.IsOutput(file)
	}
	info, err := os.Stat(p.locate(file))
	return err == nil && info.Mode().IsRegular() && (p.data.Ignore == nil || !p.data.Ignore(file))
}

func (p Project) read(file string) ([]byte, error) {
	content, err := os.ReadFile(p.locate(file))
	if fault := (*fs.PathError)(nil); errors.As(err, &fault) {
		err = fault.Err // the caller names the file
	}
	return content, err
}

func (p Project) locate(file string) string {
	if filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(p.data.Dir, file)
}

// Unknown lists the exhibits that a document names, itself or by their files, and that the project does not have.
func (p Project) Unknown(d Document) []string {
	o := readOutline(d.Source, p)
	names := slices.DeleteFunc(o.exhibitNames(), func(name string) bool { return p.exhibits[name] != Exhibit{} })
	for _, m := range o.missing {
		_, name, _ := strings.Cut(m.file, "/")
		for path.Ext(name) != "" { // a name may have dots of its own
			name = strings.TrimSuffix(name, path.Ext(name))
			names = append(names, name)
		}
	}
	return names
}

// Plan reads a document for what it needs. A fault in its text fails its own stage, so that the rest of the project can run.
func (p Project) Plan(d Document, all []Document) Planned {
	o := readOutline(d.Source, p)
	s := p.settingsOf(d, o)
	planned := Planned{Files: o.shownFiles(s.Exhibits), Texts: o.textFiles()}
	for _, file := range s.Others {
		if slices.Contains([]string{".bib", ".bibtex", ".bst", ".csl", ".css", ".scss", ".lua", ".tex"}, path.Ext(file)) {
			planned.Texts = append(planned.Texts, file)
		}
	}
	output := filledFile(d)
	if isLaTeX(d.Source) {
		output = planned.addNumbers(d, all)
	}
	name, inputs := NumbersStage(d.Name), p.inputs(o, s)
	if !d.Built { // the author builds it, so this stage brings all that it shows up to date
		name = d.Name
		maps.Copy(inputs, p.makers(planned.Files))
	}
	if len(s.Faults) > 0 { // or the error would wait for the exhibits
		inputs = nil
	}
	stage := fillKind.Stage(name, s, inputs)
	stage.Outputs = map[string]string{filledName: output}
	planned.Stages, planned.Files = append(planned.Stages, stage), append(planned.Files, output)
	return planned
}

func (p Project) settingsOf(d Document, o *outline) settings {
	s := settings{Document: d, Exhibits: p.usedBy(o)}
	for _, m := range o.missing {
		o.fault(m.at, "there is no file %s, and no stage writes it%s", m.file, param.Hint(m.file, p.outputs))
	}
	for _, fault := range o.faults {
		s.Faults = append(s.Faults, fault.Error())
	}
	for _, file := range slices.Concat(o.needs, o.madeIncludes) {
		if p.made(file) {
			s.Made = append(s.Made, file)
		} else {
			s.Others = append(s.Others, file)
		}
	}
	return s
}

// shownFiles are those that building the document reads, but for what its stage writes.
func (o *outline) shownFiles(exhibits map[string]Exhibit) []string {
	if isLaTeX(o.source) {
		return slices.Concat(o.needs, o.textFiles())
	}
	files := slices.Clone(o.needs)
	for _, in := range o.insertions {
		if part, _ := in.partOf(exhibits[in.exhibit]); part == "figure" && exhibits[in.exhibit].Picture != "" {
			files = append(files, exhibits[in.exhibit].Picture)
		}
	}
	return files
}

// makers are inputs from the stages that write any of some files.
func (p Project) makers(files []string) pipeline.Inputs {
	inputs := pipeline.Inputs{}
	for _, file := range files {
		if stage := p.commands[file]; stage != "" { // it may be a folder, which only a command can read
			inputs["shown "+file] = pipeline.From(stage)
		} else if p.made(file) || path.Base(file) == numbersName+".tex" {
			inputs["shown "+file] = pipeline.File(file, "")
		}
	}
	return inputs
}

// usedBy finds the exhibits that a document names, and notes a fault for each that is unknown.
func (p Project) usedBy(o *outline) map[string]Exhibit {
	used := map[string]Exhibit{}
	use := func(at place, name string) (e Exhibit, known bool) {
		if e, known = p.exhibits[name]; known {
			used[name] = e
		} else {
			o.fault(at, "%w", unknownExhibit(name, slices.Sorted(maps.Keys(p.exhibits))))
		}
		return e, known
	}
	for _, q := range o.quotations {
		use(q.at, q.exhibit)
	}
	for _, in := range o.insertions {
		if e, known := use(in.at, in.exhibit); known {
			if _, err := in.partOf(e); err != nil {
				o.faults = append(o.faults, err)
			}
		}
	}
	return used
}

// inputs are the files that the stage reads, and the exhibits.
func (p Project) inputs(o *outline, s settings) pipeline.Inputs {
	inputs := pipeline.Inputs{}
	for _, t := range o.texts {
		input := p.data.File(t.file)
		if _, described := p.data.Lookup(t.file); !described {
			input.Mark = ""
		}
		inputs[fileInput(t.file)] = input
	}
	for _, file := range o.madeIncludes {
		inputs[fileInput(file)] = p.data.File(file)
	}
	for name, e := range s.Exhibits {
		inputs[name] = exhibit.Layouts(name, e.Table, e.Picture != "")
	}
	return inputs
}

// addNumbers names a LaTeX document's file of numbers. If others share its folder, the
// file that they all input is an index, which a stage of the first of them writes.
func (planned *Planned) addNumbers(d Document, all []Document) (output string) {
	shared := sharedFolder{Folder: path.Dir(d.Source)}
	for _, other := range all {
		if isLaTeX(other.Source) && path.Dir(other.Source) == shared.Folder {
			shared.Documents = append(shared.Documents, other)
		}
	}
	common := numbersFile(shared.Folder, "")
	if len(shared.Documents) == 1 {
		return common
	}
	planned.Files = append(planned.Files, common)
	if shared.Documents[0] == d {
		stage := indexKind.Stage(d.Name+"/index", shared, nil)
		stage.Outputs = map[string]string{filledName: common}
		planned.Stages = append(planned.Stages, stage)
	}
	return numbersFile(shared.Folder, d.Name)
}
