package study

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"tenure/pipeline"
)

// A Source is a [data."PATH"] table: what a file is and where it came from.
type Source struct {
	Status pipeline.Mark `toml:"status" choices:"published,public,assumed,fitted,synthetic,restricted"`
	Source string        `toml:"source" optional:"true"`
	// The README of a replication package prints these three.
	Citation string `toml:"citation" optional:"true"`
	Licence  string `toml:"licence" optional:"true"`
	Access   string `toml:"access" optional:"true"` // how someone else can obtain the data
	// Cleared is the checksum of a result that the provider of its restricted data has allowed to be released.
	Cleared string `toml:"cleared" optional:"true"`
}

// A Catalogue knows a project's data files.
type Catalogue struct {
	Dir string
	// Sources are keyed by a file, a folder or a pattern.
	Sources map[string]Source
	// MinCellSize is the project's min_cell_size, or 0.
	MinCellSize int
	// Ignore says which files on disk no folder or pattern of inputs takes in. It may be nil.
	Ignore func(file string) bool

	// Confined is set if the system will keep commands from reading what they do not declare.
	Confined bool

	code     map[string]bool
	promised map[string]bool // true for a folder
	prepared sync.Once
	entries  []entry         // the one that should prevail first
	linked   map[string]bool // where the restricted entries lie once links are followed
	standIns sync.Map        // file → whether it is as Tenure ships it
}

type entry struct {
	pattern string
	Source
}

// releasedPatterns were written by earlier versions of `tenure init`. They stand
// for the files that came with them, and not for any that the user has put beside those.
var releasedPatterns = map[string]struct {
	status pipeline.Mark
	files  []string
}{
	"data/us/*.csv": {pipeline.Published, []string{"data/us/comparisons.csv", "data/us/targets.csv"}},
	"data/ahuri/synthetic_*.csv": {pipeline.Synthetic, []string{
		"data/ahuri/synthetic_households.csv", "data/ahuri/synthetic_investors.csv", "data/ahuri/synthetic_properties.csv",
	}},
}

func (c *Catalogue) prepare() {
	c.linked = map[string]bool{}
	for pattern, source := range c.Sources {
		patterns := []string{c.patternOf(pattern)}
		if released := releasedPatterns[pattern]; released.files != nil && released.status == source.Status {
			patterns = released.files
		}
		for _, pattern := range patterns {
			c.entries = append(c.entries, entry{pattern, source})
		}
		if source.Status == pipeline.Restricted {
			for _, root := range c.roots(c.patternOf(pattern)) {
				c.linked[realPath(root)] = true
			}
		}
	}
	strictness := map[pipeline.Mark]int{pipeline.Restricted: 2, pipeline.Synthetic: 1}
	slices.SortFunc(c.entries, func(a, b entry) int {
		return cmp.Or(strictness[b.Status]-strictness[a.Status], len(b.pattern)-len(a.pattern),
			cmp.Compare(a.pattern, b.pattern), cmp.Compare(a.Status, b.Status), cmp.Compare(a.Source.Source, b.Source.Source))
	})
}

// MarkAsCode tells of a file that needs no entry as a command's input: the configuration, or a script that some command runs.
func (c *Catalogue) MarkAsCode(file string) {
	if c.code == nil {
		c.code = map[string]bool{}
	}
	c.code[file] = true
}

// IsCode reports whether a file has been marked so.
func (c *Catalogue) IsCode(file string) bool { return c.code[file] }

// patternOf reads the key of an entry. A restriction such as *.dta, which names no folder, holds in all.
func (c *Catalogue) patternOf(key string) string {
	pattern := c.Clean(key)
	if c.Sources[key].Status == pipeline.Restricted && strings.HasPrefix(key, "*.") && !strings.Contains(pattern, "/") {
		return "**/" + pattern
	}
	return pattern
}

// DefaultMinCellSize holds where a project sets no min_cell_size.
const DefaultMinCellSize = 10

// MinCellSize is the fewest respondents behind a number that an exhibit of restricted data shows.
func (s *Study) MinCellSize() int {
	if s.Data == nil {
		return DefaultMinCellSize
	}
	return cmp.Or(s.Data.MinCellSize, DefaultMinCellSize)
}

// Lookup finds what the project says of a file. Where entries overlap, restricted
// prevails, then synthetic, then the entry with the longest path.
func (c *Catalogue) Lookup(file string) (Source, bool) {
	if file == "" {
		return Source{}, false
	}
	c.prepared.Do(c.prepare)
	i := slices.IndexFunc(c.entries, func(e entry) bool { return e.describes(file) })
	switch {
	case i >= 0 && c.entries[i].Status == pipeline.Restricted:
		return c.entries[i].Source, true
	case c.linksToRestricted(file):
		return Source{Status: pipeline.Restricted, Source: "The same file as one that is restricted under another name"}, true
	case i < 0:
		return Source{}, false
	case c.entries[i].Status == pipeline.Synthetic && c.ReplacesStandIn(file):
		return ReplacedStandIn, true
	case c.isNamesake(file, c.entries[i]):
		return Namesake, true
	}
	return c.entries[i].Source, true
}

// describes reads a restriction widely, and a permission narrowly.
func (e entry) describes(file string) bool {
	if e.Status == pipeline.Restricted {
		return covers(strings.ToLower(e.pattern), strings.ToLower(file)) // some file systems ignore case
	}
	return covers(e.pattern, file) && privateParts(file) <= privateParts(e.pattern)
}

// privateParts counts the hidden names in a path. Such files may hold passwords,
// and whoever describes a folder may not know that they are in it.
func privateParts(file string) (count int) {
	for part := range strings.SplitSeq(file, "/") {
		if isHidden(part) && !slices.Contains([]string{".Rprofile", ".latexmkrc", ".here", ".python-version", ".octaverc"}, part) {
			count++
		}
	}
	return count
}

func (c *Catalogue) linksToRestricted(file string) bool {
	if len(c.linked) == 0 {
		return false
	}
	for real := realPath(c.locate(file)); real != path.Dir(real); real = path.Dir(real) {
		if c.linked[real] {
			return true
		}
	}
	return false
}

func realPath(file string) string {
	if real, err := filepath.EvalSymlinks(file); err == nil {
		file = real
	}
	return filepath.ToSlash(file)
}

func (c *Catalogue) locate(file string) string {
	if filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(c.Dir, file)
}

// Clean gives a path forward slashes, as a Windows user may not have, and
// makes it relative if it lies in the project. It reads ~ as the home folder.
func (c *Catalogue) Clean(file string) string {
	if home, err := os.UserHomeDir(); strings.HasPrefix(file, "~/") && err == nil {
		file = home + file[1:]
	}
	if filepath.IsAbs(file) {
		file = c.fromProject(file)
	}
	return path.Clean(strings.ReplaceAll(file, `\`, "/"))
}

func (c *Catalogue) fromProject(file string) string {
	if inside, err := filepath.Rel(c.Dir, file); err == nil && filepath.IsLocal(inside) {
		return inside
	}
	if inside, err := filepath.Rel(realPath(c.Dir), file); err == nil && filepath.IsLocal(inside) {
		return inside
	}
	return file
}

// File is a data file as an input. One that the project says nothing of is
// taken to be restricted, unless a stage makes it and so passes on its own marks.
func (c *Catalogue) File(file string) pipeline.Input {
	file = c.Clean(file)
	source, known := c.Lookup(file)
	if promised := c.Promised(file); !known && !promised || promised && c.restrictsPartOf(file) {
		source.Status = pipeline.Restricted
	}
	return pipeline.File(file, source.Status)
}

// restrictsPartOf is for a folder that a stage writes, whose files are not known yet.
func (c *Catalogue) restrictsPartOf(output string) bool {
	return slices.ContainsFunc(c.entries, func(e entry) bool {
		return e.Status == pipeline.Restricted && reachesInto(e.pattern, output, c.promised[output])
	})
}
