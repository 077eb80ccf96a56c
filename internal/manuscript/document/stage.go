package document

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// Kind names the stage that fills a document.
const Kind = "document.numbers"

// Its artifacts: the filled copy or LaTeX's file of numbers, and a Record.
const (
	filledName = "filled"
	RecordName = "quotations.json"
)

// A Record lists what a document quotes, for `why` and `diff`.
type Record struct {
	Document   string      `json:"document"`
	Source     string      `json:"source"`
	Quotations []Quotation `json:"quotations"`
}

// A Quotation is a cell, and where and how a document prints it.
type Quotation struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Exhibit string `json:"exhibit"`
	Row     string `json:"row"`
	Column  string `json:"column"`
	Options string `json:"options,omitempty"`
	Printed string `json:"printed"`
	// Signed is Printed with its sign, even where the text leaves that out. Sign is 0 if all its digits are.
	Signed   string `json:"signed"`
	Sign     int    `json:"sign"`
	Sentence string `json:"sentence"`
}

// settings are what planning found.
type settings struct {
	Document
	// Made are the files that the text names and other stages write, and Others the rest of those that are not read.
	Made, Others []string
	Exhibits     map[string]Exhibit
	Faults       []string
}

var fillKind = pipeline.NewKind(Kind, fill)

// taskFiles answers as the project did when it was planned.
type taskFiles struct {
	task *pipeline.Task
	settings
}

func fileInput(file string) string { return "file " + file }

func (f taskFiles) made(file string) bool { return slices.Contains(f.Made, file) }

func (f taskFiles) folderOf(string) string { return "" }

func (f taskFiles) has(file string) bool {
	return f.made(file) || slices.Contains(f.Others, file) || f.task.Has(fileInput(file), "")
}

func (f taskFiles) read(file string) ([]byte, error) {
	snapshot, err := f.task.Open(fileInput(file))
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	return io.ReadAll(snapshot)
}

type layout struct {
	table  *render.Table // a figure's numbers, if it has no other
	figure *render.Figure
}

type filler struct {
	*outline
	exhibits map[string]Exhibit
	layouts  map[string]layout
}

func fill(_ context.Context, task *pipeline.Task, s settings) error {
	if len(s.Faults) > 0 {
		return &pipeline.InputError{Err: errors.New(strings.Join(s.Faults, "\n"))}
	}
	f := &filler{readOutline(s.Source, taskFiles{task, s}), s.Exhibits, map[string]layout{}}
	if len(f.faults) > 0 || !slices.Equal(f.exhibitNames(), slices.Sorted(maps.Keys(s.Exhibits))) {
		return errors.Join(fmt.Errorf("%s changed during the run; run again to use its new content", s.Source), errors.Join(f.faults...))
	}
	for name := range s.Exhibits {
		table, figure, err := exhibit.Read(task, name)
		if err != nil {
			return err
		}
		if table == nil {
			table = exhibit.AsTable(figure)
		}
		f.layouts[name] = layout{table, figure}
	}
	content, err := f.content()
	if err != nil {
		return &pipeline.InputError{Err: err}
	}
	f.warn(task)
	record, err := json.Marshal(f.record(s.Document))
	if err != nil {
		return err
	}
	return errors.Join(task.Write(filledName, content), task.Write(RecordName, record))
}

func (o *outline) exhibitNames() (names []string) {
	for _, q := range o.quotations {
		names = append(names, q.exhibit)
	}
	for _, in := range o.insertions {
		names = append(names, in.exhibit)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (f *filler) content() ([]byte, error) {
	for _, q := range f.quotations {
		if err := q.lookUp(f.layouts[q.exhibit].table); err != nil {
			f.fault(q.at, "%w", err)
		}
	}
	if len(f.faults) > 0 {
		return nil, errors.Join(f.faults...)
	}
	if isLaTeX(f.source) {
		return latexNumbers(f.quotations)
	}
	var out strings.Builder
	err := f.fillMarkdown(&out, f.texts[0])
	return []byte(out.String()), err
}

// warn passes on what a table says beside a number, and a sentence does not.
func (f *filler) warn(task *pipeline.Task) {
	var synthetic []*quotation
	for _, q := range f.quotations {
		if meaning := q.printed.Flag.Meaning; meaning != "" {
			task.Warn("%v: %s marks the quoted %s: %s", q.at, q.exhibit, q.printed.Text, meaning)
		}
		if slices.Contains(f.layouts[q.exhibit].table.Marks, string(pipeline.Synthetic)) {
			synthetic = append(synthetic, q)
		}
	}
	if len(synthetic) > 0 {
		task.Warn("%v: the text quotes results that rest on synthetic data (%d in all)", synthetic[0].at, len(synthetic))
	}
}

func (f *filler) record(d Document) Record {
	record := Record{Document: d.Name, Source: d.Source, Quotations: []Quotation{}}
	for _, q := range f.quotations {
		record.Quotations = append(record.Quotations, Quotation{
			File: q.at.text.file, Line: q.at.line(), Exhibit: q.exhibit, Row: q.row, Column: q.column, Options: q.options.String(),
			Printed: q.printed.Text, Signed: q.signed.Text, Sign: q.signed.Sign(), Sentence: sentenceAround(q.at).filled(f.quotations),
		})
	}
	return record
}
