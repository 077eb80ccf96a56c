package config

import (
	"fmt"
	"strings"
)

// Limits on each file. The TOML library has none, and its memory grows with the square of the depth.
const (
	maxBytes = 1 << 20
	maxDepth = 32
	// maxLevels bounds the depths of all keys and list items, added up.
	maxLevels = 250_000
)

var (
	errTooDeep       = fmt.Errorf("tables, lists and dotted keys are nested deeper than the limit of %d levels", maxDepth)
	errTooManyLevels = fmt.Errorf("the depths of its keys and list items add up to more than the limit of %d levels", maxLevels)
)

// checkNesting returns the first line that is beyond a limit, if any. A level
// is a bracket, a brace or a dot in a key, those of the table's heading included.
func checkNesting(text string) (line int, err error) {
	var open []int // the depth just inside each open bracket or brace
	depth, headingDepth, levels := 0, 0, 0
	inValue, inHeading := false, false
	for i := 0; i < len(text); i++ {
		c := text[i]
		switch c {
		case '#':
			comment, _, _ := strings.Cut(text[i:], "\n")
			i += len(comment) - 1
		case '"', '\'':
			i += stringLength(text[i:]) - 1
		case '=':
			inValue = true
		case '.':
			if !inValue {
				depth++
			}
		case '[', '{':
			if len(open) == 0 && !inValue {
				depth, inHeading = 0, true
			}
			depth++
			open = append(open, depth)
			inValue = inValue && c == '['
		case ']', '}':
			if inHeading {
				headingDepth, inHeading = depth, false
			}
			open = open[:max(len(open)-1, 0)]
		case ',':
			if len(open) > 0 {
				depth, inValue = open[len(open)-1], false // a number's dot then counts, until the next comma
			}
		case '\n':
			if len(open) == 0 {
				depth, inValue = headingDepth, false
			}
		}
		if strings.IndexByte("=,[", c) >= 0 || c == '.' && !inValue {
			levels += depth + 1
		}
		switch {
		case depth > maxDepth:
			return 1 + strings.Count(text[:i], "\n"), errTooDeep
		case levels > maxLevels:
			return 1 + strings.Count(text[:i], "\n"), errTooManyLevels
		}
	}
	return 0, nil
}

// stringLength measures the string that text starts with, its quotes included.
func stringLength(text string) int {
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text, triple) {
		quote = triple
	}
	for i := len(quote); i < len(text); i++ {
		switch {
		case text[i] == '\\' && quote[0] == '"':
			i++
		case text[i] == '\n' && len(quote) == 1:
			return i
		case strings.HasPrefix(text[i:], quote):
			end := i + len(quote)
			for len(quote) == 3 && end < len(text) && text[end] == quote[0] { // such a string may end in quotes
				end++
			}
			return end
		}
	}
	return len(text)
}
