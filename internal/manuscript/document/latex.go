package document

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

// A latexReader follows a document as far as that can be done without TeX.
type latexReader struct {
	*outline
	macros       map[string]macro
	expanding    []string
	folders      []string // where TeX may look: it is started in the source's folder, or in the project's
	graphicsPath []string
	loadsNumbers bool
}

// The commands that name files, with the endings that each tries.
var (
	textCommands = map[string][]string{
		"input": {".tex", ""}, "include": {".tex"}, "subfile": {".tex", ""}, "InputIfFileExists": {".tex", ""},
		"includestandalone": {".tex", ""}, "@input": {".tex", ""}, "@@input": {".tex", ""},
		"usepackage": {".sty"}, "RequirePackage": {".sty"}, "documentclass": {".cls"}, "LoadClass": {".cls"},
	}
	fileCommands = map[string][]string{
		"includegraphics": {".pdf", ".png", ".jpg", ".jpeg", ".eps", ""}, "includepdf": {".pdf", ""}, "includesvg": {".svg", ""},
		"bibliography": {".bib", ""}, "addbibresource": {""}, "bibliographystyle": {".bst"},
		"lstinputlisting": {""}, "verbatiminput": {""}, "VerbatimInput": {""},
	}
	listCommands   = []string{"usepackage", "RequirePackage", "bibliography"}
	importCommands = []string{"import", "subimport", "inputfrom", "subinputfrom", "includefrom", "subincludefrom"}
)

func isFollowed(command string) bool {
	return command == "tenure" || textCommands[command] != nil || fileCommands[command] != nil || slices.Contains(importCommands, command)
}

func readLaTeX(o *outline) {
	r := &latexReader{outline: o, macros: map[string]macro{}, folders: []string{path.Dir(o.source), "."}}
	r.readFile(o.source)
	if len(o.quotations) > 0 && !r.loadsNumbers {
		o.fault(o.quotations[0].at, `\tenure is not defined: put \input{%s} in the preamble`, numbersName)
	}
}

func (r *latexReader) readFile(file string) {
	r.within(file, func(t *text) {
		t.live = maskLaTeX(t.content)
		r.scan(&cursor{text: t.live}, func(start, end int) place { return place{t, start, end} })
	})
}

// scan acts on each command. locate gives the place in the source of a stretch of the cursor's text.
func (r *latexReader) scan(c *cursor, locate func(start, end int) place) {
	for c.toCommand() {
		start := c.at
		name := c.command()
		here := func() place { return locate(start, c.at) }
		switch m, defined := r.macros[name]; {
		case name == "endinput" && startsLine(c.text, start), name == "end" && strings.HasPrefix(c.text[c.at:], "{document}"):
			return
		case slices.Contains(definingCommands, name):
			r.define(name, c)
		case name == "tenure":
			r.quote(c, here)
		case name == "graphicspath":
			folders, _ := c.group()
			for list := (&cursor{text: folders}); list.peek() == '{'; {
				folder, _ := list.group()
				r.graphicsPath = append(r.graphicsPath, r.plain(folder))
			}
		case slices.Contains(importCommands, name):
			folder, _ := c.group()
			file, _ := c.group()
			r.readImport(here(), r.plain(folder), r.plain(file))
		case isFollowed(name):
			argument := c.fileArgument()
			r.follow(here(), name, r.plain(argument))
		case defined && r.leadsSomewhere(name, map[string]bool{}) && !slices.Contains(r.expanding, name):
			body, call := m.expand(c), here()
			r.expanding = append(r.expanding, name)
			r.scan(&cursor{text: body}, func(int, int) place { return call })
			r.expanding = r.expanding[:len(r.expanding)-1]
		}
	}
}

func (r *latexReader) quote(c *cursor, here func() place) {
	written, _ := c.optional()
	parts := []string{written}
	for range 3 {
		part, ok := c.group()
		if !ok {
			r.fault(here(), `\tenure takes three arguments: \tenure{EXHIBIT}{ROW}{COLUMN}`)
			return
		}
		parts = append(parts, part)
	}
	q := &quotation{at: here(), spelling: strings.Join(parts, "|")}
	if hasParameter(q.spelling) {
		r.fault(q.at, `\tenure cannot be followed through this definition; use \newcommand, or write the names out`)
		return
	}
	var err error
	if q.options, err = parseOptions(strings.Split(r.plain(written), ",")); err != nil {
		r.fault(q.at, "%w", err)
		return
	}
	q.exhibit, q.row, q.column = r.plain(parts[1]), r.plain(parts[2]), r.plain(parts[3])
	r.quotations = append(r.quotations, q)
}

func (r *latexReader) follow(at place, command, argument string) {
	names := []string{argument}
	if slices.Contains(listCommands, command) {
		names = strings.Split(argument, ",")
	}
	for _, name := range names {
		switch name = strings.Trim(name, ` "`); {
		case name == "" || strings.ContainsAny(name, `\#`): // only TeX could tell
		case strings.TrimSuffix(path.Base(name), ".tex") == numbersName:
			r.loadsNumbers = true
		case textCommands[command] != nil:
			r.followText(at, command, name)
		default:
			if file, found := r.find(at, name, r.foldersOf(command), endingsOf(name, fileCommands[command])); found {
				r.need(file)
			}
		}
	}
}

func (r *latexReader) followText(at place, command, name string) {
	endings := endingsOf(name, textCommands[command])
	file, found := r.findOptional(name, r.folders, endings)
	if !found && command != "InputIfFileExists" {
		r.find(at, name, r.folders, endings)
	}
	switch {
	case !found || slices.Contains(r.open, file):
	case r.files.made(file):
		r.need(file)
	case command == "subfile":
		r.inFolder(path.Dir(file), func() { r.readFile(file) })
	default:
		r.readFile(file)
	}
}

// endingsOf tries no other ending on a name that has one of them.
func endingsOf(name string, endings []string) []string {
	if ending := strings.ToLower(path.Ext(name)); ending != "" && slices.Contains(endings, ending) {
		return []string{""}
	}
	return endings
}

func (r *latexReader) foldersOf(command string) []string {
	folders := slices.Clone(r.folders)
	if command == "includegraphics" || command == "includesvg" {
		for _, graphics := range r.graphicsPath {
			for _, folder := range r.folders {
				folders = append(folders, path.Join(folder, graphics))
			}
		}
	}
	return folders
}

func (r *latexReader) readImport(at place, folder, name string) {
	if file, found := r.find(at, path.Join(folder, name), r.folders, endingsOf(name, textCommands["input"])); found {
		r.inFolder(path.Dir(file), func() { r.followText(at, "input", path.Base(file)) })
	}
}

func (r *latexReader) inFolder(folder string, read func()) {
	r.folders = slices.Insert(r.folders, 0, folder)
	read()
	r.folders = r.folders[1:]
}

var unescaper = strings.NewReplacer(`\_`, "_", `\%`, "%", `\&`, "&", `\#`, "#", `\$`, "$")

// plain is the name that an argument stands for.
func (r *latexReader) plain(argument string) string {
	const deepest = 8
	for range deepest {
		argument = macroCall.ReplaceAllStringFunc(argument, func(call string) string {
			if m, defined := r.macros[macroCall.FindStringSubmatch(call)[1]]; defined && m.arguments == 0 {
				return m.body
			}
			return call
		})
	}
	return strings.TrimSpace(unescaper.Replace(argument))
}

var macroCall = regexp.MustCompile(`\\([A-Za-z@]+) ?`)
