package scripts

import (
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/confine"
	"tenure/internal/installed"
)

// An Escape is a path into the project, or to restricted data, that is written in a script.
type Escape struct{ Script, Path string }

// searchPaths are inherited variables that a program follows unasked.
var searchPaths = []string{"PYTHONPATH", "MATLABPATH", "OCTAVE_PATH", "JULIA_LOAD_PATH", "TEXINPUTS", "BIBINPUTS", "S_ADO"}

// addPlaces deals with the absolute paths that a command, its environment and its scripts name. A confined
// command may read its inputs there, and nothing else. For any other, all that lies there is an input;
// but a script's paths cannot be followed so far, and are reported as escapes.
func (p *Plan) addPlaces(texts map[string]string) {
	p.addInherited(texts)
	elsewhere := p.data.RestrictedElsewhere()
	slices.Sort(p.places)
	for _, place := range slices.Compact(p.places) {
		switch {
		case !p.isGuarded(place, elsewhere):
		case p.confined:
			p.allowInPlace(place)
		default:
			p.takeIn(place)
		}
	}
	roots := spellings(append(elsewhere, filepath.ToSlash(p.data.Dir), filepath.ToSlash(confine.Real(p.data.Dir))))
	for _, script := range slices.Sorted(maps.Keys(texts)) {
		for _, written := range pathsIn(texts[script], roots) {
			place := p.data.Clean(written)
			if !p.isGuarded(place, elsewhere) {
				continue
			}
			if p.confined {
				p.allowInPlace(place)
			}
			if !p.declares(place) && !slices.ContainsFunc(p.Escapes, func(e Escape) bool { return e.Script == script }) {
				p.Escapes = append(p.Escapes, Escape{script, written})
			}
		}
	}
}

// addInherited notes the places in those variables of this process that the command's scripts use.
func (p *Plan) addInherited(texts map[string]string) {
	for _, variable := range os.Environ() {
		name, value, _ := strings.Cut(variable, "=")
		_, replaced := p.command.Environment[name]
		if replaced || !strings.ContainsAny(value, `/\`) || slices.Contains([]string{"", "_", "PWD", "OLDPWD", "HOME", "TMPDIR"}, name) {
			continue
		}
		uses := []string{"$" + name, "${" + name, `"` + name + `"`, "'" + name + "'", "env " + name, "environment " + name}
		if slices.Contains(searchPaths, name) || slices.ContainsFunc(uses, func(use string) bool { return p.scriptsMention(texts, use) }) {
			p.variable(name, value)
		}
	}
}

// scriptsMention passes over the shell's own use of a variable, which has been followed to the very file.
func (p *Plan) scriptsMention(texts map[string]string, use string) bool {
	for _, text := range texts {
		if strings.Contains(text, use) {
			return true
		}
	}
	return use[0] != '$' && strings.Contains(p.spelling(), use)
}

// isGuarded reports whether a place is in the project or among restricted data, and no installed environment.
func (p *Plan) isGuarded(place string, elsewhere []string) bool {
	if filepath.IsLocal(place) {
		return installed.Enclosing(p.data.Dir, place) == "" && !strings.HasPrefix(place+"/", ".tenure/")
	}
	real := filepath.ToSlash(confine.Real(place))
	return slices.ContainsFunc(elsewhere, func(root string) bool { return holds(root, place) || holds(root, real) })
}

func holds(folder, file string) bool { return folder == "." || strings.HasPrefix(file+"/", folder+"/") }

func (p *Plan) declares(place string) bool {
	_, isInput := p.files[place]
	return isInput || slices.ContainsFunc(p.patterns, func(pattern string) bool { return pattern == place || p.data.Covers(pattern, place) })
}

func (p *Plan) allowInPlace(place string) {
	for file, input := range p.files {
		if p.data.Covers(place, file) {
			p.add(input, true)
		}
	}
}

// takeIn makes an input of all that lies at a place. Other stages' results in a folder are not, since those may follow from this one.
func (p *Plan) takeIn(place string) {
	for _, file := range p.data.CommandFiles(place).Files {
		_, declared := p.files[file.Path]
		location := file.Path
		if !filepath.IsAbs(location) {
			location = filepath.Join(p.data.Dir, location)
		}
		info, err := os.Stat(location)
		_, described := p.data.Lookup(file.Path)
		switch {
		case Writes(p.command, file.Path):
		case declared:
			p.add(file, true)
		case p.data.Promised(file.Path) && !slices.ContainsFunc(p.Escapes, func(e Escape) bool { return e.Script == "" }):
			p.Escapes = append(p.Escapes, Escape{Path: path.Join(filepath.ToSlash(p.data.Dir), place)})
		case !p.data.Promised(file.Path) && err == nil && info.Mode().IsRegular() && (described || filepath.IsLocal(file.Path)):
			p.add(file, true)
		}
	}
}

// spellings maps each way in which a script may write a folder to its path.
func spellings(folders []string) map[string]string {
	home, _ := os.UserHomeDir()
	spelt := map[string]string{}
	for _, folder := range folders {
		spelt[folder] = folder
		if rest, inHome := strings.CutPrefix(folder, filepath.ToSlash(home)+"/"); inHome && home != "" {
			for _, prefix := range []string{"~/", "$HOME/", "${HOME}/", `$HOME"/`} {
				spelt[prefix+rest] = folder
			}
		}
	}
	return spelt
}

// pathsIn lists the paths in a text that begin with one of some folders. Each ends where its text is no longer plain.
func pathsIn(text string, roots map[string]string) (paths []string) {
	text = strings.NewReplacer(`\\`, "/", `\`, "/").Replace(text)
	for _, spelt := range slices.Sorted(maps.Keys(roots)) {
		for rest := text; ; {
			before, after, found := strings.Cut(rest, spelt)
			if !found {
				break
			}
			rest = after
			end := strings.IndexAny(after+"\n", " \t\r\n\"'`,;:()<>|$%{}")
			if inOther := before != "" && isInName(before[len(before)-1]); !inOther && (end == 0 || after[0] == '/') {
				paths = append(paths, roots[spelt]+after[:end])
			}
		}
	}
	return paths
}

func isInName(b byte) bool {
	return b == '.' || b == '_' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'
}
