package provenance

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"tenure/pipeline"
)

// A Screen takes out of steps what would give restricted data away to a reader of their provenance: the names of files in a
// restricted folder, which may be respondents' ids; the checksums and sizes of withheld results, from which a short
// one can be guessed, and the keys that hash them; and diagnostics of the raw data, which may be small counts.
type Screen struct {
	// Folder gives the name under which a restricted file is listed with others, or "" for a file that is listed by itself.
	Folder func(file string) string
	// IsSecret says whether a step's results may hold restricted rows.
	IsSecret func(Step) bool
	// Withheld gives the name under which an output that is not passed on is listed, or "" for one that is.
	Withheld func(Step, pipeline.Output) string
}

// A Folder stands for the restricted files in it.
type Folder struct {
	Files int
	// Hash is that of the lines "CHECKSUM  NAME" of its files, in the order of their names.
	Hash pipeline.Hash
}

// FolderHash gives the checksum of a [Folder] from those of its files, by path.
func FolderHash(folder string, files map[string]pipeline.Hash) pipeline.Hash {
	sum := sha256.New()
	for _, file := range slices.Sorted(maps.Keys(files)) {
		fmt.Fprintf(sum, "%s  %s\n", files[file], strings.TrimPrefix(file, folder+"/"))
	}
	return pipeline.Hash(fmt.Sprintf("%x", sum.Sum(nil)))
}

// Shareable screens steps by their marks alone, for a page that may be passed on.
func Shareable(steps []Step) []Step {
	marks, restricted := map[string]pipeline.Mark{}, map[string]int{}
	for _, file := range Files(steps...) {
		marks[file.Path] = file.Mark
		if file.Mark == pipeline.Restricted {
			restricted[path.Dir(file.Path)]++
		}
	}
	isSecret := func(s Step) bool { return slices.Contains(s.Marks, pipeline.Restricted) }
	screened, _ := Screen{
		Folder: func(file string) string {
			if marks[file] == pipeline.Restricted && restricted[path.Dir(file)] > 1 {
				return path.Dir(file)
			}
			return ""
		},
		IsSecret: isSecret,
		Withheld: func(s Step, output pipeline.Output) string {
			if isSecret(s) && !Aggregates(s) {
				return path.Dir(output.Path)
			}
			return ""
		},
	}.Apply(steps)
	return screened
}

// Apply returns screened copies of steps, and the folders that they now name.
func (c Screen) Apply(steps []Step) ([]Step, map[string]Folder) {
	members := map[string]map[string]pipeline.Hash{}
	for _, file := range Files(steps...) {
		if folder := c.Folder(file.Path); folder != "" {
			if members[folder] == nil {
				members[folder] = map[string]pipeline.Hash{}
			}
			members[folder][file.Path] = file.Hash
		}
	}
	folders := map[string]Folder{}
	for name, files := range members {
		folders[name] = Folder{len(files), FolderHash(name, files)}
	}
	hidden := map[[2]string]string{} // stage and artifact → the name that stands for it
	screened := make([]Step, len(steps))
	for i, s := range steps {
		record := *s.Record
		screened[i] = Step{Entry: s.Entry, Record: &record}
		c.screenResults(&screened[i], hidden)
	}
	for i := range screened {
		c.screenInputs(&screened[i], folders, hidden)
	}
	return screened, folders
}

func (c Screen) screenResults(s *Step, hidden map[[2]string]string) {
	original, isSecret := *s, c.IsSecret(*s)
	full := *s.Record
	original.Record, s.Outputs, s.Record.Artifacts = &full, nil, nil
	shown, listed := map[string]bool{}, map[string]bool{}
	for _, output := range original.Outputs {
		name := c.Withheld(original, output)
		if name == "" {
			shown[output.Artifact], s.Outputs = true, append(s.Outputs, output)
			continue
		}
		hidden[[2]string{s.Stage, output.Artifact}] = name
		if !listed[name] {
			listed[name], s.Outputs = true, append(s.Outputs, pipeline.Output{Path: name, Artifact: name})
			s.Record.Artifacts = append(s.Record.Artifacts, pipeline.Artifact{Name: name})
		}
	}
	for _, artifact := range full.Artifacts {
		id := [2]string{s.Stage, artifact.Name}
		switch {
		case hidden[id] != "":
		case isSecret && !shown[artifact.Name]:
			hidden[id], s.Record.Artifacts = artifact.Name, append(s.Record.Artifacts, pipeline.Artifact{Name: artifact.Name})
		default:
			s.Record.Artifacts = append(s.Record.Artifacts, artifact)
		}
	}
	slices.SortFunc(s.Record.Artifacts, func(a, b pipeline.Artifact) int { return strings.Compare(a.Name, b.Name) })
}

func (c Screen) screenInputs(s *Step, folders map[string]Folder, hidden map[[2]string]string) {
	inputs, contents := s.Inputs, s.Record.Recipe.Inputs
	s.Inputs, s.Record.Recipe.Inputs = pipeline.Inputs{}, nil
	listed := map[pipeline.Content]bool{}
	for _, content := range contents {
		input, known := inputs[content.Input]
		isFile := input.Path != ""
		switch {
		case !known: // the lineage, which hashes every earlier key
			content.Hash = ""
		case input.Stage == "":
			if folder := c.Folder(input.Path); folder != "" {
				input, content = pipeline.File(folder, pipeline.Restricted), pipeline.Content{Input: folder, Hash: folders[folder].Hash}
			}
		case isFile && hidden[[2]string{input.Stage, input.Artifacts[0]}] != "":
			name := hidden[[2]string{input.Stage, input.Artifacts[0]}]
			input.Path, input.Artifacts, content = name, []string{name}, pipeline.Content{Input: name}
		case !isFile && hidden[[2]string{input.Stage, content.Artifact}] != "":
			content.Artifact, content.Hash = hidden[[2]string{input.Stage, content.Artifact}], ""
		}
		if content.Hash == "" && (known || c.IsSecret(*s)) {
			s.Key = ""
		}
		if isFile && (input.Mark == pipeline.Restricted || content.Hash == "") {
			s.Record.Metrics = nil
		}
		if known && !listed[content] {
			listed[content], s.Inputs[content.Input] = true, input
			s.Record.Recipe.Inputs = append(s.Record.Recipe.Inputs, content)
		}
	}
	s.Record.Recipe.Parameters = slices.DeleteFunc(slices.Clone(s.Record.Recipe.Parameters), func(p pipeline.Setting) bool {
		return isCommand(*s) && p.Name == "in_place" // a list of its inputs
	})
}
