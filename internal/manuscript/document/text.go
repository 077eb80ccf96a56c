package document

import (
	"fmt"
	"regexp"
	"strings"
)

// A text is one source file.
type text struct {
	file, content string
	// live is the content with comments and verbatim text masked byte for byte, but for their line ends.
	live  string
	edits []edit // that fill it, if it is Markdown
}

// The masks. No text file holds a zero byte.
const (
	commentMask  = '\x00'
	verbatimMask = '\x01'
)

func mask(live []byte, from, to int, with byte) {
	for i := from; i < to; i++ {
		if live[i] != '\n' {
			live[i] = with
		}
	}
}

// endOf is the offset just past the next closing mark, or the end of the text if there is none.
func endOf(content string, from int, closing string) int {
	if at := strings.Index(content[from:], closing); at >= 0 {
		return from + at + len(closing)
	}
	return len(content)
}

func startsLine(content string, at int) bool {
	return strings.TrimLeft(content[strings.LastIndexByte(content[:at], '\n')+1:at], " \t") == ""
}

// A place is a stretch of a text.
type place struct {
	text       *text
	start, end int
}

func (p place) line() int { return 1 + strings.Count(p.text.content[:p.start], "\n") }

func (p place) String() string { return fmt.Sprintf("%s:%d", p.text.file, p.line()) }

func (p place) errorf(format string, args ...any) error {
	return fmt.Errorf("%v: %w", p, fmt.Errorf(format, args...))
}

// sentenceBreak finds what parts sentences: a stop before a word that is not in lower case or digits, a
// blank line, the end of a table's row or a heading, and the start of a list's item, a caption or an environment.
var sentenceBreak = regexp.MustCompile(`(?m)[.!?]["')\]}]*()\s[\s\x00]*[^\s\x00\p{Ll}\d(]|()\n[ \t]*\n|\\\\()|\|()$|^#.*()$|^---()$|` +
	`^()[ \t]*(?:[-*+]|\d+\.) |\\item()\b|\\(?:begin|end|label|(?:sub)*section\*?)\{[^}\n]*\}()|\\maketitle()|\\caption\{()`)

// sentenceAround finds the sentence that holds a place.
func sentenceAround(at place) place {
	sentence := place{at.text, 0, len(at.text.live)}
	if blank := strings.LastIndex(at.text.live[:at.start], "\n\n"); blank >= 0 {
		sentence.start = blank + 1
	}
	from := sentence.start
	paragraph := at.text.live[from:endOf(at.text.live, at.end, "\n\n")]
	for _, match := range sentenceBreak.FindAllStringSubmatchIndex(paragraph, -1) {
		cut := 0
		for _, group := range match[2:] {
			cut = max(cut, from+group)
		}
		if cut <= at.start {
			sentence.start = cut
		} else if cut >= at.end {
			sentence.end = cut
			if paragraph[match[0]] == '\\' { // the command is part of neither sentence
				sentence.end = max(from+match[0], at.end)
			}
			break
		}
	}
	return sentence
}

// filled writes a stretch on one line, without its comments, and with its quotations as they are printed.
func (p place) filled(quotations []*quotation) string {
	var out strings.Builder
	copyTo := func(end int) {
		for ; p.start < end; p.start++ {
			if p.text.live[p.start] != commentMask {
				out.WriteByte(p.text.content[p.start])
			}
		}
	}
	for _, q := range quotations {
		if q.at.text != p.text || q.at.end < p.start || q.at.end > p.end {
			continue
		}
		if q.at.start < p.start { // the author's macro quotes several
			out.WriteString(" … ")
		}
		copyTo(q.at.start)
		out.WriteString(q.printed.Text)
		p.start = q.at.end
	}
	copyTo(p.end)
	line := strings.Join(strings.Fields(out.String()), " ")
	if strings.Count(line, "}") > strings.Count(line, "{") { // it ends a caption or a footnote
		line = strings.TrimSuffix(line, "}")
	}
	return line
}
