package render

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

// Markdown writes the table with its columns padded, to read well as plain
// text too.
func (t *Table) Markdown() ([]byte, error) {
	g, err := t.Grid()
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	fmt.Fprintf(&out, "### %s\n", markdownText(g.Title))
	if len(g.Rows) > 0 {
		out.WriteByte('\n')
		g.writeMarkdown(&out, markdownText)
	}
	for _, note := range g.Notes {
		fmt.Fprintf(&out, "\n%s\n", asParagraph(markdownText(note)))
	}
	return out.Bytes(), nil
}

// PandocTable writes the rows alone, as a table of pandoc's and Quarto's Markdown.
func (g *Grid) PandocTable() string {
	var out bytes.Buffer
	g.writeMarkdown(&out, PandocText)
	return out.String()
}

func (g *Grid) writeMarkdown(out *bytes.Buffer, markdownText func(string) string) {
	header, left := []string{markdownText(g.Stub)}, []bool{true}
	for _, c := range g.Columns {
		header, left = append(header, markdownText(c.heading())), append(left, c.Words)
	}
	lines := [][]string{header}
	for _, r := range g.Rows {
		if r.Section != "" {
			line := make([]string, len(header))
			line[0] = "**" + markdownText(r.Section) + "**"
			lines = append(lines, line)
		}
		line := []string{markdownText(r.Label)}
		for _, c := range r.Cells {
			line = append(line, markdownText(c.Text))
		}
		lines = append(lines, line)
	}
	widths := make([]int, len(header))
	for _, line := range lines {
		for i, cell := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell), 3)
		}
	}
	for n, line := range lines {
		rule := ""
		for i, cell := range line {
			if dashes := strings.Repeat("-", widths[i]-1); left[i] {
				fmt.Fprintf(out, "| %-*s ", widths[i], cell)
				rule += "| :" + dashes + " "
			} else {
				fmt.Fprintf(out, "| %*s ", widths[i], cell)
				rule += "| " + dashes + ": "
			}
		}
		out.WriteString("|\n")
		if n == 0 {
			out.WriteString(rule + "|\n")
		}
	}
}

// listMarker finds the start of a paragraph that would be read as a list or rule.
var listMarker = regexp.MustCompile(`^(\d*)([-+=]|[.)] )`)

func asParagraph(escaped string) string { return listMarker.ReplaceAllString(escaped, `$1\$2`) }

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", `*`, `\*`, `_`, `\_`, `[`, `\[`, `]`, `\]`, `|`, `\|`,
	`~`, `\~`, `$`, `\$`, `#`, `\#`, `<`, `&lt;`, `>`, `&gt;`, `&`, `&amp;`)

// EscapeMarkdown makes s plain text within a line or a table cell.
func EscapeMarkdown(s string) string { return markdownEscaper.Replace(oneLine(s)) }

// markdownText is EscapeMarkdown for a label, which may have subscripts.
func markdownText(label string) string { return tagged(label, markdownEscaper.Replace) }

// Pandoc also reads superscripts, citations, attributes and dashes.
var pandocEscaper = strings.NewReplacer(`^`, `\^`, `@`, `\@`, `{`, `\{`, `}`, `\}`, `--`, `\-\-`)

// PandocText makes a label plain text in pandoc's Markdown, with subscripts that reach Word and PDF.
func PandocText(label string) string {
	var out strings.Builder
	for _, s := range spans(oneLine(label)) {
		fence := map[level]string{subscript: "~", superscript: "^"}[s.level]
		out.WriteString(fence + pandocEscaper.Replace(markdownEscaper.Replace(s.text)) + fence)
	}
	return out.String()
}

// PandocParagraph is PandocText for text that starts a paragraph, where pandoc would take "a." or ":" for a list or a caption.
func PandocParagraph(text string) string {
	return pandocMarker.ReplaceAllString(asParagraph(PandocText(text)), `$1\$2`)
}

var pandocMarker = regexp.MustCompile(`^(\(?\w{1,4}|[Tt]able|)([.)] |:)`)
