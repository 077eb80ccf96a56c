package study

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tenure/pipeline"
)

// A Source is a [data."PATH"] table: what a file is and where it came from.
type Source struct {
	Status pipeline.Mark `toml:"status" choices:"published,public,assumed,fitted,synthetic,restricted"`
	Source string        `toml:"source" optional:"true"`
}

// A Catalogue knows a project's data files.
type Catalogue struct {
	Dir string
	// Sources are keyed by a path or a pattern.
	Sources  map[string]Source
	promised map[string]bool
}

// Promise tells of files that stages will write, which patterns match before they exist.
func (c *Catalogue) Promise(files ...string) {
	if c.promised == nil {
		c.promised = map[string]bool{}
	}
	for _, file := range files {
		c.promised[file] = true
	}
}

// Lookup finds what the project says of a file.
func (c *Catalogue) Lookup(file string) (Source, bool) {
	if source, ok := c.Sources[file]; ok {
		return source, true
	}
	for _, pattern := range slices.Sorted(maps.Keys(c.Sources)) {
		if covers(c.Clean(pattern), file) {
			return c.Sources[pattern], true
		}
	}
	return Source{}, false
}

// Clean gives a path forward slashes, as a Windows user may not have, and
// makes it relative if it lies in the project.
func (c *Catalogue) Clean(file string) string {
	if inside, err := filepath.Rel(c.Dir, file); filepath.IsAbs(file) && err == nil && filepath.IsLocal(inside) {
		file = inside
	}
	return path.Clean(strings.ReplaceAll(file, `\`, "/"))
}

// File is a data file as an input. One that the project says nothing of is
// taken to be restricted, unless a stage makes it and so passes on its own marks.
func (c *Catalogue) File(file string) pipeline.Input {
	file = c.Clean(file)
	source, known := c.Lookup(file)
	if !known && !c.promised[file] {
		source.Status = pipeline.Restricted
	}
	return pipeline.File(file, source.Status)
}

// Files is File for each match of a pattern, and for each file in a folder that
// matches, sorted. With no match it is the pattern itself, so that the stage
// that needs it fails and the others go on.
func (c *Catalogue) Files(pattern string) []pipeline.Input {
	pattern = c.Clean(pattern)
	if info, err := os.Stat(filepath.Join(c.Dir, pattern)); c.promised[pattern] || err == nil && !info.IsDir() {
		return []pipeline.Input{c.File(pattern)}
	}
	matches := c.onDisk(pattern)
	for file := range c.promised {
		if covers(pattern, file) {
			matches = append(matches, file)
		}
	}
	if len(matches) == 0 {
		matches = []string{pattern}
	}
	slices.Sort(matches)
	var inputs []pipeline.Input
	for _, file := range slices.Compact(matches) {
		inputs = append(inputs, c.File(file))
	}
	return inputs
}

// covers reports whether a pattern matches a file or a folder above it.
func covers(pattern, file string) bool {
	if file == pattern || strings.HasPrefix(file, pattern+"/") {
		return true
	}
	for wild := strings.ContainsAny(pattern, "*?["); wild && file != path.Dir(file); file = path.Dir(file) {
		if matched, _ := path.Match(pattern, file); matched {
			return true
		}
	}
	return false
}

// literal keeps the project's own path from being read as a pattern.
var literal = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")

func (c *Catalogue) onDisk(pattern string) []string {
	base := c.Dir
	if filepath.IsAbs(pattern) {
		base = ""
	}
	roots, _ := filepath.Glob(literal.Replace(filepath.Join(base, pattern))) // a name may hold a bracket
	if len(roots) == 0 {
		roots, _ = filepath.Glob(filepath.Join(literal.Replace(base), pattern))
	}
	var files []string
	for _, root := range roots {
		if target, err := filepath.Glob(filepath.Join(literal.Replace(root), "*")); err == nil && len(target) > 0 {
			root += string(filepath.Separator) // walks through a link to a folder
		}
		_ = filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
			switch hidden := file != root && strings.HasPrefix(filepath.Base(file), "."); {
			case err == nil && entry.IsDir() && hidden:
				return filepath.SkipDir
			case err != nil || !entry.IsDir() && !hidden: // an unreadable file is reported when it is hashed
				if relative, err := filepath.Rel(base, file); base != "" && err == nil {
					file = relative
				}
				files = append(files, c.Clean(file))
			}
			return nil
		})
	}
	return files
}
