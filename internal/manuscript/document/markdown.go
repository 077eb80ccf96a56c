package document

import (
	"cmp"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
)

// An edit replaces a stretch of a Markdown text. It has one of the last four fields.
type edit struct {
	at        place
	quotation *quotation
	insertion *insertion
	include   string // a file
	path      string // of a picture or a bibliography, from the project's folder
}

// An insertion is a whole exhibit, or a part of one.
type insertion struct {
	at            place
	exhibit, part string
}

var exhibitParts = []string{"table", "figure", "tabular", "notes"}

var (
	shortcode = regexp.MustCompile(`\{\{\s*tenure\b((?:"[^"\n]*"|[^{}\n]|\n[ \t]*[^\s{}])*)(\n?[ \t]*\}\})?`)
	word      = regexp.MustCompile(`"[^"]*"|“[^”]*”|[^\s\p{Zs}]+`)
	include   = regexp.MustCompile(`\{\{<\s*include\s+("[^"\n]+"|\S+)\s*>\}\}`)
	pictures  = []*regexp.Regexp{
		regexp.MustCompile(`!\[(?:[^\[\]]|\[[^\]]*\])*\]\(\s*(<[^>\n]+>|[^)\s]+)`),
		regexp.MustCompile(`<img\s[^>]*\bsrc=["']([^"'\n]+)`),
		regexp.MustCompile(`(?mi)^ {0,3}\[[^\]\n]+\]:\s*(\S+\.(?:png|jpe?g|svg|gif))\b`),
	}
	frontMatter = regexp.MustCompile(`(?s)\A---[ \t]*\n.*?\n(?:---|\.\.\.)[ \t]*(?:\n|\z)`)
	// settingFile finds the files that pandoc's and Quarto's settings name.
	settingFile = regexp.MustCompile(`([^\s"'\[\],:]+\.(?:bib|bibtex|csl|docx|s?css|tex|lua|json|yaml|yml|png|jpe?g|svg))(?:[\s"'\],]|$)`)
)

func readMarkdown(o *outline) { o.readMarkdownFile(o.source) }

func (o *outline) readMarkdownFile(file string) {
	o.within(file, func(t *text) {
		t.live = maskMarkdown(t.content)
		for _, at := range shortcode.FindAllStringSubmatchIndex(t.live, -1) {
			if code := (place{t, at[0], at[1]}); at[4] < 0 {
				o.fault(code, "{{tenure is not closed by }}")
			} else {
				o.readShortcode(code, t.live[at[2]:at[3]])
			}
		}
		for _, pattern := range pictures {
			o.readPaths(t, pattern, len(t.live))
		}
		o.readPaths(t, settingFile, len(frontMatter.FindString(t.live)))
		for _, at := range include.FindAllStringSubmatchIndex(t.live, -1) {
			o.readInclude(place{t, at[0], at[1]}, strings.Trim(t.live[at[2]:at[3]], `"`))
		}
		slices.SortFunc(t.edits, func(a, b edit) int { return cmp.Compare(a.at.start, b.at.start) })
	})
}

func (o *outline) readShortcode(at place, arguments string) {
	words := word.FindAllString(arguments, -1)
	for i := range words {
		words[i] = strings.Trim(words[i], `"“”`)
	}
	switch {
	case len(words) == 1 || len(words) == 2 && slices.Contains(exhibitParts, words[1]):
		whole := &insertion{at: at, exhibit: words[0], part: strings.Join(words[1:], "")}
		o.insertions = append(o.insertions, whole)
		at.text.edits = append(at.text.edits, edit{at: at, insertion: whole})
	case len(words) >= 3:
		options, err := parseOptions(words[3:])
		if err != nil {
			o.fault(at, "%w; a name with spaces needs double quotes", err)
			return
		}
		q := &quotation{at: at, exhibit: words[0], row: words[1], column: words[2], options: options}
		o.quotations = append(o.quotations, q)
		at.text.edits = append(at.text.edits, edit{at: at, quotation: q})
	default:
		o.fault(at, "write {{tenure EXHIBIT ROW COLUMN}} for a cell, or {{tenure EXHIBIT}} for a table or figure, with one of %s for a part of it",
			strings.Join(exhibitParts, ", "))
	}
}

// markdownFolders are where a path may start: at its own file, the main one or the project.
func (o *outline) markdownFolders(t *text) []string {
	return []string{path.Dir(t.file), path.Dir(o.source), "."}
}

// readPaths notes the files that a pattern's first group names, up to an offset.
func (o *outline) readPaths(t *text, pattern *regexp.Regexp, end int) {
	for _, match := range pattern.FindAllStringSubmatchIndex(t.live[:end], -1) {
		at := place{t, match[2], match[3]}
		name := strings.Trim(t.live[at.start:at.end], "<>")
		if unescaped, err := url.PathUnescape(name); err == nil {
			name = unescaped
		}
		if strings.Contains(name, ":") || strings.HasPrefix(name, "//") {
			continue // an address
		}
		file, found := o.findOptional(name, append(o.markdownFolders(t), filledFolder), []string{""})
		if found {
			o.need(file)
			t.edits = append(t.edits, edit{at: at, path: file})
		} else if pattern != settingFile { // which may name what the command writes, or a file of pandoc's own
			o.find(at, name, o.markdownFolders(t), []string{""})
		}
	}
}

func (o *outline) readInclude(at place, name string) {
	missing := len(o.missing)
	file, found := o.find(at, name, o.markdownFolders(at.text), []string{""})
	switch {
	case !found && len(o.missing) == missing:
		o.fault(at, "there is no file %s to include", name)
	case !found:
	case slices.Contains(o.open, file):
		o.fault(at, "%s includes itself", file)
	default:
		at.text.edits = append(at.text.edits, edit{at: at, include: file})
		if o.files.made(file) {
			o.madeIncludes = append(o.madeIncludes, file)
		} else {
			o.readMarkdownFile(file)
		}
	}
}

var (
	yamlComment = regexp.MustCompile(`(?m)^[ \t]*#.*`)
	unread      = regexp.MustCompile("(?m)<!--|^[ \t]*(?:```+[^`\n]*|~~~+.*)$|`+|\\\\.")
)

// maskMarkdown hides comments and code.
func maskMarkdown(content string) string {
	live := []byte(content)
	for _, at := range yamlComment.FindAllStringIndex(frontMatter.FindString(content), -1) {
		mask(live, at[0], at[1], commentMask)
	}
	for from := 0; ; {
		at := unread.FindStringIndex(content[from:])
		if at == nil {
			return string(live)
		}
		start, end := from+at[0], from+at[1]
		switch opening := strings.TrimSpace(content[start:end]); {
		case opening == "<!--":
			end = endOf(content, end, "-->")
			mask(live, start, end, commentMask)
		case strings.HasPrefix(opening, `\`):
		case startsLine(content, start) && (strings.HasPrefix(opening, "~~~") || strings.HasPrefix(opening, "```")) && endsLine(content, end):
			end = endOfFence(content, end, opening)
			if !strings.Contains(opening, "{=") { // raw LaTeX or HTML is part of the text
				mask(live, start, end, verbatimMask)
			}
		case opening[0] == '`':
			paragraph := content[:endOf(content, end, "\n\n")]
			if strings.Contains(paragraph[end:], opening) {
				end = endOf(paragraph, end, opening)
				mask(live, start, end, verbatimMask)
			}
		default:
			end = start + 1
		}
		from = end
	}
}

func endsLine(content string, at int) bool { return at == len(content) || content[at] == '\n' }

func endOfFence(content string, from int, opening string) int {
	fence := opening[:len(opening)-len(strings.TrimLeft(opening, opening[:1]))]
	for line := range strings.Lines(content[from:]) {
		from += len(line)
		if line = strings.TrimSpace(line); strings.HasPrefix(line, fence) && strings.Trim(line, fence[:1]) == "" {
			break
		}
	}
	return from
}
