package pipeline

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"tenure/internal/param"
)

// A Graph is a set of stages whose names, inputs and outputs have been checked.
type Graph struct {
	stages []Stage // every stage after those it reads
	index  map[string]int
	marks  [][]Mark
	makers map[string]Input // by output, in lower case
}

// NewGraph checks stages and orders them. It refuses duplicate names, unknown
// inputs, cycles, and outputs that collide or leave the project.
func NewGraph(stages []Stage) (*Graph, error) {
	byName := make(map[string]Stage, len(stages))
	makers := map[string]Input{}
	for _, stage := range stages {
		if err := checkStage(stage, makers); err != nil {
			return nil, fmt.Errorf("stage %q: %w", stage.Name, err)
		}
		if _, taken := byName[stage.Name]; taken {
			return nil, fmt.Errorf("two stages are named %q", stage.Name)
		}
		byName[stage.Name] = stage
	}
	g := &Graph{index: make(map[string]int, len(stages)), makers: makers}
	if err := g.checkNesting(); err != nil {
		return nil, err
	}
	visiting := map[string]bool{}
	var visit func(trail []string) error
	visit = func(trail []string) error {
		name := trail[len(trail)-1]
		if _, done := g.index[name]; done {
			return nil
		}
		if visiting[name] {
			return fmt.Errorf("stages form a cycle: %s", strings.Join(trail[slices.Index(trail, name):], " needs "))
		}
		visiting[name] = true
		stage := byName[name]
		stage.Inputs = g.linkFiles(stage.Inputs)
		for _, needed := range stage.Needs() {
			if _, ok := byName[needed]; !ok {
				return fmt.Errorf("stage %q needs %q, and there is no such stage%s", name, needed, param.Hint(needed, slices.Sorted(maps.Keys(byName))))
			}
			if err := visit(append(trail, needed)); err != nil {
				return err
			}
		}
		g.add(stage)
		return nil
	}
	for _, stage := range stages {
		if err := visit([]string{stage.Name}); err != nil {
			return nil, err
		}
	}
	return g, nil
}

func (g *Graph) add(stage Stage) {
	marks := slices.Clone(stage.Marks)
	for _, input := range stage.Inputs {
		if input.Mark != "" {
			marks = append(marks, input.Mark)
		}
		marks = append(marks, g.Marks(input.Stage)...)
	}
	slices.Sort(marks)
	g.index[stage.Name] = len(g.stages)
	g.stages, g.marks = append(g.stages, stage), append(g.marks, slices.Compact(marks))
}

// checkStage also enters the stage's outputs in makers.
func checkStage(stage Stage, makers map[string]Input) error {
	switch {
	case stage.kind == nil:
		return fmt.Errorf("it has no kind; make it with Kind.Stage")
	case stage.err != nil:
		return stage.err
	case !isPlainPath(stage.Name):
		return fmt.Errorf("a name is words joined by /, with no . or .. among them")
	}
	for name, input := range stage.Inputs {
		if input.Stage == "" && input.Path == "" {
			return fmt.Errorf("input %q names neither a stage nor a file", name)
		}
	}
	for _, artifact := range slices.Sorted(maps.Keys(stage.Outputs)) {
		file := stage.Outputs[artifact]
		top, _, _ := strings.Cut(strings.ToLower(file), "/")
		if !isPlainPath(file) {
			return fmt.Errorf("output %q is not a plain path inside the project", file)
		}
		if top == stateFolder || top == ".git" {
			return fmt.Errorf("output %q lies in the reserved folder %s", file, top)
		}
		// Case is ignored because some file systems ignore it.
		if other, taken := makers[strings.ToLower(file)]; taken {
			return fmt.Errorf("output %q is also written by stage %q", file, other.Stage)
		}
		makers[strings.ToLower(file)] = Input{Stage: stage.Name, Artifacts: []string{artifact}, Path: file}
	}
	return nil
}

func isPlainPath(name string) bool {
	return filepath.IsLocal(name) && path.Clean(name) == name && name != "." &&
		!strings.ContainsFunc(name, func(r rune) bool { return r == '\\' || unicode.IsControl(r) })
}

// checkNesting refuses an output inside another, since a folder belongs to the stage that writes it.
func (g *Graph) checkNesting() error {
	var clashes []string
	for file, inner := range g.makers {
		for dir := path.Dir(file); dir != "."; dir = path.Dir(dir) {
			if outer, taken := g.makers[dir]; taken {
				clashes = append(clashes, fmt.Sprintf("output %q of stage %q lies inside output %q of stage %q", inner.Path, inner.Stage, outer.Path, outer.Stage))
			}
		}
	}
	if len(clashes) > 0 {
		return errors.New(slices.Min(clashes))
	}
	return nil
}

// maker finds the stage that writes a file, or a folder above it.
func (g *Graph) maker(file string) (Input, bool) {
	for output := file; output != path.Dir(output); output = path.Dir(output) {
		if maker, ok := g.makers[strings.ToLower(output)]; ok && maker.Path == output {
			return Input{Stage: maker.Stage, Artifacts: []string{maker.Artifacts[0] + file[len(output):]}, Path: file}, true
		}
	}
	return Input{}, false
}

// linkFiles points each file that a stage writes at that stage.
func (g *Graph) linkFiles(inputs Inputs) Inputs {
	linked := maps.Clone(inputs)
	for name, input := range inputs {
		if maker, ok := g.maker(path.Clean(input.Path)); ok {
			maker.Mark = input.Mark
			linked[name] = maker
		}
	}
	return linked
}

// Needs lists the stages that s reads, sorted.
func (s Stage) Needs() []string {
	var names []string
	for _, input := range s.Inputs {
		if input.Stage != "" {
			names = append(names, input.Stage)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Stages lists the stages, each after those it reads. Do not modify them.
func (g *Graph) Stages() []Stage { return g.stages }

// Stage finds a stage by name.
func (g *Graph) Stage(name string) (Stage, bool) {
	i, ok := g.index[name]
	if !ok {
		return Stage{}, false
	}
	return g.stages[i], true
}

// Marks lists the marks that reach a stage, sorted.
func (g *Graph) Marks(stage string) []Mark {
	if i, ok := g.index[stage]; ok {
		return g.marks[i]
	}
	return nil
}

// Select lists the stages that targets need, each after those it reads. A
// target is a stage, a prefix of names up to a slash, or an output file.
// No targets means all.
func (g *Graph) Select(targets ...string) ([]Stage, error) {
	if len(targets) == 0 {
		return g.stages, nil
	}
	wanted := make([]bool, len(g.stages))
	for _, target := range targets {
		matches := g.match(target)
		if len(matches) == 0 {
			return nil, &InputError{fmt.Errorf("no study or stage %q%s", target, param.Hint(target, g.targetNames()))}
		}
		for _, i := range matches {
			wanted[i] = true
		}
	}
	var selected []Stage
	for i, stage := range slices.Backward(g.stages) {
		if wanted[i] {
			selected = append(selected, stage)
			for _, needed := range stage.Needs() {
				wanted[g.index[needed]] = true
			}
		}
	}
	slices.Reverse(selected)
	return selected, nil
}

func (g *Graph) match(target string) []int {
	target = path.Clean(filepath.ToSlash(target))
	if i, ok := g.index[target]; ok {
		return []int{i}
	}
	var matches []int
	maker, _ := g.maker(target)
	for i, stage := range g.stages {
		if strings.HasPrefix(stage.Name, target+"/") || stage.Name == maker.Stage {
			matches = append(matches, i)
		}
	}
	return matches
}

func (g *Graph) targetNames() []string {
	var names []string
	for _, stage := range g.stages {
		study, _, _ := strings.Cut(stage.Name, "/")
		names = append(names, study, stage.Name)
	}
	return names
}

// An InputError is a fault in what the user supplied rather than in a computation.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }
func (e *InputError) Unwrap() error { return e.Err }
