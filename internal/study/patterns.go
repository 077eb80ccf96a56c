package study

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/installed"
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
func (c *Catalogue) Files(pattern string) []pipeline.Input { return c.match(pattern, false).Files }

// CommandFiles is Files for a command's input. It takes in hidden files, such as
// .Rprofile, and the whole of any folder that a stage writes and the pattern reaches into.
func (c *Catalogue) CommandFiles(pattern string) Listing { return c.match(pattern, true) }

// A Listing is what a pattern of inputs takes in.
type Listing struct {
	Files []pipeline.Input
	// Folders are the one in which the pattern starts, and the empty ones that it takes in.
	Folders []string
	// Environments hold installed packages, which are no inputs.
	Environments []string
}

func (c *Catalogue) match(pattern string, forCommand bool) (listing Listing) {
	pattern = c.Clean(pattern)
	if c.IsOutput(pattern) || c.Promised(pattern) && !isWild(pattern) {
		return Listing{Files: []pipeline.Input{c.File(pattern)}}
	}
	if info, err := os.Stat(c.locate(pattern)); err == nil && !info.IsDir() {
		return Listing{Files: []pipeline.Input{c.File(pattern)}}
	}
	found := c.onDisk(pattern, func(name string) bool { return isClutter(name) || !forCommand && isHidden(name) })
	// Outputs count as the stages declare them, not as they lie, so that a first run sees what later ones do.
	matches := slices.DeleteFunc(found.files, func(file string) bool { return c.Promised(file) || c.Ignore != nil && c.Ignore(file) })
	for output, isFolder := range c.promised {
		if covers(pattern, output) || forCommand && reachesInto(pattern, output, isFolder) {
			matches = append(matches, output)
		}
	}
	listing.Folders, listing.Environments = slices.DeleteFunc(found.empty, c.Promised), found.environments
	if len(found.files) > 0 && !c.Promised(c.fixedPart(pattern)) {
		listing.Folders = append(listing.Folders, c.fixedPart(pattern))
	}
	if len(matches) == 0 && (!forCommand || len(listing.Folders)+len(listing.Environments) == 0) {
		matches = []string{pattern}
	}
	slices.Sort(matches)
	for _, file := range slices.Compact(matches) {
		listing.Files = append(listing.Files, c.File(file))
	}
	return listing
}

// fixedPart is a pattern up to the first name that has a wildcard.
func (c *Catalogue) fixedPart(pattern string) string {
	for isWild(pattern) {
		if _, err := os.Lstat(c.locate(pattern)); err == nil { // a name may hold a bracket
			break
		}
		pattern = path.Dir(pattern)
	}
	return pattern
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
		if matches(pattern, file) {
			return true
		}
	}
	return false
}

// matches is path.Match, but that ** stands for any depth of folders, or none.
func matches(pattern, file string) bool {
	before, after, deep := strings.Cut(pattern, "**")
	if !deep {
		matched, _ := path.Match(pattern, file)
		return matched
	}
	after = strings.TrimLeft(after, "*")
	if rest, isFolders := strings.CutPrefix(after, "/"); isFolders && (before == "" || strings.HasSuffix(before, "/")) && matches(before+rest, file) {
		return true
	}
	for depth := range strings.Count(file, "/") + 1 {
		if matches(before+strings.Repeat("*/", depth)+"*"+after, file) {
			return true
		}
	}
	return false
}

// reachesInto reports whether a pattern may match something inside an output.
func reachesInto(pattern, output string, isFolder bool) bool {
	for above := path.Dir(pattern); above != path.Dir(above); above = path.Dir(above) {
		if above == output || isFolder && matches(above, output) {
			return true
		}
	}
	before, _, deep := strings.Cut(pattern, "**")
	return deep && isFolder && matches(before+"**", output)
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
func (c *Catalogue) roots(pattern string) (roots []string) {
	if _, err := os.Lstat(c.locate(pattern)); err == nil { // a name may hold a bracket
		return []string{c.locate(pattern)}
	}
	if strings.Contains(pattern, "**") {
		for _, file := range c.onDisk(pattern, isClutter).files {
			roots = append(roots, c.locate(file))
		}
		return roots
	}
	if !filepath.IsAbs(pattern) {
		pattern = filepath.Join(literal.Replace(c.Dir), pattern)
	}
	roots, _ = filepath.Glob(pattern)
	return roots
}

// A walk is what has been found on disk.
type walk struct{ files, empty, environments []string }

// onDisk lists what a pattern takes in. Names that skip reports are left out, unless the pattern spells them out.
func (c *Catalogue) onDisk(pattern string, skip func(name string) bool) (found walk) {
	spelt := strings.Split(pattern, "/")
	unwanted := func(part string) bool { return skip(part) && !slices.Contains(spelt, part) }
	if start := c.fixedPart(pattern); start != pattern && strings.Contains(pattern, "**") {
		c.walk(&found, start, unwanted, nil)
		for _, names := range []*[]string{&found.files, &found.empty, &found.environments} {
			*names = slices.DeleteFunc(*names, func(name string) bool { return name == start || !covers(pattern, name) })
		}
		return found
	}
	for _, root := range c.roots(pattern) {
		name := root
		if relative, err := filepath.Rel(c.Dir, root); err == nil && !filepath.IsAbs(pattern) {
			name = relative
		}
		if name = c.Clean(name); !slices.ContainsFunc(strings.Split(name, "/"), unwanted) {
			c.walk(&found, name, skip, nil)
		}
	}
	return found
}

// walk follows links to folders, but not round a loop. What cannot be read is listed, and reported when it is hashed.
func (c *Catalogue) walk(found *walk, name string, skip func(string) bool, above []fs.FileInfo) {
	info, err := os.Stat(c.locate(name))
	switch {
	case err != nil || !info.IsDir():
		found.files = append(found.files, name)
		return
	case slices.ContainsFunc(above, func(folder fs.FileInfo) bool { return os.SameFile(folder, info) }):
		return
	case name != "." && filepath.IsLocal(name) && !c.Promised(name) && installed.IsEnvironment(c.locate(name)):
		found.environments = append(found.environments, name)
		return
	}
	entries, err := os.ReadDir(c.locate(name))
	if err != nil {
		found.files = append(found.files, name)
		return
	}
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return skip(entry.Name()) })
	if len(entries) == 0 {
		found.empty = append(found.empty, name)
	}
	for _, entry := range entries {
		if inside := path.Join(name, entry.Name()); entry.Type().IsRegular() {
			found.files = append(found.files, inside)
		} else {
			c.walk(found, inside, skip, append(above, info))
		}
	}
}
