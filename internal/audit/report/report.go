// Package report writes the whole project as one HTML page that needs no
// network: every exhibit, the paper's numbers beside ours, and how each was made.
package report

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
)

// A Report is what the page shows.
type Report struct {
	Studies []Study
	Graph   provenance.Graph
	Sources map[string]string // where each data file came from, by path
	Scope   string            // what it leaves out, if it covers only part of the project
}

// A Study is one section of the page.
type Study struct {
	Name, Title, Citation string
	Question              string // that the paper asks
	MainExhibit           string // the ID of the table that answers it
	// Variant marks a study that is set beside a paper's numbers although it
	// does not use the paper's own settings. It is left out of the totals.
	Variant bool
	// Original marks a study for which there are no published numbers.
	Original bool
	// Own marks the exhibits that the project declares itself. They come first, and are all open.
	Own                     bool
	Public, Assumed, Fitted []string // parameters that the paper does not print
	Exhibits                []Exhibit
	Unavailable             []Unavailable
	Failed                  []Unavailable // in this run
	scorecard.Card
}

// An Exhibit is a table, a figure or both, made by the stage STUDY/ID.
type Exhibit struct {
	ID     string
	Table  *render.Table
	Figure *render.Figure
}

// Unavailable is an exhibit of the paper that is not made.
type Unavailable struct{ ID, Reason string }

//go:embed page.html page.css page.js
var assets embed.FS

type page struct {
	Style      template.CSS
	Script     template.JS
	ScriptHash string
	Scope      string
	Studies    []*studyView
	Own        []*studyView
	Papers     []*studyView
	Originals  []*studyView // that have no paper
	Variants   []*studyView // of a paper's study
	Findings   findingsView
	Others     []stageView // stages of no study, such as users' commands
	Total      scorecard.Tally
	Compared   bool // some study is set beside published numbers
}

// HTML writes the page. It holds no time or host, so equal results give equal bytes.
func (r *Report) HTML() ([]byte, error) {
	layout, err := template.New("page.html").Funcs(template.FuncMap{
		"anchor": anchor, "label": label, "count": provenance.Count, "number": thousands, "bar": bar,
		"typeset": render.Typeset, "percent": percent, "ratio": ratio, "cell": findingClass,
		"text": func(label string) template.HTML { return template.HTML(render.HTMLText(label)) },
		"join": func(words []string) string { return strings.Join(words, ", ") },
	}).ParseFS(assets, "page.html")
	if err != nil {
		return nil, err
	}
	style, _ := assets.ReadFile("page.css")
	script, _ := assets.ReadFile("page.js")
	scriptHash := sha256.Sum256(script)
	p := page{
		Style: template.CSS(style), Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(scriptHash[:]),
		Scope: r.Scope,
	}
	steps := map[string][]provenance.Step{}
	for _, step := range r.Graph.All() {
		study, _, _ := strings.Cut(step.Stage, "/")
		if !slices.ContainsFunc(r.Studies, func(s Study) bool { return s.Name == study }) {
			study = ""
		}
		steps[study] = append(steps[study], step)
	}
	var all scorecard.Card
	for _, s := range r.Studies {
		view, err := r.viewStudy(s, steps[s.Name])
		if err != nil {
			return nil, fmt.Errorf("study %s: %w", s.Name, err)
		}
		p.Compared = p.Compared || len(s.Scores) > 0
		switch {
		case s.Own:
			p.Own = append(p.Own, view)
		case s.Original:
			p.Originals = append(p.Originals, view)
		case s.Variant:
			p.Variants = append(p.Variants, view)
		default:
			p.Papers = append(p.Papers, view)
			all.Add(s.Card)
		}
	}
	p.Studies = slices.Concat(p.Own, p.Papers, p.Originals, p.Variants)
	p.Total, p.Others = scorecard.Sum(all.Scores), r.viewStages(steps[""])
	if p.Findings, err = viewFindings(all, p.Papers); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = layout.Execute(&out, p)
	return out.Bytes(), err
}

// anchor turns a name into an id that needs no escaping, one to one.
func anchor(name string) string {
	var id strings.Builder
	for _, b := range []byte(name) {
		switch {
		case b == '/':
			id.WriteByte('.')
		case b == '-' || b == '_' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z':
			id.WriteByte(b)
		default:
			fmt.Fprintf(&id, "~%02x", b)
		}
	}
	return id.String()
}

// label names an exhibit as the paper does: "table-c-1" is "Table C-1". Most of the project's own have no such name.
func label(id string) string {
	switch kind, number, _ := strings.Cut(id, "-"); {
	case kind == "table" && len(number) <= 4:
		return "Table " + strings.ToUpper(number)
	case kind == "figure" && len(number) <= 4:
		return "Figure " + strings.ToUpper(number)
	case id == "text":
		return "In the text"
	case id == "evidence":
		return "Outside evidence"
	case id == "robustness":
		return "Error bars"
	}
	return ""
}

// isPapers tells the exhibits that a paper prints from those that the project adds.
func isPapers(id string) bool { return scorecard.Covers(id) || strings.HasPrefix(id, "figure-") }

// compareExhibits puts reforms first, then error bars, tables, figures and the rest.
func compareExhibits(a, b Exhibit) int {
	rank := func(id string) int {
		prefixes := []string{"reform-", "compare-", "robustness", "table-", "figure-", "text", ""}
		return slices.IndexFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(id, prefix) })
	}
	return cmp.Or(rank(a.ID)-rank(b.ID), provenance.Natural(a.ID, b.ID))
}

func thousands(n int) string { return render.Digits(0).Show(float64(n)) }

// A segment is one part of a scorecard's bar.
type segment struct {
	Class, Label string
	Count        int
}

func bar(t scorecard.Tally) []segment {
	return slices.DeleteFunc([]segment{
		{"hit", "predicted, and match", t.Predicted.Match}, {"known", "differ, with the cause shown", t.Predicted.Explained},
		{"miss", "differ, unexplained", t.Predicted.Unexplained()},
		{"hit faint", "on synthetic data, match", t.Synthetic.Match}, {"known faint", "on synthetic data, cause shown", t.Synthetic.Explained},
		{"miss faint", "on synthetic data, unexplained", t.Synthetic.Unexplained()},
		{"fit", "fitted", t.Fitted.Of}, {"copy", "copied or printed twice", t.Copied + t.Repeated}, {"none", "not computed", t.NotComputed},
	}, func(s segment) bool { return s.Count == 0 })
}
