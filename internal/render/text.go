package render

import (
	"regexp"
	"slices"
	"strings"
)

// A span is a stretch of text on one level.
type span struct {
	text  string
	level level
}

type level int

const (
	subscript level = iota - 1
	onTheLine
	superscript
)

// scriptPattern needs braces, so that the underscores of names stay underscores.
const scriptPattern = `[_^]\{[\pL\pN,.+−*′-]{1,16}\}`

var (
	script    = regexp.MustCompile(scriptPattern)
	character = regexp.MustCompile(`.\pM*(?:` + scriptPattern + `)?`) // with its accents and its subscript
)

// spans splits text at its subscripts and superscripts, as in "τ_{LL}" and "R^{2}".
func spans(text string) (parts []span) {
	from := 0
	for _, at := range script.FindAllStringIndex(text, -1) {
		raised := superscript
		if text[at[0]] == '_' {
			raised = subscript
		}
		parts = append(parts, span{text[from:at[0]], onTheLine}, span{text[at[0]+2 : at[1]-1], raised})
		from = at[1]
	}
	return append(parts, span{text[from:], onTheLine})
}

// A Run is a stretch of a label that lies on the line, below it or above it.
type Run struct {
	Text                   string
	Subscript, Superscript bool
}

// Runs splits a label at its subscripts and superscripts, for a writer outside this package.
func Runs(label string) (runs []Run) {
	for _, s := range spans(oneLine(label)) {
		if s.text != "" {
			runs = append(runs, Run{s.text, s.level == subscript, s.level == superscript})
		}
	}
	return runs
}

// tagged escapes text and writes its subscripts as HTML's tags, which Markdown shares.
func tagged(text string, escape func(string) string) string {
	var out strings.Builder
	for _, s := range spans(oneLine(text)) {
		switch s.level {
		case subscript:
			out.WriteString("<sub>" + escape(s.text) + "</sub>")
		case superscript:
			out.WriteString("<sup>" + escape(s.text) + "</sup>")
		default:
			out.WriteString(escape(s.text))
		}
	}
	return out.String()
}

// spellScripts turns Unicode's own subscripts and superscripts, which few
// fonts have in full, into the form that [spans] reads.
func spellScripts(text string) string { return unicodeScripts.Replace(text) }

var unicodeScripts = func() *strings.Replacer {
	var pairs []string
	for i, r := range []rune("₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ") {
		pairs = append(pairs, string(r), "_{"+"0123456789+-aeoxhklmnpstijruv"[i:i+1]+"}")
	}
	for i, r := range []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸ") {
		pairs = append(pairs, string(r), "^{"+"0123456789+-abcdefghijklmnoprstuvwxy"[i:i+1]+"}")
	}
	return strings.NewReplacer(pairs...)
}()

// oneLine turns line breaks and other control characters into single spaces.
func oneLine(s string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(s, "\ufffd"), func(r rune) bool {
		return r <= ' ' || (r >= 0x7f && r < 0xa0) || r == '\u2028' || r == '\u2029' || r == 0xfffe || r == 0xffff
	}), " ")
}

// A ruler gives the width of a line of text, in points.
type ruler func(line string) float64

func (measure ruler) widest(lines []string) (width float64) {
	for _, line := range lines {
		width = max(width, measure(line))
	}
	return width
}

// wrapAtSpaces breaks text into the longest lines that fit. A long word overflows.
func (measure ruler) wrapAtSpaces(text string, width float64) (lines []string) {
	used, space := 0.0, measure(" ")
	words := strings.Split(oneLine(text), " ")
	if n := len(words); n > 1 && slices.Contains([]string{"%", "$", "€", "†"}, words[n-1]) { // never alone on a line
		words = append(words[:n-2], words[n-2]+" "+words[n-1])
	}
	for _, word := range words {
		needed := measure(word)
		if n := len(lines); n > 0 && used+space+needed <= width+1e-9 {
			lines[n-1] += " " + word
			used += space + needed
		} else if word != "" {
			lines = append(lines, word)
			used = needed
		}
	}
	return lines
}

// wrap breaks text into lines no wider than width, within words if it must.
func (measure ruler) wrap(text string, width float64) (lines []string) {
	const kerning = 0.5 // by which a line may differ from the sum of its words
	for _, line := range measure.wrapAtSpaces(text, width) {
		if measure(line) > width+kerning {
			lines = append(lines, measure.breakWord(line, width)...)
		} else {
			lines = append(lines, line)
		}
	}
	return lines
}

func (measure ruler) breakWord(word string, width float64) (pieces []string) {
	piece, used := "", 0.0
	for _, letter := range character.FindAllString(word, -1) {
		needed := measure(letter)
		if piece != "" && used+needed > width {
			pieces = append(pieces, piece)
			piece, used = "", 0
		}
		piece += letter
		used += needed
	}
	return append(pieces, piece)
}

// shorten cuts a line to a width, and ends it with an ellipsis if it did.
func (measure ruler) shorten(line string, width float64) string {
	if line = oneLine(line); line == "" || measure(line) <= width {
		return line
	}
	return measure.breakWord(line, width-measure("…"))[0] + "…"
}
