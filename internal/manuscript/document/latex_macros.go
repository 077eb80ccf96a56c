package document

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A macro is an author's own command, such as a shorthand for the cells of one table.
type macro struct {
	arguments int
	first     *string // the default of the first argument, if that is optional
	body      string
}

var (
	definingCommands = []string{"newcommand", "renewcommand", "providecommand", "DeclareRobustCommand", "def", "gdef"}
	parameter        = regexp.MustCompile(`\\#|#[1-9]`)
	plainParameters  = regexp.MustCompile(`^(#[1-9])*`)
)

// define takes in a definition. What it quotes counts where the macro is used.
func (r *latexReader) define(command string, c *cursor) {
	c.skip('*')
	name := strings.TrimPrefix(strings.TrimSpace(c.argument()), `\`)
	var m macro
	if strings.HasSuffix(command, "def") {
		c.peek()
		parameters := plainParameters.FindString(c.text[c.at:])
		c.at += len(parameters)
		m.arguments = len(parameters) / len("#1")
	} else if count, ok := c.optional(); ok {
		m.arguments, _ = strconv.Atoi(strings.TrimSpace(count))
		if first, ok := c.optional(); ok {
			m.first = &first
		}
	}
	var whole bool
	m.body, whole = c.group()
	if _, defined := r.macros[name]; whole && m.arguments <= 9 && !(defined && command == "providecommand") {
		r.macros[name] = m
	}
	// LaTeX itself may use the macro, as it does those that draw a logo on the title page.
	for _, picture := range pictureCall.FindAllStringSubmatch(m.body, -1) {
		file, found := r.findOptional(picture[1], r.foldersOf("includegraphics"), endingsOf(picture[1], fileCommands["includegraphics"]))
		if found && !r.files.made(file) {
			r.need(file)
		}
	}
}

var pictureCall = regexp.MustCompile(`\\includegraphics(?:\[[^\]]*\])?\{([^}\\#]+)\}`)

// leadsSomewhere reports whether a macro quotes a number or reads a file, itself or through others.
func (r *latexReader) leadsSomewhere(name string, seen map[string]bool) bool {
	if seen[name] {
		return false
	}
	seen[name] = true
	return slices.ContainsFunc(macroCall.FindAllStringSubmatch(r.macros[name].body, -1), func(call []string) bool {
		return isFollowed(call[1]) || r.leadsSomewhere(call[1], seen)
	})
}

// expand takes the macro's arguments from the cursor, and puts them in its body.
func (m macro) expand(c *cursor) string {
	var arguments []string
	if m.first != nil {
		first, given := c.optional()
		if !given {
			first = *m.first
		}
		arguments = append(arguments, first)
	}
	for len(arguments) < m.arguments {
		arguments = append(arguments, c.argument())
	}
	return parameter.ReplaceAllStringFunc(m.body, func(written string) string {
		if i := int(written[1]) - '1'; written[0] == '#' && i < len(arguments) {
			return arguments[i]
		}
		return written
	})
}

// hasParameter finds a #1 that no expansion has filled.
func hasParameter(text string) bool {
	return slices.ContainsFunc(parameter.FindAllString(text, -1), func(written string) bool { return written[0] == '#' })
}
