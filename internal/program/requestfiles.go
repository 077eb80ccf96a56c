package program

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"tenure/internal/param"
)

// The files of a process that answers one request.
const (
	requestJSON    = "request.json"
	requestText    = "request.txt"
	parametersText = "parameters.txt"
	baselineText   = "baseline.txt"
	datesText      = "dates.txt"
	resultsText    = "results.txt"
	resultsJSON    = "results.json"
)

func (r Request) line() []byte {
	r.Protocol = Protocol
	encoded, _ := json.Marshal(r) // finite, as all parameters and prices are
	return append(encoded, '\n')
}

// files is the request as plain text, by the name of each file, and also as JSON.
func (r Request) files() map[string][]byte {
	asked := Point{{"protocol", Protocol}, {"ask", r.Ask}, {"gains", r.Gains}, {"tables", r.Tables}, {"periods", max(r.Periods, len(r.Dates))}}
	if r.Lever != "" {
		asked = append(asked, Entry{"lever", r.Lever})
	}
	files := map[string][]byte{requestJSON: r.line(), requestText: asked.lines(), parametersText: r.At.lines()}
	if r.Baseline != nil {
		files[baselineText] = r.Baseline.lines()
	}
	for t, date := range r.Dates {
		files[datesText] = append(fmt.Appendf(files[datesText], "date %d\n", t), date.lines()...)
	}
	return files
}

func (p Point) lines() (text []byte) {
	for _, entry := range p {
		text = fmt.Appendf(text, "%s %s\n", entry.Name, entry.text(" "))
	}
	return text
}

var placeholder = regexp.MustCompile(`\{\{\s*([A-Za-z_]\w*)\s*\}\}`)

// fill replaces each {{name}} in a template by that entry of a point, and leaves every other byte as it is.
func (p Point) fill(name string, template []byte) (filled []byte, err error) {
	texts, names := map[string]string{}, []string{}
	for _, entry := range p {
		texts[entry.Name], names = entry.text(", "), append(names, entry.Name)
	}
	if !placeholder.Match(template) {
		return nil, fmt.Errorf("the template %s has no placeholder such as {{%s}}; it must be saved as plain text or UTF-8", name, cmp.Or(names...))
	}
	filled = placeholder.ReplaceAllFunc(template, func(found []byte) []byte {
		key := string(placeholder.FindSubmatch(found)[1])
		text, known := texts[key]
		if !known && err == nil {
			line := 1 + bytes.Count(template[:bytes.Index(template, found)], []byte("\n"))
			hint := cmp.Or(param.Hint(key, names), "; there are "+strings.Join(names, ", "))
			err = fmt.Errorf("%s:%d: no parameter or price is named %q%s", name, line, key, hint)
		}
		return []byte(text)
	})
	return filled, err
}
