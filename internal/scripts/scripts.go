// Package scripts works out the inputs of a command: those that it declares, and the
// project's files that it names. Its scripts are inputs because they are its code.
// Where it is not confined, so is any file that it names by absolute path, because it can be read there.
//
// It also tells which of them the command runs. Only those are known to be
// programs, where a file that is merely named, such as dump.sql, may hold data.
package scripts

import (
	"bytes"
	"cmp"
	"io"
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

// A Named file is one that a command names.
type Named struct {
	Path     string // from the project's folder
	Run      bool
	Absolute bool // the command reads it in the project, not its copy
}

type finder struct {
	data    *study.Catalogue
	command pipeline.Command
	found   []Named
	// places are the absolute paths that it names, as the catalogue spells them.
	places []string
	// environments are those of the project that it names.
	environments []string
	// programs are the names of all that it calls.
	programs []string
}

// find reads a command. A file may be found more than once.
func find(command pipeline.Command, data *study.Catalogue) *finder {
	f := &finder{data: data, command: command}
	if command.Shell != "" {
		f.line(command.Shell, ".")
	} else if len(command.Args) > 0 {
		f.call(call{dir: ".", words: command.Args, path: (&reader{variables: command.Environment}).variable("PATH")})
	}
	for _, name := range slices.Sorted(maps.Keys(command.Environment)) {
		f.variable(name, command.Environment[name])
	}
	return f
}

// variable notes the places that a variable names. Those on the PATH are searched only for programs.
func (f *finder) variable(name, value string) {
	for _, word := range append(filepath.SplitList(value), value) {
		if name != "PATH" && isAbsolute(word) {
			f.places = append(f.places, f.data.Clean(word))
		}
	}
}

func isAbsolute(word string) bool { return filepath.IsAbs(word) || path.IsAbs(word) }

func (f *finder) line(line, dir string) {
	for _, c := range readCalls(line, dir, f.command.Environment) {
		f.call(c)
	}
}

func (f *finder) call(c call) {
	for _, word := range append(c.words[1:len(c.words):len(c.words)], c.stdin, c.text) {
		f.mention(c.dir, word)
	}
	if isAbsolute(c.dir) {
		f.places = append(f.places, f.data.Clean(c.dir))
	}
	for name, value := range c.assigned {
		f.variable(name, value)
	}
	launched := false
	for i, word := range c.words {
		if launched && strings.Contains(word, "=") { // a variable or an option of the launcher
			continue
		}
		f.programs = append(f.programs, programName(word))
		isOwn := f.program(c, word, launched)
		if l := languageOf(word); l != nil {
			c.words = c.words[i+1:]
			f.interpret(c, l)
			return
		}
		if launched = launched || slices.Contains(launchers, programName(word)); isOwn || !launched {
			return
		}
	}
}

// program notes a project file that is run by name, or found through PATH.
func (f *finder) program(c call, word string, launched bool) bool {
	var files []Named
	if strings.Contains(word, "/") || !launched && isCode(word) {
		files = f.resolve(c.dir, word)
	}
	if len(files) == 0 && !strings.Contains(word, "/") {
		files = f.onPath(c, word)
	}
	found := false
	for _, file := range files {
		start := f.start(file.Path)
		if isScript := bytes.HasPrefix(start, []byte("#!")); isScript || !launched {
			file.Run = isScript || isCode(file.Path) || len(start) > 0 && bytes.IndexByte(start, 0) < 0
			f.found, found = append(f.found, file), true
		}
	}
	return found
}

// onPath passes over hidden folders, which hold installed environments such as .venv.
func (f *finder) onPath(c call, word string) []Named {
	for _, dir := range filepath.SplitList(c.path) {
		if isAbsolute(dir) && !strings.HasPrefix(dir, sandboxRoot) && !strings.Contains(dir, filepath.Base(f.data.Dir)) {
			continue // plainly outside the project, as nearly all are
		}
		if files := f.resolve(c.dir, path.Join(dir, word)); len(files) > 0 && !strings.Contains("/"+files[0].Path, "/.") {
			return files
		}
	}
	return nil
}

// interpret finds the script among an interpreter's arguments. Those after it are the script's own.
func (f *finder) interpret(c call, l *language) {
	for _, file := range l.startup {
		f.run(f.resolve(c.dir, file))
	}
	for _, file := range l.companions {
		f.found = append(f.found, f.resolve(c.dir, file)...)
	}
	if l.owns(".jl") {
		f.juliaProjects(c)
	}
	first := true
	for i, word := range c.words {
		if i+1 < len(c.words) && slices.Contains(l.inline, word) {
			f.code(c.dir, strings.Join(inlineValues(c.words[i:], l), "\n"), l)
			return
		}
		if i+1 < len(c.words) && word == "-m" && l.owns(".py") && f.module(c.dir, c.words[i+1]) {
			return
		}
		if word == "-" || word == "--args" {
			break
		}
		isFlag := strings.HasPrefix(word, "-")
		if _, value, has := strings.Cut(word, "="); isFlag && has {
			word = value
		}
		if f.script(c.dir, word, l, first && !isFlag || i > 0 && c.words[i-1] == "-f") {
			return
		}
		if strings.Contains(word, `\input`) {
			f.code(c.dir, word, l)
		}
		first = first && isFlag
	}
	if c.stdin != "" && l.owns(c.stdin) {
		f.run(f.resolve(c.dir, c.stdin))
	}
	f.code(c.dir, c.text, l)
}

// juliaProjects notes the projects that Julia may use. Without their files it would take its default packages, and say nothing.
func (f *finder) juliaProjects(c call) {
	folders := []string{".", cmp.Or(c.assigned["JULIA_PROJECT"], f.command.Environment["JULIA_PROJECT"])}
	for _, word := range c.words {
		if folder, names := strings.CutPrefix(word, "--project="); names {
			folders = append(folders, strings.TrimSuffix(folder, "Project.toml"))
		} else if extension(word) == ".jl" {
			folders = append(folders, path.Dir(word))
		}
	}
	for _, folder := range folders {
		folder = join(c.dir, strings.TrimPrefix(folder, "@"))
		for folder != path.Dir(folder) && len(f.resolve(folder, "*Project.toml")) == 0 {
			folder = path.Dir(folder)
		}
		if project := f.resolve(folder, "*Project.toml"); len(project) > 0 {
			f.found = slices.Concat(f.found, project, f.resolve(folder, "*Manifest*.toml"), f.resolve(folder, "LocalPreferences.toml"))
			f.run(f.resolve(folder, "src/**/*.jl"))
		}
	}
}

func inlineValues(words []string, l *language) (values []string) {
	for i := 1; i < len(words); i++ {
		if slices.Contains(l.inline, words[i-1]) {
			values = append(values, words[i])
		}
	}
	return values
}

// script notes the file that a word names, if it is in the language. So may be one with no extension, where only a script can stand.
func (f *finder) script(dir, word string, l *language, mustBeScript bool) bool {
	if l.implied && !l.owns(word) {
		return f.run(f.resolve(dir, word+l.extensions[0]))
	}
	files := f.resolve(dir, word)
	if l.owns(word) {
		f.run(files)
		return true
	}
	return mustBeScript && f.run(slices.DeleteFunc(files, func(file Named) bool {
		return extension(file.Path) != "" && !bytes.HasPrefix(f.start(file.Path), []byte("#!"))
	}))
}

// module notes what `python -m` runs.
func (f *finder) module(dir, name string) bool {
	file := strings.ReplaceAll(name, ".", "/")
	for folder := file; folder != path.Dir(folder); folder = path.Dir(folder) {
		f.run(f.resolve(dir, folder+"/__init__.py"))
	}
	return f.run(slices.Concat(f.resolve(dir, file+".py"), f.resolve(dir, file+"/__main__.py")))
}

// code notes the scripts that a piece of inline code names, as in source("a.R").
func (f *finder) code(dir, text string, l *language) {
	if l.owns(".sh") {
		f.line(text, dir)
		return
	}
	for _, token := range tokens(text) {
		if l.owns(token) || l.implied {
			f.script(dir, token, l, false)
		}
	}
}

var (
	quoted = regexp.MustCompile(`"[^"]*"|'[^']*'`)
	bare   = regexp.MustCompile(`[^\s"'(){},;=:]+`)
)

func tokens(text string) []string {
	found := bare.FindAllString(text, -1)
	for _, literal := range quoted.FindAllString(text, -1) {
		found = append(found, literal[1:len(literal)-1])
	}
	return found
}

// mention notes the code and the absolute paths in a word that is not known to be run.
func (f *finder) mention(dir, word string) {
	candidates := []string{word}
	if _, value, has := strings.Cut(word, "="); has {
		candidates = append(candidates, value)
	}
	if strings.ContainsAny(word, " \n\"'({:") {
		candidates = append(candidates, tokens(word)...)
	}
	for _, candidate := range candidates {
		if file := join(dir, candidate); isAbsolute(file) && candidate != "" {
			f.places = append(f.places, f.data.Clean(file))
		}
		if isWild := strings.ContainsAny(candidate, "*?"); isWild && !isAbsolute(join(dir, candidate)) {
			continue
		}
		if file := join(dir, candidate); isAbsolute(file) || isCode(file) || f.inProject(file) != "" && bytes.HasPrefix(f.start(file), []byte("#!")) {
			f.found = append(f.found, f.resolve(dir, candidate)...)
		}
	}
}

func (f *finder) run(files []Named) bool {
	for _, file := range files {
		file.Run = true
		f.found = append(f.found, file)
	}
	return len(files) > 0
}

// inProject gives a path from the project's folder, or "" if it lies elsewhere.
func (f *finder) inProject(file string) string {
	if file = f.data.Clean(file); filepath.IsLocal(file) {
		return file
	}
	return ""
}

// resolve lists the project files that a word stands for: on disk, or to be written by another stage.
func (f *finder) resolve(dir, word string) (files []Named) {
	spelt := join(dir, word)
	name := f.inProject(spelt)
	if word == "" || name == "" {
		return nil
	}
	if environment := installed.Enclosing(f.data.Dir, name); environment != "" && !f.data.Promised(name) {
		f.environments = append(f.environments, environment)
		return nil
	}
	if isAbsolute(spelt) && f.data.Promised(name) && !strings.ContainsAny(name, "*?") && !Writes(f.command, name) {
		return []Named{{Path: name, Absolute: true}}
	}
	candidates := []string{name}
	if strings.ContainsAny(name, "*?[") && !f.exists(name) {
		candidates = nil
		for _, match := range f.data.CommandFiles(name).Files {
			candidates = append(candidates, match.Path)
		}
	}
	for _, file := range candidates {
		if !Writes(f.command, file) && f.exists(file) {
			files = append(files, Named{Path: file, Absolute: isAbsolute(spelt)})
		}
	}
	return files
}

func (f *finder) exists(file string) bool {
	if f.data.Promised(file) { // a guess at what lies in a folder of outputs is made only for code
		return f.data.IsOutput(file) || isCode(file) && !strings.ContainsAny(file, "*?") && strings.Contains(f.spelling(), path.Base(file))
	}
	info, err := os.Stat(filepath.Join(f.data.Dir, file))
	return err == nil && info.Mode().IsRegular() && (f.data.Ignore == nil || !f.data.Ignore(file))
}

func (f *finder) spelling() string { return f.command.Shell + strings.Join(f.command.Args, " ") }

// start is the beginning of a file. That of an output is never read, since a first run would not find it.
func (f *finder) start(name string) []byte {
	if f.data.Promised(name) {
		return nil
	}
	location := filepath.Join(f.data.Dir, name)
	if info, err := os.Stat(location); err != nil || !info.Mode().IsRegular() { // opening a named pipe would block
		return nil
	}
	file, err := os.Open(location)
	if err != nil {
		return nil
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 512))
	return start
}

// Writes reports whether a file is one of a command's outputs, or lies in one.
func Writes(command pipeline.Command, file string) bool {
	return slices.ContainsFunc(command.Outputs, func(output string) bool {
		return strings.HasPrefix(file+"/", strings.TrimSuffix(output, "/")+"/")
	})
}

// Programs lists the installed programs that a command calls, as it spells them.
func Programs(command pipeline.Command) (programs []string) {
	calls := []call{{words: command.Args}}
	if command.Shell != "" {
		calls = readCalls(command.Shell, ".", command.Environment)
	}
	for _, c := range calls {
		for i, word := range c.words {
			if languageOf(word) != nil || i == 0 && !strings.Contains(word, "/") {
				programs = append(programs, word)
			}
			if languageOf(word) != nil || !slices.Contains(launchers, programName(c.words[0])) {
				break
			}
		}
	}
	return programs
}
