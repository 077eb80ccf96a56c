package document

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// A cursor reads commands and their arguments from LaTeX.
type cursor struct {
	text string
	at   int
}

func (c *cursor) toCommand() bool {
	next := strings.IndexByte(c.text[c.at:], '\\')
	c.at += max(next, 0)
	return next >= 0
}

func isLetter(b byte) bool { return b == '@' || 'a' <= b|0x20 && b|0x20 <= 'z' }

// command reads the name after the backslash at the cursor.
func (c *cursor) command() string {
	c.at++
	start := c.at
	for c.at < len(c.text) && isLetter(c.text[c.at]) {
		c.at++
	}
	if c.at == start && c.at < len(c.text) {
		c.at++
	}
	return c.text[start:c.at]
}

// peek passes over spaces and comments, and returns the next byte, or 0 at the end.
func (c *cursor) peek() byte {
	rest := strings.TrimLeft(c.text[c.at:], " \t\n\x00")
	c.at = len(c.text) - len(rest)
	if rest == "" {
		return 0
	}
	return rest[0]
}

func (c *cursor) skip(b byte) {
	if c.peek() == b {
		c.at++
	}
}

func (c *cursor) group() (string, bool)    { return c.between('{', '}') }
func (c *cursor) optional() (string, bool) { return c.between('[', ']') }

var (
	comments = regexp.MustCompile(`\x00+\n?[ \t]*`) // which take the line's end with them
	spaces   = regexp.MustCompile(`[ \t\n]+`)
)

// between reads an argument as TeX would: with no comments, and single spaces. One that never closes takes the rest of the text.
func (c *cursor) between(opening, closing byte) (argument string, ok bool) {
	before := c.at
	if c.peek() != opening {
		c.at = before
		return "", false
	}
	start, depth := c.at+1, 0
	for c.at = start; c.at < len(c.text); c.at++ {
		switch b := c.text[c.at]; {
		case b == '\\':
			c.at++
		case b == closing && depth == 0:
			c.at++
			return spaces.ReplaceAllString(comments.ReplaceAllString(c.text[start:c.at-1], ""), " "), true
		case b == '{':
			depth++
		case b == '}':
			depth--
		}
	}
	c.at = len(c.text)
	return "", false
}

// argument reads a group, a command or a character.
func (c *cursor) argument() string {
	switch c.peek() {
	case '{':
		group, _ := c.group()
		return group
	case '\\':
		return `\` + c.command()
	}
	_, size := utf8.DecodeRuneInString(c.text[c.at:])
	c.at += size
	return c.text[c.at-size : c.at]
}

var bareName = regexp.MustCompile(`^[^\s\\{}\x00]*`)

// fileArgument passes over a star, an overlay and options. As in "\input table", the name needs no braces.
func (c *cursor) fileArgument() string {
	c.skip('*')
	c.between('<', '>')
	for c.peek() == '[' {
		c.optional()
	}
	if name, ok := c.group(); ok {
		return name
	}
	name := bareName.FindString(c.text[c.at:])
	c.at += len(name)
	return name
}

var verbatimEnvironments = []string{"verbatim", "verbatim*", "Verbatim", "lstlisting", "minted"}

// maskLaTeX hides what TeX does not run: comments, verbatim text, and what lies within \iffalse.
func maskLaTeX(content string) string {
	live := []byte(content)
	for c := (&cursor{text: content}); c.at < len(content); {
		start := c.at
		switch content[start] {
		case '%':
			c.at = endOf(content, start, "\n")
			mask(live, start, c.at, commentMask)
		case '\\':
			if with, hidden := c.passUnrun(); hidden {
				mask(live, start, c.at, with)
			}
		default:
			c.at++
		}
	}
	return string(live)
}

// passUnrun reads a command, and with it any text that it keeps TeX from running.
func (c *cursor) passUnrun() (with byte, hidden bool) {
	start := c.at
	switch name := c.command(); {
	case name == "begin":
		environment, _ := c.group()
		if environment == "comment" {
			c.at = endOf(c.text, c.at, `\end{comment}`)
			return commentMask, true
		}
		if slices.Contains(verbatimEnvironments, environment) {
			c.at = endOf(c.text, c.at, `\end{`+environment+`}`)
			return verbatimMask, true
		}
	case (name == "url" || name == "href") && strings.HasPrefix(c.text[c.at:], "{"): // where % starts no comment
		c.at = endOf(c.text, c.at, "}")
	case name == "verb" || name == "lstinline":
		c.skip('*')
		c.optional()
		if c.at < len(c.text) {
			closing := strings.Replace(c.text[c.at:c.at+1], "{", "}", 1)
			c.at = min(endOf(c.text, c.at+1, closing), endOf(c.text, c.at, "\n"))
		}
		return verbatimMask, true
	case name == "iffalse" && !afterLet.MatchString(c.text[max(start-80, 0):start]):
		return commentMask, c.passFalseBranch()
	}
	return 0, false
}

var (
	afterLet    = regexp.MustCompile(`\\(let\s*\\[A-Za-z@]+|endcsname)[\s=]*$`)
	conditional = regexp.MustCompile(`\\(?:if[A-Za-z@]*\{?|fi\b|else\b|.)|%.*`)
)

func (c *cursor) passFalseBranch() bool {
	depth, from := 0, c.at
	for _, at := range conditional.FindAllStringIndex(c.text[from:], -1) {
		switch word := c.text[from+at[0] : from+at[1]]; {
		case depth == 0 && (word == `\fi` || word == `\else`):
			c.at = from + at[1]
			return true
		case word == `\fi`:
			depth--
		case strings.HasPrefix(word, `\if`) && word != `\iff` && !strings.HasSuffix(word, "{"): // \ifthenelse{ has no \fi
			depth++
		}
	}
	return false
}
