package scripts

import (
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"tenure/internal/installed"
	"tenure/internal/study"
	"tenure/pipeline"
)

// A Plan is a command with all that it reads.
type Plan struct {
	// Scripts are the project's files that it runs.
	Scripts []string
	// Escapes are the paths written in its scripts that it could read undeclared, unless it is confined.
	Escapes []Escape

	*finder
	patterns []string // as declared
	confined bool
	files    map[string]pipeline.Input
	setup    pipeline.Setup
}

// Sandbox gives what a stage needs in order to run the command itself, in a [pipeline.Task.NewSandbox].
func (p *Plan) Sandbox() (pipeline.Inputs, pipeline.Setup) {
	files := p.marked()
	for i, file := range files {
		if !p.confined && slices.ContainsFunc(p.Escapes, func(e Escape) bool { return e.Script == file.Path }) {
			files[i].Mark = pipeline.Restricted
		}
	}
	return pipeline.SandboxInputs(files...), p.Stage("").Setup
}

// NewPlan takes in the files, folders and patterns that a command declares, and tells the catalogue of its scripts.
func NewPlan(data *study.Catalogue, command pipeline.Command, patterns []string, confined bool) *Plan {
	p := &Plan{finder: find(command, data), confined: confined, files: map[string]pipeline.Input{}}
	for _, pattern := range patterns {
		p.declare(pattern)
	}
	for _, file := range p.found {
		if file.Run || !file.Absolute || !confined {
			p.add(data.File(file.Path), file.Absolute)
		}
		if file.Run && !slices.Contains(p.Scripts, file.Path) {
			p.Scripts = append(p.Scripts, file.Path)
		}
	}
	for _, file := range p.Scripts {
		data.MarkAsCode(file)
	}
	texts := p.readScripts()
	p.addEditables(texts)
	p.addEnvironments(texts)
	p.addPlaces(texts)
	return p
}

func (p *Plan) declare(pattern string) {
	p.patterns = append(p.patterns, p.data.Clean(pattern))
	listing := p.data.CommandFiles(pattern)
	for _, file := range listing.Files {
		// A folder of inputs may hold the stage's own outputs.
		if !Writes(p.command, file.Path) || file.Path == p.data.Clean(pattern) {
			p.add(file, isAbsolute(pattern) || strings.HasPrefix(pattern, "~/"))
		}
	}
	p.setup.Folders = append(p.setup.Folders, listing.Folders...)
	p.environments = append(p.environments, listing.Environments...)
}

func (p *Plan) add(file pipeline.Input, inPlace bool) {
	p.files[file.Path] = file
	if inPlace && !filepath.IsAbs(file.Path) {
		p.command.InPlace = append(p.command.InPlace, file.Path)
	}
}

// Stage makes the command's stage. Make all plans first, since a script that one command runs is code to every other.
func (p *Plan) Stage(name string) pipeline.Stage {
	stage := p.command.Stage(name, p.marked()...)
	stage.Setup = p.setup
	slices.Sort(p.environments)
	stage.Setup.Environments = slices.Compact(p.environments)
	for _, program := range Programs(p.command) {
		_, own := p.files[path.Clean(program)]
		if !own && tellsVersion.MatchString(path.Base(program)) && !slices.Contains(stage.Setup.Programs, program) {
			stage.Setup.Programs = append(stage.Setup.Programs, program)
		}
	}
	return stage
}

// tellsVersion matches the programs that are known to do nothing else when given --version.
var tellsVersion = regexp.MustCompile(
	`^(R|Rscript|python[\d.]*|julia|octave|(pdf|xe|lua)latex|latexmk|bibtex|biber|quarto|pandoc|bash|perl|make|gcc|g\+\+|gfortran)$`)

// marked lists the inputs. Those that can disclose no data need no entry, and have no mark without one.
func (p *Plan) marked() (files []pipeline.Input) {
	for _, name := range slices.Sorted(maps.Keys(p.files)) {
		file := p.files[name]
		if file.Mark == pipeline.Restricted && !p.data.Promised(name) && p.isHarmless(name) {
			if _, described := p.data.Lookup(name); !described {
				file.Mark = ""
			}
		}
		files = append(files, file)
	}
	return files
}

var (
	lockFile = regexp.MustCompile(`(^|/)((renv|uv|poetry|pixi|Pipfile|conda|flake)\.lock|requirements[-.\w]*\.txt|environment\.ya?ml|` +
		`(Julia)?Manifest(-v[\d.]+)?\.toml|package-lock\.json|Dockerfile)$`)
	// paperwork describes software or a paper's references and style.
	paperwork = regexp.MustCompile(`(^|/)((Julia)?Project\.toml|LocalPreferences\.toml|pyproject\.toml|pixi\.toml|Pipfile|DESCRIPTION|` +
		`\.python-version|renv/(activate\.R|settings\.json)|[^/]+\.(bib|bst|csl|sty|cls))$`)
	addressWithPassword = regexp.MustCompile(`://[^/\s@]+:[^/\s@]+@`)
)

// IsLockFile reports whether a file pins the versions of packages.
func IsLockFile(file string) bool { return lockFile.MatchString(file) }

func (p *Plan) isHarmless(file string) bool {
	if p.data.IsCode(file) {
		return true
	}
	if IsLockFile(file) || paperwork.MatchString(file) {
		return !addressWithPassword.MatchString(p.read(file))
	}
	info, err := os.Stat(filepath.Join(p.data.Dir, file)) // an empty file, such as __init__.py
	return err == nil && info.Size() == 0
}

// readScripts gives the text of each input that may hold a path: code and settings, but no data.
func (p *Plan) readScripts() map[string]string {
	settings := []string{".yml", ".yaml", ".toml", ".ini", ".cfg", ".conf", ".env", ".renviron", ".rprofile"}
	texts := map[string]string{}
	for file := range p.files {
		isSettings := slices.Contains(settings, extension(file)) || strings.Contains(path.Base(file), "config") || strings.Contains(path.Base(file), "paths")
		if isCode(file) || isSettings && !IsLockFile(file) || slices.Contains(p.Scripts, file) {
			texts[file] = p.read(file)
		}
	}
	return texts
}

// read gives "" for a large file, and for an output, which a first run would not find.
func (p *Plan) read(file string) string {
	const largest = 4 << 20
	location := filepath.FromSlash(file)
	if !filepath.IsAbs(location) {
		location = filepath.Join(p.data.Dir, location)
	}
	if info, err := os.Stat(location); err != nil || !info.Mode().IsRegular() || info.Size() > largest || p.data.Promised(file) {
		return ""
	}
	text, _ := os.ReadFile(location)
	return string(text)
}

// mentions reports whether the command, its variables or its scripts hold some text.
func (p *Plan) mentions(texts map[string]string, word string) bool {
	for _, group := range []map[string]string{{"": p.spelling()}, p.command.Environment, texts} {
		for _, text := range group {
			if strings.Contains(text, word) {
				return true
			}
		}
	}
	return false
}

func (p *Plan) calls(programs ...string) bool {
	return slices.ContainsFunc(p.programs, func(program string) bool { return slices.Contains(programs, program) })
}

// addEditables takes in the project's modules that Python would import from where they lie.
func (p *Plan) addEditables(texts map[string]string) {
	usesPython := p.calls("python", "pypy", "ipython", "py", "uv", "jupyter", "papermill", "pytest") || len(p.environments) > 0
	if !usesPython && !p.mentions(texts, "python") && !slices.ContainsFunc(p.Scripts, func(file string) bool { return extension(file) == ".py" }) {
		return
	}
	for _, editable := range installed.Editables(p.data.Dir) {
		pattern := path.Join(editable.Code, "**/*.py")
		if extension(editable.Code) == ".py" {
			pattern = editable.Code
		}
		modules := p.resolve(".", pattern)
		// The project's own folder also holds every other stage's scripts, so there a module must be named.
		for grew := true; grew; {
			grew = false
			for _, module := range modules {
				top, _, _ := strings.Cut(strings.TrimSuffix(module.Path, ".py"), "/")
				if _, has := p.files[module.Path]; !has && (editable.Code != "." || p.imports(texts, top)) {
					p.add(p.data.File(module.Path), false)
					p.data.MarkAsCode(module.Path)
					texts[module.Path], grew = p.read(module.Path), true
				}
			}
		}
	}
}

func (p *Plan) imports(texts map[string]string, module string) bool {
	return slices.ContainsFunc([]string{"import ", "from ", "-m ", ", "}, func(before string) bool { return p.mentions(texts, before+module) })
}

var makesEnvironment = regexp.MustCompile(`-m +venv|\bvirtualenv |\buv +venv|(conda|mamba)( env)? +create`)

// addEnvironments links the installed environments that the command's scripts name, or that its programs look for.
func (p *Plan) addEnvironments(texts map[string]string) {
	sought := map[string]bool{
		"renv/library": p.files["renv/activate.R"].Path != "", "packrat/lib": p.calls("r", "rscript"),
		".venv": p.calls("uv", "poetry", "pipenv"), ".pixi": p.calls("pixi"), "node_modules": p.calls("node", "npx", "npm"),
	}
	entries, _ := os.ReadDir(p.data.Dir)
	for _, entry := range entries {
		if name := entry.Name(); !entry.Type().IsRegular() {
			sought[name] = sought[name] || p.mentions(texts, name+"/bin") || p.mentions(texts, name+`\Scripts`)
		}
	}
	for name, wanted := range sought {
		if wanted && !p.data.Promised(name) && installed.IsEnvironment(filepath.Join(p.data.Dir, name)) {
			p.environments = append(p.environments, name)
		}
	}
	if makesEnvironment.MatchString(p.spelling()) { // its own, which must not be written over the project's
		p.environments = nil
	}
}
