package study

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tenure/pipeline"
)

// Promise tells of outputs that stages will write, which patterns match before
// they exist. A folder ends in a slash.
func (c *Catalogue) Promise(outputs ...string) {
	if c.promised == nil {
		c.promised = map[string]bool{}
	}
	for _, output := range outputs {
		name, isFolder := strings.CutSuffix(output, "/")
		c.promised[name] = isFolder
	}
}

// IsOutput reports whether a stage declares a file or folder as its output.
func (c *Catalogue) IsOutput(file string) bool {
	_, declared := c.promised[file]
	return declared
}

// Promised reports whether a stage writes the file, or a folder above it.
func (c *Catalogue) Promised(file string) bool {
	for ; file != path.Dir(file); file = path.Dir(file) {
		if c.IsOutput(file) {
			return true
		}
	}
	return false
}

// Files is File for each match of a pattern, and for each file in a folder that
// matches, sorted. With no match it is the pattern itself, so that the stage
// that needs it fails and the others go on. Hidden files are no data, and are passed over.
func (c *Catalogue) Files(pattern string) []pipeline.Input { return c.match(pattern, false) }

// CommandFiles is Files for a command's input. It takes in hidden files, such as
// .Rprofile, and the whole of any folder that a stage writes and the pattern reaches into.
func (c *Catalogue) CommandFiles(pattern string) []pipeline.Input { return c.match(pattern, true) }

func (c *Catalogue) match(pattern string, forCommand bool) []pipeline.Input {
	pattern = c.Clean(pattern)
	if c.IsOutput(pattern) || c.Promised(pattern) && !isWild(pattern) {
		return []pipeline.Input{c.File(pattern)}
	}
	if info, err := os.Stat(c.locate(pattern)); err == nil && !info.IsDir() {
		return []pipeline.Input{c.File(pattern)}
	}
	skip := func(name string) bool { return isClutter(name) || !forCommand && isHidden(name) }
	// Outputs count as the stages declare them, not as they lie, so that a first run sees what later ones do.
	matches := slices.DeleteFunc(c.onDisk(pattern, skip), func(file string) bool { return c.Promised(file) || c.Ignore != nil && c.Ignore(file) })
	for output, isFolder := range c.promised {
		if covers(pattern, output) || forCommand && reachesInto(pattern, output, isFolder) {
			matches = append(matches, output)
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

func isWild(pattern string) bool { return strings.ContainsAny(pattern, "*?[") }

func within(file, folder string) bool {
	rest, found := strings.CutPrefix(file, folder)
	return found && (rest == "" || rest[0] == '/')
}

// Covers reports whether a pattern of inputs would take in a file, were it there.
func (c *Catalogue) Covers(pattern, file string) bool { return covers(c.Clean(pattern), file) }

// covers reports whether a pattern matches a file or a folder above it.
func covers(pattern, file string) bool {
	if within(file, pattern) || pattern == "." && filepath.IsLocal(file) {
		return true
	}
	for wild := isWild(pattern); wild && file != path.Dir(file); file = path.Dir(file) {
		if matched, _ := path.Match(pattern, file); matched {
			return true
		}
	}
	return false
}

// reachesInto reports whether a pattern may match something inside an output.
func reachesInto(pattern, output string, isFolder bool) bool {
	for above := path.Dir(pattern); above != path.Dir(above); above = path.Dir(above) {
		if matched, _ := path.Match(above, output); above == output || matched && isFolder {
			return true
		}
	}
	return false
}

func isHidden(name string) bool { return strings.HasPrefix(name, ".") && name != "." && name != ".." }

// clutter is what editors, interpreters and version control leave among a user's files.
var clutter = []string{
	".tenure", ".git", ".gitignore", ".gitattributes", ".gitkeep", ".keep", ".hg", ".svn", ".dvc", ".snakemake",
	"__pycache__", "*.pyc", "*.pyo", ".ipynb_checkpoints", ".*_cache", ".venv",
	".Rhistory", ".Rapp.history", ".RData", ".Rproj.user", ".quarto", ".idea", ".vscode",
	".DS_Store", "._*", "Thumbs.db", "desktop.ini", ".nfs*", ".*.sw?", "*~", ".#*", "#*#", "~$*", ".~lock.*",
}

func isClutter(name string) bool {
	return slices.ContainsFunc(clutter, func(pattern string) bool {
		matched, _ := path.Match(pattern, name)
		return matched
	})
}

// literal keeps the project's own path from being read as a pattern.
var literal = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")

// roots lists the files and folders on disk that a pattern matches.
func (c *Catalogue) roots(pattern string) []string {
	if _, err := os.Lstat(c.locate(pattern)); err == nil { // a name may hold a bracket
		return []string{c.locate(pattern)}
	}
	if !filepath.IsAbs(pattern) {
		pattern = filepath.Join(literal.Replace(c.Dir), pattern)
	}
	roots, _ := filepath.Glob(pattern)
	return roots
}

// onDisk lists the files that a pattern takes in. Names that skip reports are left out, unless the pattern spells them out.
func (c *Catalogue) onDisk(pattern string, skip func(name string) bool) (files []string) {
	spelt := strings.Split(pattern, "/")
	for _, root := range c.roots(pattern) {
		name := root
		if relative, err := filepath.Rel(c.Dir, root); err == nil && !filepath.IsAbs(pattern) {
			name = relative
		}
		name = c.Clean(name)
		unwanted := func(part string) bool { return skip(part) && !slices.Contains(spelt, part) }
		if !slices.ContainsFunc(strings.Split(name, "/"), unwanted) {
			files = append(files, c.walk(name, skip, nil)...)
		}
	}
	return files
}

// walk follows links to folders, but not round a loop. What cannot be read is listed, and reported when it is hashed.
func (c *Catalogue) walk(name string, skip func(string) bool, above []fs.FileInfo) (files []string) {
	info, err := os.Stat(c.locate(name))
	if err != nil || !info.IsDir() {
		return []string{name}
	}
	if slices.ContainsFunc(above, func(folder fs.FileInfo) bool { return os.SameFile(folder, info) }) {
		return nil
	}
	entries, err := os.ReadDir(c.locate(name))
	if err != nil {
		return []string{name}
	}
	for _, entry := range entries {
		if !skip(entry.Name()) {
			files = append(files, c.walk(path.Join(name, entry.Name()), skip, append(above, info))...)
		}
	}
	return files
}
