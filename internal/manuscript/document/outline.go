// Package document fills an author's LaTeX, Markdown or Quarto file with the cells of exhibits.
//
// The text is read twice: when the project is planned, to find the exhibits and
// files that it needs, and again by its stage, from the copies that are in the stage's key.
package document

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/table/textfile"
)

// files is the project as a document's reader sees it.
type files interface {
	// has reports whether a file exists, or a stage will write it.
	has(file string) bool
	// made reports whether a stage writes it. Such a file is not searched for quotations, since a first run would not find it.
	made(file string) bool
	// folderOf is the command's folder of outputs in which a file may turn up, or "".
	folderOf(file string) string
	read(file string) ([]byte, error)
}

// An outline is what a document's source, with all that it includes, asks for.
type outline struct {
	source string
	files  files

	texts []*text
	needs []string // the other files that building it reads
	// madeIncludes are the outputs of stages that a Markdown document includes.
	madeIncludes []string
	quotations   []*quotation
	insertions   []*insertion
	missing      []missingFile
	faults       []error
	open         []string // the files being read, outermost first
}

// A missingFile was looked for among Tenure's outputs, and is not one.
type missingFile struct {
	at   place
	file string
}

func isLaTeX(source string) bool { return strings.EqualFold(path.Ext(source), ".tex") }

// CheckSource refuses a file that is in no language that can be filled.
func CheckSource(source string) error {
	switch extension := strings.ToLower(path.Ext(source)); {
	case !slices.Contains([]string{".tex", ".md", ".markdown", ".qmd"}, extension):
		return fmt.Errorf("%q is not a .tex, .md or .qmd file", source)
	case !filepath.IsLocal(source):
		return fmt.Errorf("%q is not inside the project", source)
	}
	return nil
}

func readOutline(source string, in files) *outline {
	o := &outline{source: source, files: in}
	if isLaTeX(source) {
		readLaTeX(o)
	} else {
		readMarkdown(o)
	}
	return o
}

// within reads a file for the length of a call to scan.
func (o *outline) within(file string, scan func(*text)) {
	content, err := o.files.read(file)
	if err == nil {
		content, err = textfile.Decode(content)
	}
	if err != nil {
		o.faults = append(o.faults, fmt.Errorf("%s: %w", file, err))
		return
	}
	t := &text{file: file, content: string(content)}
	o.texts, o.open = append(o.texts, t), append(o.open, file)
	scan(t)
	o.open = o.open[:len(o.open)-1]
}

func (o *outline) fault(at place, format string, args ...any) {
	o.faults = append(o.faults, at.errorf(format, args...))
}

func (o *outline) need(file string) {
	if !slices.Contains(o.needs, file) {
		o.needs = append(o.needs, file)
	}
}

// find looks for a name in each folder, with each ending. What it does not find may be
// part of the TeX installation, so it is a fault only where Tenure's outputs lie.
func (o *outline) find(at place, name string, folders, endings []string) (file string, found bool) {
	var output, guess string
	for _, ending := range endings {
		for _, folder := range folders {
			file := path.Join(folder, name+ending)
			if filepath.IsAbs(name) {
				file = path.Clean(name + ending)
			} else if !filepath.IsLocal(file) {
				continue
			}
			if o.files.has(file) {
				return file, true
			}
			if folder := o.files.folderOf(file); folder != "" && guess == "" {
				guess = file
				if ending != "" && ending != ".tex" { // a picture may have any of several
					guess = folder
				}
			}
			if top, _, _ := strings.Cut(file, "/"); output == "" && (top == "outputs" || top == "figures") {
				output = file
			}
		}
	}
	if guess != "" {
		return guess, true
	}
	if output != "" {
		o.missing = append(o.missing, missingFile{at, output})
	}
	return "", false
}

// findOptional is find for a file that need not be there.
func (o *outline) findOptional(name string, folders, endings []string) (file string, found bool) {
	defer func(missing []missingFile) { o.missing = missing }(o.missing)
	return o.find(place{}, name, folders, endings)
}

// textFiles lists the files that were read, each once.
func (o *outline) textFiles() (names []string) {
	for _, t := range o.texts {
		names = append(names, t.file)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
