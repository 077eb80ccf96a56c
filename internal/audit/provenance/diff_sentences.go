package provenance

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"tenure/internal/manuscript/document"
	"tenure/pipeline"
)

// A Sentence is one of a document's in which a quoted number is printed differently, or has changed its sign.
type Sentence struct {
	Document string `json:"document"`
	// Text is the sentence as it now reads.
	Text        string     `json:"text"`
	SignChanged bool       `json:"sign_changed"`
	Numbers     []Requoted `json:"numbers"`
}

// Requoted is a quotation in two runs. From and To have their signs, even where the text leaves them out.
type Requoted struct {
	File        string `json:"file"`
	Line        int    `json:"line"`
	Exhibit     string `json:"exhibit"`
	Row         string `json:"row"`
	Column      string `json:"column"`
	Options     string `json:"options,omitempty"`
	From        string `json:"from"`
	To          string `json:"to"`
	SignChanged bool   `json:"sign_changed"`

	quotation document.Quotation
}

// changedSentences pairs quotations by their cell and options, so that the text may have been edited between the runs.
func changedSentences(engine *pipeline.Engine, before, after Graph) ([]Sentence, error) {
	earlier := map[string]Step{}
	for name, s := range before {
		if s.Record.Recipe.Kind == document.Kind {
			earlier[document.NameOf(name)] = s
		}
	}
	sentences := []Sentence{}
	for _, name := range slices.SortedFunc(maps.Keys(after), Natural) {
		now, err := quotationsOf(engine, after[name])
		if err != nil {
			return nil, err
		}
		if now == nil {
			continue
		}
		was, err := quotationsOf(engine, earlier[now.Document])
		if err != nil {
			return nil, err
		}
		if was != nil {
			sentences = append(sentences, compareQuotations(was, now)...)
		}
	}
	flipped := slices.DeleteFunc(slices.Clone(sentences), func(s Sentence) bool { return !s.SignChanged })
	return append(flipped, slices.DeleteFunc(sentences, func(s Sentence) bool { return s.SignChanged })...), nil
}

func compareQuotations(was, now *document.Record) (sentences []Sentence) {
	earlier := map[string]document.Quotation{}
	for _, q := range was.Quotations {
		earlier[cellName(q)] = q
	}
	for _, q := range now.Quotations {
		old, quoted := earlier[cellName(q)]
		if !quoted || old.Signed == q.Signed {
			continue
		}
		if n := len(sentences); n == 0 || sentences[n-1].Text != q.Sentence {
			sentences = append(sentences, Sentence{Document: now.Document, Text: q.Sentence})
		}
		s, flipped := &sentences[len(sentences)-1], old.Sign*q.Sign < 0
		s.SignChanged = s.SignChanged || flipped
		s.Numbers = append(s.Numbers, Requoted{q.File, q.Line, q.Exhibit, q.Row, q.Column, q.Options, old.Signed, q.Signed, flipped, q})
	}
	return sentences
}

func (d *Difference) writeSentences(w io.Writer) {
	heading := ""
	for _, s := range d.Sentences {
		next := "Sentences whose numbers changed"
		if s.SignChanged {
			next = "Sentences in which a sign changed: read their words again"
		}
		if next != heading {
			heading = next
			fmt.Fprintf(w, "\n%s\n", heading)
		}
		writeWrapped(w, "  ", "“"+s.Text+"”")
		for _, n := range s.Numbers {
			fmt.Fprintf(w, "    %s:%d  %s → %s  %s\n", n.File, n.Line, n.From, n.To, cellName(n.quotation))
		}
	}
}

func writeWrapped(w io.Writer, indent, text string) {
	const width = 80
	line := ""
	for word := range strings.FieldsSeq(text) {
		if line != "" && len([]rune(indent+line+" "+word)) > width {
			fmt.Fprintln(w, indent+line)
			line = ""
		}
		line = strings.TrimPrefix(line+" "+word, " ")
	}
	fmt.Fprintln(w, indent+line)
}
