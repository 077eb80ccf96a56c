package document

import (
	"cmp"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"
	"unicode"

	"tenure/internal/render"
)

// filledFolder holds the filled copies of Markdown and Quarto documents.
const filledFolder = "outputs/documents"

func isQuarto(source string) bool { return strings.EqualFold(path.Ext(source), ".qmd") }

func filledFile(d Document) string {
	if isQuarto(d.Source) {
		return filledFolder + "/" + d.Name + ".qmd"
	}
	return filledFolder + "/" + d.Name + ".md"
}

// fillMarkdown writes a text with its edits made, and the files that it includes in their places.
func (f *filler) fillMarkdown(out *strings.Builder, t *text) error {
	settingsEnd, from := len(frontMatter.FindString(t.content)), 0
	for _, e := range t.edits {
		if e.at.start < from {
			continue // it lies within another
		}
		out.WriteString(t.content[from:e.at.start])
		from = e.at.end
		var err error
		switch {
		case e.quotation != nil && e.at.start < settingsEnd:
			out.WriteString(inYAML(e.quotation.printed.Text))
		case e.quotation != nil && !e.quotation.printed.IsNumber && startsLine(t.content, e.at.start):
			out.WriteString(render.PandocParagraph(e.quotation.printed.Text))
		case e.quotation != nil:
			out.WriteString(render.PandocText(e.quotation.printed.Text))
		case e.insertion != nil:
			err = f.insert(out, e.insertion)
		case e.include != "":
			err = f.include(out, e.include)
		case e.at.start < settingsEnd:
			out.WriteString(f.fromBuild(e.path))
		default:
			out.WriteString(f.link(e.path))
		}
		if err != nil {
			return err
		}
	}
	out.WriteString(t.content[from:])
	return nil
}

// inYAML spells as entities all that YAML or Markdown could take for its own, whatever quotes stand around it.
func inYAML(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" .,-", r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "&#%d;", r)
		}
	}
	return out.String()
}

// fromBuild is a file's path for the program that builds the filled copy. Quarto starts
// from that copy's folder, and pandoc from the folder in which it is run, which is the project's.
func (f *filler) fromBuild(file string) string {
	if isQuarto(f.source) && !path.IsAbs(file) {
		return "../../" + file
	}
	return file
}

func (f *filler) link(file string) string { return (&url.URL{Path: f.fromBuild(file)}).EscapedPath() }

func (f *filler) include(out *strings.Builder, file string) error {
	if i := slices.IndexFunc(f.texts, func(t *text) bool { return t.file == file }); i >= 0 {
		return f.fillMarkdown(out, f.texts[i])
	}
	content, err := f.files.read(file)
	out.Write(content)
	return err
}

// partOf says what an insertion shows: by default the table, or else the figure.
func (in *insertion) partOf(e Exhibit) (string, error) {
	switch part := in.part; {
	case part == "" && !e.Table:
		return "figure", nil
	case part == "figure" && e.Picture == "":
		return "", in.at.errorf("%s has no figure", in.exhibit)
	case (part == "table" || part == "tabular") && !e.Table:
		return "", in.at.errorf("%s is a figure, and has no table", in.exhibit)
	}
	return cmp.Or(in.part, "table"), nil
}

func (f *filler) insert(out *strings.Builder, in *insertion) error {
	about, read := f.exhibits[in.exhibit], f.layouts[in.exhibit]
	part, err := in.partOf(about)
	if err != nil {
		return err
	}
	var blocks, notes []string
	if part == "figure" || !about.Table {
		caption := ""
		if about.Uncaptioned {
			caption = render.PandocText(read.figure.Title)
		}
		if about.Uncaptioned || part == "notes" {
			notes = read.figure.Footnotes()
		}
		blocks = []string{fmt.Sprintf("![%s](%s)", caption, f.link(about.Picture))}
	} else {
		grid, err := read.table.Grid()
		if err != nil {
			return err
		}
		blocks, notes = []string{strings.TrimSuffix(grid.PandocTable(), "\n"), "Table: " + render.PandocText(grid.Title)}, grid.Notes
	}
	switch part {
	case "tabular":
		blocks, notes = blocks[:1], nil
	case "notes":
		blocks = nil
	}
	for _, note := range notes {
		blocks = append(blocks, render.PandocParagraph(note))
	}
	// A table is one only with a blank line on each side.
	before, after := in.at.text.content[:in.at.start], in.at.text.content[in.at.end:]
	isBlock := part != "notes" && (part != "figure" || len(notes) > 0)
	if isBlock && before != "" && !strings.HasSuffix(before, "\n\n") {
		out.WriteString("\n\n")
	}
	out.WriteString(strings.Join(blocks, "\n\n"))
	if isBlock && !strings.HasPrefix(after+"\n", "\n\n") {
		out.WriteString("\n\n")
	}
	return nil
}
